package io.headroom.engine.internal.uplink;

import io.headroom.schemas.Records;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.apache.avro.specific.SpecificRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A queue of records on disk, in numbered files. Each record is stored with its length and checksum, so a write that
 * was cut short loses only that record.
 */
final class Spool {
    private static final Logger LOG = LoggerFactory.getLogger(Spool.class);
    private static final int FILE_BYTES = 1 << 18;
    private static final String SUFFIX = ".spool";

    private final Path folder;
    private final long maxFiles;
    private final NavigableSet<Long> fileNumbers = new TreeSet<>();
    private boolean isLastAppendable;

    Spool(Path folder, long maxBytes) throws IOException {
        this.folder = Files.createDirectories(folder);
        maxFiles = Math.max(2, maxBytes / FILE_BYTES);
        try (Stream<Path> files = Files.list(folder)) {
            files.map(file -> file.getFileName().toString())
                    .filter(name -> name.matches("\\d{1,18}\\" + SUFFIX))
                    .forEach(name ->
                            fileNumbers.add(Long.parseLong(name.substring(0, name.length() - SUFFIX.length()))));
        }
    }

    boolean isEmpty() {
        return fileNumbers.isEmpty();
    }

    void append(List<SpecificRecord> records) throws IOException {
        for (int next = 0; next < records.size(); ) {
            // A file from an earlier run may end in a partial record, so nothing is appended to it.
            if (!isLastAppendable || Files.size(file(fileNumbers.last())) >= FILE_BYTES) {
                fileNumbers.add(fileNumbers.isEmpty() ? 0 : fileNumbers.last() + 1);
            }
            isLastAppendable = false;
            try (var channel =
                    FileChannel.open(file(fileNumbers.last()), StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
                var out = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(channel)));
                while (next < records.size() && out.size() + channel.size() < FILE_BYTES) {
                    byte[] bytes = Records.encode(records.get(next++));
                    out.writeInt(bytes.length);
                    out.writeInt(checksum(bytes));
                    out.write(bytes);
                }
                out.flush();
                channel.force(false);
            }
            isLastAppendable = true;
            if (fileNumbers.size() > maxFiles) {
                LOG.error("{} is full, so its oldest records are lost", folder);
                deleteOldestFile();
            }
        }
    }

    List<SpecificRecord> readOldestFile() throws IOException {
        List<SpecificRecord> records = new ArrayList<>();
        Path file = file(fileNumbers.first());
        ByteBuffer in = ByteBuffer.wrap(Files.exists(file) ? Files.readAllBytes(file) : new byte[0]);
        while (in.hasRemaining()) {
            int length = in.remaining() < 2 * Integer.BYTES ? -1 : in.getInt();
            int checksum = length < 0 ? 0 : in.getInt();
            byte[] bytes = new byte[length < 0 || length > in.remaining() ? 0 : length];
            in.get(bytes);
            if (bytes.length == 0 || checksum(bytes) != checksum) {
                LOG.warn("{} is damaged after {} records", file, records.size());
                break;
            }
            records.add(Records.decode(bytes, SpecificRecord.class));
        }
        return records;
    }

    void deleteOldestFile() throws IOException {
        Files.deleteIfExists(file(fileNumbers.first()));
        fileNumbers.pollFirst();
        isLastAppendable &= !fileNumbers.isEmpty();
    }

    private Path file(long number) {
        return folder.resolve("%012d%s".formatted(number, SUFFIX));
    }

    private static int checksum(byte[] bytes) {
        var crc = new CRC32();
        crc.update(bytes);
        return (int) crc.getValue();
    }
}
