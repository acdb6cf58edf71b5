package io.headroom.schemas;

import static java.util.Objects.requireNonNull;

import io.headroom.schemas.internal.records.AvroAllowList;
import io.headroom.schemas.internal.state.Book;
import io.headroom.schemas.internal.state.Due;
import io.headroom.schemas.internal.state.Lineup;
import io.headroom.schemas.internal.state.Mark;
import io.headroom.schemas.internal.state.Membership;
import io.headroom.schemas.internal.state.MeterPoint;
import io.headroom.schemas.internal.state.MeterTrack;
import io.headroom.schemas.internal.state.OwnPrice;
import io.headroom.schemas.internal.state.PlanTrack;
import io.headroom.schemas.internal.state.Reading;
import io.headroom.schemas.internal.state.RequestLog;
import io.headroom.schemas.internal.state.StationState;
import io.headroom.schemas.internal.state.Track;
import io.headroom.schemas.internal.state.Watch;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;

/**
 * Every schema that a record may have been written with: those of this version, and the released ones in {@code
 * released.jsonl}.
 */
final class KnownSchemas {
    private static final List<Class<? extends SpecificRecord>> STATE = List.of(
            Mark.class,
            Reading.class,
            Watch.class,
            PlanTrack.class,
            OwnPrice.class,
            Lineup.class,
            Due.class,
            MeterTrack.class,
            Book.class,
            MeterPoint.class,
            Membership.class,
            RequestLog.class,
            StationState.class,
            Outlook.class,
            Track.class);
    private static final Map<Long, SpecificDatumReader<SpecificRecord>> READERS = new HashMap<>();

    static {
        AvroAllowList.allowRecordClasses();

        Map<String, List<Schema>> released = released().stream().collect(Collectors.groupingBy(Schema::getFullName));
        for (Class<? extends SpecificRecord> type : types()) {
            SpecificData model = SpecificData.getForClass(type);
            Schema current = model.getSchema(type);
            Stream.concat(released.getOrDefault(current.getFullName(), List.of()).stream(), Stream.of(current))
                    .forEach(written -> READERS.put(
                            SchemaNormalization.parsingFingerprint64(written),
                            new SpecificDatumReader<>(written, current, model)));
        }
    }

    private KnownSchemas() {}

    static Optional<SpecificDatumReader<SpecificRecord>> readerOf(long fingerprint) {
        return Optional.ofNullable(READERS.get(fingerprint));
    }

    static SpecificData modelOf(SpecificRecord record) {
        return SpecificData.getForClass(record.getClass());
    }

    static List<Class<? extends SpecificRecord>> types() {
        return Stream.concat(Arrays.stream(Topic.values()).map(Topic::recordType), STATE.stream())
                .toList();
    }

    static List<Schema> released() {
        try (InputStream in = requireNonNull(KnownSchemas.class.getResourceAsStream("released.jsonl"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .map(line -> new Schema.Parser().parse(line))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
