package io.headroom.settings.internal.text;

import io.headroom.domain.internal.BadInputException;
import java.nio.file.Path;
import java.util.regex.Pattern;

/**
 * A file and line in the user's input, for error messages.
 *
 * @param line counted from 1; 0 stands for the source as a whole
 */
public record InputLocation(String source, int line) {
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]+");
    private static final int MAX_QUOTED_CHARS = 60;

    public static InputLocation of(Path file) {
        return new InputLocation(file.toString(), 0);
    }

    /** Puts quotes around the user's text for a message, and shortens it if it is long. */
    public static String quote(String text) {
        return "'" + (text.length() > MAX_QUOTED_CHARS ? text.substring(0, MAX_QUOTED_CHARS) + "..." : text) + "'";
    }

    public InputLocation atLine(int otherLine) {
        return new InputLocation(source, otherLine);
    }

    /** Creates a one-line error that starts with this location. The caller throws it. */
    public BadInputException error(String cause) {
        return new BadInputException(message(cause));
    }

    String message(String cause) {
        return UNPRINTABLE.matcher(this + ": " + cause).replaceAll(" ");
    }

    @Override
    public String toString() {
        return line > 0 ? source + ":" + line : source;
    }
}
