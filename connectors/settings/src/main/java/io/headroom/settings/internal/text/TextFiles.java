package io.headroom.settings.internal.text;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.InputLimits;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/**
 * Opens and decodes text files; all text input goes through here. Whatever the file's encoding and line ends are, the
 * lines of the result end in {@code \n}.
 */
public final class TextFiles {
    private TextFiles() {}

    public static String read(Path file) {
        try (Reader reader = open(file)) {
            var text = new StringWriter();
            reader.transferTo(text);
            return text.toString();
        } catch (IOException e) {
            throw unreadable(InputLocation.of(file), e);
        }
    }

    /** Decodes a stream, such as an entry of an archive. Closing the reader closes the stream. */
    public static Reader decode(String source, InputStream bytes) {
        return new DecodingReader(new InputLocation(source, 0), bytes);
    }

    static Reader open(Path file) throws IOException {
        return decode(file.toString(), openBytes(file));
    }

    /** Opens a file as bytes. It refuses a folder, and a file that is over the size limit. */
    public static InputStream openBytes(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw InputLocation.of(file).error("this is a folder, not a file");
        }
        requireWithinLimit(InputLocation.of(file), Files.size(file));
        return Files.newInputStream(file);
    }

    public static void requireWithinLimit(InputLocation file, long bytes) {
        if (bytes > InputLimits.FILE_BYTES) {
            throw file.error("the file is over the limit of " + (InputLimits.FILE_BYTES >> 20) + " MB");
        }
    }

    /** Turns an I/O failure into an error for the user. The caller throws it. */
    public static BadInputException unreadable(InputLocation file, IOException fault) {
        if (fault instanceof NoSuchFileException) {
            return file.error("no such file");
        }
        return file.error(
                fault instanceof AccessDeniedException
                        ? "no permission to read the file"
                        : "cannot read the file: " + fault.getMessage());
    }
}
