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
import io.headroom.data.internal.series.Harvest;
import io.headroom.domain.internal.Limits;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.text.Place;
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
                    .maxNestingDepth(Limits.NESTING_LEVELS + 2)
                    .build())
            .build();
    private static final int MOST_HELD = 4_000_000;

    /** The fields in which EnergyZero repeats its prices with tax included. */
    private static final Set<String> SKIPPED = Set.of("base_with_vat", "all_in", "all_in_with_vat");

    private final Place source;
    private final JsonParser in;
    private final Harvest harvest;
    private final Map<String, BiConsumer<JsonNode, Place>> lists;
    private boolean isKnown;
    private int held;

    private JsonDocuments(Place source, JsonParser in, Harvest harvest) {
        this.source = source;
        this.in = in;
        this.harvest = harvest;
        var tennet = new TennetPoints(
                harvest,
                harvest.choices().timeZone().equals(ZoneOffset.UTC)
                                && source.source().endsWith("/latest")
                        ? ZoneOffset.UTC
                        : TennetPoints.ZONE);
        lists = Map.of(
                "points",
                (point, place) -> tennet(tennet, point, place),
                "base",
                this::energyZero,
                "waarnemingenlijst",
                (list, place) -> WaterFormats.waterWebservices(list, place, harvest),
                "",
                this::item);
    }

    static void read(Place source, Reader text, Harvest harvest) throws IOException {
        try (JsonParser in = JSON.createParser(text)) {
            var document = new JsonDocuments(source, in, harvest);
            in.nextToken();
            JsonNode rest = document.value("", 0);
            if (in.nextToken() != null) {
                throw document.place().error("more follows the end of the JSON");
            }
            if (rest.isObject()) {
                document.rest(rest);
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
    static String text(JsonNode node, String pointer) {
        return node.at(pointer).asText("").strip();
    }

    /** Reads what is left of the document once its long lists have been streamed. */
    private void rest(JsonNode rest) {
        if (rest.has("hourly") || rest.has("minutely_15")) {
            WeatherFormats.openMeteo(rest, source, harvest);
        } else if (rest.has("timeseries") && rest.has("uuid")) {
            rest.path("timeseries").forEach(series -> {
                if (text(series, "/shortname").equals("W") && series.has("currentmeasurement")) {
                    WaterFormats.pegelonline(series.path("currentmeasurement"), source, harvest);
                }
            });
        } else if ((rest.size() == 1 && rest.path("error").isTextual()) || rest.has("foutmelding")) {
            harvest.noData("the service says: " + text(rest, "/error") + text(rest, "/foutmelding"));
        } else if (rest.has("error_message") || rest.has("reason")) {
            throw source.error(
                    "the service refused the request: " + text(rest, "/error_message") + text(rest, "/reason"));
        } else if (!isKnown && !rest.has("response")) {
            throw source.error(
                    "this JSON is no answer of TenneT, EnergyZero, Rijkswaterstaat, Pegelonline or Open-Meteo");
        }
    }

    /**
     * Parses the value at the current token, with field names in lower case. The items of a known list go straight to
     * their reader and are left out of the result.
     */
    private JsonNode value(String field, int depth) throws IOException {
        JsonToken token = in.currentToken();
        if (depth > Limits.NESTING_LEVELS || ++held > MOST_HELD) {
            throw place().error(
                            held > MOST_HELD
                                    ? "the JSON is over the limit of " + MOST_HELD + " values in one part"
                                    : "nesting is over the limit of " + Limits.NESTING_LEVELS + " levels");
        }
        if (token == JsonToken.START_OBJECT) {
            ObjectNode object = JsonNodeFactory.instance.objectNode();
            while (in.nextToken() == JsonToken.FIELD_NAME) {
                String name = in.currentName().toLowerCase(Locale.ROOT);
                in.nextToken();
                if (SKIPPED.contains(name)) {
                    in.skipChildren();
                } else {
                    object.set(name, value(name.isEmpty() ? "-" : name, depth + 1));
                }
            }
            return object;
        }
        if (token != JsonToken.START_ARRAY) {
            return token == JsonToken.VALUE_NULL ? NullNode.instance : TextNode.valueOf(in.getText());
        }
        ArrayNode array = JsonNodeFactory.instance.arrayNode();
        BiConsumer<JsonNode, Place> reader = lists.get(field);
        isKnown |= reader != null;
        while (in.nextToken() != JsonToken.END_ARRAY) {
            Place place = place();
            int before = held;
            JsonNode item = value("-", depth + 1);
            if (reader == null) {
                array.add(item);
            } else {
                reader.accept(item, place);
                held = before;
            }
        }
        return array;
    }

    private void item(JsonNode item, Place place) {
        if (item.has("hourly")) {
            harvest.atStation(text(item, "/latitude") + "," + text(item, "/longitude"));
            WeatherFormats.openMeteo(item, place, harvest);
        } else if (item.has("timestamp") && item.has("value")) {
            WaterFormats.pegelonline(item, place, harvest);
        } else {
            throw place.error("this list is neither Pegelonline's measurements nor Open-Meteo's forecasts");
        }
    }

    private void energyZero(JsonNode price, Place place) {
        harvest.inZone("NL");
        harvest.span(
                SeriesNames.DAY_AHEAD,
                Figures.time(text(price, "/start"), ZoneOffset.UTC, place),
                Figures.time(text(price, "/end"), ZoneOffset.UTC, place),
                Numbers.tidy(1000 * Figures.number(text(price, "/price/value"), place, "the price")),
                0,
                place);
    }

    private static void tennet(TennetPoints points, JsonNode point, Place place) {
        for (JsonNode part : point.has("thresholds") ? point.path("thresholds") : List.of(point)) {
            Map<String, String> texts = new HashMap<>();
            Stream.of(point, part)
                    .flatMap(node -> node.properties().stream())
                    .forEach(field -> texts.put(field.getKey(), field.getValue().asText("")));
            points.take(
                    TennetPoints.Fields.of(texts, place),
                    text(point, "/timeinterval_start"),
                    text(point, "/timeinterval_end"),
                    place);
        }
    }

    private Place place() {
        return source.atLine(Math.max(0, in.currentTokenLocation().getLineNr()));
    }
}
