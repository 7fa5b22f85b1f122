package brink.cli;

import static java.util.Objects.requireNonNull;

import brink.analysis.paths.Ensemble;
import brink.analysis.step.StepCheck;
import brink.engine.Run;
import brink.engine.Summary;
import brink.engine.state.Workers;
import brink.engine.stats.Estimate;
import brink.engine.stats.Falls;
import brink.engine.time.Sampling;
import brink.export.AtomicFile;
import brink.export.Charts;
import brink.export.Csv;
import brink.export.Methods;
import brink.export.Requests;
import brink.export.Workspace;
import brink.expr.Expr;
import brink.expr.Numbers;
import brink.model.Recipe;
import brink.model.RunSettings;
import brink.model.Scheme;
import brink.model.counts.Counts;
import brink.model.input.InputException;
import brink.model.input.Limits;
import brink.plot.chart.SeriesChart;
import brink.plot.view.ChartKind;
import brink.plot.view.View;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code brink run}. */
@Command(
        name = "run",
        sortOptions = false,
        description = "Simulate an ensemble and summarise it. Settings left out come from the model's [run].")
final class RunCommand implements Runnable {
    @Mixin
    private ModelOptions model = new ModelOptions();

    @Mixin
    private SimulationOptions simulation = new SimulationOptions();

    @Option(
            names = "--scheme",
            paramLabel = "NAME",
            description = "splitting (default), euler, milstein or backward-euler.")
    private @Nullable String scheme;

    @Option(names = "--average", paramLabel = "EXPR", description = "Also report this time average. Repeats.")
    private List<String> averages = new ArrayList<>();

    @Option(
            names = "--csv",
            paramLabel = "FILE",
            description = "Write the first path, the mean and the quantiles over time.")
    private @Nullable Path csv;

    @Option(
            names = "--every",
            paramLabel = "DT",
            description = "The CSV's sampling interval (default: about 1,000 rows).")
    private @Nullable Double every;

    @Option(names = "--all-paths", description = "Write one row for each path and time.")
    private boolean allPaths;

    @Mixin
    private CountsOptions counts = new CountsOptions();

    @Mixin
    private FigureOptions figure = new FigureOptions();

    @Mixin
    private Output output = new Output();

    @Override
    public void run() {
        output.keepInTouch();
        Workspace asked = workspace();
        Workers workers = simulation.workers();
        StepCheck.Choice step = StepCheck.choose(asked.recipe(), workers);
        Recipe recipe = step.recipe()
                .with(step.recipe().run().withDt(step.recipe().run().dt()))
                .checked();
        Workspace workspace = asked.with(recipe);
        View view = workspace.view();
        List<String> texts = workspace.requests().averages().stream().distinct().toList();
        List<Expr> observables = texts.stream().map(recipe.model()::observable).toList();
        List<ChartKind> kinds =
                figure.kinds(recipe.model(), view.charts().isEmpty() ? List.of(ChartKind.SERIES) : view.charts());
        boolean bands =
                (csv != null && !allPaths) || kinds.contains(ChartKind.SERIES) || kinds.contains(ChartKind.PHASE);
        Sampling sampling = sampling(workspace, bands);
        List<Double> levels = view.level().of(recipe.setting());
        if (!Methods.isExact(recipe)) {
            output.expect(recipe.run());
        }
        long began = System.nanoTime();
        Ensemble ensemble = !bands
                ? null
                : Ensemble.of(
                        recipe,
                        observables,
                        levels,
                        sampling,
                        workers,
                        part -> output.progress(
                                part.bands().end() / recipe.run().tEnd()));
        Summary summary = ensemble != null
                ? requireNonNull(ensemble.summary())
                : summary(
                        recipe,
                        Run.watching(recipe, observables, levels, workers),
                        workspace.requests().every().isPresent() ? sampling : Sampling.atMost(20, recipe.run()));
        double seconds = (System.nanoTime() - began) / 1e9;

        if (csv != null && allPaths) {
            Csv.writeAllPaths(csv, recipe, sampling, workers, output::progress);
        } else if (csv != null) {
            Csv.write(csv, SeriesChart.table(requireNonNull(ensemble)), workers);
        }
        List<String> cramped = figure.write(
                new Charts(workspace, workers, output::progress).knowing(new Charts.Known(null, ensemble, null)),
                kinds);
        output.answer(
                recipe.model(),
                Stream.of(
                                workspace.counts().map(Counts::notes).orElse(List.of()),
                                step.check().warnings(),
                                summary.warnings(),
                                cramped)
                        .flatMap(List::stream)
                        .toList(),
                () -> json(summary, texts).put("dt", recipe.run().dt()).put("seconds", seconds),
                out -> {
                    table(out, recipe, summary, texts);
                    if (recipe.run().dt() != asked.recipe().run().dt() && !Methods.isExact(recipe)) {
                        out.println();
                        out.println("The step was chosen to suit this model; --dt gives another.");
                    }
                });
    }

    private Workspace workspace() {
        Workspace opened = counts.applyTo(model.open());
        RunSettings run = simulation.over(opened.recipe().run());
        Requests asked = opened.requests();
        averages.forEach(opened.recipe().model()::observable);

        if (every != null) {
            RunSettings.requirePositive(every, "--every");
        }
        if (allPaths && csv == null) {
            throw new InputException("--all-paths needs --csv FILE to write to");
        }
        return figure.applyTo(opened.with(new Requests(
                        every == null ? asked.every() : OptionalDouble.of(every),
                        averages.isEmpty() ? asked.averages() : List.copyOf(averages),
                        asked.map()))
                .with(opened.recipe()
                        .with(scheme == null ? run : run.withScheme(Scheme.of(scheme)))
                        .checked()));
    }

    /** Also refuses a CSV that is too long, before the run. */
    private Sampling sampling(Workspace workspace, boolean bands) {
        RunSettings run = workspace.recipe().run();
        double interval = workspace.requests().every().orElse(0);
        Sampling sampling =
                interval > 0 ? new Sampling(interval, run.tEnd()) : Sampling.atMost(Ensemble.INTERVALS, run);
        Limits.require(
                run.tEnd() / sampling.every() * (allPaths ? run.paths() : 1),
                Limits.ROWS,
                allPaths ? "rows (paths × t_end / every)" : "rows (t_end / every)");
        if (bands) {
            // Five statistics and their logs per coordinate, three times over while the arrays double.
            long rowBytes = 3 * 80L * workspace.recipe().model().coordinates().size() + 24;
            Limits.require(
                    (double) sampling.count(),
                    Runtime.getRuntime().maxMemory() / 2 / rowBytes,
                    "rows (t_end / every) for the memory available");
        }
        if (csv != null) {
            AtomicFile.requireWritable(csv);
        }
        return sampling;
    }

    private Summary summary(Recipe recipe, Run run, Sampling stops) {
        long began = System.nanoTime();
        for (long k = 1; k < stops.count(); k++) {
            run.advanceTo(stops.time(k));
            if (System.nanoTime() - began > 1_000_000_000) {
                output.progress(stops.time(k) / stops.end());
            }
        }
        return run.summary().warning(StepCheck.cure(recipe, run.simulation(), simulation.workers()));
    }

    private static Json json(Summary summary, List<String> texts) {
        Json states = new Json();
        for (Summary.State state : summary.states()) {
            Json json = new Json()
                    .put("time_average", Json.of(state.timeAverage()))
                    .put(
                            "final",
                            Json.of(state.last()).put("sd", state.last().sd()).put("median", state.median()));
            if (state.logRate() != null) {
                Falls falls = summary.falls().get(summary.states().indexOf(state));
                json.put("log_rate", Json.of(state.logRate()))
                        .put(
                                "extinction",
                                new Json()
                                        .put("level", falls.level())
                                        .put("probability", falls.probability())
                                        .put("stderr", falls.stderr())
                                        .put("median_time", falls.medianTime())
                                        .put("mean_time", falls.meanTime()));
            }
            states.put(state.name(), json);
        }
        Json extra = new Json();
        IntStream.range(0, texts.size())
                .forEach(k -> extra.put(texts.get(k), Json.of(summary.averages().get(k))));
        return new Json()
                .put("state", states)
                .put("averages", extra)
                .put("stopped_paths", summary.stoppedPaths())
                .put("path_steps", summary.pathSteps());
    }

    private static void table(PrintWriter out, Recipe recipe, Summary summary, List<String> texts) {
        Function<Estimate, String> show = estimate -> Numbers.estimate(estimate.mean(), estimate.stderr());
        List<List<String>> rows = new ArrayList<>(
                List.of(List.of("", "time average", "final mean", "final sd", "final median", "log rate")));
        summary.states()
                .forEach(s -> rows.add(List.of(
                        s.name(),
                        show.apply(s.timeAverage()),
                        show.apply(s.last()),
                        Numbers.pretty(s.last().sd(), 3),
                        Numbers.pretty(s.median(), 3),
                        s.logRate() == null ? "" : show.apply(s.logRate()))));
        IntStream.range(0, texts.size())
                .forEach(k -> rows.add(
                        List.of(texts.get(k), show.apply(summary.averages().get(k)), "")));
        Text.heading(out, recipe);
        Text.section(
                out,
                Methods.brief(recipe) + ", t from "
                        + Numbers.exact(recipe.run().burnIn()) + " to "
                        + Numbers.exact(recipe.run().tEnd()),
                rows);
        Text.section(
                out,
                "Extinction by the end",
                IntStream.range(0, summary.falls().size())
                        .filter(s -> summary.falls().get(s).probability() > 0
                                || summary.falls().get(s).level() == 0)
                        .mapToObj(s -> {
                            Falls falls = summary.falls().get(s);
                            return List.of(
                                    summary.states().get(s).name(),
                                    falls.level() == 0 ? "reached 0" : "fell to " + Numbers.exact(falls.level()),
                                    "probability " + Numbers.estimate(falls.probability(), falls.stderr()),
                                    "median time "
                                            + (Double.isNaN(falls.medianTime())
                                                    ? "beyond "
                                                            + Numbers.exact(
                                                                    recipe.run().tEnd())
                                                    : Numbers.pretty(falls.medianTime(), 3)));
                        })
                        .toList());
    }
}
