package brink.export;

import brink.analysis.longrun.Effort;
import brink.model.Model;
import brink.model.Recipe;
import brink.plot.view.View;
import org.jspecify.annotations.Nullable;

/** The whole state: a recipe with its model, how it is shown, and the result pinned behind it. */
public record Workspace(
        Recipe recipe,
        View view,
        Requests requests,
        @Nullable Recipe pinned) {
    public static Workspace of(Model model) {
        return new Workspace(Recipe.of(model), View.DEFAULT, Requests.NONE, null);
    }

    public Workspace with(Recipe other) {
        return new Workspace(other, view, requests, pinned);
    }

    public Workspace with(View other) {
        return new Workspace(recipe, other, requests, pinned);
    }

    public Workspace with(Requests other) {
        return new Workspace(recipe, view, other, pinned);
    }

    public Workspace withPinned(@Nullable Recipe other) {
        return new Workspace(recipe, view, requests, other);
    }

    public Effort mapEffort() {
        return new Effort(recipe.run().seed(), Effort.QUICK, requests.map());
    }
}
