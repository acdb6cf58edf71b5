package io.headroom.settings.internal.text;

import io.headroom.domain.internal.BadInputException;
import java.nio.file.Path;
import java.util.regex.Pattern;

/**
 * A file and line in the user's input, for error messages.
 *
 * @param line counted from 1; 0 stands for the source as a whole
 */
public record Place(String source, int line) {
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]+");
    private static final int QUOTED_CHARS = 60;

    public static Place of(Path file) {
        return new Place(file.toString(), 0);
    }

    /** Puts quotes around the user's text for a message, and shortens it if it is long. */
    public static String quote(String text) {
        return "'" + (text.length() > QUOTED_CHARS ? text.substring(0, QUOTED_CHARS) + "..." : text) + "'";
    }

    public Place atLine(int otherLine) {
        return new Place(source, otherLine);
    }

    /** Creates a one-line error that starts with this location. The caller throws it. */
    public BadInputException error(String cause) {
        return new BadInputException(UNPRINTABLE.matcher(this + ": " + cause).replaceAll(" "));
    }

    @Override
    public String toString() {
        return line > 0 ? source + ":" + line : source;
    }
}
