package io.headroom.schemas;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.jspecify.annotations.Nullable;

/**
 * Avro single-object encoding: two marker bytes, the writer schema's fingerprint, then the record.
 *
 * <pre>{@code
 * byte[] value = Records.encode(new Activation("polders", Instant.now(), -1000.0));
 * Activation back = Records.decode(value, Activation.class);
 * }</pre>
 */
public final class Records {
    private static final int HEADER_BYTES = 10;
    private static final Map<Class<?>, BinaryMessageEncoder<SpecificRecord>> ENCODERS = new ConcurrentHashMap<>();

    private Records() {}

    public static byte[] encode(SpecificRecord record) {
        var encoder = ENCODERS.computeIfAbsent(
                record.getClass(),
                type -> new BinaryMessageEncoder<>(KnownSchemas.modelOf(record), record.getSchema()));
        try {
            return encoder.encode(record).array();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * Reads a record written with this release's schema or any released one.
     *
     * @throws UnreadableRecordException if the bytes are anything else
     */
    public static <T extends SpecificRecord> T decode(byte @Nullable [] bytes, Class<T> type) {
        if (bytes == null || bytes.length < HEADER_BYTES || bytes[0] != (byte) 0xC3 || bytes[1] != 1) {
            throw new UnreadableRecordException("not in Avro single-object encoding");
        }
        long fingerprint = ByteBuffer.wrap(bytes, 2, Long.BYTES)
                .order(java.nio.ByteOrder.LITTLE_ENDIAN)
                .getLong();
        SpecificDatumReader<SpecificRecord> reader = KnownSchemas.readerOf(fingerprint)
                .orElseThrow(
                        () -> new UnreadableRecordException("unknown schema fingerprint %016x".formatted(fingerprint)));
        String name = reader.getExpected().getName();
        SpecificRecord record;
        try {
            var body = DecoderFactory.get().binaryDecoder(bytes, HEADER_BYTES, bytes.length - HEADER_BYTES, null);
            record = reader.read(null, body);
        } catch (IOException | RuntimeException e) {
            throw new UnreadableRecordException("damaged " + name + " record: " + e, e);
        }
        if (!type.isInstance(record)) {
            throw new UnreadableRecordException("expected " + type.getSimpleName() + " but found " + name);
        }
        return type.cast(record);
    }

    /** The same encoding, as a serde for Kafka clients and Kafka Streams. */
    public static <T extends SpecificRecord> Serde<T> serde(Class<T> type) {
        return Serdes.serdeFrom((topic, record) -> encode(record), (topic, bytes) -> decode(bytes, type));
    }
}
