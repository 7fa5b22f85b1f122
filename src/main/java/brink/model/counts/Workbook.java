package brink.model.counts;

import brink.model.input.InputException;
import brink.model.input.Limits;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;

/** Reads one sheet of an .xlsx file as text. */
final class Workbook {
    private Workbook() {}

    static List<Sheet.Row> rows(byte[] bytes, String file, Optional<String> name) {
        try (ReadableWorkbook book =
                new ReadableWorkbook(new java.io.ByteArrayInputStream(bytes), new ReadingOptions(true, true))) {
            List<String> names = book.getSheets().map(sheet -> sheet.getName()).toList();
            String chosen = name.orElse(names.getFirst());
            try (Stream<Row> rows = book.findSheet(chosen)
                    .orElseThrow(() -> new InputException(
                            file + " has no sheet '" + chosen + "' (there are " + String.join(", ", names) + ")"))
                    .openStream()) {
                return rows.filter(row -> row.getPhysicalCellCount() > 0)
                        .limit(2L * Limits.COUNT_ROWS)
                        .map(row -> new Sheet.Row(
                                row.getRowNum(),
                                row.stream().map(Workbook::text).toList()))
                        .toList();
            }
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException _) {
            // Parsers of other people's formats fail in many ways on a damaged file.
            throw new InputException(file + " is not an .xlsx workbook that can be read: save it again, or as CSV");
        }
    }

    /** A number is written with an exponent, so that no reader can take its point for a mark of thousands. */
    private static String text(@Nullable Cell cell) {
        if (cell == null) {
            return "";
        }
        if (!(cell.getValue() instanceof java.math.BigDecimal number)) {
            return cell.getValue() == null ? "" : cell.getText();
        }
        String format = Objects.requireNonNullElse(cell.getDataFormatString(), "")
                .replaceAll("\"[^\"]*\"|\\[[^\\]]*\\]|\\\\.", "")
                .toLowerCase(Locale.ROOT);
        if (format.contains("y") || format.contains("d")) {
            return cell.asDate().format(java.time.format.DateTimeFormatter.ISO_LOCAL_DATE_TIME);
        }
        return number.stripTrailingZeros().toPlainString()
                + (number.stripTrailingZeros().scale() == 3 ? "e0" : "");
    }
}
