package brink.ui.state;

import brink.model.Recipe;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/** Undo and redo of recipes. The many small moves of one gesture are one step. */
final class History {
    private static final int DEPTH = 500;

    private final Deque<Recipe> past = new ArrayDeque<>();
    private final Deque<Recipe> future = new ArrayDeque<>();
    private String gesture = "";

    /** Notes the recipe before a change. Changes in a row under one non-empty name are joined. */
    void record(Recipe before, String name) {
        if (name.isEmpty() || !name.equals(gesture)) {
            past.push(before);
        }
        if (past.size() > DEPTH) {
            past.removeLast();
        }
        future.clear();
        gesture = name;
    }

    void endGesture() {
        gesture = "";
    }

    Optional<Recipe> undo(Recipe now) {
        return move(past, future, now);
    }

    Optional<Recipe> redo(Recipe now) {
        return move(future, past, now);
    }

    private Optional<Recipe> move(Deque<Recipe> from, Deque<Recipe> to, Recipe now) {
        endGesture();
        if (from.isEmpty()) {
            return Optional.empty();
        }
        to.push(now);
        return Optional.of(from.pop());
    }

    boolean canUndo() {
        return !past.isEmpty();
    }

    boolean canRedo() {
        return !future.isEmpty();
    }

    void clear() {
        past.clear();
        future.clear();
        endGesture();
    }
}
