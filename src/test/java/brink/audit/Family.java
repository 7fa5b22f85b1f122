package brink.audit;

import static brink.audit.Specimen.with;

import brink.analysis.check.Verdict;
import brink.model.Fate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.integration.IterativeLegendreGaussIntegrator;

/**
 * Kinds of model whose invasion rates, fates and averages have closed forms. Most rest on one fact: a species that
 * persists has a mean log growth of zero. Integrals over a stationary law are by Commons Math, not by Brink's own rule.
 */
enum Family {
    /** A logistic prey and a self-limited predator, whose paces may differ thirtyfold. */
    PREDATION(Family::predation),
    COMPETITION(Family::competition),
    HOLLING(Family::holling),
    CHAIN(Family::chain),
    SIS(Family::sis),
    SIR(Family::sir),
    PATCHES(Family::patches),
    ALLEE(Family::allee),
    SWITCHING(Family::switching),
    JUMPS(Family::jumps),
    SEASONS(Family::seasons),
    HARVEST(Family::harvest),
    GOMPERTZ(Family::gompertz),
    CLOSED_EPIDEMIC(Finite::closedEpidemic),
    FELLER(Finite::feller),
    BIRTH_AND_DEATH(Finite::birthAndDeath),
    DELAY(Printed::delay),
    CULL(Printed::cull),
    CALENDAR(Printed::calendar);

    private final Consumer<Specimen> writer;

    Family(Consumer<Specimen> writer) {
        this.writer = writer;
    }

    /** The family's case for a seed, drawn again until it is away from every threshold. */
    Specimen draw(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        while (true) {
            Specimen specimen = new Specimen(random);
            writer.accept(specimen);
            if (!specimen.isNearAThreshold) {
                return specimen;
            }
        }
    }

    static double integral(UnivariateFunction f, double from, double to) {
        return new IterativeLegendreGaussIntegrator(16, 1e-11, 0, 8, 200).integrate(Integer.MAX_VALUE, f, from, to);
    }

    /** The mean of f under a density given by its log along ln x, up to a constant. */
    static double mean(UnivariateFunction f, UnivariateFunction logWeight, double from, double to) {
        double top = IntStream.rangeClosed(0, 2000)
                .mapToDouble(k -> logWeight.value(from + (to - from) * k / 2000))
                .max()
                .orElseThrow();
        return integral(s -> f.value(Math.exp(s)) * Math.exp(logWeight.value(s) - top), from, to)
                / integral(s -> Math.exp(logWeight.value(s) - top), from, to);
    }

    /**
     * Adds a predator that grows at cX − d − Y among a prey whose average alone is {@code growth}, or which is lost.
     */
    private static void predator(Specimen d, double growth, double scale, double attack) {
        double pace = d.around(0.03, 1);
        double gain = d.between(0.3, 2);
        double death = d.between(0.1, 1);
        double noise = d.between(0, 0.5);
        double loss = death + noise * noise / 2;
        d.species("y", with("#*(#*X - # - Y)", pace, gain, death), noise * Math.sqrt(pace));
        boolean prey = d.invades("x", "", growth, scale);
        boolean both = prey && d.invades("y", "x", pace * (gain * growth - loss), pace * Math.max(loss, gain * growth));
        d.fate("x", prey);
        d.fate("y", both);
        if (prey) {
            d.average("X", both ? (growth + attack * loss) / (1 + attack * gain) : growth);
        }
    }

    private static void predation(Specimen d) {
        double noise = d.between(0.05, 1.6);
        double attack = d.between(0.2, 2);
        d.species("x", with("1 - X - #*Y", attack), noise);
        predator(d, 1 - noise * noise / 2, 1, attack);
    }

    private static void competition(Specimen d) {
        double[] noise = {d.between(0.1, 0.7), d.between(0.1, 0.7)};
        double shared = d.chance(0.5) ? d.between(0, 0.4) : 0;
        double a = d.between(0.2, 1.8);
        double b = d.between(0.2, 1.8);
        double gx = 1 - (noise[0] * noise[0] + shared * shared) / 2;
        double gy = 1 - (noise[1] * noise[1] + shared * shared) / 2;
        double start = d.around(1e-3, 10);
        d.species("x", start, with("1 - X - #*Y", a), with("#", noise[0]));
        d.species("y", start, with("1 - Y - #*X", b), with("#", noise[1]));
        d.add(
                "[brownian.w]",
                "loading = { x = " + d.noise(with("#", shared)) + ", y = " + d.noise(with("#", -shared)) + " }");
        boolean x = d.invades("x", "y", gx - a * gy, 1);
        boolean y = d.invades("y", "x", gy - b * gx, 1);
        if (x || y) {
            d.fate("x", x);
            d.fate("y", y);
            d.average("X + Y", x && y ? (gx - a * gy + gy - b * gx) / (1 - a * b) : x ? gx : gy);
            return;
        }
        d.fates.putAll(Map.of("x", Fate.CONTINGENT, "y", Fate.CONTINGENT));
        // Each wins with some chance, though it may be too small to show; but no path keeps both.
        for (boolean persists : List.of(true, false)) {
            d.state("x", persists, Verdict.CONTRADICTS, Verdict.UNCLEAR);
        }
    }

    /** Alone, the prey has the Gamma law of shape 2/σ² − 1 and scale σ²/2. The response is of type II or III. */
    private static void holling(Specimen d) {
        double noise = d.between(0.15, 0.9);
        double half = d.between(0.6, 2);
        int power = d.chance(0.5) ? 1 : 2;
        double death = d.between(0.1, 0.7);
        double own = d.between(0.05, 0.3);
        double loss = death + own * own / 2;
        String response = with("X^" + power + "/(# + X^" + power + ")", half);
        d.species("x", "1 - X - Y*" + response + "/X", noise);
        d.species("y", with(response + " - #", death), own);
        double shape = 2 / (noise * noise) - 1;
        double eaten = mean(
                x -> Math.pow(x, power) / (half + Math.pow(x, power)),
                s -> shape * s - (shape + 1) * Math.exp(s),
                -40,
                5);
        boolean both = d.invades("y", "x", eaten - loss, Math.max(eaten, loss));
        d.fate("x", true);
        d.fate("y", both);
        d.average(both ? response : "X^2", both ? loss : shape / (shape + 1));
    }

    private static void chain(Specimen d) {
        double noise = d.between(0.1, 0.5);
        double ito = noise * noise / 2;
        double[] death = {d.between(0.1, 1), d.between(0.02, 0.5)};
        d.species("x", "1 - X - Y", noise);
        d.species("y", with("X - # - 0.2*Y - Z", death[0]), noise);
        d.species("z", with("Y - # - 0.2*Z", death[1]), noise);
        double x = 1 - ito;
        double y = (x - death[0] - ito) / 1.2;
        boolean middle = d.invades("y", "x", x - death[0] - ito, 1);
        boolean top = middle && d.invades("z", "x y", y - death[1] - ito, 1);
        d.fate("y", middle);
        d.fate("z", top);
        d.average("X", top ? x - (x - death[0] - ito + 5 * (death[1] + ito)) / 6.2 : middle ? x - y : x);
    }

    /** The model of Gray and others, whose noise depends on the state. Its density is the speed measure's. */
    private static void sis(Specimen d) {
        double recovery = d.between(0.2, 1.3);
        double noise = d.between(0.1, 0.6);
        double v = noise * noise;
        d.species("i", d.around(1e-6, 0.9), with("1 - I - #", recovery), with("#*(1 - I)", noise));
        boolean endemic = d.invades("i", "", 1 - recovery - v / 2, 1);
        d.fate("i", endemic);
        if (endemic && !d.isNearAThreshold) {
            UnivariateFunction logWeight = s -> {
                double free = -Math.expm1(s);
                return 2 / v * ((1 - recovery) * (s - Math.log(free)) - recovery / free) - s - 2 * Math.log(free);
            };
            d.average("I", mean(i -> i, logWeight, -200, -1e-6));
        }
    }

    /** Births keep the susceptibles at an average of 1, whatever their noise. */
    private static void sir(Specimen d) {
        double turnover = d.around(0.05, 0.5);
        double contact = d.between(0.3, 3);
        double removal = d.between(0.6, 1.2);
        double noise = d.between(0.05, 0.4);
        double loss = removal + noise * noise / 2;
        d.species("s", with("-# - #*I", turnover, contact), d.between(0.05, 0.5) * Math.sqrt(turnover));
        d.inflow("s", with("#", turnover));
        d.species("i", with("#*S - #", contact, removal), noise);
        boolean endemic = d.invades("i", "s", contact - loss, Math.max(contact, loss));
        d.fate("s", true);
        d.fate("i", endemic);
        d.average("S", endemic ? loss / contact : 1);
    }

    /** A source and a sink under the same weather grow at the top eigenvalue, less σ²/2. */
    private static void patches(Specimen d) {
        double source = d.between(0.2, 1);
        double sink = -d.between(0.2, 1);
        double moves = d.around(0.1, 20);
        double noise = d.between(0, 0.7);
        boolean grouped = d.chance(0.5);
        for (String patch : List.of("a", "b")) {
            d.species(
                    patch,
                    with("# - " + patch.toUpperCase(Locale.ROOT), (patch.equals("a") ? source : sink) - moves),
                    0);
            d.inflow(patch, with(patch.equals("a") ? "#*B" : "#*A", moves));
            d.add(grouped ? "population = \"all\"" : "");
        }
        d.add(
                "[brownian.w]",
                "loading = { a = " + d.noise(with("#", noise)) + ", b = " + d.noise(with("#", noise)) + " }");
        double top = (source + sink) / 2 - moves + Math.hypot((source - sink) / 2, moves);
        d.fate("b", d.invades(grouped ? "all" : "a", "", top - noise * noise / 2, 1));
    }

    /** Growth (X/A − 1)(1 − X) − h peaks at (1 − A)²/4A − h. Noise of 3% cannot end the upper state in any run. */
    private static void allee(Specimen d) {
        double threshold = d.between(0.1, 0.4);
        double peak = Math.pow(1 - threshold, 2) / (4 * threshold);
        double harvest = peak * (d.chance(0.7) ? d.between(0, 0.6) : d.between(1.2, 2));
        double noise = d.chance(0.5) ? 0 : 0.03;
        double middle = (1 + threshold) / 2;
        double reach = Math.sqrt(Math.max(0, threshold * (peak - harvest)));
        boolean above = d.chance(0.5);
        d.species(
                "x",
                above ? middle * d.around(1, 10) : threshold * d.around(1e-4, 0.7),
                with("(X/# - 1)*(1 - X) - #", threshold, harvest),
                with("#", noise));
        d.invades("x", "", -1 - harvest - noise * noise / 2, 1);
        if (harvest > peak) {
            d.fate("x", false);
            return;
        }
        if (noise == 0) {
            d.fate("x", above);
            d.average("1 + X", above ? 1 + middle + reach : 1);
        } else {
            // With any noise the loss is certain in the end, and from above it is too slow to see.
            d.state("x", false, Verdict.AGREES, Verdict.UNCLEAR);
            d.state("x", true, above ? new Verdict[] {Verdict.UNCLEAR} : new Verdict[] {Verdict.CONTRADICTS});
        }
        d.fates.put("x", Fate.CONTINGENT);
    }

    private static void switching(Specimen d) {
        double pace = d.around(0.2, 30);
        double wet = d.between(0.3, 0.9);
        double drought = d.between(-1, 0.5);
        double noise = d.between(0, 0.4);
        d.species("x", with("wet*1.2 + dry*# - X - Y", drought), noise);
        d.add(
                "[switching]",
                "states = [\"wet\", \"dry\"]",
                "rates.wet.dry = " + d.rate(with("#", pace * (1 - wet))),
                "rates.dry.wet = " + d.rate(with("#", pace * wet)));
        predator(d, 1.2 * wet + drought * (1 - wet) - noise * noise / 2, 1.2, 1);
    }

    /** A share u of the prey is lost, uniform on (0, m), and E ln(1 − u) = −1 − (1 − m) ln(1 − m)/m. */
    private static void jumps(Specimen d) {
        double often = d.around(0.1, 3);
        double most = d.between(0.2, 0.9);
        boolean compensated = d.chance(0.5);
        double noise = d.between(0, 0.4);
        d.species("x", "1 - X - Y", noise);
        d.add(
                "[jumps.fire]",
                "rate = " + d.rate(with("#", often)),
                "compensated = " + compensated,
                with("mark = \"uniform(0, #)\"", most),
                "size.x = \"-u\"");
        predator(
                d,
                1
                        - noise * noise / 2
                        + often * (-1 - (1 - most) * Math.log(1 - most) / most + (compensated ? most / 2 : 0)),
                1,
                1);
    }

    /** A wave, or a good season with sharp edges that may last as little as a fiftieth of the year. */
    private static void seasons(Specimen d) {
        double year = d.around(0.3, 10);
        double share = d.around(0.02, 0.8);
        double mean = d.between(0.2, 1.3);
        double noise = d.between(0, 0.4);
        String wave = with("cos(2*pi*T/# + #)", year, d.between(0, 6));
        String good = d.chance(0.5)
                ? "(1 + " + wave + ")"
                : with("min(1, max(0, 1e9*(" + wave + " - #)))/#", Math.cos(Math.PI * share), share);
        d.species("x", with("#*" + good + " - 0.3 - X - Y", mean), noise);
        predator(d, mean - 0.3 - noise * noise / 2, 1, 1);
    }

    private static void harvest(Specimen d) {
        double period = d.around(0.3, 3);
        double left = d.between(0.2, 0.9);
        double noise = d.between(0, 0.4);
        d.species("x", "1 - X - Y", noise);
        d.add("[pulses.harvest]", with("period = \"#\"", period / d.speed), with("set.x = \"#*x\"", left));
        predator(d, 1 - noise * noise / 2 + Math.log(left) / period, 1, 1);
    }

    /** ln X is normal, with mean −σ²/2 and variance σ²/2, so ⟨X⟩ = exp(−σ²/4). A parasite lives off it, unfelt. */
    private static void gompertz(Specimen d) {
        double noise = d.between(0.1, 1);
        double death = d.between(0.3, 1.4);
        d.species("x", "-ln(X)", noise);
        d.species("y", with("X - # - Y", death), 0);
        double host = Math.exp(-noise * noise / 4);
        d.fate("x", true);
        d.fate("y", d.invades("y", "x", host - death, 1));
        d.average("X", host);
    }
}
