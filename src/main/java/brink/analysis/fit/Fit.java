package brink.analysis.fit;

import brink.engine.state.Workers;
import brink.engine.stats.Estimate;
import brink.expr.Algebra;
import brink.expr.Expr;
import brink.expr.Names;
import brink.expr.Numbers;
import brink.model.RunSettings;
import brink.model.Setting;
import brink.model.file.Assets;
import brink.model.input.InputException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The best fit of a model to counts.
 *
 * @param estimates one for each fitted value of a point
 * @param logLikelihood with its Monte Carlo error, which is 0 for a Kalman filter
 * @param check the particle filter's log-likelihood at the same point, where it was needed and could be had
 * @param risks by species, if a forecast was asked for
 * @param tippings nearest first
 */
public record Fit(
        Problem problem,
        List<Range> estimates,
        Estimate logLikelihood,
        Method method,
        Optional<Estimate> check,
        Map<String, Risk> risks,
        List<Tipping> tippings,
        List<String> warnings) {
    /** A value with its 95% profile interval. An open end is NaN. */
    public record Range(double value, double low, double high) {
        /** "0.11 (0.091 to 0.14)". */
        public String words() {
            return words(number -> Numbers.pretty(number, 3));
        }

        /** The same for a risk. */
        public String percent() {
            return words(risk -> risk < 2e-4 ? "under 0.02%" : Numbers.pretty(100 * risk, 2) + "%");
        }

        private String words(DoubleFunction<String> show) {
            DoubleFunction<String> end = number -> Double.isNaN(number) ? "no limit" : show.apply(number);
            return (Double.isNaN(value) ? "unknown" : show.apply(value))
                    + (Double.isNaN(low) && Double.isNaN(high)
                            ? " (no interval)"
                            : " (" + end.apply(low) + " to " + end.apply(high) + ")");
        }
    }

    /** A risk with its interval, and the Monte Carlo error of its value. */
    public record Risk(Range range, double stderr) {}

    /** The chance of being at or below a level within a time of the last count. */
    public record Outlook(double horizon, double level) {
        public Outlook {
            RunSettings.requirePositive(horizon, "the forecast's time");
            if (!(level >= 0 && Double.isFinite(level))) {
                throw new InputException("the forecast's level must be at least 0");
            }
        }

        List<Double> levels(Problem problem) {
            return Collections.nCopies(problem.recipe().model().species().size(), level);
        }

        /** "falling to 20 within 50". */
        public String words() {
            return "falling to " + Numbers.exact(level) + " within " + Numbers.exact(horizon);
        }
    }

    /** How the likelihood was found. */
    public enum Method {
        KALMAN("Kalman filter"),
        EXTENDED_KALMAN("extended Kalman filter"),
        PARTICLE("particle filter");

        private final String words;

        Method(String words) {
            this.words = words;
        }

        public String words() {
            return words;
        }
    }

    /** {@code progress} gets the share done, from any thread. */
    public static Fit of(Problem problem, Optional<Outlook> outlook, Workers workers, DoubleConsumer progress) {
        Fit fit = new Fitter(problem, workers, progress).fit(outlook);
        return new Fit(
                problem,
                fit.estimates,
                fit.logLikelihood,
                fit.method,
                fit.check,
                fit.risks,
                Tipping.of(fit, workers),
                fit.warnings);
    }

    /** The model at the estimates. */
    public Setting setting() {
        return problem.recipe().setting().with(values());
    }

    /** The estimates of the model's own values, and the first counts that it starts from, by name. */
    public Map<String, Expr> values() {
        Map<String, Expr> values = new LinkedHashMap<>(problem.counts().starts());
        IntStream.range(0, problem.free().size())
                .forEach(k -> values.put(
                        problem.free().get(k),
                        Algebra.num(Double.parseDouble(Numbers.rounded(estimates.get(k).value, 6)))));
        return values;
    }

    /** Sentences for the methods section of a paper. */
    public String paragraph(Optional<Outlook> outlook) {
        return "We fitted the model “" + problem.recipe().model().title() + "” to "
                + problem.counts().scored() + " counts by maximum likelihood, with the " + method.words + " of Brink "
                + Assets.version()
                + ", conditional on the first counts and with "
                + (problem.errors() == Problem.Errors.POISSON ? "Poisson" : "log-normal") + " counting error"
                + (problem.errors() == Problem.Errors.FIXED ? " τ = " + Numbers.exact(problem.tau()) : "") + "."
                + IntStream.range(0, estimates.size())
                        .mapToObj(k -> (k == 0 ? " The estimates, with 95% profile intervals, were " : ", ")
                                + Names.pretty(problem.name(k)) + " = "
                                + estimates.get(k).words() + (k == estimates.size() - 1 ? "." : ""))
                        .collect(Collectors.joining())
                + " The log-likelihood was " + Numbers.estimate(logLikelihood.mean(), logLikelihood.stderr())
                + ", and AIC " + Numbers.pretty(aic(), 4) + "."
                + risks.entrySet().stream()
                        .map(risk -> " The risk of " + Names.pretty(risk.getKey()) + " "
                                + outlook.orElseThrow().words() + " of the last count was "
                                + risk.getValue().range.percent() + ".")
                        .collect(Collectors.joining());
    }

    public double aic() {
        return 2 * problem.dimension() - 2 * logLikelihood.mean();
    }
}
