package brink.export;

import brink.analysis.fit.Study;
import brink.expr.Names;
import brink.expr.Numbers;
import brink.expr.Printer;
import brink.model.Dynamics;
import brink.model.Model;
import brink.model.Recipe;
import brink.model.RunSettings;
import brink.model.Setting;
import brink.model.Zeros;
import brink.model.file.Assets;
import java.util.Optional;
import java.util.stream.Collectors;

/** Says in words how a result was made. */
public final class Methods {
    private Methods() {}

    public static String brief(Recipe recipe) {
        return paths(recipe.run()) + ", " + scheme(recipe) + ", seed "
                + recipe.run().seed();
    }

    /** "splitting scheme, step 0.01". */
    public static String scheme(Recipe recipe) {
        return isExact(recipe)
                ? "exact, event by event"
                : recipe.run().scheme().key() + " scheme, step "
                        + Numbers.exact(recipe.run().dt());
    }

    public static boolean isExact(Recipe recipe) {
        return Zeros.of(Dynamics.of(recipe.setting())).isExact();
    }

    private static String paths(RunSettings run) {
        return Numbers.count(run.paths()) + (run.paths() == 1 ? " path" : " paths");
    }

    /** A paragraph for the methods section of a paper, and one more on the fit if there is one. */
    public static String paragraphs(Workspace workspace) {
        return paragraph(workspace.recipe())
                + workspace
                        .fit()
                        .map(fit -> "\n\n"
                                + fit.paragraph(
                                        Optional.ofNullable(workspace.study()).flatMap(Study::outlook)))
                        .orElse("");
    }

    public static String paragraph(Recipe recipe) {
        Model model = recipe.model();
        RunSettings run = recipe.run();
        Setting setting = recipe.setting();
        String scheme = switch (run.scheme()) {
            case SPLITTING -> "a splitting scheme (Heun's method on the log densities)";
            case EULER -> "the Euler–Maruyama scheme";
            case MILSTEIN -> "the Milstein scheme";
            case BACKWARD_EULER -> "the split-step backward Euler scheme";
        };
        String values = model.parameters().stream()
                .map(p -> Names.pretty(p.name()) + " = " + Printer.plain(setting.value(p.name())))
                .collect(Collectors.joining(", "));
        String start = model.coordinates().stream()
                .map(c -> Names.pretty(c.name()) + " = " + Numbers.exact(setting.start(c.name())))
                .collect(Collectors.joining(", "));
        return "We simulated the model “" + model.title() + "”"
                + (model.source().isEmpty() ? "" : " [" + model.source() + "]")
                + (isExact(recipe)
                        ? " exactly, event by event (Gillespie 1977), with Brink " + Assets.version()
                        : " in " + model.calculus() + "'s sense with Brink " + Assets.version() + ", using " + scheme
                                + " with step "
                                + Numbers.exact(run.dt())
                                + (Zeros.of(Dynamics.of(setting)).linear().isEmpty()
                                        ? ""
                                        : "; species that can reach zero were simulated as densities, not logs, with hits between steps allowed for"))
                + (model.written().hasStratonovich()
                        ? "; Stratonovich terms were converted to their Itô equivalents"
                        : "")
                + (model.equations().delays().isEmpty()
                        ? ""
                        : "; delayed values were interpolated linearly between steps")
                + (model.equations().triggers().isEmpty()
                        ? ""
                        : "; pulses at a level allowed for crossings between steps by a Brownian bridge")
                + ": " + paths(run)
                + " to t = " + Numbers.exact(run.tEnd())
                + (run.burnIn() > 0 ? ", with a burn-in of " + Numbers.exact(run.burnIn()) : "") + ", from seed "
                + run.seed() + "."
                + (values.isEmpty() ? "" : " The parameters were " + values + ".") + " The start was " + start + "."
                + model.coordinates().stream()
                        .flatMap(c -> c
                                .history()
                                .map(past ->
                                        " Before t = 0, " + Names.pretty(c.name()) + " = " + Printer.pretty(past) + ".")
                                .stream())
                        .collect(Collectors.joining())
                + (recipe.changes().isEmpty()
                        ? ""
                        : " Parameters were changed during the run, as the figure's recipe records.");
    }
}
