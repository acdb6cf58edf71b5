package io.headroom.cli.internal.live;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.headroom.cli.internal.stack.Ports;
import io.headroom.desk.internal.web.DeskServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/**
 * Serves {@code /health} and {@code /metrics} for probes and Prometheus, in a process of any role. It is read-only, and
 * needs no token.
 */
final class MonitoringServer implements AutoCloseable {
    private final HttpServer server;

    MonitoringServer(InetSocketAddress address, Supplier<Map<String, Boolean>> parts, Supplier<String> metrics) {
        Ports.requireFree("monitor", address.getAddress(), address.getPort());
        try {
            server = HttpServer.create(address, 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.createContext("/health", exchange -> {
            DeskServer.Health health = DeskServer.Health.of(parts.get());
            respond(exchange, health.httpStatus(), "application/json", new ObjectMapper().writeValueAsString(health));
        });
        server.createContext(
                "/metrics", exchange -> respond(exchange, 200, DeskServer.METRICS_CONTENT_TYPE, metrics.get()));
        server.setExecutor(Executors.newCachedThreadPool());
        server.start();
    }

    int port() {
        return server.getAddress().getPort();
    }

    @Override
    public void close() {
        server.stop(0);
        ((ExecutorService) server.getExecutor()).shutdownNow();
    }

    private static void respond(HttpExchange exchange, int status, String type, String text) throws IOException {
        try (exchange) {
            byte[] body = text.getBytes(StandardCharsets.UTF_8);
            exchange.getResponseHeaders().set("Content-Type", type);
            exchange.sendResponseHeaders(status, body.length);
            exchange.getResponseBody().write(body);
        }
    }
}
