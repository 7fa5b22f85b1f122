package brink.ui.state.results;

import brink.analysis.paths.SamplePaths;
import brink.expr.Expr;
import brink.model.recipe.Recipe;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SequencedMap;

/** The paths of one motion of a slider. A hand goes back and forth over the same values, which are then only looked up. */
final class RecentPaths {
    /** About 32 MB, until the slider rests. */
    private static final long MOST_NUMBERS = 4_000_000;

    private final SequencedMap<Map<String, Expr>, SamplePaths> byValues = new LinkedHashMap<>();

    void add(SamplePaths paths) {
        if (paths.isFinished()) {
            byValues.putLast(paths.recipe().setting().values(), paths);
            long tracks = 1L + paths.otherPaths().size() + paths.overlays().size();
            long numbers = tracks * paths.path().size() * (2L * paths.path().columns() + 1);
            while (byValues.size() * numbers > MOST_NUMBERS) {
                byValues.pollFirstEntry();
            }
        }
    }

    Optional<SamplePaths> at(Recipe recipe) {
        return Optional.ofNullable(byValues.get(recipe.setting().values()))
                .filter(paths -> paths.recipe().equals(recipe));
    }

    void clear() {
        byValues.clear();
    }
}
