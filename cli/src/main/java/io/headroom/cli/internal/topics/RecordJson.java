package io.headroom.cli.internal.topics;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.schemas.UnreadableRecordException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Converts a Kafka record to plain JSON, with times in ISO form and without Avro's wrappers around optional fields. */
public final class RecordJson {
    private static final ObjectMapper MAPPER = new ObjectMapper();

    private RecordJson() {}

    public static JsonNode of(RawRecord raw) {
        try {
            return MAPPER.valueToTree(plain(raw.decode()));
        } catch (UnreadableRecordException e) {
            return MAPPER.createObjectNode()
                    .put("unreadable", e.getMessage())
                    .put("partition", raw.partition())
                    .put("offset", raw.offset());
        }
    }

    private static @Nullable Object plain(@Nullable Object value) {
        if (value instanceof SpecificRecord record) {
            Map<String, @Nullable Object> fields = new LinkedHashMap<>();
            record.getSchema().getFields().forEach(field -> fields.put(field.name(), plain(record.get(field.pos()))));
            return fields;
        }
        if (value instanceof List<?> list) {
            return list.stream().map(RecordJson::plain).toList();
        }
        if (value instanceof Double number && !Double.isFinite(number)) {
            return null;
        }
        if (value instanceof BigDecimal decimal) {
            return decimal.toPlainString();
        }
        return value instanceof Instant || value instanceof LocalDate ? value.toString() : value;
    }
}
