package io.headroom.settings.internal.text;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses and formats numbers. Input may have either decimal mark, thousands separators and typographic minus signs. */
public final class Numbers {
    private static final int MAX_LENGTH = 64;
    private static final Pattern UNGROUPED = Pattern.compile("[-+]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][-+]?\\d+)?");
    private static final Pattern GROUPED =
            Pattern.compile("[-+]?[1-9]\\d{0,2}([.,'_ ])\\d{3}(?:\\1\\d{3})*(?:(?!\\1)([.,])\\d+)?");
    private static final Pattern AMBIGUOUS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

    private Numbers() {}

    /** Parses a finite number. An error message starts with {@code what}, the name of the key or column. */
    public static double parse(String text, DecimalMark mark, InputLocation location, String what) {
        return parse(text, () -> mark, location, what);
    }

    /** Parses a finite number, and calls {@code mark} only if the text itself is ambiguous. */
    static double parse(String text, Supplier<DecimalMark> mark, InputLocation location, String what) {
        int point = text.indexOf('.');
        if (isPlain(text, point)
                && (point < 0 || point != text.length() - 4 || mark.get().isPoint())) {
            return Double.parseDouble(text);
        }
        String plain = withPlainSigns(text);
        String digits;
        if (AMBIGUOUS.matcher(plain).matches()) {
            digits = resolveAmbiguous(plain, mark.get(), location, what);
        } else if (UNGROUPED.matcher(plain).matches()) {
            digits = plain;
        } else {
            Matcher grouped = GROUPED.matcher(plain);
            if (!grouped.matches()) {
                throw location.error(what + ": " + InputLocation.quote(text) + " is not a number");
            }
            digits = plain.replace(grouped.group(1), "");
        }
        double value = Double.parseDouble(digits.replace(',', '.'));
        if (Double.isInfinite(value)) {
            throw location.error(what + ": " + InputLocation.quote(text) + " is too large");
        }
        return value;
    }

    private static boolean isNumber(String plain) {
        return UNGROUPED.matcher(plain).matches() || GROUPED.matcher(plain).matches();
    }

    /** Formats a number for a message, without an exponent or trailing zeros. */
    public static String format(double value) {
        return Double.isFinite(value)
                ? new BigDecimal(String.format(Locale.ROOT, "%.9g", value))
                        .stripTrailingZeros()
                        .toPlainString()
                : String.valueOf(value);
    }

    /** Returns the decimal mark that the text proves its author to use, or {@code UNKNOWN}. */
    static DecimalMark inferDecimalMark(String text) {
        String plain = withPlainSigns(text);
        int last = Math.max(plain.lastIndexOf('.'), plain.lastIndexOf(','));
        if (last < 0 || AMBIGUOUS.matcher(plain).matches() || !isNumber(plain)) {
            return DecimalMark.UNKNOWN;
        }
        boolean isRepeated = plain.indexOf(plain.charAt(last)) < last;
        return (plain.charAt(last) == '.') != isRepeated ? DecimalMark.POINT : DecimalMark.COMMA;
    }

    /**
     * Whether the text has only digits, a leading minus and one point at most. Nearly all numbers do, and these skip
     * the slower regular expressions.
     */
    private static boolean isPlain(String text, int point) {
        int digits = 0;
        for (int i = 0; i < text.length(); i++) {
            digits += text.charAt(i) >= '0' && text.charAt(i) <= '9' ? 1 : 0;
        }
        int others = (point < 0 ? 0 : 1) + (text.startsWith("-") ? 1 : 0);
        return digits > 0 && digits < MAX_LENGTH && digits + others == text.length();
    }

    /**
     * Decides whether the mark in a number such as 1,234 separates decimals or thousands, and drops it if it separates
     * thousands.
     */
    private static String resolveAmbiguous(String number, DecimalMark mark, InputLocation location, String what) {
        boolean hasPoint = number.contains(".");
        String whole = number.replace(hasPoint ? "." : ",", "");
        if (mark == DecimalMark.UNKNOWN || (mark == DecimalMark.POINT_BY_DEFAULT && !hasPoint)) {
            throw location.error(
                    "%s: '%s' is ambiguous, because its mark could separate decimals or thousands; write %s0 or %s"
                            .formatted(what, number, number, whole));
        }
        return hasPoint == (mark == DecimalMark.COMMA) ? whole : number;
    }

    private static String withPlainSigns(String text) {
        if (text.length() > MAX_LENGTH) {
            return "";
        }
        return text.replace('\u2212', '-')
                .replace('\u2013', '-')
                .replace('\u2019', '\'')
                .replace('\u00a0', ' ')
                .replace('\u2009', ' ')
                .replace('\u202f', ' ');
    }

    /** Rounds off floating-point noise, so that 0.07994 EUR/kWh converts to exactly 79.94 EUR/MWh. */
    public static double roundOffNoise(double value) {
        return Math.abs(value) < 1e6 ? Math.rint(value * 1e9) / 1e9 + 0.0 : value;
    }
}
