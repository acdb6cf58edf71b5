package io.headroom.data.internal.formats;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.headroom.data.internal.series.SeriesCollector;
import io.headroom.domain.internal.InputLimits;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.Numbers;
import java.io.IOException;
import java.io.Reader;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * Recognises a JSON document's format by its fields, and reads it. The long lists of known formats are streamed an item
 * at a time, so only the remainder of the document is held in memory.
 */
final class JsonDocuments {
    private static final JsonFactory JSON = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(InputLimits.NESTING_LEVELS + 2)
                    .build())
            .build();
    private static final int MAX_BUFFERED_VALUES = 4_000_000;

    /** The fields in which EnergyZero repeats its prices with tax included. */
    private static final Set<String> SKIPPED_FIELDS = Set.of("base_with_vat", "all_in", "all_in_with_vat");

    private final InputLocation source;
    private final JsonParser parser;
    private final SeriesCollector collector;
    private final Map<String, BiConsumer<JsonNode, InputLocation>> itemReadersByField;
    private boolean hasKnownList;
    private int bufferedValues;

    private JsonDocuments(InputLocation source, JsonParser parser, SeriesCollector collector) {
        this.source = source;
        this.parser = parser;
        this.collector = collector;
        var tennet = new TennetPoints(
                collector,
                collector.options().timeZone().equals(ZoneOffset.UTC)
                                && source.source().endsWith("/latest")
                        ? ZoneOffset.UTC
                        : TennetPoints.DUTCH_TIME);
        itemReadersByField = Map.of(
                "points",
                (point, location) -> readTennetPoint(tennet, point, location),
                "base",
                this::readEnergyZeroPrice,
                "waarnemingenlijst",
                (list, location) -> WaterFormats.readWaterWebservices(list, location, collector),
                "",
                this::readTopLevelItem);
    }

    static void read(InputLocation source, Reader text, SeriesCollector collector) throws IOException {
        try (JsonParser in = JSON.createParser(text)) {
            var document = new JsonDocuments(source, in, collector);
            in.nextToken();
            JsonNode rest = document.parseValue("", 0);
            if (in.nextToken() != null) {
                throw document.currentLocation().error("there is more text after the end of the JSON");
            }
            if (rest.isObject()) {
                document.readRemainder(rest);
            }
        } catch (JsonProcessingException e) {
            throw source.atLine(
                            e.getLocation() == null
                                    ? 0
                                    : Math.max(0, e.getLocation().getLineNr()))
                    .error("the JSON is damaged or cut off: "
                            + e.getOriginalMessage().replaceAll("(?s) \\((start marker|for \\w+ starting).*", ""));
        }
    }

    /** Returns the text at a JSON pointer, or an empty string if the value is null or absent. */
    static String textAt(JsonNode node, String pointer) {
        return node.at(pointer).asText("").strip();
    }

    /** Reads what is left of the document once its long lists have been streamed. */
    private void readRemainder(JsonNode rest) {
        if (rest.has("hourly") || rest.has("minutely_15")) {
            WeatherFormats.readOpenMeteo(rest, source, collector);
        } else if (rest.has("timeseries") && rest.has("uuid")) {
            rest.path("timeseries").forEach(series -> {
                if (textAt(series, "/shortname").equals("W") && series.has("currentmeasurement")) {
                    WaterFormats.readPegelonline(series.path("currentmeasurement"), source, collector);
                }
            });
        } else if ((rest.size() == 1 && rest.path("error").isTextual()) || rest.has("foutmelding")) {
            collector.reportNoData("the service says: " + textAt(rest, "/error") + textAt(rest, "/foutmelding"));
        } else if (rest.has("error_message") || rest.has("reason")) {
            throw source.error(
                    "the service refused the request: " + textAt(rest, "/error_message") + textAt(rest, "/reason"));
        } else if (!hasKnownList && !rest.has("response")) {
            throw source.error(
                    "this JSON is not a response from TenneT, EnergyZero, Rijkswaterstaat, Pegelonline or Open-Meteo");
        }
    }

    /**
     * Parses the value at the current token, with field names in lower case. The items of a known list go straight to
     * their reader and are left out of the result.
     */
    private JsonNode parseValue(String field, int depth) throws IOException {
        JsonToken token = parser.currentToken();
        if (depth > InputLimits.NESTING_LEVELS || ++bufferedValues > MAX_BUFFERED_VALUES) {
            throw currentLocation()
                    .error(
                            bufferedValues > MAX_BUFFERED_VALUES
                                    ? "the JSON is over the limit of " + MAX_BUFFERED_VALUES + " values in one part"
                                    : "nesting is over the limit of " + InputLimits.NESTING_LEVELS + " levels");
        }
        if (token == JsonToken.START_OBJECT) {
            ObjectNode object = JsonNodeFactory.instance.objectNode();
            while (parser.nextToken() == JsonToken.FIELD_NAME) {
                String name = parser.currentName().toLowerCase(Locale.ROOT);
                parser.nextToken();
                if (SKIPPED_FIELDS.contains(name)) {
                    parser.skipChildren();
                } else {
                    object.set(name, parseValue(name.isEmpty() ? "-" : name, depth + 1));
                }
            }
            return object;
        }
        if (token != JsonToken.START_ARRAY) {
            return token == JsonToken.VALUE_NULL ? NullNode.instance : TextNode.valueOf(parser.getText());
        }
        ArrayNode array = JsonNodeFactory.instance.arrayNode();
        BiConsumer<JsonNode, InputLocation> reader = itemReadersByField.get(field);
        hasKnownList |= reader != null;
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            InputLocation location = currentLocation();
            int before = bufferedValues;
            JsonNode item = parseValue("-", depth + 1);
            if (reader == null) {
                array.add(item);
            } else {
                reader.accept(item, location);
                bufferedValues = before;
            }
        }
        return array;
    }

    private void readTopLevelItem(JsonNode item, InputLocation location) {
        if (item.has("hourly")) {
            collector.setStation(textAt(item, "/latitude") + "," + textAt(item, "/longitude"));
            WeatherFormats.readOpenMeteo(item, location, collector);
        } else if (item.has("timestamp") && item.has("value")) {
            WaterFormats.readPegelonline(item, location, collector);
        } else {
            throw location.error("this list is neither Pegelonline's measurements nor Open-Meteo's forecasts");
        }
    }

    private void readEnergyZeroPrice(JsonNode price, InputLocation location) {
        collector.setBiddingZone("NL");
        collector.addInterval(
                SeriesNames.DAY_AHEAD,
                ValueParser.parseTime(textAt(price, "/start"), ZoneOffset.UTC, location),
                ValueParser.parseTime(textAt(price, "/end"), ZoneOffset.UTC, location),
                Numbers.roundOffNoise(
                        1000 * ValueParser.parseNumber(textAt(price, "/price/value"), location, "the price")),
                0,
                location);
    }

    private static void readTennetPoint(TennetPoints points, JsonNode point, InputLocation location) {
        for (JsonNode part : point.has("thresholds") ? point.path("thresholds") : List.of(point)) {
            Map<String, String> texts = new HashMap<>();
            Stream.of(point, part)
                    .flatMap(node -> node.properties().stream())
                    .forEach(field -> texts.put(field.getKey(), field.getValue().asText("")));
            points.addPoint(
                    TennetPoints.Fields.of(texts, location),
                    textAt(point, "/timeinterval_start"),
                    textAt(point, "/timeinterval_end"),
                    location);
        }
    }

    private InputLocation currentLocation() {
        return source.atLine(Math.max(0, parser.currentTokenLocation().getLineNr()));
    }
}
