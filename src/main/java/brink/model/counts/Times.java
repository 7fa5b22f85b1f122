package brink.model.counts;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A table's column of times: numbers, dates, or seasons such as 1990/91.
 *
 * @param values NaN where a cell is missing; dates are in days since 1970
 */
record Times(double[] values, boolean isDated, List<String> notes) {
    private static final String CLOCK =
            "(?:[T ](?<hour>\\d{1,2}):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:\\.\\d+)?)?(?:Z| UTC)?)?";
    private static final String YEAR = "(?<year>\\d{4})";
    private static final String NAME = "(?<month>(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec))\\p{L}{0,6}\\.?";

    /** The first has its day and month in either order. */
    private static final List<Pattern> DATES = Stream.of(
                    "(?<day>\\d{1,2})(?<mark>[-/.])(?<month>\\d{1,2})\\k<mark>" + YEAR,
                    YEAR + "[-/.](?<month>\\d{1,2})[-/.](?<day>\\d{1,2})",
                    YEAR + "-(?<month>\\d\\d)(?<day>)",
                    "(?<month>\\d{1,2})/(?<day>)" + YEAR,
                    "(?<day>\\d{0,2})\\.?[- /]?" + NAME + "[- /]" + YEAR,
                    NAME + " (?<day>\\d{1,2}),? " + YEAR)
            .map(form -> Pattern.compile(form + CLOCK))
            .toList();

    private static final Pattern SHORT_YEAR = Pattern.compile("\\d{1,2}([-/.])\\w{1,3}\\1\\d\\d|\\p{L}{3}-\\d\\d");
    private static final Pattern PACKED = Pattern.compile("((?:1[89]|20)\\d\\d)(0[1-9]|1[0-2])(|0[1-9]|[12]\\d|3[01])");
    private static final Pattern SEASON = Pattern.compile("(\\d{4}) ?[-/–] ?(\\d\\d|\\d{4})");

    static boolean isDate(String cell) {
        return cell.length() > 5
                && (SHORT_YEAR.matcher(cell).matches()
                        || DATES.stream().anyMatch(form -> form.matcher(cell).matches()));
    }

    static boolean isSeason(String cell) {
        Matcher years = SEASON.matcher(cell);
        return years.matches()
                && Integer.toString(Integer.parseInt(years.group(1)) + 1).endsWith(years.group(2));
    }

    static Times of(Sheet sheet, int column) {
        List<Sheet.Row> given = sheet.rows().stream()
                .filter(row -> !Cells.isMissing(row.cell(column)))
                .toList();
        for (Sheet.Row row : given) {
            String cell = row.cell(column);
            if (!Cells.looksNumeric(cell)) {
                throw sheet.error(
                        row,
                        column,
                        "'" + cell
                                + "' is not a time: write a number, or a date as 2024-03-31, and take out any totals and notes");
            }
            if (SHORT_YEAR.matcher(cell).matches()) {
                throw sheet.error(row, column, "'" + cell + "' does not say its century; write dates as 2024-03-31");
            }
        }
        if (!given.isEmpty()
                && given.stream()
                        .allMatch(row -> PACKED.matcher(row.cell(column)).matches())) {
            return of(
                    sheet.with(sheet.rows().stream()
                            .map(row -> new Sheet.Row(
                                    row.number(),
                                    Collections.nCopies(
                                            column + 1,
                                            PACKED.matcher(row.cell(column))
                                                    .replaceFirst("$1-$2-$3")
                                                    .replaceFirst("-$", ""))))
                            .toList()),
                    column);
        }
        if (!given.isEmpty() && given.stream().allMatch(row -> isSeason(row.cell(column)))) {
            return new Times(
                    sheet.rows().stream()
                            .map(row -> row.cell(column))
                            .mapToDouble(cell -> isSeason(cell) ? Integer.parseInt(cell.substring(0, 4)) : Double.NaN)
                            .toArray(),
                    false,
                    List.of("a season such as " + given.getFirst().cell(column) + " is taken as its first year"));
        }
        return given.stream().noneMatch(row -> isDate(row.cell(column)))
                ? new Times(Cells.numbers(sheet, column), false, List.of())
                : new Times(
                        Cells.settle(
                                sheet,
                                column,
                                Times::date,
                                _ -> true,
                                "may have the day or the month first; write dates as 2024-03-31"),
                        true,
                        List.of("the counts have dates, so time is in days and every rate is per day"));
    }

    /** A month alone stands for its first day. */
    private static double date(String cell, boolean monthFirst) {
        Matcher parts = DATES.stream()
                .map(form -> form.matcher(cell))
                .filter(Matcher::matches)
                .findFirst()
                .orElse(null);
        boolean swaps = parts != null && monthFirst && parts.pattern().equals(DATES.getFirst());
        if (parts == null || (swaps && parts.group("mark").equals("."))) {
            return Double.NaN;
        }
        ToIntFunction<String> number = name -> parts.group(name) == null
                ? 0
                : parts.group(name).isEmpty()
                        ? 1
                        : Character.isDigit(parts.group(name).charAt(0))
                                ? Integer.parseInt(parts.group(name))
                                : "janfebmaraprmayjunjulaugsepoctnovdec"
                                                        .indexOf(parts.group(name)
                                                                .toLowerCase(Locale.ROOT))
                                                / 3
                                        + 1;
        try {
            return LocalDateTime.of(
                                    number.applyAsInt("year"),
                                    number.applyAsInt(swaps ? "day" : "month"),
                                    number.applyAsInt(swaps ? "month" : "day"),
                                    number.applyAsInt("hour"),
                                    number.applyAsInt("minute"),
                                    number.applyAsInt("second"))
                            .toEpochSecond(ZoneOffset.UTC)
                    / 86_400.0;
        } catch (DateTimeException _) {
            return Double.NaN;
        }
    }
}
