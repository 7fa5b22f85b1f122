package brink.model.counts;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a column as numbers. What one cell leaves open, the others must settle, or it is refused. */
final class Cells {
    private static final Pattern MISSING =
            Pattern.compile("(?i)|#?n[./]?[ad]\\.?|nan|null|none|missing|<na>|[-–—.?]{1,3}");
    private static final Pattern POINTED =
            Pattern.compile("[-+]?([1-9]\\d{0,2}(,\\d{3})+(\\.\\d*)?|(\\d+(\\.\\d*)?|\\.\\d+)([eE][-+]?\\d+)?)");
    private static final Pattern PLAIN = Pattern.compile("\\d++(\\.\\d++)?");
    private static final Pattern GROUPING = Pattern.compile("(?<=\\d)[\\h'’](?=\\d{3}(\\D|$))");

    private Cells() {}

    static boolean isMissing(String cell) {
        return MISSING.matcher(cell).matches();
    }

    static boolean looksNumeric(String cell) {
        return Times.isDate(cell)
                || Times.isSeason(cell)
                || !Double.isNaN(number(cell, false))
                || !Double.isNaN(number(cell, true));
    }

    static double number(String cell, boolean comma) {
        if (PLAIN.matcher(cell).matches() && (!comma || cell.indexOf('.') < 0)) {
            return Double.parseDouble(cell);
        }
        String text = GROUPING.matcher(cell.replace('−', '-')).replaceAll("");
        text = comma ? text.replace('.', '\0').replace(',', '.').replace('\0', ',') : text;
        return POINTED.matcher(text).matches() ? Double.parseDouble(text.replace(",", "")) : Double.NaN;
    }

    /** NaN where a cell is missing. */
    static double[] numbers(Sheet sheet, int column) {
        sheet.rows().stream()
                .filter(row -> !isMissing(row.cell(column))
                        && !Double.isFinite(number(row.cell(column), false))
                        && !Double.isFinite(number(row.cell(column), true)))
                .findFirst()
                .ifPresent(row -> {
                    throw sheet.error(
                            row,
                            column,
                            "'" + row.cell(column)
                                    + "' is not a number; leave the cell empty, or write NA, if there is no count");
                });
        // A lone point is a decimal one, unless the table shows that it uses commas for that.
        boolean usesCommas = sheet.rows().stream()
                .flatMap(row -> row.cells().stream())
                .anyMatch(cell -> Double.isNaN(number(cell, false)) && !Double.isNaN(number(cell, true)));
        // Nor is it where 1.200 stands beside 980.
        boolean fitsThousands = spread(sheet, column, true) < spread(sheet, column, false) / 1.01;
        return settle(
                sheet,
                column,
                Cells::number,
                cell -> usesCommas || fitsThousands || cell.contains(","),
                "may have a decimal mark or a mark of thousands; save the numbers without thousands");
    }

    private static double spread(Sheet sheet, int column, boolean comma) {
        DoubleSummaryStatistics all = sheet.rows().stream()
                .mapToDouble(row -> number(row.cell(column), comma))
                .filter(value -> value > 0)
                .summaryStatistics();
        return all.getMax() / all.getMin();
    }

    /** Reads a column by each of two conventions, and takes the one that fits every cell. */
    static double[] settle(
            Sheet sheet,
            int column,
            ToDoubleBiFunction<String, Boolean> read,
            Predicate<String> isDoubtful,
            String doubt) {
        List<Sheet.Row> rows = sheet.rows();
        List<double[]> readings = Stream.of(false, true)
                .map(other -> rows.stream()
                        .mapToDouble(row -> read.applyAsDouble(row.cell(column), other))
                        .toArray())
                .toList();
        List<OptionalInt> misfits = readings.stream()
                .map(values -> IntStream.range(0, values.length)
                        .filter(k -> Double.isNaN(values[k])
                                && !isMissing(rows.get(k).cell(column)))
                        .findFirst())
                .toList();
        if (misfits.stream().allMatch(OptionalInt::isPresent)) {
            Sheet.Row row = rows.get(
                    Math.max(misfits.getFirst().orElseThrow(), misfits.getLast().orElseThrow()));
            throw sheet.error(
                    row, column, "'" + row.cell(column) + "' cannot be read in the same way as the cells above it");
        }
        for (int k = 0; k < rows.size() && misfits.stream().allMatch(OptionalInt::isEmpty); k++) {
            if (Double.compare(readings.getFirst()[k], readings.getLast()[k]) != 0
                    && isDoubtful.test(rows.get(k).cell(column))) {
                throw sheet.error(rows.get(k), column, "'" + rows.get(k).cell(column) + "' " + doubt);
            }
        }
        return readings.get(misfits.getFirst().isEmpty() ? 0 : 1);
    }
}
