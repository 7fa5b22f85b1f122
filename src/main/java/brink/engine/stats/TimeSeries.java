package brink.engine.stats;

import brink.engine.state.RegisterLayout;
import java.util.Arrays;

/**
 * Columns of numbers over time, each with its logarithm, which holds where the number underflows. Immutable: a
 * snapshot shares arrays with its builder, which only ever writes beyond the snapshot's end.
 */
public final class TimeSeries {
    public static final TimeSeries EMPTY = new Builder(0).snapshot();

    private final double[] times;
    private final double[][] values;
    private final double[][] logs;
    private final int size;

    private TimeSeries(Builder from) {
        times = from.times;
        values = from.values;
        logs = from.logs;
        size = from.size;
    }

    public int size() {
        return size;
    }

    public boolean isEmpty() {
        return size == 0;
    }

    public double time(int row) {
        return times[row];
    }

    public double end() {
        return size == 0 ? Double.NEGATIVE_INFINITY : times[size - 1];
    }

    public double value(int column, int row) {
        return values[column][row];
    }

    public double log(int column, int row) {
        return logs[column][row];
    }

    /** A column's own array, for loops over many rows. It may be longer than the track, and must not be changed. */
    public double[] values(int column) {
        return values[column];
    }

    /** The first row at or after a time, or {@link #size}. */
    public int rowAt(double time) {
        int found = Arrays.binarySearch(times, 0, size, time);
        return found < 0 ? -found - 1 : found;
    }

    /** Grows a track row by row. */
    public static final class Builder {
        private double[] times = new double[256];
        private double[][] values;
        private double[][] logs;
        private int size;

        public Builder(int columns) {
            values = new double[columns][times.length];
            logs = new double[columns][times.length];
        }

        public void reserve(int rows) {
            copyFrom(0, Math.max(rows, times.length));
        }

        public void addRow(double time) {
            if (size == times.length) {
                copyFrom(0, 2 * size);
            }
            times[size++] = time;
        }

        public void set(int column, double value, double log) {
            values[column][size - 1] = value;
            logs[column][size - 1] = log;
        }

        public void addRows(double[] at, int from, int to) {
            if (size + to - from > times.length) {
                copyFrom(0, 2 * size + to - from);
            }
            System.arraycopy(at, from, times, size, to - from);
            size += to - from;
        }

        /** Sets a column of the rows just added, from numbers as the engine holds them. */
        public void setLastRows(int column, double[] raw, int from, int to, boolean logged) {
            for (int k = from, row = size - (to - from); k < to; k++, row++) {
                values[column][row] = RegisterLayout.valueOfRaw(logged, raw[k]);
                logs[column][row] = RegisterLayout.logOfRaw(logged, raw[k]);
            }
        }

        /** Forgets old rows, once they are half of all. */
        public void dropBefore(double time) {
            int old = snapshot().rowAt(time) - 1;
            if (old > size / 2) {
                copyFrom(old, times.length);
            }
        }

        private void copyFrom(int first, int capacity) {
            times = Arrays.copyOfRange(times, first, first + capacity);
            values = copyOfRows(values, first, capacity);
            logs = copyOfRows(logs, first, capacity);
            size -= first;
        }

        private static double[][] copyOfRows(double[][] columns, int first, int capacity) {
            return Arrays.stream(columns)
                    .map(column -> Arrays.copyOfRange(column, first, first + capacity))
                    .toArray(double[][]::new);
        }

        public TimeSeries snapshot() {
            return new TimeSeries(this);
        }
    }

    public int columns() {
        return values.length;
    }
}
