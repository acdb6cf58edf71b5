package io.headroom.desk.internal;

import io.javalin.Javalin;
import io.javalin.http.HttpStatus;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/** Serves {@code /health} on loopback: 200 while every part runs, else 503, with each part's state. */
public final class Desk implements AutoCloseable {
    private final Javalin server;

    /** @param parts whether each part of the pipeline runs, by name */
    public Desk(int port, Supplier<Map<String, Boolean>> parts) {
        server = Javalin.create(config -> {
                    config.startup.showJavalinBanner = false;
                    config.routes.get("/health", context -> {
                        Map<String, Boolean> running = new TreeMap<>(parts.get());
                        boolean isUp = !running.containsValue(false);
                        context.status(isUp ? HttpStatus.OK : HttpStatus.SERVICE_UNAVAILABLE)
                                .json(Map.of("status", isUp ? "up" : "down", "running", running));
                    });
                })
                .start("127.0.0.1", port);
    }

    public int port() {
        return server.port();
    }

    @Override
    public void close() {
        server.stop();
    }
}
