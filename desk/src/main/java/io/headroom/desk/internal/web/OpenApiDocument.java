package io.headroom.desk.internal.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.victools.jsonschema.generator.SchemaBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Generates the OpenAPI 3.1 document from the routes and their records, so that it cannot drift from them. */
final class OpenApiDocument {
    private static final String JSON = "application/json";
    private static final Map<String, String> STRING = Map.of("type", "string");
    private static final Map<String, String> INTEGER = Map.of("type", "integer");
    private static final Pattern PATH_PARAMETER = Pattern.compile("\\{(\\w+)}");

    private final SchemaBuilder schemas = ApiSchemas.newBuilder();
    private final Map<String, Object> paths = new TreeMap<>();

    private OpenApiDocument() {}

    static String of(List<ApiRoute> routes) {
        var api = new OpenApiDocument();
        routes.forEach(api::addRoute);
        api.addPlainRead(
                "/api/events",
                "Server-sent events named status, at most five a second and at least one in two seconds. Fetch a view when the version changes.",
                "text/event-stream",
                STRING);
        api.addPlainRead("/api/openapi.json", "This OpenAPI document.", JSON, Map.of("type", "object"));
        api.addPlainRead(
                "/health",
                "200 while every service of the process is running, and 503 otherwise. This route needs no token.",
                JSON,
                api.schema(DeskServer.Health.class));
        api.addPlainRead("/metrics", "The metrics of the process, for Prometheus.", "text/plain", STRING);
        return DeskJson.write(new TreeMap<>(Map.of(
                "openapi", "3.1.0",
                "info",
                        Map.of(
                                "title",
                                "Headroom desk",
                                "version",
                                "1",
                                "description",
                                "Instants are UTC, and names end in their unit. Upward power (using less), a surplus and cash received are positive."
                                        + " A figure that is not known is null, never zero. Reads need no token on loopback; every POST needs an operator's token."),
                "paths", api.paths,
                "security", List.of(Map.of("token", List.of())),
                "components",
                        Map.of(
                                "schemas",
                                api.schemas.collectDefinitions("components/schemas"),
                                "securitySchemes",
                                Map.of("token", Map.of("type", "http", "scheme", "bearer"))))));
    }

    private void addRoute(ApiRoute route) {
        List<Object> parameters = new ArrayList<>();
        PATH_PARAMETER
                .matcher(route.path())
                .results()
                .forEach(name -> parameters.add(
                        Map.of("name", name.group(1), "in", "path", "required", true, "schema", STRING)));
        new TreeMap<>(route.queryParameters())
                .forEach((name, description) -> parameters.add(Map.of(
                        "name",
                        name,
                        "in",
                        "query",
                        "description",
                        description,
                        "schema",
                        name.equals("limit") || name.equals("offset") ? INTEGER : STRING)));
        Map<String, Object> operation = route.isCsv()
                ? operation(route.summary(), "text/csv", STRING)
                : operation(route.summary(), JSON, schema(route.responseType()));
        operation.put("parameters", parameters);
        if (route.requestType() != null) {
            operation.put("requestBody", Map.of("content", content(JSON, schema(route.requestType()))));
        }
        paths.put(route.path(), Map.of(route.method().name().toLowerCase(Locale.ROOT), operation));
    }

    private void addPlainRead(String path, String summary, String mediaType, Object schema) {
        paths.put(path, Map.of("get", operation(summary, mediaType, schema)));
    }

    private Map<String, Object> operation(String summary, String mediaType, Object schema) {
        return new TreeMap<>(Map.of(
                "summary",
                summary,
                "responses",
                Map.of(
                        "200", Map.of("description", "Done.", "content", content(mediaType, schema)),
                        "4XX",
                                Map.of(
                                        "description",
                                        "Refused, with the field that is at fault.",
                                        "content",
                                        content(JSON, schema(DeskServer.ErrorResponse.class))))));
    }

    private static Map<String, Object> content(String mediaType, Object schema) {
        return Map.of(mediaType, Map.of("schema", schema));
    }

    /** Returns the schema of a type. The node is filled in when the definitions are collected. */
    private JsonNode schema(Class<?> type) {
        return schemas.createSchemaReference(type);
    }
}
