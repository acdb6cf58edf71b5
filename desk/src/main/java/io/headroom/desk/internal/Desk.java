package io.headroom.desk.internal;

import io.headroom.desk.internal.action.Actions;
import io.headroom.desk.internal.action.Journal;
import io.headroom.desk.internal.board.Board;
import io.headroom.desk.internal.board.Feed;
import io.headroom.desk.internal.web.DeskSettings;
import io.headroom.desk.internal.web.Server;
import io.headroom.domain.internal.fleet.LiveRoster;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.engine.internal.kafka.Brokers;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** The desk service. It shows the topics in a browser and over HTTP, and lets operators act on the fleet. */
public final class Desk implements AutoCloseable {
    private final Feed feed;
    private final Journal journal;
    private final Server server;

    /**
     * Starts to read the topics and to serve HTTP.
     *
     * @param registry holds the metrics of the other services in this process
     * @param parts tells, by name, whether each of those services is running
     */
    public Desk(
            DeskSettings settings,
            LiveRoster fleet,
            Policy policy,
            Brokers brokers,
            Path stateDir,
            PrometheusMeterRegistry registry,
            Supplier<Map<String, Boolean>> parts) {
        var board = new Board(fleet, InstantSource.system());
        feed = new Feed(board, settings.name(), brokers, stateDir);
        journal = new Journal(board, settings.name(), brokers);
        try {
            server = new Server(settings, board, policy, new Actions(board, journal), registry, () -> {
                Map<String, Boolean> running = new HashMap<>(parts.get());
                running.put("desk", feed.isRunning());
                return running;
            });
        } catch (RuntimeException e) {
            feed.close();
            throw e;
        }
    }

    /** Returns every metric of the process in the text format of Prometheus. */
    public String metrics() {
        return server.metrics();
    }

    public int port() {
        return server.port();
    }

    public boolean isRunning() {
        return feed.isRunning();
    }

    @Override
    public void close() {
        server.close();
        journal.close();
        feed.close();
    }
}
