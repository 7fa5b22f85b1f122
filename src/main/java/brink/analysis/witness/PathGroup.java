package brink.analysis.witness;

import brink.analysis.Rules;
import brink.analysis.longrun.LongRun;
import brink.analysis.longrun.LongRunEstimate;
import brink.analysis.scale.Scales;
import brink.analysis.structure.SpeciesSet;
import brink.engine.stats.SampleMean;
import brink.expr.Expr;
import brink.model.dynamics.ZeroReachability;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * Some paths of a long run, and what each species does on them. A run is read in an early window, its second quarter,
 * and a late one, its second half. Choosing paths by the first leaves what they do in the second unbiased.
 */
public final class PathGroup {
    /** A species is gone from a path once its average is this share of its size. Averages pass over deep troughs. */
    public static final double GONE = 1e-7;

    /** A single density at this share of the size is far below any start, and any ordinary trough. */
    public static final double FAR_GONE = 1e-30;

    /** Below this share of its size a species is too scarce to affect the others. */
    public static final double SCARCE = 1e-4;

    /** A species is abundant on a path where it averages this share of the most that it does on any. */
    private static final double ABUNDANT = 0.01;

    /** An average is level if the two windows agree to this share. A density that fades like 1/t halves. */
    private static final double LEVEL_AVERAGE = 0.15;

    /** A log density is level if it moves by less than this share of the species' own rate, beyond chance. */
    private static final double LEVEL_LOG = 1e-3;

    /** A log that moves by less than this over a whole run moves only by rounding. */
    private static final double FROZEN_LOG = 1e-9;

    /** The one-sided confidence at which a slope counts as above or below a value. */
    private static final double CONFIDENCE = 0.999;

    /** With noise, fewer paths than this give no error worth the name. */
    private static final int CLEAR_COUNT = 8;

    private final SharedReadings readings;
    private final int[] paths;

    /** What all the groups of one horizon share. */
    private record SharedReadings(
            LongRun run,
            Scales scales,
            List<LongRunEstimate> averages,
            List<LongRunEstimate> slopes,
            SpeciesSet canReachZero) {}

    private PathGroup(SharedReadings readings, int[] paths) {
        this.readings = readings;
        this.paths = paths;
    }

    /** What a run must integrate first, to be read in groups: each coordinate itself. */
    public static List<Expr> integrands(Scales scales) {
        return scales.dynamics().equations().names().stream()
                .<Expr>map(Expr.Name::new)
                .toList();
    }

    /** All the paths that were not stopped. */
    public static PathGroup of(LongRun run, Scales scales) {
        List<String> names = scales.dynamics().equations().names();
        SpeciesSet species =
                SpeciesSet.firstOf(scales.dynamics().equations().species().size());
        Set<String> canReachZero = ZeroReachability.of(scales.dynamics()).canReachZero();
        SharedReadings readings = new SharedReadings(
                run,
                scales,
                IntStream.range(0, names.size()).mapToObj(run::plainAverage).toList(),
                species.stream().mapToObj(s -> run.slope(s)).toList(),
                species.filter(s -> canReachZero.contains(names.get(s))));
        return new PathGroup(
                readings,
                IntStream.range(0, run.paths())
                        .filter(path -> Arrays.stream(run.end(path)).noneMatch(Double::isNaN))
                        .toArray());
    }

    public PathGroup only(IntPredicate test) {
        return new PathGroup(readings, Arrays.stream(paths).filter(test).toArray());
    }

    /** Groups the paths by a key, the largest group first. */
    public <K> Map<K, PathGroup> by(IntFunction<K> key) {
        List<Map.Entry<K, List<Integer>>> groups = new ArrayList<>(Arrays.stream(paths)
                .boxed()
                .collect(Collectors.groupingBy(key::apply, LinkedHashMap::new, Collectors.toList()))
                .entrySet());
        groups.sort(Comparator.comparingInt(group -> -group.getValue().size()));
        Map<K, PathGroup> sorted = new LinkedHashMap<>();
        groups.forEach(group -> sorted.put(group.getKey(), only(group.getValue()::contains)));
        return sorted;
    }

    /** Groups the paths by the species that were abundant on them in the early window. */
    public Map<SpeciesSet, PathGroup> byAbundance() {
        double[] least = species().stream()
                .mapToDouble(s -> Math.max(
                        GONE * readings.scales.size(s),
                        ABUNDANT * Arrays.stream(average(s).early()).max().orElse(0)))
                .toArray();
        return by(path -> species().filter(s -> readings.averages.get(s).early()[path] > least[s]));
    }

    public SpeciesSet species() {
        return SpeciesSet.firstOf(readings.slopes.size());
    }

    Scales scales() {
        return readings.scales;
    }

    int[] indices() {
        return paths;
    }

    public int size() {
        return paths.length;
    }

    public double share() {
        return (double) paths.length / readings.run.paths();
    }

    public boolean isNoiseless() {
        return readings.run.isNoiseless();
    }

    /** Whether there are too many to be one long excursion, or for an almost-sure statement to leave out. */
    public boolean isClear() {
        return share() == 1 || (isNoiseless() ? size() > 0 : share() >= Rules.CLEAR_SHARE && size() >= CLEAR_COUNT);
    }

    /** "on 52% of paths". */
    public String words() {
        if (readings.run.paths() == 1) {
            return "from this start";
        }
        return share() == 1 ? "on all " + size() + " paths" : "on " + Math.round(100 * share()) + "% of paths";
    }

    /** A quantity of the whole run, on these paths alone. */
    public LongRunEstimate select(LongRunEstimate all) {
        return all.only(path -> Arrays.binarySearch(paths, path) >= 0);
    }

    public LongRunEstimate average(int coordinate) {
        return select(readings.averages.get(coordinate));
    }

    /** Where the paths ended, by coordinate, with each species as its log. */
    public List<Map<String, Double>> ends() {
        List<String> names = readings.scales.dynamics().equations().names();
        return Arrays.stream(paths)
                .mapToObj(readings.run::end)
                .map(end -> IntStream.range(0, end.length).boxed().collect(Collectors.toMap(names::get, c -> end[c])))
                .toList();
    }

    /** The species whose late average on a path is above a share of their sizes. */
    public SpeciesSet above(double share, int path) {
        return species().filter(s -> readings.averages.get(s).late()[path] > share * readings.scales.size(s));
    }

    /** The paths from which none of these species is gone. */
    public PathGroup keeping(SpeciesSet set) {
        return only(path -> above(GONE, path).hasAll(set));
    }

    /** Those of them that have not lost one during the late window either. */
    public PathGroup keepingToTheEnd(SpeciesSet set) {
        int[] lost = endingBelow(FAR_GONE, set).paths;
        return keeping(set).only(path -> Arrays.binarySearch(lost, path) < 0);
    }

    /** The paths that end with one of these species below a share of its size. */
    public PathGroup endingBelow(double share, SpeciesSet set) {
        return only(path -> set.stream()
                .anyMatch(s -> readings.run.end(path)[s] <= StrictMath.log(share * readings.scales.size(s))));
    }

    /** Its average holds still from one window to the next, and so does its log. */
    public boolean isLevel(int s) {
        LongRunEstimate average = average(s);
        double doubt = isNoiseless() ? 0 : Rules.Z_TREND * average.trendError();
        return Math.abs(average.trend()) + doubt < LEVEL_AVERAGE * average.mean()
                && average.mean() > GONE * readings.scales.size(s)
                && isStill(s);
    }

    /** Its log has no trend, beyond chance. One that touches zero now and then has no log to ask. */
    public boolean isStill(int s) {
        return readings.canReachZero.has(s)
                || select(readings.slopes.get(s)).mayBeZero(LEVEL_LOG * readings.scales.rate(s));
    }

    /** Whether it has stopped changing altogether on every path, as the susceptible do once an epidemic is over. */
    public boolean isFrozen(int s) {
        return Arrays.stream(select(readings.slopes.get(s)).late())
                .allMatch(slope -> Math.abs(slope) * readings.run.horizon() < FROZEN_LOG);
    }

    /** Over the late window its log fell by more than 1, beyond chance, or it was at zero. */
    public boolean isFalling(int s) {
        double[] slopes = select(readings.slopes.get(s)).late();
        if (!Arrays.stream(slopes).allMatch(Double::isFinite)) {
            return keeping(SpeciesSet.of(s)).size() == 0;
        }
        return isAbove(Arrays.stream(slopes).map(slope -> -slope).toArray(), 2 / readings.run.horizon());
    }

    /** Whether its log grew faster than at this rate over the late window, beyond chance. */
    public boolean outgrows(int s, double rate) {
        return isAbove(select(readings.slopes.get(s)).late(), rate);
    }

    /** By Student's t. Without noise, paths differ by their starts and not by chance, so each must be. */
    private boolean isAbove(double[] sample, double value) {
        if (isNoiseless()) {
            return Arrays.stream(sample).min().orElse(value) > value;
        }
        SampleMean all = SampleMean.of(sample);
        return all.count() > 1
                && all.mean() > value
                && new TDistribution(null, all.count() - 1).cumulativeProbability((all.mean() - value) / all.stderr())
                        > CONFIDENCE;
    }
}
