package brink.model.file;

import brink.expr.Names;
import brink.expr.Statement;
import brink.model.input.InputException;
import brink.model.input.Undeclared;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Edits that would mend a model file's first fault, for the editor to offer. */
public final class Fixes {
    private static final int MOST_NAMES = 80;
    private static final Pattern TABLE = Pattern.compile("(?m)^\\h*\\[");
    private static final Pattern PARAMETERS = Pattern.compile("(?m)^\\h*\\[\\h*parameters\\h*\\].*\\n?");

    /** What a button says, and the whole text after it. */
    public record Fix(String label, String text) {}

    private Fixes() {}

    public static List<Fix> of(String text, InputException problem) {
        if (problem instanceof Undeclared missing) {
            String name = missing.name();
            Fix species = new Fix("Add " + name + " as a species", withSpecies(text, name));
            Fix other = hasEquation(text, name)
                    ? new Fix("as a variable", text.stripTrailing() + "\n\n[variables." + name + "]\ninitial = 0\n")
                    : new Fix("Add " + name + " as a parameter", withParameter(text, name));
            List<Fix> single = hasEquation(text, name)
                    ? List.of(species, other)
                    : List.of(other, new Fix("as a species", species.text));
            String all = declared(text);
            return all.equals(single.getFirst().text)
                    ? single
                    : Stream.concat(Stream.of(new Fix("Add every new name", all)), single.stream())
                            .toList();
        }
        return wrapped(text)
                .map(model -> List.of(new Fix("Make a model of these equations", declared(model))))
                .orElse(List.of());
    }

    /** Puts equations that were pasted bare, above any table, where they belong. */
    private static Optional<String> wrapped(String text) {
        Matcher table = TABLE.matcher(text);
        int end = table.find() ? table.start() : text.length();
        List<String> top = text.substring(0, end).lines().toList();
        Predicate<String> isKey = line -> line.matches("\\h*(format|title|about|source|calculus|theorems_by)\\h*=.*");
        if (text.contains("\"\"\"") || top.stream().noneMatch(Statement::begins)) {
            return Optional.empty();
        }
        Function<Predicate<String>, String> lines =
                test -> top.stream().filter(test).map(line -> line + "\n").collect(Collectors.joining());
        String keys = lines.apply(isKey);
        return Optional.of((keys.contains("format") ? "" : "format = 1\n") + keys
                + (keys.contains("title") ? "" : "title = \"My model\"\n") + "equations = \"\"\"\n"
                + lines.apply(isKey.negate()).strip() + "\n\"\"\"\n\n" + text.substring(end));
    }

    /** What has an equation becomes a species, and any other new name a parameter. */
    private static String declared(String text) {
        String edited = text;
        for (int k = 0; k < MOST_NAMES; k++) {
            try {
                ModelReader.read(edited, "model.toml");
                break;
            } catch (Undeclared missing) {
                edited = hasEquation(edited, missing.name())
                        ? withSpecies(edited, missing.name())
                        : withParameter(edited, missing.name());
            } catch (InputException _) {
                break;
            }
        }
        return edited;
    }

    private static boolean hasEquation(String text, String name) {
        return Pattern.compile(
                        "(?m)(^|[\";])\\h*(d\\h?" + name + "|" + name + "['′’])(\\(t\\))?\\h*(/\\h*dt\\h*)?(=|<-|←)")
                .matcher(text)
                .find();
    }

    private static String withSpecies(String text, String name) {
        return text.stripTrailing() + "\n\n[species." + name + "]\ninitial = 0.5\n";
    }

    private static String withParameter(String text, String name) {
        String line = name
                + (Names.plain(name).startsWith("sigma")
                        ? " = { value = 0.2, min = 0, max = 1.5, group = \"noise\" }\n"
                        : " = 1\n");
        Matcher header = PARAMETERS.matcher(text);
        Matcher table = TABLE.matcher(text);
        boolean present = header.find();
        int end = table.find(present ? header.end() : 0) ? table.start() : text.length();
        return text.substring(0, end).stripTrailing()
                + (present ? "\n" : "\n\n[parameters]\n")
                + line
                + (end < text.length() ? "\n" : "")
                + text.substring(end);
    }
}
