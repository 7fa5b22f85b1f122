package brink.audit;

import static brink.audit.Specimen.with;

import brink.analysis.check.Verdict;
import brink.model.Fate;

/** Families whose populations are finite: they can reach zero, or share a fixed total. */
final class Finite {
    private Finite() {}

    /** dX = rX dt + √(vX) dB has P(0 by t) = exp(−2rx₀ / v(1 − e^(−rt))); see Feller (1951). */
    static void feller(Specimen d) {
        double r = d.between(-1, 1);
        double v = d.between(0.5, 2);
        double start = d.between(0.2, 1.5);
        double t = d.between(1, 4);
        d.species("x", start, with("#", r), with("sqrt(#/X)", v));
        d.risk(t, Math.exp(-2 * r * start / (v * (1 - Math.exp(-r * t)))));
        leftToChance(d, d.invades("x", "", r, 1));
    }

    /** One line of descent has ended by t with chance d(E − 1)/(bE − d), where E = e^((b − d)t); see Kendall (1948). */
    static void birthAndDeath(Specimen d) {
        double birth = d.between(0.2, 1.5);
        double death = d.between(0.5, 1.2);
        int start = (int) d.between(1, 5);
        double t = d.between(1, 4);
        d.add("[species.x]", "initial = " + start);
        d.add("[jumps.birth]", "rate = " + d.rate(with("#*x", birth)), "add = { x = 1 }");
        d.add("[jumps.death]", "rate = " + d.rate(with("#*x", death)), "add = { x = -1 }");
        double e = Math.exp((birth - death) * t);
        d.risk(t, Math.pow(death * (e - 1) / (birth * e - death), start));
        leftToChance(d, d.invades("x", "", birth - death, Math.max(birth, death)));
    }

    /** A branching process dies out for certain unless it grows on average, and then on some paths only. */
    private static void leftToChance(Specimen d, boolean grows) {
        if (grows) {
            d.fates.put("x", Fate.CONTINGENT);
            d.state("x", true, Verdict.CONTRADICTS, Verdict.UNCLEAR);
        } else {
            d.fate("x", false);
        }
    }

    /** S + I is 1 for ever, though the file does not say so. I invades at β − γ, and settles at 1 − γ/β. */
    static void closedEpidemic(Specimen d) {
        double beta = d.between(0.3, 4);
        double infected = d.around(1e-4, 0.9);
        d.species("s", 1 - infected, with("-#*I", beta), "0");
        d.inflow("s", "I");
        d.species("i", infected, with("#*S - 1", beta), "0");
        boolean spreads = d.invades("i", "s", beta - 1, Math.max(1, beta));
        d.fate("s", true);
        d.fate("i", spreads);
        d.average("S", spreads ? 1 / beta : 1);
    }
}
