package brink.analysis.invasion;

import static java.util.Objects.requireNonNull;

import brink.analysis.Truth;
import brink.model.Model;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * A population's long-run growth rate when it is rare among some residents.
 *
 * @param state which of the residents' states it is for, such as "x near 7.3"; "" if they have only one
 * @param stderr sampling error together with what is left of the transient and of the step's bias; 0 when exact
 * @param positive the sign, {@code UNKNOWN} unless it is clear at 99.9%
 * @param note why the rate falls short of what was asked, or ""
 */
public record Rate(
        String invader, List<String> residents, String state, double rate, double stderr, Truth positive, String note) {
    public boolean isExact() {
        return stderr == 0;
    }

    /** "prey, among predator". */
    public String describe(Model model) {
        UnaryOperator<String> label =
                id -> requireNonNull(model.equations().populations().get(id))
                        .getFirst()
                        .populationLabel();
        return label.apply(invader)
                + (residents.isEmpty()
                        ? ", alone"
                        : ", among " + residents.stream().map(label).collect(Collectors.joining(", ")))
                + (state.isEmpty() ? "" : " (" + state + ")");
    }

    /** The same rate for another population, which grows with this one. */
    Rate of(String other) {
        return new Rate(other, residents, state, rate, stderr, positive, note);
    }
}
