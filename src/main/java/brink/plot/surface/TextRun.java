package brink.plot.surface;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** A stretch of text at one size and height. Subscripts are set from ordinary digits, which every font has. */
public record TextRun(String text, double scale, double rise) {
    private static final String LOWERED = "₀₁₂₃₄₅₆₇₈₉";
    private static final String RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
    private static final String PLAIN = "0123456789−";

    public static List<TextRun> of(String text) {
        if (text.chars().allMatch(c -> c >= ' ' && c < 127)) {
            return List.of(new TextRun(text, 1, 0));
        }
        List<TextRun> runs = new ArrayList<>();
        text.codePoints().forEach(c -> {
            int script = Math.max(LOWERED.indexOf(c), RAISED.indexOf(c));
            double rise = script < 0 ? 0 : LOWERED.indexOf(c) >= 0 ? -0.2 : 0.38;
            // No format can hold a control character or half a surrogate pair.
            boolean printable =
                    !Character.isISOControl(c) && Character.getType(c) != Character.SURROGATE && (c & 0xFFFE) != 0xFFFE;
            String letter = script >= 0 ? PLAIN.substring(script, script + 1) : printable ? Character.toString(c) : " ";
            boolean joins = !runs.isEmpty() && runs.getLast().rise == rise;
            runs.add(new TextRun(joins ? runs.removeLast().text + letter : letter, script < 0 ? 1 : 0.75, rise));
        });
        return runs;
    }

    public static String superscript(long number) {
        return Long.toString(number)
                .chars()
                .mapToObj(c -> String.valueOf(RAISED.charAt(c == '-' ? 10 : c - '0')))
                .collect(Collectors.joining());
    }
}
