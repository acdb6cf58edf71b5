package io.headroom.data.internal.formats;

import static java.util.Objects.requireNonNull;

import io.headroom.settings.internal.text.CsvRow;
import io.headroom.settings.internal.text.DecimalMark;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.text.Times;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses the numbers and times in a service's XML or JSON. */
final class ValueParser {
    private static final Pattern ISO_WITH_OFFSET =
            Pattern.compile("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d(:\\d\\d(\\.\\d{1,9})?)?(Z|[-+]\\d\\d:\\d\\d)");

    private ValueParser() {}

    /** Returns NaN if the text is null or stands for a missing value. */
    static double parseNumber(@Nullable String text, InputLocation location, String what) {
        return text == null || CsvRow.isNoValue(text)
                ? Double.NaN
                : Numbers.parse(text, DecimalMark.POINT_BY_DEFAULT, location, what);
    }

    /** Parses a time. The zone applies only if the text has no offset. */
    static Instant parseTime(@Nullable String text, ZoneId zone, InputLocation location) {
        try {
            if (text != null && ISO_WITH_OFFSET.matcher(text).matches()) {
                return OffsetDateTime.parse(text).toInstant();
            }
        } catch (DateTimeException e) {
            throw location.error(InputLocation.quote(requireNonNull(text)) + " is not a time that exists");
        }
        return Times.parse(Objects.requireNonNullElse(text, ""), zone, location);
    }
}
