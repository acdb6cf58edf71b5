package io.headroom.desk.internal.web;

import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One operation of the API. The server and the OpenAPI document are both built from the routes.
 *
 * @param queryParameters the description of each query parameter, by name
 * @param requestType the type of the request's body; null for a read
 * @param responseType the type of the response, or for CSV the type of one row
 */
record ApiRoute(
        HandlerType method,
        String path,
        String summary,
        Map<String, String> queryParameters,
        @Nullable Class<? extends Record> requestType,
        Class<? extends Record> responseType,
        Function<Context, Object> handler) {

    boolean isCsv() {
        return path.endsWith(".csv");
    }
}
