package brink.plot.frame;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Labels an axis of the model's time with the user's own.
 *
 * @param origin what t = 0 stands for; with dates, in days since 1970
 */
public record Calendar(double origin, boolean isDated) {
    public static final Calendar NONE = new Calendar(0, false);

    private static final double YEAR = 365.2425;

    /** Round ticks at least {@code gap} apart on the page. */
    List<Axis.Tick> ticks(Axis axis, double gap) {
        Range own = new Range(axis.range().low() + origin, axis.range().high() + origin);
        if (equals(NONE) || (isDated && Math.abs(own.low()) + own.length() > 1e8)) {
            return axis.ticks(gap);
        }
        List<Axis.Tick> ticks = isDated
                ? dates(own, own.length() / Math.max(2, Math.abs(axis.to() - axis.from()) / gap))
                : new Axis(axis.id(), own, false, axis.from(), axis.to()).ticks(gap);
        return ticks.stream()
                .map(tick -> new Axis.Tick(tick.position() - origin, tick.label()))
                .toList();
    }

    private static List<Axis.Tick> dates(Range days, double least) {
        LocalDateTime first =
                LocalDate.ofEpochDay((long) Math.floor(days.low())).atStartOfDay();
        if (least > YEAR / 2) {
            int step = (int) Math.max(1, Axis.roundStep(least / YEAR));
            return every(
                    first.withDayOfYear(1).withYear(Math.floorDiv(first.getYear(), step) * step),
                    step,
                    ChronoUnit.YEARS,
                    "uuuu",
                    days);
        }
        if (least > 14) {
            return every(
                    first.withDayOfYear(1),
                    least > 91 ? 6 : least > 61 ? 3 : least > 30 ? 2 : 1,
                    ChronoUnit.MONTHS,
                    "MMM uuuu",
                    days);
        }
        return least > 0.5
                ? every(first, least > 7 ? 14 : least > 2 ? 7 : least > 1 ? 2 : 1, ChronoUnit.DAYS, "d MMM uuuu", days)
                : every(
                        first,
                        least > 0.25 ? 12 : least > 0.125 ? 6 : least > 0.04 ? 3 : 1,
                        ChronoUnit.HOURS,
                        "d MMM HH:mm",
                        days);
    }

    private static List<Axis.Tick> every(LocalDateTime first, int step, ChronoUnit unit, String pattern, Range days) {
        DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH);
        return Stream.iterate(first, time -> time.plus(step, unit))
                .map(time -> new Axis.Tick(time.toEpochSecond(ZoneOffset.UTC) / 86_400.0, format.format(time)))
                .takeWhile(tick -> tick.position() <= days.high())
                .filter(tick -> tick.position() >= days.low())
                .toList();
    }
}
