package brink.export;

import brink.model.Model;
import brink.model.Recipe;
import brink.plot.view.View;
import org.jspecify.annotations.Nullable;

/** The whole state: a recipe with its model, how it is shown, and the result pinned behind it. */
public record Workspace(Recipe recipe, View view, @Nullable Recipe pinned) {
    public static Workspace of(Model model) {
        return new Workspace(Recipe.of(model), View.DEFAULT, null);
    }

    public Workspace with(Recipe other) {
        return new Workspace(other, view, pinned);
    }

    public Workspace with(View other) {
        return new Workspace(recipe, other, pinned);
    }
}
