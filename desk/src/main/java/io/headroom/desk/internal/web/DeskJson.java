package io.headroom.desk.internal.web;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import io.headroom.desk.internal.action.RequestRefusedException;
import io.headroom.domain.internal.InputLimits;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Converts records to and from JSON. Keys are in snake case, enum constants in lower case, and NaN becomes null. */
final class DeskJson {
    static final int MAX_BODY_BYTES = 1 << 20;

    private static final PropertyNamingStrategies.NamingBase NAMES = new PropertyNamingStrategies.SnakeCaseStrategy();

    private static final JsonMapper MAPPER = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(InputLimits.NESTING_LEVELS)
                            .build())
                    .build())
            .propertyNamingStrategy(NAMES)
            .enable(EnumFeature.WRITE_ENUMS_TO_LOWERCASE)
            .enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_ENUMS)
            .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS, DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
            .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
            .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
            .defaultSetterInfo(JsonSetter.Value.forContentNulls(Nulls.FAIL))
            .addModule(new SimpleModule()
                    .addSerializer(Instant.class, ToStringSerializer.instance)
                    .addSerializer(LocalDate.class, ToStringSerializer.instance)
                    .addSerializer(double.class, new RoundingSerializer()))
            .build();

    private DeskJson() {}

    static String write(Object value) {
        try {
            return MAPPER.writeValueAsString(value);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }

    static JsonNode toTree(Object value) {
        return MAPPER.valueToTree(value);
    }

    /** Returns the JSON key of a record component, which is also its CSV column. */
    static String keyOf(RecordComponent component) {
        JsonProperty explicit = component.getAccessor().getAnnotation(JsonProperty.class);
        return explicit == null ? NAMES.translate(component.getName()) : explicit.value();
    }

    static boolean isNullable(RecordComponent component) {
        return component.getAnnotatedType().isAnnotationPresent(Nullable.class);
    }

    /** Reads the body of a request. An empty body counts as an empty object. Every refusal names the field at fault. */
    static <T extends Record> T read(byte[] body, Class<T> type) {
        try {
            JsonNode tree = body.length == 0 ? MAPPER.createObjectNode() : MAPPER.readTree(body);
            if (!tree.isObject()) {
                throw RequestRefusedException.badRequest("body", "must be a JSON object");
            }
            T value = MAPPER.treeToValue(tree, type);
            for (RecordComponent component : type.getRecordComponents()) {
                if (!isNullable(component) && !tree.hasNonNull(keyOf(component))) {
                    throw RequestRefusedException.badRequest(keyOf(component), "is missing");
                }
            }
            return value;
        } catch (UnrecognizedPropertyException e) {
            throw RequestRefusedException.badRequest(
                    e.getPropertyName(),
                    "is not a field of this request, which takes "
                            + Arrays.stream(type.getRecordComponents())
                                    .map(DeskJson::keyOf)
                                    .collect(Collectors.joining(", ")));
        } catch (JsonMappingException e) {
            String field = e.getPath().stream()
                    .map(JsonMappingException.Reference::getFieldName)
                    .filter(Objects::nonNull)
                    .collect(Collectors.joining("."));
            throw RequestRefusedException.badRequest(
                    field.isEmpty() ? "body" : field,
                    e instanceof MismatchedInputException mismatch && !field.isEmpty()
                            ? "must be " + describeType(mismatch.getTargetType())
                            : "cannot be read");
        } catch (IOException e) {
            throw RequestRefusedException.badRequest(
                    "body",
                    "is not JSON"
                            + (e instanceof JsonProcessingException syntaxError
                                    ? ": " + syntaxError.getOriginalMessage()
                                    : ""));
        }
    }

    static List<String> enumNames(Class<?> type) {
        return Arrays.stream(type.getEnumConstants())
                .map(constant -> constant.toString().toLowerCase(Locale.ROOT))
                .toList();
    }

    private static String describeType(@Nullable Class<?> type) {
        if (type == null || type == String.class) {
            return "text";
        } else if (type.isEnum()) {
            return "one of " + String.join(", ", enumNames(type));
        }
        return Map.of(Long.class, "a whole number", Double.class, "a number", Boolean.class, "true or false")
                .getOrDefault(type, Map.class.isAssignableFrom(type) ? "an object" : "a list");
    }

    /** Rounds to six decimals, which for a MWh is one Wh. Writes null for a number that is not finite. */
    private static final class RoundingSerializer extends JsonSerializer<Double> {
        @Override
        public void serialize(Double value, JsonGenerator out, SerializerProvider provider) throws IOException {
            if (Double.isFinite(value * 1e6)) {
                out.writeNumber(Math.rint(value * 1e6) / 1e6 + 0.0);
            } else {
                out.writeNull();
            }
        }
    }
}
