package brink.export;

import brink.analysis.fit.Fit;
import brink.analysis.fit.Problem;
import brink.analysis.fit.Study;
import brink.analysis.fit.Tipping;
import brink.engine.stats.Estimate;
import brink.expr.Numbers;
import brink.expr.SliderValue;
import brink.model.Coordinate;
import brink.model.Recipe;
import brink.model.Setting;
import brink.model.file.Section;
import brink.model.file.TomlText;
import brink.model.input.InputException;
import brink.plot.frame.Chart;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A fit as a workspace holds it, so that it opens at once and with the same numbers; and as a table to export. */
public final class FitTable {
    private FitTable() {}

    /** Columns: quantity, name, value, low, high and stderr. */
    public static Chart.Table of(Fit fit) {
        List<List<Object>> rows = new ArrayList<>();
        double none = Double.NaN;
        IntStream.range(0, fit.problem().free().size())
                .forEach(k -> rows.add(
                        row("estimate", fit.problem().name(k), fit.estimates().get(k), none)));
        rows.add(row("error", "tau", fit.error(), none));
        rows.add(List.of(
                "log_likelihood",
                fit.method().words(),
                fit.logLikelihood().mean(),
                none,
                none,
                fit.logLikelihood().stderr()));
        rows.add(List.of(
                "aic", "", fit.aic(), none, none, 2 * fit.logLikelihood().stderr()));
        fit.risks().forEach((name, risk) -> rows.add(row("risk", name, risk.range(), risk.stderr())));
        fit.tippings()
                .forEach(one -> rows.add(List.of("tipping_point", one.parameter(), one.value(), none, none, none)));
        fit.warnings().forEach(warning -> rows.add(List.of("warning", warning, none, none, none, none)));
        return new Chart.Table(List.of("quantity", "name", "value", "low", "high", "stderr"), rows.size(), rows::get);
    }

    private static List<Object> row(String quantity, String name, Fit.Range range, double stderr) {
        return List.of(quantity, name, range.value(), range.low(), range.high(), stderr);
    }

    static String write(Fit fit, Study study) {
        return "\n[counts.fit]\nof = " + TomlText.quote(digest(fit.setting(), study))
                + "\nmethod = " + TomlText.quote(fit.method().words())
                + "\nestimates = "
                + StudyTable.list(
                        fit.estimates().stream().map(own -> StudyTable.words(own.value(), own.low(), own.high())))
                + "\nends = " + StudyTable.list(fit.ends().stream().map(StudyTable::words)) + "\nlog_likelihoods = "
                + StudyTable.list(Stream.concat(Stream.of(fit.logLikelihood()), fit.check().stream())
                        .map(own -> StudyTable.words(own.mean(), own.stderr())))
                + "\nrisks = "
                + StudyTable.list(fit.risks().values().stream()
                        .map(own -> StudyTable.words(
                                own.range().value(),
                                own.range().low(),
                                own.range().high(),
                                own.stderr())))
                + "\nwarnings = " + StudyTable.list(fit.warnings().stream()) + "\n"
                + fit.tippings().stream()
                        .map(one -> "\n[[counts.fit.tipping]]\nparameter = " + TomlText.quote(one.parameter())
                                + "\nvalue = " + TomlText.quote(Numbers.exact(one.value())) + "\nregime = "
                                + TomlText.quote(one.regime()) + "\nbeyond = " + TomlText.quote(one.beyond())
                                + "\nproved = " + one.isProved() + "\n")
                        .collect(Collectors.joining());
    }

    /** Empty if the model, its values, the counts or the question have been edited since. */
    static Optional<Fit> read(Section table, Study study, Recipe recipe) {
        table.only("of", "method", "estimates", "ends", "log_likelihoods", "risks", "warnings", "tipping");
        if (!table.text("of").equals(digest(recipe.setting(), study))) {
            return Optional.empty();
        }
        Problem problem = table.at("of", () -> study.problem(recipe));
        List<Fit.Range> estimates = table.texts("estimates", text -> range(numbers(text, 3)));
        List<Estimate> heights =
                table.texts("log_likelihoods", text -> new Estimate(numbers(text, 2)[0], numbers(text, 2)[1], 1));
        List<Fit.Risk> risks = table.texts("risks", text -> new Fit.Risk(range(numbers(text, 4)), numbers(text, 4)[3]));
        List<Coordinate> species = study.outlook().isPresent() ? recipe.model().species() : List.of();
        if (estimates.size() != problem.dimension()
                || heights.isEmpty()
                || risks.size() != species.size()
                || !estimates.stream().allMatch(own -> Double.isFinite(own.value()))) {
            throw table.error("estimates", "the saved fit is not whole; delete [counts.fit], and fit again");
        }
        Map<String, Fit.Risk> named = new LinkedHashMap<>();
        IntStream.range(0, risks.size()).forEach(s -> named.put(species.get(s).name(), risks.get(s)));
        return Optional.of(new Fit(
                problem,
                estimates,
                table.texts("ends", text -> numbers(text, problem.free().size() + 1)),
                heights.getFirst(),
                Stream.of(Fit.Method.values())
                        .filter(method -> method.words().equals(table.text("method")))
                        .findFirst()
                        .orElseThrow(() -> table.error("method", "unknown method '" + table.text("method") + "'")),
                heights.stream().skip(1).findFirst(),
                Collections.unmodifiableMap(named),
                table.sections("tipping").stream()
                        .map(own -> tipping(own, problem, estimates))
                        .toList(),
                table.texts("warnings", text -> text)));
    }

    private static Tipping tipping(Section table, Problem problem, List<Fit.Range> estimates) {
        String name =
                table.only("parameter", "value", "regime", "beyond", "proved").text("parameter");
        if (!problem.free().contains(name)) {
            throw table.error("parameter", "'" + name + "' was not fitted");
        }
        return new Tipping(
                name,
                estimates.get(problem.free().indexOf(name)),
                table.number("value", 0),
                table.text("regime"),
                table.text("beyond"),
                table.flag("proved", false));
    }

    private static double[] numbers(String text, int count) {
        double[] numbers = StudyTable.numbers(text);
        if (numbers.length != count) {
            throw new InputException("there must be " + count + " numbers here");
        }
        return numbers;
    }

    private static Fit.Range range(double[] numbers) {
        return new Fit.Range(numbers[0], numbers[1], numbers[2]);
    }

    /** Saved files hold it, so it must never change. Spaces and line ends do not count, since editors change them. */
    private static String digest(Setting setting, Study study) {
        return Integer.toHexString(String.join(
                        "|",
                        setting.model().text().replaceAll("\\s", ""),
                        Long.toString(setting.values().keySet().stream()
                                .sorted()
                                .mapToLong(name -> Double.doubleToLongBits(SliderValue.of(setting.value(name)) + 0.0))
                                .reduce(0, (a, b) -> 31 * a + b)),
                        study.counts().fingerprint(),
                        String.join(",", study.free()),
                        study.error(),
                        study.outlook()
                                .map(asked -> asked.horizon() + " " + asked.level())
                                .orElse(""))
                .hashCode());
    }
}
