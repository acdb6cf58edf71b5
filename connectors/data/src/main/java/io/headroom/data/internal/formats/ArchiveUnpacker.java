package io.headroom.data.internal.formats;

import io.headroom.domain.internal.InputLimits;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.TextFiles;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.apache.commons.io.input.ProxyInputStream;

/**
 * Unpacks zip and gzip archives, which it recognises by their first bytes, and passes each document inside to a reader.
 * The unpacked bytes together must stay within the limit on a file's size. Each sheet of an xlsx workbook is passed on
 * as CSV.
 */
final class ArchiveUnpacker {
    /** A zip archive that has this file is an xlsx workbook. */
    static final String WORKBOOK_ENTRY = "xl/workbook.xml";

    private static final int MAX_DEPTH = 3;
    private static final int MAX_ENTRIES = 10_000;
    private static final Pattern NOT_DATA =
            Pattern.compile("(?i)(.*/)?(__MACOSX/.*|\\..*|(readme|licen[sc]e)[^/]*|.*\\.(pdf|docx?|png|jpe?g))");

    /** Reads one unpacked document. */
    interface DocumentReader {
        void read(InputLocation location, InputStream content) throws IOException;
    }

    private final DocumentReader documentReader;
    private long unpackedBytes;

    ArchiveUnpacker(DocumentReader documentReader) {
        this.documentReader = documentReader;
    }

    void unpack(InputLocation location, InputStream bytes) throws IOException {
        unpack(location, bytes, 0);
    }

    private void unpack(InputLocation location, InputStream bytes, int depth) throws IOException {
        var in = new PushbackInputStream(bytes, 4);
        byte[] magic = in.readNBytes(4);
        in.unread(magic);
        String hex = HexFormat.of().formatHex(magic);
        if (!hex.startsWith("504b03") && !hex.startsWith("504b05") && !hex.startsWith("1f8b")) {
            documentReader.read(location, in);
            return;
        }
        if (depth >= MAX_DEPTH) {
            throw location.error("archives are nested over the limit of " + MAX_DEPTH + " levels");
        }
        // The archive goes through a temporary file, so that nothing is parsed before the checks: a zip file on disk
        // shows its sizes and whether it is complete, and a gzip is unpacked in full against the size limit.
        Path copy = Files.createTempFile("headroom-", ".unpacked");
        try {
            if (hex.startsWith("1f8b")) {
                Files.copy(
                        withSizeLimit(location, new GZIPInputStream(in, 1 << 16)),
                        copy,
                        StandardCopyOption.REPLACE_EXISTING);
                try (InputStream unpacked = Files.newInputStream(copy)) {
                    unpack(location, unpacked, depth + 1);
                }
            } else {
                Files.copy(in, copy, StandardCopyOption.REPLACE_EXISTING);
                unzip(location, copy, depth);
            }
        } catch (ZipException | EOFException e) {
            throw location.error("the archive is damaged or cut off: " + e.getMessage());
        } finally {
            Files.deleteIfExists(copy);
        }
    }

    private void unzip(InputLocation location, Path file, int depth) throws IOException {
        try (var zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1)) {
            if (zip.size() > MAX_ENTRIES) {
                throw location.error("the archive is over the limit of " + MAX_ENTRIES + " files");
            }
            TextFiles.requireWithinLimit(
                    location,
                    unpackedBytes
                            + zip.stream()
                                    .mapToLong(
                                            entry -> Math.min(InputLimits.FILE_BYTES + 1, Math.max(0, entry.getSize())))
                                    .sum());
            if (zip.getEntry(WORKBOOK_ENTRY) != null) {
                new WorkbookReader(location, documentReader).read(file, in -> withSizeLimit(location, in));
                return;
            }
            for (ZipEntry entry : zip.stream()
                    .filter(each -> !each.isDirectory()
                            && !NOT_DATA.matcher(each.getName()).matches())
                    .sorted(Comparator.comparing(ZipEntry::getName))
                    .toList()) {
                try (var in = new CheckedInputStream(withSizeLimit(location, zip.getInputStream(entry)), new CRC32())) {
                    unpack(
                            new InputLocation(location.source() + "/" + entry.getName(), 0),
                            CloseShieldInputStream.wrap(in),
                            depth + 1);
                    in.transferTo(OutputStream.nullOutputStream());
                    if (in.getChecksum().getValue() != entry.getCrc()) {
                        throw new ZipException(entry.getName() + " has the wrong checksum");
                    }
                }
            }
        }
    }

    /** Counts the bytes as they are read and enforces the size limit, because an archive may misstate its sizes. */
    private InputStream withSizeLimit(InputLocation location, InputStream in) {
        return new ProxyInputStream(in) {
            @Override
            protected void afterRead(int count) {
                unpackedBytes += Math.max(0, count);
                TextFiles.requireWithinLimit(location, unpackedBytes);
            }
        };
    }
}
