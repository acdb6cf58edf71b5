package io.headroom.desk.internal;

import io.headroom.desk.internal.action.ActionWriter;
import io.headroom.desk.internal.action.OperatorActions;
import io.headroom.desk.internal.readmodel.DeskReadModel;
import io.headroom.desk.internal.readmodel.ReadModelUpdater;
import io.headroom.desk.internal.web.DeskServer;
import io.headroom.desk.internal.web.DeskSettings;
import io.headroom.domain.internal.fleet.FleetSource;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** The desk service. It shows the topics in a browser and over HTTP, and lets operators act on the fleet. */
public final class Desk implements AutoCloseable {
    private final ReadModelUpdater updater;
    private final ActionWriter actionWriter;
    private final DeskServer server;

    /**
     * Starts to read the topics and to serve HTTP.
     *
     * @param registry holds the metrics of the other services in this process
     * @param isRunningByService tells, by name, whether each of those services is running
     */
    public Desk(
            DeskSettings settings,
            FleetSource fleet,
            MarketPolicy marketPolicy,
            KafkaConnection kafka,
            Path stateDir,
            PrometheusMeterRegistry registry,
            Supplier<Map<String, Boolean>> isRunningByService) {
        var readModel = new DeskReadModel(fleet, InstantSource.system());
        updater = new ReadModelUpdater(readModel, settings.name(), kafka, stateDir);
        actionWriter = new ActionWriter(readModel, settings.name(), kafka);
        try {
            server = new DeskServer(
                    settings, readModel, marketPolicy, new OperatorActions(readModel, actionWriter), registry, () -> {
                        Map<String, Boolean> running = new HashMap<>(isRunningByService.get());
                        running.put("desk", updater.isRunning());
                        return running;
                    });
        } catch (RuntimeException e) {
            updater.close();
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
        return updater.isRunning();
    }

    @Override
    public void close() {
        server.close();
        actionWriter.close();
        updater.close();
    }
}
