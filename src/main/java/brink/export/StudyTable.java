package brink.export;

import brink.analysis.fit.Fit;
import brink.analysis.fit.Pinned;
import brink.analysis.fit.Study;
import brink.expr.Numbers;
import brink.model.Recipe;
import brink.model.Setting;
import brink.model.counts.Counts;
import brink.model.file.Section;
import brink.model.file.TomlText;
import brink.model.input.InputException;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The [counts] table of a workspace. */
final class StudyTable {
    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?(e-?\\d{1,3})?");

    private StudyTable() {}

    /** Its fit is written only if {@code setting} is at the estimates. */
    static String write(Study study, Setting setting) {
        Counts counts = study.counts();
        return "\n[counts]\nsource = " + TomlText.quote(study.source()) + "\norigin = "
                + TomlText.quote(Numbers.exact(counts.origin()))
                + "\ndated = " + counts.isDated() + "\ntimes = " + TomlText.quote(words(counts.times()))
                + "\nfree = " + list(study.free().stream()) + "\nerror = " + TomlText.quote(study.error()) + "\n"
                + study.outlook()
                        .map(outlook -> "forecast = " + TomlText.quote(Numbers.exact(outlook.horizon())) + "\nlevel = "
                                + TomlText.quote(Numbers.exact(outlook.level())) + "\n")
                        .orElse("")
                + "\n[counts.of]\n"
                + counts.values().entrySet().stream()
                        .map(entry ->
                                TomlText.quote(entry.getKey()) + " = " + TomlText.quote(words(entry.getValue())) + "\n")
                        .collect(Collectors.joining())
                + study.pinned()
                        .map(own -> "\n[counts.pinned]\ntitle = " + TomlText.quote(own.title()) + "\ncounts = "
                                + TomlText.quote(own.counts()) + "\npoisson = " + own.isPoisson() + "\naic = "
                                + TomlText.quote(Numbers.exact(own.aic())) + "\nstderr = "
                                + TomlText.quote(Numbers.exact(own.stderr())) + "\n")
                        .orElse("")
                + study.fitAt(setting).map(fit -> FitTable.write(fit, study)).orElse("");
    }

    static String words(double... numbers) {
        return Arrays.stream(numbers)
                .mapToObj(number -> Double.isFinite(number) ? Numbers.exact(number) : "NA")
                .collect(Collectors.joining(" "));
    }

    static String list(Stream<String> texts) {
        return texts.map(TomlText::quote).collect(Collectors.joining(", ", "[", "]"));
    }

    static Study read(Section table, Recipe recipe) {
        table.only(
                "source",
                "origin",
                "dated",
                "times",
                "free",
                "error",
                "fitted",
                "forecast",
                "level",
                "of",
                "pinned",
                "fit");
        double[] times = table.at("times", () -> numbers(table.text("times")));
        if (times.length < 2
                || times[0] != 0
                || IntStream.range(1, times.length).anyMatch(k -> !(times[k] > times[k - 1]))) {
            throw table.error("times", "the times must rise from 0");
        }
        Section of = table.section("of");
        Map<String, double[]> values = new LinkedHashMap<>();
        for (String name : of.keys()) {
            double[] own = of.at(name, () -> numbers(of.text(name)));
            if (own.length != times.length || Arrays.stream(own).anyMatch(count -> count < 0)) {
                throw of.error(name, "there must be one count of at least 0, or NA, for each time");
            }
            values.put(name, own);
        }
        double origin = table.number("origin", 0);
        boolean dated = table.flag("dated", false);
        if (values.isEmpty() || (dated && Math.abs(origin) + times[times.length - 1] > 1e7)) {
            throw table.error(
                    "of",
                    values.isEmpty()
                            ? "there are no counts under [counts.of]"
                            : "these times are too large to be dates");
        }
        Function<List<String>, Study> noted = notes -> table.at(
                "error",
                () -> new Study(
                        table.text("source", ""),
                        new Counts(origin, dated, times, Collections.unmodifiableMap(values), notes),
                        table.texts("free", name -> name),
                        table.text("error", "fit"),
                        table.has("forecast")
                                ? Optional.of(new Fit.Outlook(table.number("forecast", 0), table.number("level", 0)))
                                : Optional.empty(),
                        Optional.empty(),
                        table.has("pinned") ? Optional.of(pinned(table.section("pinned"))) : Optional.empty()));
        Study study = noted.apply(List.of());
        return !table.has("fit")
                ? study
                : FitTable.read(
                                table.section("fit"),
                                study,
                                recipe.with(recipe.latest()).withChanges(List.of()))
                        .map(study::with)
                        .orElseGet(() -> noted.apply(
                                List.of("the file was edited after its fit was saved, so that fit was left out")));
    }

    private static Pinned pinned(Section table) {
        table.only("title", "counts", "poisson", "aic", "stderr");
        return new Pinned(
                table.text("title"),
                table.text("counts"),
                table.flag("poisson", false),
                table.number("aic", 0),
                table.number("stderr", 0));
    }

    static double[] numbers(String text) {
        return Stream.of(text.strip().split("\\s+", -1))
                .mapToDouble(word -> {
                    if (!word.equals("NA")
                            && !(NUMBER.matcher(word).matches() && Double.isFinite(Double.parseDouble(word)))) {
                        throw new InputException("'" + word + "' is neither NA nor a number");
                    }
                    return word.equals("NA") ? Double.NaN : Double.parseDouble(word);
                })
                .toArray();
    }
}
