package io.headroom.settings.internal.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Detects the encoding of a byte stream and decodes it, with every line end turned into {@code \n}. It reads the stream
 * only once, so that pipes work too: in UTF-8 text, an invalid byte is decoded as Windows-1252.
 */
final class DecodingReader extends Reader {
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
    private static final int BUFFER_SIZE = 1 << 16;
    private static final char BYTE_ORDER_MARK = 0xFEFF;
    private static final char DOS_END_OF_FILE = 0x1A;

    private final InputLocation file;
    private final InputStream in;
    private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER_SIZE).flip();
    private final CharBuffer chars = CharBuffer.allocate(BUFFER_SIZE).flip();
    private @Nullable CharsetDecoder decoder;
    private long bytesRead;
    private int line = 1;
    private boolean afterCarriageReturn;

    DecodingReader(InputLocation file, InputStream in) {
        this.file = file;
        this.in = in;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        int count = 0;
        while (count < length && (chars.hasRemaining() || refill())) {
            char next = chars.get();
            if (next == 0) {
                throw file.atLine(line).error("this is binary data, not text; save it as CSV or plain text");
            }
            // Files that were concatenated have byte-order marks in the middle.
            boolean dropped =
                    next == BYTE_ORDER_MARK || next == DOS_END_OF_FILE || (next == '\n' && afterCarriageReturn);
            afterCarriageReturn = next == '\r';
            if (!dropped) {
                char kept = afterCarriageReturn ? '\n' : next;
                line += kept == '\n' ? 1 : 0;
                into[offset + count++] = kept;
            }
        }
        return count == 0 && length > 0 ? -1 : count;
    }

    private boolean refill() throws IOException {
        bytes.compact();
        int count = in.readNBytes(bytes.array(), bytes.position(), bytes.remaining());
        boolean isLast = count < bytes.remaining();
        bytes.position(bytes.position() + count).flip();
        bytesRead += count;
        TextFiles.requireWithinLimit(file, bytesRead);
        if (decoder == null) {
            decoder = detectCharset().newDecoder();
        }
        chars.clear();
        while (decoder.decode(bytes, chars, isLast).isError()) {
            if (!decoder.charset().equals(StandardCharsets.UTF_8)) {
                throw file.atLine(line).error("the file is not valid " + decoder.charset() + " text");
            }
            chars.put(WINDOWS_1252.decode(ByteBuffer.wrap(new byte[] {bytes.get()})));
        }
        return chars.flip().hasRemaining();
    }

    /** Detects the encoding from the first bytes, and refuses ZIP, old Excel and gzip files. */
    private Charset detectCharset() {
        int first = bytes.remaining() < 4 ? -1 : bytes.getInt(0);
        if (first == 0x504B0304 || first == 0xD0CF11E0 || first >>> 16 == 0x1F8B) {
            throw file.atLine(1).error("this is a workbook or an archive, not text; unpack it or save it as CSV");
        }
        if (first == 0xFFFE0000 || first == 0x0000FEFF) {
            return Charset.forName(first == 0x0000FEFF ? "UTF-32BE" : "UTF-32LE");
        }
        if (first >>> 16 == 0xFFFE || isMostlyZeroFrom(1)) {
            return StandardCharsets.UTF_16LE;
        }
        return first >>> 16 == 0xFEFF || isMostlyZeroFrom(0) ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
    }

    /** Whether most of every other byte is zero, as it is in Latin text that is encoded as UTF-16. */
    private boolean isMostlyZeroFrom(int start) {
        int pairs = Math.min(bytes.remaining() / 2, 256);
        return 2
                        * IntStream.range(0, pairs)
                                .filter(pair -> bytes.get(2 * pair + start) == 0)
                                .count()
                > pairs;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
