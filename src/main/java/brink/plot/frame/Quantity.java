package brink.plot.frame;

import brink.expr.Names;
import brink.model.Coordinate;
import brink.model.Parameter;

/** What an axis measures. All axes of one quantity share the label and the unit that the user gives it. */
public record Quantity(String key, String label) {
    public static final Quantity TIME = new Quantity("time", "time t");
    public static final Quantity DENSITY = new Quantity("density", "density");

    public static Quantity of(Coordinate coordinate) {
        return new Quantity("of." + coordinate.name(), coordinate.label());
    }

    public static Quantity of(Parameter parameter) {
        return new Quantity(
                "of." + parameter.name(), (Names.pretty(parameter.name()) + " " + parameter.about()).strip());
    }
}
