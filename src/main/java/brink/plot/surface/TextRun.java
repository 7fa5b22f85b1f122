package brink.plot.surface;

import brink.expr.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** A stretch of text at one size and height. Subscripts are set from ordinary letters, which every font has. */
public record TextRun(String text, double scale, double rise) {
    /** Seven points, the least that journals take. Not even a subscript is set smaller. */
    public static final double SMALLEST = 9.34;

    private static final String LOWERED = "₀₁₂₃₄₅₆₇₈₉";
    private static final String RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
    private static final String PLAIN = "0123456789−";
    private static final double DOWN = -0.2;

    public static List<TextRun> of(String text, double size) {
        if (text.chars().allMatch(c -> c >= ' ' && c < 127)) {
            return List.of(new TextRun(text, 1, 0));
        }
        List<TextRun> runs = new ArrayList<>();
        for (int at = 0; at < text.length(); ) {
            int c = text.codePointAt(at);
            int close = text.startsWith(Names.SUBSCRIPT, at) ? text.indexOf(')', at) : -1;
            int script = Math.max(LOWERED.indexOf(c), RAISED.indexOf(c));
            double rise = close > 0 || LOWERED.indexOf(c) >= 0 ? DOWN : script < 0 ? 0 : 0.38;
            boolean joins = !runs.isEmpty() && runs.getLast().rise == rise;
            String letters = close > 0
                    ? (joins ? "," : "") + text.substring(at + Names.SUBSCRIPT.length(), close)
                    : script >= 0 ? PLAIN.substring(script, script + 1) : Character.toString(c);
            runs.add(new TextRun(
                    (joins ? runs.removeLast().text : "") + printable(letters),
                    rise == 0 ? 1 : Math.clamp(SMALLEST / size, 0.75, 1),
                    rise));
            at = close > 0 ? close + 1 : at + Character.charCount(c);
        }
        return runs;
    }

    /** No format can hold a control character or half a surrogate pair. */
    private static String printable(String text) {
        return text.codePoints()
                .map(c -> Character.isISOControl(c)
                                || Character.getType(c) == Character.SURROGATE
                                || (c & 0xFFFE) == 0xFFFE
                        ? ' '
                        : c)
                .mapToObj(Character::toString)
                .collect(Collectors.joining());
    }

    public static String superscript(long number) {
        return Long.toString(number)
                .chars()
                .mapToObj(c -> String.valueOf(RAISED.charAt(c == '-' ? 10 : c - '0')))
                .collect(Collectors.joining());
    }
}
