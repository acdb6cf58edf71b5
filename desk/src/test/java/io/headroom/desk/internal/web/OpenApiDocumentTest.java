package io.headroom.desk.internal.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.headroom.desk.testing.DeskFixture;
import io.headroom.desk.testing.TestDeskServer;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Compares the OpenAPI document with the one that the release served, which clients may have generated code from. */
class OpenApiDocumentTest {
    @Test
    void everyReleasedRouteSchemaAndKeyKeepsItsTypeAndNullness() throws IOException {
        try (var server = new TestDeskServer(DeskFixture.smallPool(), true)) {
            assertThat(contractOf(server.get("/api/openapi.json").json()))
                    .containsAllEntriesOf(contractOf(releasedDocument()));
        }
    }

    static JsonNode releasedDocument() throws IOException {
        try (InputStream in = OpenApiDocumentTest.class.getResourceAsStream("/released-openapi.json")) {
            return new ObjectMapper().readTree(in);
        }
    }

    /** Maps each parameter, body, response and key to its type, and leaves out the texts for people. */
    private static Map<String, String> contractOf(JsonNode document) {
        Map<String, String> contract = new TreeMap<>();
        for (var path : document.get("paths").properties()) {
            for (var method : path.getValue().properties()) {
                String route = method.getKey() + " " + path.getKey();
                JsonNode operation = method.getValue();
                for (JsonNode parameter : operation.path("parameters")) {
                    contract.put(
                            route + " " + parameter.get("in") + " " + parameter.get("name"),
                            typeOf(parameter.get("schema")));
                }
                addContent(contract, route + " request", operation.path("requestBody"));
                operation
                        .get("responses")
                        .properties()
                        .forEach(
                                response -> addContent(contract, route + " " + response.getKey(), response.getValue()));
            }
        }
        for (var schema : document.at("/components/schemas").properties()) {
            List<String> required = schema.getValue()
                    .path("required")
                    .valueStream()
                    .map(JsonNode::asText)
                    .toList();
            for (var key : schema.getValue().get("properties").properties()) {
                contract.put(
                        schema.getKey() + "." + key.getKey(),
                        (required.contains(key.getKey()) ? "required " : "optional ") + typeOf(key.getValue()));
            }
        }
        return contract;
    }

    private static void addContent(Map<String, String> contract, String name, JsonNode message) {
        message.path("content")
                .properties()
                .forEach(content -> contract.put(
                        name + " " + content.getKey(), typeOf(content.getValue().get("schema"))));
    }

    /** Describes a schema in one form, whether it lists its alternatives in {@code type}, {@code oneOf} or {@code anyOf}. */
    private static String typeOf(JsonNode schema) {
        Set<String> alternatives = new TreeSet<>();
        schema.path("oneOf").forEach(alternative -> alternatives.add(typeOf(alternative)));
        schema.path("anyOf").forEach(alternative -> alternatives.add(typeOf(alternative)));
        if (schema.has("$ref")) {
            alternatives.add(schema.get("$ref").asText());
        }
        if (schema.has("type")) {
            JsonNode elements = schema.has("items") ? schema.get("items") : schema.get("additionalProperties");
            String details = " " + schema.path("format") + schema.path("enum")
                    + (elements == null ? "" : "of (" + typeOf(elements) + ")");
            JsonNode types = schema.get("type");
            (types.isArray() ? types.valueStream() : Stream.of(types))
                    .map(JsonNode::asText)
                    .forEach(type -> alternatives.add(type.equals("null") ? type : (type + details).strip()));
        }
        return String.join(" or ", alternatives);
    }
}
