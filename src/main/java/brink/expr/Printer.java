package brink.expr;

import brink.expr.Expr.Apply;

/** Writes an expression with no more brackets than it needs. */
public final class Printer {
    private Printer() {}

    /** Text that parses back to the same tree. */
    public static String plain(Expr e) {
        return print(e, false);
    }

    /** Text for the screen: Greek letters, subscripts and real operators. */
    public static String pretty(Expr e) {
        return print(e, true);
    }

    public static int precedence(Expr e) {
        return switch (e) {
            case Expr.Num n -> n.value() < 0 ? Op.NEG.precedence() : Op.ATOM;
            case Expr.Name _ -> Op.ATOM;
            case Apply a -> a.op().precedence();
        };
    }

    private static String print(Expr e, boolean pretty) {
        return switch (e) {
            case Expr.Num n -> pretty ? Numbers.pretty(n.value(), 6) : Numbers.exact(n.value());
            case Expr.Name n -> pretty ? Names.pretty(n.name()) : n.name();
            case Apply a -> print(a, pretty);
        };
    }

    private static String print(Apply a, boolean pretty) {
        Op op = a.op();
        int level = op.precedence();
        if (pretty && op == Op.AVG) {
            return "⟨" + print(a.left(), true) + "⟩";
        }
        if (level == Op.ATOM) {
            String second = a.args().size() == 1 ? "" : ", " + print(a.right(), pretty);
            return op.symbol() + "(" + print(a.left(), pretty) + second + ")";
        }
        String symbol = pretty ? prettySymbol(op) : op.symbol();
        if (a.args().size() == 1) {
            return symbol + (op == Op.NOT ? " " : "") + operand(a.left(), level + 1, pretty);
        }
        boolean bracketsEqualLeft = op == Op.POW || op.form() == Op.Form.COMPARISON;
        String left = operand(a.left(), bracketsEqualLeft ? level + 1 : level, pretty);
        if (pretty && op == Op.POW && (a.right().is(2) || a.right().is(3))) {
            return left + (a.right().is(2) ? "²" : "³");
        }
        String gap = level <= Op.ADD.precedence() ? " " : "";
        return left + gap + symbol + gap + operand(a.right(), op == Op.POW ? level : level + 1, pretty);
    }

    private static String operand(Expr e, int lowest, boolean pretty) {
        return precedence(e) < lowest ? "(" + print(e, pretty) + ")" : print(e, pretty);
    }

    private static String prettySymbol(Op op) {
        return switch (op) {
            case SUB, NEG -> "−";
            case MUL -> "·";
            case LE -> "≤";
            case GE -> "≥";
            default -> op.symbol();
        };
    }
}
