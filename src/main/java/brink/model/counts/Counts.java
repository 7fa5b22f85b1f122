package brink.model.counts;

import brink.expr.Algebra;
import brink.expr.Expr;
import brink.expr.Names;
import brink.expr.Numbers;
import brink.model.Coordinate;
import brink.model.Model;
import brink.model.RunSettings;
import brink.model.input.InputException;
import brink.model.input.Limits;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Counts of some species, in order of time.
 *
 * @param origin the first row's own time; in days since 1970 if the table has dates
 * @param times since the first row, which is the model's t = 0; in days if the table has dates
 * @param values by species and then by row, with NaN where there is no count
 * @param notes what was made of the table, where that was not plain
 */
public record Counts(double origin, boolean isDated, double[] times, Map<String, double[]> values, List<String> notes) {
    private static final Pattern TIME = Pattern.compile(
            "(t|time|years?|yr|dates?|datum|days?|weeks?|months?|hours?|an|ann[ée]e|jahr|año|generation)([ _.(].*)?");

    /** What the user has said about a table's columns. Each entry of the maps was given as NAME=VALUE. */
    public record Reading(Optional<String> time, Map<String, String> observe, Map<String, String> where) {
        public static final Reading PLAIN = new Reading(Optional.empty(), Map.of(), Map.of());
    }

    public static Counts of(Sheet whole, Model model, Reading reading) {
        Sheet sheet = whole;
        Set<Integer> spare = new TreeSet<>(IntStream.range(0, whole.header().size())
                .filter(c -> whole.rows().stream().anyMatch(row -> !Cells.isMissing(row.cell(c))))
                .boxed()
                .toList());
        for (Map.Entry<String, String> test : reading.where.entrySet()) {
            spare.remove(sheet.column(test.getKey()));
            sheet = sheet.where(sheet.column(test.getKey()), test.getValue());
        }
        int time = reading.time.map(whole::column).orElseGet(() -> timeColumn(whole, spare));
        spare.remove(time);
        Times read = Times.of(sheet, time);
        double[] times = read.values();
        Map<String, NavigableMap<Double, Double>> found = new LinkedHashMap<>();
        List<String> notes = new ArrayList<>(whole.notes());
        notes.addAll(read.notes());
        for (Source source : sources(sheet, model, reading, spare)) {
            found.put(source.species, source.read(sheet, time, times));
        }
        double[] all = found.values().stream()
                .flatMap(own -> own.keySet().stream())
                .mapToDouble(t -> t)
                .sorted()
                .distinct()
                .toArray();
        Limits.require((double) all.length * (found.size() + 1), Limits.COUNT_CELLS, "times and counts");
        if (all.length < 2) {
            throw new InputException(sheet.file() + " needs counts at two times or more");
        }
        if (Arrays.stream(times).anyMatch(t -> t < all[0])) {
            notes.add("the first rows have no count, so t = 0 is the time of the first that has one");
        }
        model.species().stream()
                .filter(species -> !found.containsKey(species.name()))
                .forEach(
                        species -> notes.add("no column was matched to " + species.name() + ", so it is not observed"));
        Map<String, double[]> values = new LinkedHashMap<>();
        found.forEach((name, own) -> values.put(
                name,
                Arrays.stream(all).map(t -> own.getOrDefault(t, Double.NaN)).toArray()));
        return new Counts(
                all[0],
                read.isDated(),
                Arrays.stream(all).map(t -> t - all[0]).toArray(),
                Collections.unmodifiableMap(values),
                List.copyOf(notes));
    }

    /** A species' column, and the rows that are its own. */
    private record Source(String species, int column, Predicate<Sheet.Row> owns) {
        NavigableMap<Double, Double> read(Sheet sheet, int time, double[] times) {
            int[] own = IntStream.range(0, times.length)
                    .filter(k -> owns.test(sheet.rows().get(k)))
                    .toArray();
            double[] counts = Cells.numbers(
                    sheet.with(Arrays.stream(own).mapToObj(sheet.rows()::get).toList()), column);
            NavigableMap<Double, Double> found = new TreeMap<>();
            Map<Double, Long> seen = new HashMap<>();
            for (int k = 0; k < own.length; k++) {
                Sheet.Row row = sheet.rows().get(own[k]);
                if (Double.isNaN(counts[k])) {
                    continue;
                }
                if (Double.isNaN(times[own[k]])) {
                    throw sheet.error(row, time, "this count has no time");
                }
                if (counts[k] < 0) {
                    throw sheet.error(
                            row,
                            column,
                            "a count cannot be negative; write NA if " + row.cell(column)
                                    + " means that there is none");
                }
                Long earlier = seen.put(times[own[k]], row.number());
                if (earlier != null) {
                    throw sheet.error(
                            row,
                            time,
                            "the time " + row.cell(time) + " is repeated from row " + earlier
                                    + "; if the table holds several series, choose one with --where COLUMN=VALUE");
                }
                found.put(times[own[k]], counts[k]);
            }
            return found;
        }
    }

    /** The one that is named like a time; or, with no such name, a first column that has none. */
    private static int timeColumn(Sheet sheet, Set<Integer> spare) {
        List<Integer> named = spare.stream()
                .filter(c -> TIME.matcher(Sheet.fold(sheet.header().get(c))).matches()
                        || Times.isDate(sheet.rows().getFirst().cell(c)))
                .toList();
        if (named.size() != 1 && !(named.isEmpty() && sheet.header().getFirst().isEmpty())) {
            throw new InputException("which column of " + sheet.file() + " is the time? Name it with --time (there are "
                    + String.join(", ", sheet.header()) + ")");
        }
        return named.isEmpty() ? 0 : named.getFirst();
    }

    private static List<Source> sources(Sheet sheet, Model model, Reading reading, Set<Integer> spare) {
        List<String> species = model.species().stream().map(Coordinate::name).toList();
        List<Integer> numeric = spare.stream()
                .filter(c -> !sheet.header().get(c).isEmpty()
                        && sheet.rows().stream().anyMatch(row -> Cells.looksNumeric(row.cell(c))))
                .toList();
        // In the long layout, one column holds the counts and another says whose they are.
        BiFunction<String, String, Optional<Source>> find = (name, label) -> spare.stream()
                .filter(c -> Sheet.fold(sheet.header().get(c)).equals(Sheet.fold(label)))
                .findFirst()
                .map(_ -> new Source(name, sheet.column(label), _ -> true))
                .or(() -> spare.stream()
                        .filter(c -> numeric.size() == 1
                                && !numeric.contains(c)
                                && sheet.rows().stream()
                                        .anyMatch(row -> Sheet.fold(row.cell(c)).equals(Sheet.fold(label))))
                        .findFirst()
                        .map(c -> new Source(
                                name,
                                numeric.getFirst(),
                                row -> Sheet.fold(row.cell(c)).equals(Sheet.fold(label)))));
        List<Source> sources = !reading.observe.isEmpty()
                ? reading.observe.entrySet().stream()
                        .map(entry -> {
                            String name = Names.find(entry.getKey(), species)
                                    .orElseThrow(() -> new InputException("unknown species '" + entry.getKey()
                                            + "' (there are " + String.join(", ", species) + ")"));
                            return find.apply(name, entry.getValue())
                                    .orElseGet(() -> new Source(name, sheet.column(entry.getValue()), _ -> true));
                        })
                        .toList()
                : model.species().stream()
                        .flatMap(own -> find
                                .apply(own.name(), own.name())
                                .or(() ->
                                        own.about().isEmpty() ? Optional.empty() : find.apply(own.name(), own.about()))
                                .stream())
                        .toList();
        if (sources.isEmpty() && (species.size() != 1 || numeric.size() != 1)) {
            throw new InputException("no column of " + sheet.file()
                    + " is named like a species; say which with --observe SPECIES=COLUMN (the species are "
                    + String.join(", ", species) + ", and the columns " + String.join(", ", sheet.header()) + ")");
        }
        return sources.isEmpty() ? List.of(new Source(species.getFirst(), numeric.getFirst(), _ -> true)) : sources;
    }

    /** Those after the first row, which only sets the start. */
    public int scored() {
        return values.values().stream()
                .mapToInt(own -> (int) Arrays.stream(own)
                        .skip(1)
                        .filter(count -> !Double.isNaN(count))
                        .count())
                .sum();
    }

    /** A time as the table would have it: "1903", or "2024-03-01". */
    public String when(double time) {
        return !isDated
                ? Numbers.rounded(origin + time, 12)
                : LocalDateTime.ofEpochSecond(Math.round(86_400 * (origin + time)), 0, ZoneOffset.UTC)
                        .toString()
                        .replace("T00:00", "")
                        .replace('T', ' ');
    }

    /** Whether its times are dates or years, and not some other count of time. */
    public boolean isInYears() {
        return isDated || (origin > 1500 && origin < 2200);
    }

    /** Equal for the same numbers, whatever the species are called. */
    public String fingerprint() {
        return Stream.concat(Stream.of(times), values.values().stream())
                .map(Arrays::hashCode)
                .sorted()
                .map(Integer::toHexString)
                .collect(Collectors.joining());
    }

    /** The counts of one species, under another name. */
    public Counts renamed(String species) {
        return new Counts(
                origin,
                isDated,
                times,
                Map.of(species, values.values().iterator().next()),
                List.of());
    }

    /** The mean time between rows. */
    public double gap() {
        return end() / (times.length - 1);
    }

    /** The counts of the first row, which is where the model starts. */
    public Map<String, Expr> starts() {
        Map<String, Expr> starts = new LinkedHashMap<>();
        values.forEach((name, own) -> {
            if (!Double.isNaN(own[0])) {
                starts.put(name, Algebra.num(own[0]));
            }
        });
        return starts;
    }

    /** A run that ends with the last count. */
    public RunSettings run(RunSettings run) {
        return run.withTEnd(end()).withBurnIn(run.burnIn() < end() ? run.burnIn() : 0);
    }

    public double end() {
        return times[times.length - 1];
    }
}
