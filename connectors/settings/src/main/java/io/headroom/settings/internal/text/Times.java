package io.headroom.settings.internal.text;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.zone.ZoneOffsetTransition;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Parses dates and times in their common notations. */
public final class Times {
    /** Whether the day or the month comes first in a date such as 01/02/2024. */
    enum DateOrder {
        DAY_FIRST,
        MONTH_FIRST,
        UNKNOWN
    }

    /** A time as it was written: the local time, and the UTC offset if the text had one. */
    record WrittenTime(LocalDateTime local, @Nullable ZoneOffset offset) {}

    private static final String TIME_OF_DAY = "(?:(?:T|,? |_)(?<hour>\\d{1,2})(?:[:.]?(?<minute>\\d\\d)"
            + "(?:[:.]?(?<second>\\d\\d)(?:[.,](?<fraction>\\d+))?)?)? ?(?<half>[AP]M)?"
            + " ?(?<zone>Z|[CEWM]ES?T|MES?Z|UTC|GMT|(?:UTC|GMT)? ?[-+]\\d\\d?(?::?\\d\\d)?)?)?";
    private static final String WEEKDAY = "(?:(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,? )?";
    private static final Pattern YEAR_LAST =
            notation("(?<day>\\d\\d?)(?<mark>[-/])(?<month>\\d\\d?)\\k<mark>(?<year>\\d{4}|(?<=/)\\d\\d)");
    private static final List<Pattern> NOTATIONS = List.of(
            notation("(?<year>\\d{4})[-/.](?<month>\\d\\d?)[-/.](?<day>\\d\\d?)"),
            YEAR_LAST,
            notation("(?<day>\\d\\d?)\\.(?<month>\\d\\d?)\\.(?<year>\\d{4}|\\d\\d)"),
            notation("(?<year>\\d{4})(?<month>\\d\\d)(?<day>\\d\\d)"),
            notation(WEEKDAY + "(?<day>\\d\\d?)\\.?[- ](?<month>[A-Z]{3,9})\\.?[- ](?<year>\\d{4}|\\d\\d)"),
            notation(WEEKDAY + "(?<month>[A-Z]{3,9})\\.? (?<day>\\d\\d?),? (?<year>\\d{4})"));
    private static final Pattern SPACES = Pattern.compile("\\h+");

    private Times() {}

    /**
     * Parses a single time, and refuses an ambiguous one. For a CSV file use {@link TimeColumn}, which resolves
     * ambiguity from the other rows.
     */
    public static Instant parse(String text, ZoneId zone, InputLocation location) {
        WrittenTime writtenTime = parseAsWritten(text, DateOrder.UNKNOWN, location);
        if (writtenTime.offset() != null) {
            return writtenTime.local().toInstant(writtenTime.offset());
        }
        if (repeatedHourAt(writtenTime.local(), zone, location) != null) {
            throw location.error(writtenTime.local() + " occurs twice in " + zone + "; add its UTC offset");
        }
        return writtenTime.local().atZone(zone).toInstant();
    }

    /**
     * Parses the next time of an ascending list. In the hour that repeats in autumn, it picks the first pass if that is
     * later than {@code previous}, and the second pass otherwise.
     */
    public static Instant parseAfter(Instant previous, String text, ZoneId zone, InputLocation location) {
        WrittenTime writtenTime = parseAsWritten(text, dateOrderInDocuments(text), location);
        if (writtenTime.offset() != null) {
            return writtenTime.local().toInstant(writtenTime.offset());
        }
        ZonedDateTime local = writtenTime.local().atZone(zone);
        return (repeatedHourAt(writtenTime.local(), zone, location) == null
                                || local.toInstant().isAfter(previous)
                        ? local
                        : local.withLaterOffsetAtOverlap())
                .toInstant();
    }

    /** Parses the local date and time, and ignores any UTC offset. */
    public static LocalDateTime parseLocal(String text, InputLocation location) {
        return parseAsWritten(text, dateOrderInDocuments(text), location).local();
    }

    /** The data services put the day first and write no slashes, so the order of a date with slashes is unknown. */
    private static DateOrder dateOrderInDocuments(String text) {
        return text.contains("/") ? DateOrder.UNKNOWN : DateOrder.DAY_FIRST;
    }

    /**
     * Returns the clock change that makes this local time occur twice, or null. It refuses a time that the clocks skip.
     */
    static @Nullable ZoneOffsetTransition repeatedHourAt(LocalDateTime local, ZoneId zone, InputLocation location) {
        ZoneOffsetTransition change = zone.getRules().getTransition(local);
        if (change != null && change.isGap()) {
            throw location.error(local + " does not exist in " + zone
                    + ", as the clocks go forward; if the times are UTC, end them in Z");
        }
        return change;
    }

    static WrittenTime parseAsWritten(String text, DateOrder order, InputLocation location) {
        String plain = normalise(text);
        for (Pattern spelling : NOTATIONS) {
            Matcher parts = spelling.matcher(plain);
            if (!parts.matches()) {
                continue;
            }
            DateOrder own = spelling.equals(YEAR_LAST) ? orderOf(parts, order) : DateOrder.DAY_FIRST;
            if (own == DateOrder.UNKNOWN) {
                throw location.error(
                        InputLocation.quote(text)
                                + " is ambiguous, because either the day or the month could come first; write dates as year-month-day");
            }
            try {
                return new WrittenTime(
                        date(parts, own).atStartOfDay().plusSeconds(secondOfDay(parts)), offset(parts.group("zone")));
            } catch (DateTimeException e) {
                throw location.error(InputLocation.quote(text) + " is not a valid date and time");
            }
        }
        throw location.error((text.isEmpty() ? "the time is missing" : InputLocation.quote(text) + " is not a time")
                + "; write it like 2024-01-31T18:00Z or 2024-01-31 19:00");
    }

    /**
     * Infers whether the day or the month comes first. A number over 12 must be the day, and so must the number that
     * changes when the rows pass midnight.
     */
    static DateOrder inferDateOrder(List<String> cells) {
        Set<DateOrder> byMidnight = EnumSet.noneOf(DateOrder.class);
        Matcher before = null;
        for (String cell : cells) {
            if (cell.indexOf('-') == 4 || cell.indexOf('.') == 2) { // The year comes first, or the day does.
                continue;
            }
            Matcher parts = YEAR_LAST.matcher(normalise(cell));
            if (!parts.matches()) {
                continue;
            }
            int day = intGroup(parts, "day");
            int month = intGroup(parts, "month");
            if (day > 12 || month > 12) {
                return day > 12 ? DateOrder.DAY_FIRST : DateOrder.MONTH_FIRST;
            }
            if (before != null && intGroup(before, "hour") != intGroup(parts, "hour")) {
                int days = Math.abs(day - intGroup(before, "day"));
                if (days + Math.abs(month - intGroup(before, "month")) == 1) {
                    byMidnight.add(days == 1 ? DateOrder.DAY_FIRST : DateOrder.MONTH_FIRST);
                }
            }
            before = parts;
        }
        return byMidnight.size() == 1 ? byMidnight.iterator().next() : DateOrder.UNKNOWN;
    }

    private static DateOrder orderOf(Matcher parts, DateOrder ofFile) {
        if (ofFile != DateOrder.UNKNOWN) {
            return ofFile;
        }
        if (intGroup(parts, "day") > 12 || intGroup(parts, "day") == intGroup(parts, "month")) {
            return DateOrder.DAY_FIRST;
        }
        return intGroup(parts, "month") > 12 ? DateOrder.MONTH_FIRST : DateOrder.UNKNOWN;
    }

    private static LocalDate date(Matcher parts, DateOrder order) {
        int year = intGroup(parts, "year") + (parts.group("year").length() == 2 ? 2000 : 0);
        int day = intGroup(parts, "day");
        String name = parts.group("month");
        int month = Character.isDigit(name.charAt(0))
                ? Integer.parseInt(name)
                : Stream.of(Month.values())
                        .filter(candidate -> candidate.name().startsWith(name))
                        .mapToInt(Month::getValue)
                        .findFirst()
                        .orElse(0);
        boolean isSwapped = order == DateOrder.MONTH_FIRST;
        return LocalDate.of(year, isSwapped ? day : month, isSwapped ? month : day);
    }

    private static int secondOfDay(Matcher parts) {
        int hour = intGroup(parts, "hour");
        String half = parts.group("half");
        if (half != null && hour <= 12) {
            hour = hour % 12 + (half.equals("PM") ? 12 : 0);
        }
        int minute = intGroup(parts, "minute");
        int second = intGroup(parts, "second");
        if (hour == 24 && minute == 0 && second == 0) {
            return 24 * 3600;
        }
        // Spreadsheets store times as fractions of a day, and may write 00:15 as 00:14:59.999.
        String fraction = parts.group("fraction");
        return LocalTime.of(hour, minute, second).toSecondOfDay()
                + (fraction != null && fraction.charAt(0) >= '5' ? 1 : 0);
    }

    private static @Nullable ZoneOffset offset(@Nullable String zone) {
        if (zone == null) {
            return null;
        }
        return switch (zone) {
            case "Z", "UTC", "GMT", "WET" -> ZoneOffset.UTC;
            case "CET", "MEZ", "MET", "WEST" -> ZoneOffset.ofHours(1);
            case "CEST", "MESZ", "MEST", "EET" -> ZoneOffset.ofHours(2);
            case "EEST" -> ZoneOffset.ofHours(3);
            default -> ZoneOffset.of(zone.replace("UTC", "").replace("GMT", "").strip());
        };
    }

    private static int intGroup(Matcher parts, String name) {
        String digits = parts.group(name);
        return digits == null ? 0 : Integer.parseInt(digits);
    }

    private static String normalise(String text) {
        return SPACES.matcher(text.toUpperCase(Locale.ROOT).replace("(", "").replace(")", ""))
                .replaceAll(" ")
                .replace('\u2212', '-');
    }

    private static Pattern notation(String date) {
        return Pattern.compile(date + TIME_OF_DAY);
    }
}
