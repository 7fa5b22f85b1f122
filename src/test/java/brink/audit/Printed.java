package brink.audit;

import static brink.audit.Specimen.with;

/** The families whose models need delays, Stratonovich noise, sharp seasons, or pulses at a level. */
final class Printed {
    private Printed() {}

    /** A lag changes no average in the logistic, and Stratonovich noise takes nothing off its growth. */
    static void delay(Specimen d) {
        double noise = d.between(0.05, 0.6);
        boolean stratonovich = d.chance(0.5);
        d.top = stratonovich ? "calculus = \"stratonovich\"\n" : "";
        d.species(
                "x",
                d.around(0.01, 2),
                with("1 - x(t - #)/#", d.between(0.1, 1.3) / d.speed, d.unit("x")),
                with("#", noise));
        parasite(d, 1 - (stratonovich ? 0 : noise * noise / 2));
    }

    /** Culls come at the rate g/ln(1/left), and what each takes must match the growth: ⟨X⟩ = (1 − left)·g/ln(1/left). */
    static void cull(Specimen d) {
        double noise = d.between(0.05, 0.8);
        double left = d.between(0.2, 0.8);
        d.species("x", d.around(0.01, 0.9), "1", with("#", noise));
        d.add("[pulses.cull]", "when = \"X >= 1\"", with("set.x = \"#*x\"", left));
        parasite(d, (1 - left) * (1 - noise * noise / 2) / -Math.log(left));
    }

    /** A good season by if and mod, a harvest in mid-year, and shocks of two sizes. */
    static void calendar(Specimen d) {
        double year = d.around(0.5, 4);
        double share = d.between(0.1, 0.8);
        double left = d.between(0.8, 0.95);
        double bad = d.between(0.1, 0.5);
        d.species("x", with("if(mod(T, #) < #, #, 0) - 0.3 - X", year, share * year, 1.5 / share), 0.2);
        d.add(
                "[pulses.harvest]",
                with("period = \"#\"", year / d.speed),
                with("first = \"#\"", d.between(0, 3) * year / d.speed),
                with("set.x = \"#*x\"", left));
        d.add(
                "[jumps.shock]",
                "rate = " + d.rate("0.5"),
                "compensated = false",
                with("mark = \"discrete(-0.5, #, 0.2, 1 - #)\"", bad, bad),
                "size.x = \"u\"");
        parasite(d, 1.18 + Math.log(left) / year + 0.5 * (bad * Math.log(0.5) + (1 - bad) * Math.log(1.2)));
    }

    /** One that its host does not feel, so that it grows when rare at the host's average less its own deaths. */
    private static void parasite(Specimen d, double host) {
        double death = host * d.between(0.4, 1.6);
        d.species("y", with("X - # - Y", death), 0);
        d.fate("x", true);
        d.fate("y", d.invades("y", "x", host - death, 1));
        d.average("X", host);
    }
}
