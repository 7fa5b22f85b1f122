package brink.plot.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import brink.Models;
import brink.analysis.Regime;
import brink.analysis.longrun.Budget;
import brink.analysis.paths.SamplePathRecorder;
import brink.analysis.paths.SamplePaths;
import brink.analysis.scan.ParameterGrid;
import brink.analysis.scan.RegimeMap;
import brink.analysis.scan.RegionPartition.Region;
import brink.analysis.theory.Prediction;
import brink.analysis.theory.ThresholdRelevance;
import brink.engine.record.ExtinctionCurves;
import brink.engine.stats.TimeSeries;
import brink.expr.Algebra;
import brink.model.recipe.Recipe;
import brink.plot.frame.AxisRange;
import brink.plot.frame.ChartCanvas;
import brink.plot.frame.ChartStyle;
import brink.plot.frame.CustomLabels;
import brink.plot.frame.Margins;
import brink.plot.surface.MeasuringSurface;
import brink.plot.surface.Theme;
import brink.plot.view.ViewSettings;
import brink.workspace.charts.WorkspaceCharts;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Rectangle2D;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What the charts choose to draw. */
class ChartsTest {
    private static RegionShapes map(Recipe recipe, ParameterGrid x, ParameterGrid y) {
        return RegionShapes.of(
                RegimeMap.forPicture(recipe.setting(), x, y, Budget.of(1, Budget.QUICK), Models.WORKERS, _ -> {}),
                recipe.setting(),
                new HashMap<>());
    }

    /** Where a row of the map leaves a regime, in cells. */
    private static double edge(RegionShapes regions, String regime, double row) {
        return IntStream.range(0, 6300)
                .mapToDouble(k -> k / 100.0 + 0.005)
                .filter(column -> regions.outlines().entrySet().stream()
                        .noneMatch(region -> region.getKey().regime().name().equals(regime)
                                && region.getValue().contains(column, row)))
                .findFirst()
                .orElseThrow();
    }

    /** The prey's margin is r₁ − σ₁²/2 − c(r₂ − σ₂²/2)/f, with r₁ = 0.6, r₂ = 0.4 and c/f = 0.4. */
    @Test
    void aTheoremsBorderLiesOnItsZeroLineBetweenTheCells() {
        RegionShapes regions = map(
                Models.bundled("leslie-gower"),
                new ParameterGrid("sigma1", 0, 1.5, 64),
                new ParameterGrid("sigma2", 0, 1.5, 64));
        for (double row = 0.5; row < 35; row += 1.7) {
            double sigma2 = 1.5 * row / 63;
            assertThat(edge(regions, "Coexistence", row))
                    .isCloseTo(Math.sqrt(2 * (0.6 - 0.4 * (0.4 - sigma2 * sigma2 / 2))) / 1.5 * 63, within(0.05));
        }
    }

    /** The prey averages 1 − a²/2, so the predator invades while that exceeds 0.3 + b²/2: inside a circle. */
    @Test
    void anEstimatedBorderIsSmoothHasNoSeamAndNeedsFewCells() {
        Recipe recipe = Models.of("""
                [parameters]
                a = 0.1
                b = 0.1
                [species.x]
                initial = 1
                growth = "1 - x - y"
                noise = "a"
                [species.y]
                initial = 1
                growth = "x - 0.3 - y"
                noise = "b"
                """);
        RegionShapes regions = map(recipe, new ParameterGrid("a", 0, 1.3, 64), new ParameterGrid("b", 0, 1.3, 64));
        assertThat(regions.distinctRegions()).allMatch(Region::estimated);
        for (double row = 0.5; row < 45; row += 1.7) {
            assertThat(edge(regions, "Coexistence", row))
                    .isCloseTo(Math.sqrt(1.4 * Math.pow(63 / 1.3, 2) - row * row), within(0.25));
        }
        assertThat(regions.map().invasionRates()).hasSizeLessThan(64 * 64 / 8);
    }

    /** A theorem covers only the strip |a − b| < 0.02, which is under three cells wide. */
    @Test
    void aThinProvedRegionIsFollowedBetweenTheCoarseCells() {
        Recipe recipe = Models.of("""
                parameters = { a = 0.5, b = 0.5 }
                species.x = { initial = 1, growth = "abs(a - b) - 0.02 - x" }
                [[theorems]]
                name = "Lost"
                when = "abs(a - b) < 0.02"
                fate = { x = "extinct" }
                [[theorems]]
                name = "Kept"
                when = "abs(a - b) >= 0.02"
                fate = { x = "persistent" }
                """);
        ParameterGrid x = new ParameterGrid("a", 0, 1, 64);
        ParameterGrid y = new ParameterGrid("b", 0, 0.83, 64);
        RegionShapes regions = map(recipe, x, y);
        for (int cell = 0; cell < 64 * 64; cell++) {
            boolean isLost = Math.abs(x.value(cell % 64) - y.value(cell / 64)) < 0.02;
            assertThat(regions.at(cell % 64, cell / 64).regime().name())
                    .isEqualTo(isLost ? "All die out" : "Persistence");
        }
        assertThat(regions.map().inferred().cardinality()).isGreaterThan(64 * 64 * 3 / 4);
    }

    @Test
    void anUnfinishedMapNeverSaysUndecidedOfWhatItHasNotComputed() {
        Recipe recipe = Models.of("parameters = { a = 1, b = 1 }\nspecies.x = { initial = 1, growth = \"a - b*x\" }");
        List<String> captions = new CopyOnWriteArrayList<>();
        RegimeMap.forPicture(
                recipe.setting(),
                new ParameterGrid("a", 1, 2, 64),
                new ParameterGrid("b", 1, 2, 64),
                Budget.of(1, Budget.QUICK),
                Models.WORKERS,
                part -> captions.add(
                        new RegimeMapChart(RegionShapes.of(part, recipe.setting(), new HashMap<>()), recipe.setting())
                                .caption()));
        assertThat(captions.getFirst()).isEqualTo("Computing…");
        assertThat(captions.subList(1, captions.size())).containsOnly("Persistence");
    }

    /** Beyond s = 1 the noise is the root of a negative number, so there is no model. */
    @Test
    void whatIsUndecidedForAnotherReasonStaysUndecided() {
        Recipe recipe = Models.of(
                "[parameters]\nr = 1\ns = 0\n[species.x]\ninitial = 1\ngrowth = \"r - x\"\nnoise = \"sqrt(1 - s)\"");
        RegionShapes regions = map(recipe, new ParameterGrid("s", 0, 1.03, 64), new ParameterGrid("r", 1, 2, 64));
        assertThat(regions.at(63, 30).regime().isOpen()).isTrue();
        assertThat(regions.at(62, 30).regime().isOpen()).isTrue();
        assertThat(regions.at(55, 30).regime().name()).isEqualTo("Persistence");
    }

    @Test
    void aNameLiesInsideItsRegionOrIsLeftToTheKey() {
        Regime ring = new Regime(Regime.Kind.ALL, "ring", List.of());
        Rectangle2D area = new Rectangle2D.Double(0, 0, 300, 300);
        ChartCanvas canvas = new ChartCanvas(
                new MeasuringSurface(),
                ChartStyle.screen(Theme.LIGHT, CustomLabels.NONE, Map.of(), Map.of(), Margins.NONE));
        DoubleFunction<Optional<RegionLabelPlacer.RegionLabel>> within = hole -> new RegionLabelPlacer(
                        canvas,
                        area,
                        at -> Optional.of(ring)
                                .filter(_ -> at.distance(150, 150) > hole && at.distance(150, 150) < 145))
                .place(ring, "Predator only", new Rectangle2D.Double());
        Rectangle2D box = within.apply(90).orElseThrow().box();
        assertThat(new Ellipse2D.Double(60, 60, 180, 180).intersects(box)).isFalse();
        assertThat(new Ellipse2D.Double(5, 5, 290, 290).contains(box)).isTrue();
        assertThat(within.apply(135)).isEmpty();
    }

    @Test
    void aDragIsMarkedFromItsFirstMoveToItsLast() {
        List<Recipe.ParameterChange> changes = DoubleStream.of(10, 11, 12, 13.5, 60)
                .mapToObj(t -> new Recipe.ParameterChange(t, "r", Algebra.num(t)))
                .toList();
        assertThat(TimeSeriesAnnotations.drags(changes, new AxisRange(0, 100)))
                .containsExactly(
                        new TimeSeriesAnnotations.SliderDrag(60, changes.get(4)),
                        new TimeSeriesAnnotations.SliderDrag(10, changes.get(3)));
    }

    @Test
    void oneSpikeDoesNotSetTheAxisButRegularOutbreaksDo() {
        IntFunction<TimeSeries> spikingEvery = period -> {
            TimeSeries.Builder track = new TimeSeries.Builder(1);
            for (int k = 0; k <= 1000; k++) {
                track.addRow(k);
                track.set(0, k % period == period - 1 ? 50 : 2, 0);
            }
            return track.snapshot();
        };
        assertThat(AxisFitting.topExcludingSpikes(spikingEvery.apply(600), 0, new AxisRange(0, 1000), 3))
                .isBetween(3.0, 4.0);
        assertThat(AxisFitting.topExcludingSpikes(spikingEvery.apply(100), 0, new AxisRange(0, 1000), 3))
                .isEqualTo(50);
    }

    @Test
    void anEmptyExtinctionChartOffersALevelThatAboutHalfThePathsFallTo() {
        Recipe recipe = Models.timed(Models.of(Models.LOGISTIC), 50, 0.01, 0, 1024);
        DoubleFunction<ExtinctionChart> at = level -> new ExtinctionChart(
                ExtinctionCurves.of(recipe, List.of(level), Models.WORKERS), recipe.setting(), ViewSettings.DEFAULT);
        ExtinctionChart offered = at.apply(at.apply(1e-3).suggestedLevel().orElseThrow());
        double[] fallen = offered.extinctions().curves().getFirst().probability();
        assertThat(fallen[fallen.length - 1]).isBetween(0.45, 0.8);
        assertThat(offered.suggestedLevel()).isEmpty();
    }

    @Test
    void thePinnedPathStaysInViewInThePhasePlane() {
        Recipe now = Models.timed(Models.bundled("leslie-gower"), 20, 0.01, 0, 2);
        TimeSeriesChart.PinnedRun ghost = WorkspaceCharts.pinnedRun(Models.set(now, "x=40"), Models.WORKERS);
        ChartCanvas canvas = new ChartCanvas(
                new MeasuringSurface(),
                ChartStyle.screen(Theme.LIGHT, CustomLabels.NONE, Map.of(), Map.of(), Margins.NONE));
        new PhaseChart(
                        SamplePathRecorder.recordWholeRun(now, SamplePaths.PathSelection.NONE, Models.WORKERS, _ -> {}),
                        null,
                        ghost,
                        null,
                        ViewSettings.DEFAULT)
                .draw(canvas, new Rectangle2D.Double(0, 0, 400, 400));
        assertThat(canvas.panels().getFirst().x().range().contains(40)).isTrue();
    }

    @Test
    void aThresholdOfALevelThatHasNothingToEatIsIdle() {
        assertThat(ThresholdRelevance.irrelevantThresholds(
                        Prediction.of(Models.bundled("food-chain/all-lost").setting())))
                .containsExactlyInAnyOrder("invade_y", "invade_z");
        assertThat(ThresholdRelevance.irrelevantThresholds(
                        Prediction.of(Models.bundled("food-chain").setting())))
                .isEmpty();
    }
}
