package io.headroom.data.internal.formats;

import static java.util.Objects.requireNonNull;

import io.headroom.settings.internal.text.DecimalMark;
import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.text.Place;
import io.headroom.settings.internal.text.Row;
import io.headroom.settings.internal.text.Times;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses the numbers and times in a service's XML or JSON. */
final class Figures {
    private static final Pattern ISO =
            Pattern.compile("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d(:\\d\\d(\\.\\d{1,9})?)?(Z|[-+]\\d\\d:\\d\\d)");

    private Figures() {}

    /** Returns NaN if the text is null or stands for a missing value. */
    static double number(@Nullable String text, Place place, String what) {
        return text == null || Row.isNoValue(text)
                ? Double.NaN
                : Numbers.parse(text, DecimalMark.POINT_BY_DEFAULT, place, what);
    }

    /** Parses a time. The zone applies only if the text has no offset. */
    static Instant time(@Nullable String text, ZoneId zone, Place place) {
        try {
            if (text != null && ISO.matcher(text).matches()) {
                return OffsetDateTime.parse(text).toInstant();
            }
        } catch (DateTimeException e) {
            throw place.error(Place.quote(requireNonNull(text)) + " is not a time that exists");
        }
        return Times.parse(Objects.requireNonNullElse(text, ""), zone, place);
    }
}
