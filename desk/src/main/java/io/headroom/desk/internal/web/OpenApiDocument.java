package io.headroom.desk.internal.web;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Generates the OpenAPI 3.1 document from the routes and their records, so that it cannot drift from them. */
final class OpenApiDocument {
    private static final String JSON = "application/json";
    private static final Pattern PATH_PARAMETER = Pattern.compile("\\{(\\w+)}");
    private static final Map<Class<?>, String> SCALARS = Map.of(
            String.class,
            "string",
            int.class,
            "integer",
            Integer.class,
            "integer",
            long.class,
            "integer",
            Long.class,
            "integer",
            boolean.class,
            "boolean",
            Boolean.class,
            "boolean",
            Double.class,
            "number",
            BigDecimal.class,
            "number");

    private final Map<String, Object> schemas = new TreeMap<>();
    private final Map<String, Object> paths = new TreeMap<>();

    private OpenApiDocument() {}

    static String of(List<ApiRoute> routes) {
        var api = new OpenApiDocument();
        routes.forEach(api::addRoute);
        api.addPlainRead(
                "/api/events",
                "Server-sent events named status, at most five a second and at least one in two seconds. Fetch a view when the version changes.",
                "text/event-stream",
                Map.of("type", "string"));
        api.addPlainRead("/api/openapi.json", "This description.", JSON, Map.of("type", "object"));
        api.addPlainRead(
                "/health",
                "200 while every part runs, else 503. It never needs a token.",
                JSON,
                api.schema(DeskServer.Health.class));
        api.addPlainRead("/metrics", "For Prometheus.", "text/plain", Map.of("type", "string"));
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
                                        + " A figure that is not known is null, never zero. Reads need no token on loopback; every POST needs an operator's."),
                "paths", api.paths,
                "security", List.of(Map.of("token", List.of())),
                "components",
                        Map.of(
                                "schemas",
                                api.schemas,
                                "securitySchemes",
                                Map.of("token", Map.of("type", "http", "scheme", "bearer"))))));
    }

    private void addRoute(ApiRoute apiRoute) {
        List<Object> parameters = new ArrayList<>();
        PATH_PARAMETER
                .matcher(apiRoute.path())
                .results()
                .forEach(name -> parameters.add(
                        Map.of("name", name.group(1), "in", "path", "required", true, "schema", schema(String.class))));
        new TreeMap<>(apiRoute.queryParameters())
                .forEach((name, meaning) -> parameters.add(Map.of(
                        "name",
                        name,
                        "in",
                        "query",
                        "description",
                        meaning,
                        "schema",
                        schema(name.equals("limit") || name.equals("offset") ? int.class : String.class))));
        Map<String, Object> operation = apiRoute.isCsv()
                ? operation(apiRoute.summary(), "text/csv", schema(String.class))
                : operation(apiRoute.summary(), JSON, schema(apiRoute.responseType()));
        operation.put("parameters", parameters);
        if (apiRoute.requestType() != null) {
            operation.put("requestBody", Map.of("content", content(JSON, schema(apiRoute.requestType()))));
        }
        paths.put(apiRoute.path(), Map.of(apiRoute.method().name().toLowerCase(Locale.ROOT), operation));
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
                                        content(JSON, schema(DeskServer.Problem.class))))));
    }

    private static Map<String, Object> content(String mediaType, Object schema) {
        return Map.of(mediaType, Map.of("schema", schema));
    }

    private Map<String, Object> schema(Type type) {
        if (type instanceof ParameterizedType generic) {
            Type[] arguments = generic.getActualTypeArguments();
            return generic.getRawType() == List.class
                    ? Map.of("type", "array", "items", schema(arguments[0]))
                    : Map.of("type", "object", "additionalProperties", schema(arguments[1]));
        }
        var plain = (Class<?>) type;
        if (plain.isRecord()) {
            schemas.put(plain.getSimpleName(), object(plain));
            return Map.of("$ref", "#/components/schemas/" + plain.getSimpleName());
        } else if (plain.isEnum()) {
            return Map.of("type", "string", "enum", DeskJson.enumNames(plain));
        } else if (plain == Instant.class || plain == LocalDate.class) {
            return Map.of("type", "string", "format", plain == Instant.class ? "date-time" : "date");
        }
        return Map.of(
                "type",
                plain == double.class
                        ? List.of("number", "null")
                        : requireNonNull(SCALARS.get(plain), plain.getName()));
    }

    private Map<String, Object> object(Class<?> type) {
        Map<String, Object> properties = new LinkedHashMap<>();
        List<String> required = new ArrayList<>();
        for (RecordComponent component : type.getRecordComponents()) {
            String name = DeskJson.NAMES.translate(component.getName());
            Map<String, Object> schema = schema(component.getGenericType());
            properties.put(
                    name,
                    DeskJson.isNullable(component) ? Map.of("oneOf", List.of(schema, Map.of("type", "null"))) : schema);
            if (!DeskJson.isNullable(component)) {
                required.add(name);
            }
        }
        return Map.of("type", "object", "properties", properties, "required", required);
    }
}
