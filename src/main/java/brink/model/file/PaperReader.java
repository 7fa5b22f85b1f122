package brink.model.file;

import static java.util.Objects.requireNonNull;

import brink.expr.Algebra;
import brink.expr.Differential;
import brink.expr.Expr;
import brink.expr.Names;
import brink.expr.PerCapita;
import brink.expr.Statement;
import brink.expr.SyntaxException;
import brink.model.Coordinate;
import brink.model.Equations;
import brink.model.Written;
import brink.model.input.Usage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads the {@code equations} and the {@code calculus} of a file, and turns them into the per-capita Itô form. */
final class PaperReader {
    private final Section root;
    private final Map<String, Expr> definitions;
    private final boolean stratonovich;
    private final Map<String, Map<Differential, Expr>> terms = new LinkedHashMap<>();

    PaperReader(Section root, Usage usage, List<String> coordinates, Map<String, Expr> definitions) {
        this.root = root;
        this.definitions = definitions;
        String calculus = Names.plain(root.text("calculus", "ito")).toLowerCase(Locale.ROOT);
        stratonovich = calculus.equals("stratonovich");
        if (!stratonovich && !calculus.equals("ito") && !calculus.equals("itô")) {
            throw root.error(
                    "calculus", "calculus is \"ito\" or \"stratonovich\", not \"" + root.text("calculus") + "\"");
        }
        if (root.has("equations")) {
            root.text("equations");
            root.parsed("equations", text -> {
                List<Statement> statements = Statement.all(text);
                // Every left side first, so that a species is never taken for a missing parameter.
                List<String> names = statements.stream()
                        .map(statement -> nameOf(statement, coordinates))
                        .toList();
                IntStream.range(0, names.size()).forEach(k -> read(names.get(k), statements.get(k), usage));
                return text;
            });
        }
    }

    private static String nameOf(Statement statement, List<String> coordinates) {
        return Names.find(statement.name(), coordinates)
                .orElseThrow(() -> new SyntaxException(
                        "'" + statement.name() + "' has an equation, but is not in [species] or [variables]"
                                + Names.didYouMean(statement.name(), coordinates),
                        statement.at(),
                        statement.name()));
    }

    private void read(String name, Statement statement, Usage usage) {
        Map<Differential, Expr> own = new LinkedHashMap<>();
        statement.terms(usage.known()).forEach((by, factor) -> {
            try {
                usage.check(factor, Usage.Context.EQUATION, statement.right());
            } catch (SyntaxException e) {
                throw new SyntaxException(e.reason(), Math.max(e.offset(), statement.at()));
            }
            own.merge(
                    by.equals(Differential.TIME)
                            ? by
                            : new Differential(by.name(), stratonovich || by.isStratonovich()),
                    factor,
                    Algebra::add);
        });
        if (terms.put(name, Collections.unmodifiableMap(own)) != null) {
            throw new SyntaxException(name + " has two equations", statement.at());
        }
    }

    boolean hasEquation(String coordinate) {
        return terms.containsKey(coordinate);
    }

    /** Fills in the coordinates that have an equation. A motion that drives only one is that one's own, as if by key. */
    Equations complete(Equations keyed) {
        Map<String, Map<String, Expr>> motions = new LinkedHashMap<>();
        keyed.coordinates()
                .forEach(c -> terms.getOrDefault(c.name(), Map.of()).forEach((by, factor) -> {
                    if (!by.equals(Differential.TIME)) {
                        motions.computeIfAbsent(by.name(), _ -> new LinkedHashMap<>())
                                .merge(c.name(), loading(c, factor), Algebra::add);
                    }
                }));
        Stream.concat(keyed.brownians().stream().map(Equations.Brownian::name), keyed.names().stream())
                .filter(motions::containsKey)
                .findFirst()
                .ifPresent(name -> {
                    throw root.error(
                            "equations",
                            name + " is a Brownian motion of the equations: give the table in [brownian] another name");
                });
        Map<String, String> sources = new HashMap<>();
        List<Coordinate> coordinates = keyed.coordinates().stream()
                .map(c -> {
                    if (!hasEquation(c.name())) {
                        return c;
                    }
                    Optional<String> own = motions.keySet().stream()
                            .filter(name ->
                                    requireNonNull(motions.get(name)).keySet().equals(Set.of(c.name())))
                            .findFirst();
                    own.ifPresent(name -> sources.put(name, c.name()));
                    Expr noise = own.map(
                                    name -> requireNonNull(motions.remove(name)).get(c.name()))
                            .orElse(Algebra.ZERO);
                    Expr drift = requireNonNull(terms.get(c.name())).getOrDefault(Differential.TIME, Algebra.ZERO);
                    PerCapita parts = c.isSpecies() ? split(c, drift) : new PerCapita(drift, Algebra.ZERO);
                    return c.with(parts.rate(), noise, parts.rest());
                })
                .toList();
        Equations plain = keyed.with(
                coordinates,
                Stream.concat(
                                keyed.brownians().stream(),
                                motions.entrySet().stream()
                                        .map(motion -> new Equations.Brownian(
                                                motion.getKey(), "", Collections.unmodifiableMap(motion.getValue()))))
                        .toList(),
                keyed.jumps());
        coordinates.stream()
                .filter(c -> hasEquation(c.name()) || stratonovich)
                .forEach(c -> addKeyed(c, keyed, sources));
        coordinates.forEach(c -> remarkOnInflow(c, correction(c, plain, sources)));
        return plain.with(
                coordinates.stream()
                        .map(c -> c.with(Algebra.add(c.drift(), correction(c, plain, sources)), c.noise(), c.inflow()))
                        .toList(),
                plain.brownians(),
                plain.jumps());
    }

    /** Adds what keys and tables give a coordinate to its written terms. */
    private void addKeyed(Coordinate c, Equations keyed, Map<String, String> sources) {
        Map<Differential, Expr> own = new LinkedHashMap<>(terms.getOrDefault(
                c.name(), Map.of(Differential.TIME, Algebra.add(whole(c, c.drift()), c.inflow()))));
        keyed.allBrownians().stream()
                .filter(source -> source.loading().containsKey(c.name()))
                .forEach(source -> {
                    sources.put("dB_" + source.name(), source.name());
                    own.put(
                            new Differential("dB_" + source.name(), stratonovich),
                            whole(c, requireNonNull(source.loading().get(c.name()))));
                });
        terms.put(c.name(), Collections.unmodifiableMap(own));
    }

    /** What a Stratonovich term b∘dB adds to the Itô drift: ½ Σⱼ bⱼ ∂b/∂xⱼ (Kloeden and Platen 1992, section 4.9). */
    private Expr correction(Coordinate c, Equations plain, Map<String, String> sources) {
        List<Expr> parts = new ArrayList<>();
        terms.getOrDefault(c.name(), Map.of())
                .forEach((by, factor) -> plain.allBrownians().stream()
                        .filter(source ->
                                by.isStratonovich() && source.name().equals(sources.getOrDefault(by.name(), by.name())))
                        .forEach(source -> {
                            Expr own = spelt(loading(c, factor), definitions);
                            parts.add(
                                    c.isSpecies()
                                            ? Algebra.mul(own, source.loading().getOrDefault(c.name(), Algebra.ZERO))
                                            : Algebra.ZERO);
                            plain.coordinates()
                                    .forEach(other -> parts.add(Algebra.mul(
                                            whole(other, source.loading().getOrDefault(other.name(), Algebra.ZERO)),
                                            Algebra.partial(own, new Expr.Name(other.name())))));
                        }));
        return Algebra.mul(Algebra.mul(Algebra.num(0.5), Written.NOISY), Algebra.sum(parts));
    }

    private void remarkOnInflow(Coordinate c, Expr correction) {
        DoubleUnaryOperator at =
                density -> spelt(correction, definitions).evaluate(name -> name.equals(c.name()) ? density : 0.7);
        if (c.isSpecies() && at.applyAsDouble(1e-30) > 0 && at.applyAsDouble(1e-60) > 100 * at.applyAsDouble(1e-30)) {
            root.remark(
                    root.has("equations") ? "equations" : "calculus",
                    "read as Stratonovich's, the noise of " + c.name()
                            + " acts as an inflow, and lifts it off 0 again. Demographic noise is nearly always meant in Itô's sense");
        }
    }

    private static Expr whole(Coordinate c, Expr rate) {
        return c.isSpecies() ? Algebra.mul(rate, new Expr.Name(c.name())) : rate;
    }

    private Expr loading(Coordinate c, Expr factor) {
        return c.isSpecies() ? split(c, factor).over(new Expr.Name(c.name())) : factor;
    }

    /** Definitions are written out only where the species may be hidden in one. */
    private PerCapita split(Coordinate c, Expr e) {
        Expr.Name self = new Expr.Name(c.name());
        PerCapita plain = PerCapita.of(e, self);
        return plain.rest().is(0) ? plain : PerCapita.of(spelt(e, definitions), self);
    }

    static Expr spelt(Expr e, Map<String, Expr> definitions) {
        return e.replace(part -> part instanceof Expr.Name(String name) && definitions.containsKey(name)
                ? spelt(requireNonNull(definitions.get(name)), definitions)
                : null);
    }

    Written written() {
        return new Written(Collections.unmodifiableMap(terms));
    }
}
