package io.headroom.data.internal.formats;

import io.headroom.data.internal.series.SeriesCollector;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.Times;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads TenneT's XML: the responses of its API, and the older files of settlement prices and balance delta. */
final class TennetXml implements Consumer<XmlWalker.Element> {
    private final TennetPoints points;
    private final Map<String, String> fields = new HashMap<>();
    private @Nullable LocalDate day;
    private double lastMinute = Double.NaN;

    TennetXml(SeriesCollector collector) {
        points = new TennetPoints(collector, TennetPoints.DUTCH_TIME);
        day = collector.options().date();
    }

    @Override
    public void accept(XmlWalker.Element element) {
        InputLocation location = element.location();
        if (element.is("record") || element.is("point") || element.is("points") || element.is("thresholds")) {
            var point = TennetPoints.Fields.of(fields, location);
            if (point.has("timeinterval_start") && fields.size() > 3) {
                points.addPoint(
                        point,
                        fields.getOrDefault("timeinterval_start", ""),
                        fields.getOrDefault("timeinterval_end", ""),
                        location);
            } else if (point.has("ptu")) {
                points.addPoint(
                        point,
                        Times.parseLocal(fields.getOrDefault("date", ""), location)
                                .toLocalDate(),
                        point.number("ptu"),
                        location);
            } else if (element.is("record")) {
                readBalanceDeltaMinute(point, location);
            }
            fields.keySet().removeIf(name -> !element.is("thresholds") || !name.matches("timeinterval_.*|isp"));
        } else if (Stream.of("record", "point", "points", "thresholds").anyMatch(element::isChildOf)) {
            fields.put(element.name(), element.text());
        }
    }

    /**
     * Reads one minute of the old balance delta, which has no dates. The file lists the newest minute first, and may
     * reach back past midnight.
     */
    private void readBalanceDeltaMinute(TennetPoints.Fields point, InputLocation location) {
        double minute = point.number("sequence_number");
        if (day == null) {
            throw location.error(
                    "this balance delta has times but no date; give the day of its newest minute with --date");
        }
        if (!(minute >= 1 && minute <= 25 * 60)) {
            throw location.error("a record needs a SEQUENCE_NUMBER, which is its minute of the day");
        }
        day = minute - lastMinute > 12 * 60 ? day.minusDays(1) : day;
        lastMinute = minute;
        Instant start = day.atStartOfDay(TennetPoints.DUTCH_TIME).toInstant().plusSeconds(60 * ((long) minute - 1));
        points.addPoint(point, start, start.plusSeconds(60), location);
    }
}
