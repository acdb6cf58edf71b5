package io.headroom.engine.internal.uplink;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.internal.records.Alarms;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpoolTest {
    @Test
    void recordsComeBackInOrderAfterARestartAndATornEndCostsOnlyItself(@TempDir Path dir) throws IOException {
        new Spool(dir, 1 << 30).append(alarms(0, 10));
        try (var file = FileChannel.open(dir.resolve("000000000000.spool"), StandardOpenOption.WRITE)) {
            file.truncate(file.size() - 3);
        }
        new Spool(dir, 1 << 30).append(alarms(10, 3_000));

        assertThat(drained(new Spool(dir, 1 << 30)))
                .isEqualTo(Stream.concat(alarms(0, 9).stream(), alarms(10, 3_000).stream())
                        .toList());
        assertThat(dir).isEmptyDirectory();
    }

    @Test
    void aFullSpoolKeepsTheNewest(@TempDir Path dir) throws IOException {
        var spool = new Spool(dir, 1 << 20);
        spool.append(alarms(0, 20_000));
        List<SpecificRecord> kept = drained(spool);
        assertThat(kept).hasSizeBetween(2_000, 6_000).isEqualTo(alarms(20_000 - kept.size(), 20_000));
    }

    private static List<SpecificRecord> drained(Spool spool) throws IOException {
        List<SpecificRecord> records = new ArrayList<>();
        for (; !spool.isEmpty(); spool.deleteOldestFile()) {
            records.addAll(spool.readOldestFile());
        }
        return records;
    }

    private static List<SpecificRecord> alarms(int from, int to) {
        return IntStream.range(from, to)
                .<SpecificRecord>mapToObj(
                        i -> Alarms.of(AlarmKind.OTHER, "a", Instant.ofEpochSecond(i), "x".repeat(200)))
                .toList();
    }
}
