package io.headroom.connectors.internal.text;

import io.headroom.domain.internal.BadInputException;
import java.nio.file.Path;
import java.util.regex.Pattern;

/**
 * Where in the input something stands.
 *
 * @param line counted from 1; 0 for the source as a whole
 */
public record Place(String source, int line) {
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]+");
    private static final int QUOTED_CHARS = 60;

    public static Place of(Path file) {
        return new Place(file.toString(), 0);
    }

    /** The user's own text, cut short enough to repeat in a message. */
    public static String quote(String text) {
        return "'" + (text.length() > QUOTED_CHARS ? text.substring(0, QUOTED_CHARS) + "..." : text) + "'";
    }

    public Place atLine(int otherLine) {
        return new Place(source, otherLine);
    }

    public BadInputException error(String cause) {
        return new BadInputException(UNPRINTABLE.matcher(this + ": " + cause).replaceAll(" "));
    }

    @Override
    public String toString() {
        return line > 0 ? source + ":" + line : source;
    }
}
