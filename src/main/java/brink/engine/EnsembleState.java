package brink.engine;

import brink.engine.state.RegisterLayout;

/**
 * Every path's state at one moment, by coordinate and then by path, with NaN for a path that was stopped.
 *
 * @param raw as the scheme holds it: the log where {@code logged}, and else the value
 * @param approximate the value, accurate to nine digits, with a floor of 1e-261 under a living species
 */
public record EnsembleState(double[][] raw, double[][] approximate, boolean[] logged) {
    public EnsembleState(int coordinates, int paths) {
        this(new double[coordinates][paths], new double[coordinates][paths], new boolean[coordinates]);
    }

    public double value(int coordinate, double number) {
        return RegisterLayout.valueOfRaw(logged[coordinate], number);
    }

    public double log(int coordinate, double number) {
        return RegisterLayout.logOfRaw(logged[coordinate], number);
    }
}
