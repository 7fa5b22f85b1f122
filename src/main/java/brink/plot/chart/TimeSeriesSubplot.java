package brink.plot.chart;

import brink.engine.stats.TimeSeries;
import brink.model.Model;
import brink.model.equations.Coordinate;
import brink.plot.frame.Axis;
import brink.plot.view.ViewSettings;
import java.util.List;
import java.util.stream.IntStream;

/** The kinds of plot in the time series, each with its way of placing a number. */
enum TimeSeriesSubplot {
    LINEAR,
    LOG,
    VARIABLES,
    RATE;

    /** By row. The array must not be changed. */
    double[] positions(TimeSeries track, int column) {
        if (this != LOG && this != RATE) {
            return track.values(column);
        }
        double[] positions = new double[track.size()];
        for (int row = 0; row < positions.length; row++) {
            double divisor = this == LOG ? Axis.LN_TEN : track.time(row);
            positions[row] = divisor == 0 ? Double.NaN : track.log(column, row) / divisor;
        }
        return positions;
    }

    /** The coordinates that it shows. */
    List<Integer> shownCoordinates(Model model, ViewSettings view) {
        List<Coordinate> all = model.coordinates();
        return IntStream.range(0, all.size())
                .filter(c -> view.shows(all.get(c)) && all.get(c).isSpecies() == (this != VARIABLES))
                .boxed()
                .toList();
    }
}
