package brink.analysis.fit;

import brink.engine.state.Workers;
import brink.model.Recipe;
import brink.model.counts.Counts;
import brink.model.input.InputException;
import java.util.List;
import java.util.Optional;

/**
 * Counts, and what is asked of them. A workspace carries it.
 *
 * @param source the name of the table that they came from
 * @param error "fit", "poisson", or a number
 * @param isFitted whether the model's present values are the estimates
 * @param known the fit that gave them, unless the study was read from a file
 */
public record Study(
        String source,
        Counts counts,
        List<String> free,
        String error,
        Optional<Fit.Outlook> outlook,
        boolean isFitted,
        Optional<Fit> known) {
    public Study {
        if (!error.matches("fit|poisson|(\\d+\\.?\\d*|\\.\\d+)(e-\\d+)?")) {
            throw new InputException("the error is fit, poisson, or a number of at least 0, not '" + error + "'");
        }
    }

    public Study(String source, Counts counts, List<String> free, String error, Optional<Fit.Outlook> outlook) {
        this(source, counts, free, error, outlook, false, Optional.empty());
    }

    public Study unfitted() {
        return new Study(source, counts, free, error, outlook);
    }

    public Study fitted(Fit fit) {
        return new Study(source, counts, free, error, outlook, true, Optional.of(fit));
    }

    public Problem problem(Recipe recipe) {
        counts.values().keySet().stream()
                .filter(name -> recipe.model().species().stream()
                        .noneMatch(s -> s.name().equals(name)))
                .findFirst()
                .ifPresent(name -> {
                    throw new InputException("the counts are of " + name + ", and this model has no such species");
                });
        Problem.Errors errors = error.equals("fit")
                ? Problem.Errors.FITTED
                : error.equals("poisson") ? Problem.Errors.POISSON : Problem.Errors.FIXED;
        return new Problem(
                recipe,
                counts,
                free.stream().map(recipe.setting()::declared).distinct().toList(),
                errors,
                errors == Problem.Errors.FIXED ? Double.parseDouble(error) : 0);
    }

    public Fit fit(Recipe recipe, Workers workers) {
        return known.orElseGet(() -> Fit.of(problem(recipe), outlook, workers, _ -> {}));
    }
}
