package io.headroom.connectors.internal.tennet;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.headroom.connectors.internal.text.Place;
import io.headroom.connectors.internal.text.TextFiles;
import io.headroom.domain.internal.Limits;
import io.headroom.schemas.BalanceDelta;
import io.headroom.schemas.internal.stage.Gaps;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;

/** A saved response of TenneT's balance delta API. */
public final class BalanceDeltaJson {
    private static final ObjectMapper JSON = new ObjectMapper(JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(Limits.NESTING_LEVELS)
                    .build())
            .build());

    /** Its times carry no offset, and are always Dutch. */
    private static final ZoneId ZONE = ZoneId.of("Europe/Amsterdam");

    private BalanceDeltaJson() {}

    /** Each sample counts as known {@code delay} after its end. */
    public static List<BalanceDelta> read(Path file, Duration delay) {
        Place place = Place.of(file);
        JsonNode response;
        try {
            response = JSON.readTree(TextFiles.read(file)).path("Response");
        } catch (JsonProcessingException e) {
            throw place.atLine(e.getLocation() == null ? 0 : e.getLocation().getLineNr())
                    .error("not valid JSON: " + e.getOriginalMessage());
        }
        List<BalanceDelta> deltas = new ArrayList<>();
        for (JsonNode series : response.path("TimeSeries")) {
            JsonNode period = series.path("Period");
            for (JsonNode each : period.isArray() ? period : List.of(period)) {
                for (JsonNode point : each.has("Points") ? each.path("Points") : each.path("points")) {
                    deltas.add(delta(
                            point,
                            deltas.isEmpty()
                                    ? Instant.MIN
                                    : deltas.get(deltas.size() - 1).getTime(),
                            delay,
                            place));
                }
            }
        }
        if (deltas.isEmpty()) {
            throw place.error("this JSON holds no points of TenneT's balance delta");
        }
        return deltas;
    }

    private static BalanceDelta delta(JsonNode point, Instant previous, Duration delay, Place place) {
        Instant start = after(previous, point.path("timeInterval_start").asText(), place);
        double upMw = number(point, "power_afrr_in", place);
        double downMw = number(point, "power_afrr_out", place);
        double midEurMwh = number(point, "mid_price", place);
        if (Double.isNaN(upMw + downMw + midEurMwh)) {
            throw place.error("the point of " + start
                    + " lacks power_afrr_in, power_afrr_out or mid_price; only the balance delta is read from JSON");
        }
        return new BalanceDelta(
                start,
                after(start, point.path("timeInterval_end").asText(), place).plus(delay),
                upMw,
                downMw,
                Gaps.orNull(number(point, "max_upw_regulation_price", place)),
                Gaps.orNull(number(point, "min_downw_regulation_price", place)),
                midEurMwh);
    }

    /** In the hour that autumn repeats, the order of the points tells which one is meant. */
    private static Instant after(Instant previous, String text, Place place) {
        try {
            if (text.endsWith("Z")) {
                return OffsetDateTime.parse(text).toInstant();
            }
            ZonedDateTime local = LocalDateTime.parse(text).atZone(ZONE);
            return (local.toInstant().isAfter(previous) ? local : local.withLaterOffsetAtOverlap()).toInstant();
        } catch (DateTimeParseException e) {
            throw place.error(Place.quote(text) + " is not the time of a point");
        }
    }

    private static double number(JsonNode point, String field, Place place) {
        String text = point.path(field).asText("");
        try {
            return text.isEmpty() ? Double.NaN : new BigDecimal(text).doubleValue();
        } catch (NumberFormatException e) {
            throw place.error(field + " at " + point.path("timeInterval_start").asText() + ": " + Place.quote(text)
                    + " is not a number");
        }
    }
}
