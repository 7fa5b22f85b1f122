package brink.expr;

import brink.expr.Expr.Apply;
import brink.expr.Lexer.Kind;
import brink.expr.Lexer.Token;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads an expression by precedence climbing. Names are checked as they are met, so that an error has a place. */
public final class Parser {
    /** How deep a tree may be; a sum of n terms is n deep. Everything that walks a tree relies on it. */
    public static final int MAX_DEPTH = 250;

    private static final Map<String, Op> FUNCTIONS = new LinkedHashMap<>();
    private static final Map<String, Op> INFIX = new HashMap<>();

    static {
        for (Op op : Op.values()) {
            if (op.isNamedInFiles()) {
                FUNCTIONS.put(op.symbol(), op);
            } else if (op.arity() == 2 && op.precedence() != Op.ATOM) {
                INFIX.put(op.symbol(), op);
            }
        }
        FUNCTIONS.put("log", Op.LN);
    }

    private final List<Token> tokens;
    private final Collection<String> known;
    private final IdentityHashMap<Expr, Integer> depths = new IdentityHashMap<>();
    private int next;
    private int nesting;
    private final List<String> bound = new ArrayList<>();
    private boolean inLimits;
    private boolean inEquation;

    private Parser(String text, Collection<String> known) {
        this.tokens = Lexer.tokens(text);
        this.known = known;
    }

    /** Parses text whose names, {@code pi} apart, must be among {@code known}. */
    public static Expr parse(String text, Collection<String> known) {
        Parser parser = new Parser(text, known);
        Expr result = parser.expression(0);
        parser.expect("");
        return result;
    }

    /** The same, where dt and Brownian motions may follow their factors. They become {@link Differential} names. */
    static Expr parseEquation(String text, Collection<String> known) {
        Parser parser = new Parser(text, known);
        parser.inEquation = true;
        Expr result = parser.expression(0);
        parser.expect("");
        return result;
    }

    /** A word with arguments, such as {@code uniform(0, 1)}. */
    public record Call(String name, List<Expr> args) {}

    public static Call parseCall(String text, Collection<String> known) {
        Parser parser = new Parser(text, known);
        Token name = parser.tokens.getFirst();
        if (name.kind() != Kind.NAME) {
            throw new SyntaxException("expected a name with arguments", 0);
        }
        parser.next++;
        Call call = new Call(name.text(), parser.arguments());
        parser.expect("");
        return call;
    }

    private Expr expression(int lowest) {
        if (++nesting > 2 * MAX_DEPTH) {
            throw tooDeep();
        }
        Expr left = operand();
        Expr compared = null;
        for (Op op = infix(); op != null && op.precedence() >= lowest; op = infix()) {
            next += atDifferential() ? 0 : 1;
            Expr right = expression(op == Op.POW ? op.precedence() : op.precedence() + 1);
            boolean comparison = op.form() == Op.Form.COMPARISON;
            // 0 < a < 1 means what it does on paper.
            left = comparison && compared != null
                    ? node(Op.AND, List.of(left, node(op, List.of(compared, right))))
                    : node(op, List.of(left, right));
            compared = comparison ? right : null;
        }
        nesting--;
        return left;
    }

    private @Nullable Op infix() {
        return atDifferential() ? Op.MUL : INFIX.get(peek().text());
    }

    private boolean atDifferential() {
        Token token = peek();
        return inEquation
                && (isRing(token)
                        || token.is("dt")
                        || (token.kind() == Kind.NAME
                                && Differential.isBrownian(token.text())
                                && Names.find(token.text(), known).isEmpty()));
    }

    private boolean isRing(Token token) {
        return token.is("∘")
                || (token.is("o")
                        && !known.contains("o")
                        && Differential.isBrownian(tokens.get(next + 1).text()));
    }

    private Expr differential() {
        boolean ringed = isRing(peek());
        next += ringed ? 1 : 0;
        Token token = peek();
        if (isRing(token) || !atDifferential() || (ringed && token.is("dt"))) {
            throw new SyntaxException("∘ stands before a Brownian motion, as in sigma*x ∘ dB", token.offset());
        }
        next++;
        if (next + 2 < tokens.size()
                && peek().is("(")
                && tokens.get(next + 1).is("t")
                && tokens.get(next + 2).is(")")) {
            next += 3;
        }
        return new Differential(Names.plain(token.text()), ringed).asName();
    }

    private Expr operand() {
        if (atDifferential()) {
            return differential();
        }
        Token token = tokens.get(next++);
        if (token.kind() == Kind.NUMBER) {
            return number(token);
        }
        if (token.is("-")) {
            Expr inner = expression(Op.NEG.precedence());
            return inner instanceof Expr.Num n ? new Expr.Num(0 - n.value()) : node(Op.NEG, List.of(inner));
        }
        if (token.is("+")) {
            return expression(Op.NEG.precedence());
        }
        if (token.is("√")) {
            return node(Op.SQRT, List.of(expression(Op.ATOM)));
        }
        if (token.is("not")) {
            return node(Op.NOT, List.of(expression(Op.NOT.precedence())));
        }
        if (token.is("(")) {
            Expr inner = expression(0);
            expect(")");
            return inner;
        }
        if (token.kind() == Kind.NAME && !INFIX.containsKey(token.text())) {
            return peek().is("(") ? call(token) : name(token);
        }
        String found = token.kind() == Kind.END ? "the expression ends" : "found '" + token.text() + "'";
        throw new SyntaxException("expected a number, a name or '(', but " + found, token.offset());
    }

    private Expr number(Token token) {
        double value = Double.parseDouble(token.text());
        if (Double.isInfinite(value)) {
            throw new SyntaxException(token.text() + " is too large for a number", token.offset());
        }
        return new Expr.Num(value);
    }

    private Expr name(Token token) {
        String text = token.text();
        if (bound.contains(text)) {
            return new Expr.Name(Integral.BOUND + text);
        }
        Optional<String> declared = Names.find(text, known);
        if (declared.isPresent()) {
            return new Expr.Name(declared.get());
        }
        if (Names.plain(text).equals("pi")) {
            return Algebra.PI;
        }
        if (inLimits && Set.of("inf", "infinity").contains(text.toLowerCase(Locale.ROOT))) {
            return new Expr.Num(Double.POSITIVE_INFINITY);
        }
        String problem;
        if (Set.of("nan", "inf", "infinity").contains(text.toLowerCase(Locale.ROOT))) {
            problem = "'" + text + "' is not a finite number";
        } else if (FUNCTIONS.containsKey(text)) {
            problem = "'" + text + "' is a function: write " + text + "(...)";
        } else {
            throw new SyntaxException(
                    "unknown name '" + text + "'" + (text.equals("e") ? "; write e^x as exp(x)" : hintFor(text)),
                    token.offset(),
                    text);
        }
        throw new SyntaxException(problem, token.offset());
    }

    private String hintFor(String text) {
        for (int cut = 1; cut < Math.min(text.length(), 40); cut++) {
            if (known.contains(text.substring(0, cut)) && known.contains(text.substring(cut))) {
                return "; did you mean " + text.substring(0, cut) + "*" + text.substring(cut) + "?";
            }
        }
        return Names.didYouMean(text, known);
    }

    private Expr call(Token token) {
        String name = token.text();
        Op op = FUNCTIONS.get(name);
        if (op == null) {
            return atTime(token);
        }
        if (op == Op.INTEGRAL) {
            return integral(token);
        }
        List<Expr> args = arguments();
        if (op == Op.IF) {
            if (args.size() != 3) {
                throw new SyntaxException("if takes a condition and two values: if(condition, a, b)", token.offset());
            }
            Expr first = node(Op.IF, args.subList(0, 2));
            return args.get(2).is(0)
                    ? first
                    : node(Op.ADD, List.of(first, node(Op.IF, List.of(node(Op.NOT, args.subList(0, 1)), args.get(2)))));
        }
        if ((op == Op.MIN || op == Op.MAX) && args.size() > 2) {
            return args.stream().reduce((a, b) -> node(op, List.of(a, b))).orElseThrow();
        }
        if (args.size() != op.arity()) {
            String wanted = op.arity() == 1 ? "one argument" : "two arguments";
            String hint = args.size() > op.arity() ? "; a decimal needs a point, not a comma" : "";
            throw new SyntaxException(name + " takes " + wanted + ", not " + args.size() + hint, token.offset());
        }
        return node(op, args);
    }

    /** x(t), which is x, or x(t - tau). */
    private Expr atTime(Token token) {
        String name = token.text();
        boolean ofTime = tokens.get(Math.min(next + 1, tokens.size() - 1)).is("t");
        Optional<String> declared = Names.find(name, known);
        if (declared.isEmpty()) {
            throw new SyntaxException(
                    "unknown function '" + name + "'"
                            + (hintFor(name).contains("*")
                                    ? hintFor(name).replace("?", "*(...)?")
                                    : Names.didYouMean(name, FUNCTIONS.keySet())),
                    token.offset(),
                    ofTime ? name : "");
        }
        // x(t-), the value just before a jump, is what every coefficient reads anyway.
        if (ofTime
                && next + 3 < tokens.size()
                && tokens.get(next + 2).is("-")
                && tokens.get(next + 3).is(")")) {
            next += 4;
            return new Expr.Name(declared.get());
        }
        List<Expr> args = ofTime ? arguments() : List.of();
        Expr lag = args.size() == 1 ? lagOf(args.getFirst()) : null;
        if (lag == null) {
            throw new SyntaxException(
                    "'" + name + "' is not a function; to multiply, write " + name + "*(...)" + ". A delay is " + name
                            + "(t - tau), with a constant lag",
                    token.offset());
        }
        Expr self = new Expr.Name(declared.get());
        return args.getFirst().equals(Algebra.TIME) ? self : node(Op.DELAY, List.of(self, lag));
    }

    private static @Nullable Expr lagOf(Expr time) {
        if (time instanceof Apply a && (a.op() == Op.SUB || a.op() == Op.ADD)) {
            Expr lag = lagOf(a.left());
            return lag == null ? null : Algebra.apply(a.op() == Op.SUB ? Op.ADD : Op.SUB, lag, a.right());
        }
        return time.equals(Algebra.TIME) ? Algebra.ZERO : null;
    }

    private Expr integral(Token token) {
        // The variable is named after the expression that uses it.
        int comma = next + 1;
        for (int open = 0;
                comma < tokens.size()
                        && open >= 0
                        && (open > 0 || !tokens.get(comma).is(","));
                comma++) {
            open += tokens.get(comma).is("(") ? 1 : tokens.get(comma).is(")") ? -1 : 0;
        }
        if (comma + 2 >= tokens.size()
                || tokens.get(comma + 1).kind() != Kind.NAME
                || !tokens.get(comma + 2).is(",")) {
            throw new SyntaxException(
                    "write integral(e, z, a, b) for the integral of e over z from a to b", token.offset());
        }
        expect("(");
        bound.add(tokens.get(comma + 1).text());
        Expr body = expression(0);
        expect(",");
        Expr variable = name(tokens.get(next++));
        bound.removeLast();
        boolean wasInLimits = inLimits;
        inLimits = true;
        expect(",");
        Expr from = expression(0);
        expect(",");
        Expr to = expression(0);
        expect(")");
        inLimits = wasInLimits;
        return node(Op.INTEGRAL, List.of(node(Op.PAIR, List.of(body, variable)), node(Op.PAIR, List.of(from, to))));
    }

    private List<Expr> arguments() {
        expect("(");
        List<Expr> args = new ArrayList<>(List.of(expression(0)));
        while (peek().is(",")) {
            next++;
            args.add(expression(0));
        }
        expect(")");
        return List.copyOf(args);
    }

    private Expr node(Op op, List<Expr> args) {
        Expr node = new Apply(op, args);
        int depth = 1 + Math.max(depths.getOrDefault(args.getFirst(), 0), depths.getOrDefault(args.getLast(), 0));
        if (depth > MAX_DEPTH) {
            throw tooDeep();
        }
        depths.put(node, depth);
        return node;
    }

    private SyntaxException tooDeep() {
        return new SyntaxException(
                "the expression nests deeper than the limit of " + MAX_DEPTH + " levels", peek().offset());
    }

    private Token peek() {
        return tokens.get(Math.min(next, tokens.size() - 1));
    }

    /** Takes the symbol, where "" is the end, or says what the writer most likely meant. */
    private void expect(String symbol) {
        Token token = peek();
        if (token.is(symbol)) {
            next++;
            return;
        }
        Token before = tokens.get(next - 1);
        String problem;
        if (token.is(",")
                && before.kind() == Kind.NUMBER
                && tokens.get(next + 1).kind() == Kind.NUMBER) {
            String decimals = tokens.get(next + 1).text();
            problem =
                    "decimal comma in " + before.text() + "," + decimals + ": write " + before.text() + "." + decimals;
        } else if (!symbol.equals("(") && (token.kind() == Kind.NAME || token.kind() == Kind.NUMBER || token.is("("))) {
            problem = "no operator between '" + before.text() + "' and '" + token.text() + "'; to multiply, write "
                    + before.text() + "*" + token.text();
        } else if (symbol.isEmpty()) {
            problem = token.is(")") ? "this ')' closes nothing" : "unexpected '" + token.text() + "'";
        } else {
            problem = "missing '" + symbol + "'";
        }
        throw new SyntaxException(problem, token.offset());
    }
}
