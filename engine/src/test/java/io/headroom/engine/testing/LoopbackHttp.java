package io.headroom.engine.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;

/** Sends a request to a server on the loopback address, and holds its response. */
public record LoopbackHttp(int status, String body) {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    /** @param headers the name of a header, then its value, and so on */
    public static LoopbackHttp get(int port, String path, String... headers) {
        return send(request(port, path, headers).build());
    }

    /** Single quotes in the body are sent as double quotes, which keeps JSON readable in a Java string. */
    public static LoopbackHttp post(int port, String path, String body, String... headers) {
        return send(request(port, path, headers)
                .POST(HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')))
                .build());
    }

    /** Whether {@code /health} answers 200. False while nothing listens on the port. */
    public static boolean isHealthy(int port) {
        try {
            return get(port, "/health").status == 200;
        } catch (UncheckedIOException notYet) {
            return false;
        }
    }

    public static String[] bearer(String token) {
        return new String[] {"Authorization", "Bearer " + token};
    }

    public JsonNode json() {
        try {
            return new ObjectMapper().readTree(body);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static HttpRequest.Builder request(int port, String path, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path));
        return headers.length == 0 ? request : request.headers(headers);
    }

    private static LoopbackHttp send(HttpRequest request) {
        try {
            HttpResponse<String> response = CLIENT.send(request, HttpResponse.BodyHandlers.ofString());
            return new LoopbackHttp(response.statusCode(), response.body());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
