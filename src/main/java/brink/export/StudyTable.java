package brink.export;

import brink.analysis.fit.Fit;
import brink.analysis.fit.Study;
import brink.expr.Numbers;
import brink.model.counts.Counts;
import brink.model.file.Section;
import brink.model.file.TomlText;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The [counts] table of a workspace. */
final class StudyTable {
    private StudyTable() {}

    static String write(Study study) {
        Counts counts = study.counts();
        Function<double[], String> list = numbers -> TomlText.quote(Arrays.stream(numbers)
                .mapToObj(number -> Double.isNaN(number) ? "NA" : Numbers.exact(number))
                .collect(Collectors.joining(" ")));
        return "\n[counts]\nsource = " + TomlText.quote(study.source()) + "\norigin = "
                + TomlText.quote(Numbers.exact(counts.origin())) + "\ndated = " + counts.isDated() + "\ntimes = "
                + list.apply(counts.times())
                + "\nfree = [" + study.free().stream().map(TomlText::quote).collect(Collectors.joining(", "))
                + "]\nerror = " + TomlText.quote(study.error()) + "\nfitted = " + study.isFitted() + "\n"
                + study.outlook()
                        .map(outlook -> "forecast = " + Numbers.exact(outlook.horizon()) + "\nlevel = "
                                + Numbers.exact(outlook.level()) + "\n")
                        .orElse("")
                + "\n[counts.of]\n"
                + counts.values().entrySet().stream()
                        .map(entry -> TomlText.quote(entry.getKey()) + " = " + list.apply(entry.getValue()) + "\n")
                        .collect(Collectors.joining());
    }

    static Study read(Section table) {
        table.only("source", "origin", "dated", "times", "free", "error", "fitted", "forecast", "level", "of");
        double[] times = numbers(table, "times");
        if (times.length < 2
                || times[0] != 0
                || IntStream.range(1, times.length).anyMatch(k -> !(times[k] > times[k - 1]))) {
            throw table.error("times", "the times must rise from 0");
        }
        Section of = table.section("of");
        Map<String, double[]> values = new LinkedHashMap<>();
        for (String name : of.keys()) {
            double[] own = numbers(of, name);
            if (own.length != times.length) {
                throw of.error(name, "there must be one count, or NA, for each time");
            }
            values.put(name, own);
        }
        return table.at(
                "error",
                () -> new Study(
                        table.text("source", ""),
                        new Counts(
                                table.number("origin", 0),
                                table.flag("dated", false),
                                times,
                                Collections.unmodifiableMap(values),
                                List.of()),
                        table.texts("free", name -> name),
                        table.text("error", "fit"),
                        table.has("forecast")
                                ? Optional.of(new Fit.Outlook(table.number("forecast", 0), table.number("level", 0)))
                                : Optional.empty(),
                        table.flag("fitted", false),
                        Optional.empty()));
    }

    private static double[] numbers(Section table, String key) {
        return Stream.of(table.text(key).strip().split("\\s+", -1))
                .mapToDouble(word -> {
                    if (!word.matches("NA|\\d+(\\.\\d+)?(e-?\\d{1,2})?")) {
                        throw table.error(key, "'" + word + "' is neither NA nor a number of at least 0");
                    }
                    return word.equals("NA") ? Double.NaN : Double.parseDouble(word);
                })
                .toArray();
    }
}
