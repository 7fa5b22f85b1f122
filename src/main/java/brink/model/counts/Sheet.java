package brink.model.counts;

import brink.expr.Names;
import brink.model.file.TextFiles;
import brink.model.input.InputException;
import brink.model.input.Limits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/** A table of text under its header, from a CSV, a TSV or a workbook. */
public record Sheet(String file, List<String> header, List<Row> rows, List<String> notes) {
    /** A spreadsheet's errors, such as #N/A, are cells and not comments. */
    private static final String COMMENT = "#(?!(?i:N/?[ADV]\\b|[A-Z/0]+[!?]))";

    /** {@code number} is its line in the file, or its row in the workbook. */
    public record Row(long number, List<String> cells) {
        public String cell(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }
    }

    public static Sheet read(Path file, Optional<String> name) {
        byte[] bytes = TextFiles.bytes(file, Limits.COUNTS_BYTES);
        if (Workbook.isOne(bytes)) {
            List<String> names = Workbook.names(bytes, file.toString());
            Sheet sheet = of(Workbook.rows(bytes, file.toString(), name.orElse(names.getFirst())), file.toString());
            return name.isPresent() || names.size() == 1
                    ? sheet
                    : new Sheet(
                            sheet.file,
                            sheet.header,
                            sheet.rows,
                            List.of("the counts are from the first sheet of " + String.join(", ", names)));
        }
        if (bytes.length > 1 && bytes[0] == (byte) 0xD0 && bytes[1] == (byte) 0xCF) {
            throw new InputException(file + " is an old or locked workbook: save it as .xlsx or CSV");
        }
        if (name.isPresent()) {
            throw new InputException(file + " is text, and has no sheets to choose from");
        }
        return parse(TextFiles.decode(bytes, file.toString()), file.toString());
    }

    /** The names of a workbook's sheets; none for text. */
    public static List<String> namesIn(Path file) {
        byte[] bytes = TextFiles.bytes(file, Limits.COUNTS_BYTES);
        return Workbook.isOne(bytes) ? Workbook.names(bytes, file.toString()) : List.of();
    }

    public static Sheet parse(String text, String file) {
        long written = text.lines().filter(line -> !line.isBlank()).count();
        // A title and comments are allowed for until the rows are known.
        Limits.require(written > Limits.COUNT_ROWS + 1000 ? written - 1.0 : 0, Limits.COUNT_ROWS, "rows of counts");
        String plain = text.replaceAll("(?m)^(\\h*\"?" + COMMENT + "|sep=).*", "");
        List<String> lines = plain.lines()
                .filter(line -> !line.isBlank())
                .map(line -> line.replaceAll("\"[^\"]*\"", "_"))
                .toList();
        Optional<String> separator = Stream.of("\t", ";", "|", ",", " ")
                .filter(mark ->
                        2 * lines.stream().filter(line -> line.contains(mark)).count() > lines.size())
                .findFirst();
        if (separator.isEmpty()) {
            throw new InputException(file + " needs two columns or more: the time, and the counts");
        }
        boolean spaced = separator.get().equals(" ");
        List<Row> rows = new ArrayList<>();
        try (CSVParser parser = CSVParser.parse(
                spaced ? plain.replaceAll("(?m)^ +| +$", "").replaceAll(" +", " ") : plain,
                CSVFormat.DEFAULT
                        .builder()
                        .setDelimiter(separator.get())
                        .setIgnoreEmptyLines(false)
                        .setIgnoreSurroundingSpaces(!spaced)
                        .get())) {
            parser.forEach(record -> rows.add(new Row(parser.getCurrentLineNumber(), record.toList())));
        } catch (IOException | UncheckedIOException e) {
            throw new InputException(file + " has a quotation mark that is not closed, after row " + rows.size());
        }
        return of(rows, file);
    }

    /** The header is the last row before the first that has a number among two cells or more. What is above is a title. */
    private static Sheet of(List<Row> all, String file) {
        List<Row> rows = all.stream()
                .map(row -> new Row(
                        row.number,
                        row.cells.stream()
                                .map(cell -> cell.replace('\u00a0', ' ').strip())
                                .toList()))
                .filter(row -> row.cells.stream().anyMatch(cell -> !cell.isEmpty())
                        && !(row.cell(0).startsWith("#") && row.cell(0).matches("(?s)" + COMMENT + ".*")))
                .toList();
        Predicate<Row> isWide =
                row -> row.cells.stream().filter(cell -> !cell.isEmpty()).count() > 1;
        Predicate<Row> hasNumber = row -> row.cells.stream().anyMatch(Cells::looksNumeric);
        int first = IntStream.range(1, rows.size())
                .filter(k -> hasNumber.test(rows.get(k))
                        && !hasNumber.test(rows.get(k - 1))
                        && (isWide.test(rows.get(k)) || isWide.test(rows.get(k - 1)))
                        && rows.get(k - 1).cells.size() > 1)
                .findFirst()
                .orElseThrow(() -> new InputException(
                        file + " needs a row that names its columns, with rows of numbers under it"));
        Sheet sheet = new Sheet(file, rows.get(first - 1).cells, rows.subList(first, rows.size()), List.of());
        rows.subList(0, first - 1).stream()
                .filter(row -> row.cells.stream().filter(Cells::looksNumeric).count() > 1)
                .findFirst()
                .ifPresent(row -> {
                    throw new InputException(
                            file + ", row " + row.number + ": there are numbers above the row that names the columns");
                });
        Limits.require(sheet.rows.size(), Limits.COUNT_ROWS, "rows of counts");
        sheet.rows.stream()
                .filter(row -> row.cells.stream().skip(sheet.header.size()).anyMatch(cell -> !cell.isEmpty()))
                .findFirst()
                .ifPresent(row -> {
                    throw new InputException(file + ", row " + row.number
                            + ": it has more cells than the header; is a comma both separator and decimal mark?");
                });
        return sheet;
    }

    /** The words that mark several rows each, as a long table's species do. */
    public List<String> labels() {
        return IntStream.range(0, header.size())
                .mapToObj(c -> rows.stream()
                        .map(row -> row.cell(c))
                        .distinct()
                        .limit(101)
                        .toList())
                .filter(words -> words.size() > 1
                        && words.size() <= Math.min(100, rows.size() / 2)
                        && words.stream().noneMatch(Cells::looksNumeric))
                .flatMap(List::stream)
                .filter(word -> !Cells.isMissing(word))
                .toList();
    }

    static String fold(String name) {
        return Names.plain(name).strip().toLowerCase(Locale.ROOT);
    }

    /** By its name; failing that, in any case; failing that, by its number from 1. */
    int column(String name) {
        int[] same = IntStream.range(0, header.size())
                .filter(c -> header.contains(name)
                        ? header.get(c).equals(name)
                        : fold(header.get(c)).equals(fold(name)))
                .toArray();
        if (same.length == 0 && name.matches("[1-9]\\d{0,3}") && Integer.parseInt(name) <= header.size()) {
            return Integer.parseInt(name) - 1;
        }
        if (same.length != 1) {
            throw new InputException(file + (same.length == 0 ? " has no column '" : " has several columns '") + name
                    + "' (there are " + String.join(", ", header) + ")"
                    + (same.length == 0 ? Names.didYouMean(name, header) : ""));
        }
        return same[0];
    }

    Sheet where(int column, String value) {
        List<Row> kept = rows.stream()
                .filter(row -> fold(row.cell(column)).equals(fold(value)))
                .toList();
        if (kept.isEmpty()) {
            throw new InputException("no row of " + file + " has " + header.get(column) + " = " + value
                    + Names.didYouMean(
                            value,
                            rows.stream()
                                    .map(row -> row.cell(column))
                                    .distinct()
                                    .toList()));
        }
        return with(kept);
    }

    Sheet with(List<Row> kept) {
        return new Sheet(file, header, kept, notes);
    }

    InputException error(Row row, int column, String reason) {
        return new InputException(file + ", row " + row.number + ", column " + (column + 1)
                + (header.get(column).isEmpty() ? "" : " (" + header.get(column) + ")") + ": " + reason);
    }
}
