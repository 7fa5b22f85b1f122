package brink.cli;

import brink.analysis.fit.Fit;
import brink.analysis.fit.Problem;
import brink.analysis.fit.Study;
import brink.engine.state.Workers;
import brink.export.AtomicFile;
import brink.export.Charts;
import brink.export.Csv;
import brink.export.Workspace;
import brink.expr.Numbers;
import brink.model.Recipe;
import brink.model.counts.Counts;
import brink.model.counts.Sheet;
import brink.model.input.InputException;
import brink.plot.view.ChartKind;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code brink fit}. */
@Command(
        name = "fit",
        sortOptions = false,
        description = "Fit a model to counts by maximum likelihood, and forecast the risk.")
final class FitCommand implements Runnable {
    @Mixin
    private ModelOptions model = new ModelOptions();

    @Option(names = "--data", required = true, paramLabel = "FILE", description = "The counts: CSV, TSV or .xlsx.")
    private Path data = Path.of("");

    @Option(names = "--sheet", paramLabel = "NAME", description = "The workbook's sheet (default: the first).")
    private @Nullable String sheet;

    @Option(
            names = "--time",
            paramLabel = "COLUMN",
            description = "The column of times (default: the one named like a time).")
    private @Nullable String time;

    @Option(
            names = "--observe",
            paramLabel = "SPECIES=COLUMN",
            description = "Where a species' counts are (default: by name). Repeats.")
    private Map<String, String> observe = new LinkedHashMap<>();

    @Option(names = "--where", paramLabel = "COLUMN=VALUE", description = "Keep only these rows. Repeats.")
    private Map<String, String> where = new LinkedHashMap<>();

    @Option(
            names = "--free",
            required = true,
            paramLabel = "A,B",
            description = "The parameters, and starts that are not counted, to fit; or none.")
    private String free = "";

    @Option(
            names = "--error",
            paramLabel = "E",
            description = "The counting error: fit (default), a fixed value such as 0.1, or poisson.")
    private String error = "fit";

    @Option(names = "--forecast", paramLabel = "T", description = "Give the risk within this time of the last count.")
    private @Nullable Double forecast;

    @Option(
            names = "--csv",
            paramLabel = "FILE",
            description = "Write the counts, what was expected of them, and the forecast.")
    private @Nullable Path csv;

    @Mixin
    private FigureOptions figure = new FigureOptions();

    @Mixin
    private SeedOptions seeding = new SeedOptions();

    @Mixin
    private Output output = new Output();

    @Override
    public void run() {
        output.keepInTouch();
        Workers workers = seeding.workers();
        Workspace opened = figure.applyTo(model.open());
        Recipe start = opened.recipe().withChanges(List.of());
        Recipe recipe = start.with(start.run().withSeed(seeding.seed(start.run())));
        List<ChartKind> kinds = figure.kinds(recipe.model(), List.of(ChartKind.COUNTS));
        Counts counts = Counts.of(
                Sheet.read(data, Optional.ofNullable(sheet)),
                recipe.model(),
                new Counts.Reading(Optional.ofNullable(time), observe, where));
        List<String> names = free.equals("none")
                ? List.of()
                : Stream.of(free.split(",", -1)).map(String::strip).toList();
        Optional<Fit.Outlook> outlook = Optional.ofNullable(forecast)
                .map(horizon -> new Fit.Outlook(
                        horizon,
                        figure.level()
                                .orElseThrow(
                                        () -> new InputException("--forecast needs a --level to give the risk of"))));
        Optional.ofNullable(csv).ifPresent(AtomicFile::requireWritable);
        Study study = new Study(String.valueOf(data.getFileName()), counts, names, error, outlook);

        Fit fit = study.fit(recipe, workers);
        Charts charts = new Charts(
                opened.with(recipe.with(recipe.setting().with(fit.values()))).withStudy(study.fitted(fit)),
                workers,
                output::progress);
        Optional.ofNullable(csv).ifPresent(file -> Csv.write(file, charts.table(ChartKind.COUNTS), workers));
        output.answer(
                recipe.model(),
                Stream.concat(fit.warnings().stream(), figure.write(charts, kinds).stream())
                        .toList(),
                () -> json(fit),
                out -> table(out, fit, outlook));
    }

    private static Json json(String key, Fit.Range range) {
        return new Json().put(key, range.value()).put("low", range.low()).put("high", range.high());
    }

    private static Json json(Fit fit) {
        Problem problem = fit.problem();
        Json estimates = new Json();
        IntStream.range(0, problem.free().size())
                .forEach(k -> estimates.put(
                        problem.free().get(k), json("value", fit.estimates().get(k))));
        Json risks = new Json();
        fit.risks()
                .forEach((name, risk) ->
                        risks.put(name, json("probability", risk.range()).put("stderr", risk.stderr())));
        double fixed = problem.errors() == Problem.Errors.FIXED ? problem.tau() : Double.NaN;
        return new Json()
                .put("estimates", estimates)
                .put(
                        "error",
                        json(
                                "value",
                                problem.errors() == Problem.Errors.FITTED
                                        ? fit.estimates().getLast()
                                        : new Fit.Range(fixed, Double.NaN, Double.NaN)))
                .put("log_likelihood", fit.logLikelihood().mean())
                .put("log_likelihood_stderr", fit.logLikelihood().stderr())
                .put("aic", fit.aic())
                .put("counts", problem.counts().scored())
                .put("method", fit.method().words())
                .put("risk", risks);
    }

    private static void table(PrintWriter out, Fit fit, Optional<Fit.Outlook> outlook) {
        Text.heading(out, fit.problem().recipe());
        Text.section(
                out,
                "Estimates, with 95% profile intervals",
                IntStream.range(0, fit.estimates().size())
                        .mapToObj(k -> List.of(
                                fit.problem().name(k), fit.estimates().get(k).words()))
                        .toList());
        List<List<String>> rows = new ArrayList<>(List.of(
                List.of(
                        "log-likelihood",
                        Numbers.estimate(
                                fit.logLikelihood().mean(), fit.logLikelihood().stderr())),
                List.of("AIC", Numbers.pretty(fit.aic(), 4))));
        fit.check()
                .ifPresent(other ->
                        rows.add(1, List.of("by a particle filter", Numbers.estimate(other.mean(), other.stderr()))));
        Text.section(
                out,
                fit.problem().counts().scored() + " counts, by the "
                        + fit.method().words(),
                rows);
        outlook.ifPresent(asked -> Text.section(
                out,
                "Risk of " + asked.words() + " of the last count, with its 95% profile interval",
                fit.risks().entrySet().stream()
                        .map(risk ->
                                List.of(risk.getKey(), risk.getValue().range().percent()))
                        .toList()));
        Text.section(
                out,
                "Tipping points, with the other parameters at their estimates",
                fit.tippings().stream().map(one -> List.of(one.words())).toList());
    }
}
