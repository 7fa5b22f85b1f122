package brink.cli;

import static java.util.Objects.requireNonNull;

import brink.model.Fate;
import brink.model.Model;
import brink.model.Recipe;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Lays out what is printed for people. */
final class Text {
    private Text() {}

    /** A model's text cannot steer the terminal. */
    static String safe(String text) {
        return text.replaceAll("\\p{Cc}", " ");
    }

    /** Rows in aligned columns, indented. */
    static void table(PrintWriter out, List<List<String>> rows) {
        int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
        for (List<String> row : rows) {
            for (int c = 0; c < row.size() - 1; c++) {
                widths[c] = Math.max(widths[c], row.get(c).length());
            }
        }
        for (List<String> row : rows) {
            out.println(safe(IntStream.range(0, row.size())
                            .mapToObj(c -> row.get(c)
                                    + " "
                                            .repeat(Math.max(
                                                    0, widths[c] - row.get(c).length())))
                            .collect(Collectors.joining("  ", "  ", "")))
                    .stripTrailing());
        }
    }

    /** A table under a heading, unless it has no rows. */
    static void section(PrintWriter out, String heading, List<List<String>> rows) {
        if (!rows.isEmpty()) {
            out.println();
            out.println(safe(heading));
            table(out, rows);
        }
    }

    static void heading(PrintWriter out, Recipe recipe) {
        out.println(
                safe(recipe.model().title() + (recipe.scenario().isEmpty() ? "" : ", scenario " + recipe.scenario())));
    }

    static List<List<String>> fates(Model model, Map<String, Fate> fates) {
        return model.species().stream()
                .map(s -> List.of(
                        s.name(), s.about(), requireNonNull(fates.get(s.name())).key()))
                .toList();
    }
}
