package io.headroom.cli.internal.demo;

import static java.util.Objects.requireNonNull;

import io.headroom.backtest.internal.run.InMemoryReplay;
import io.headroom.cli.internal.stack.HostedPipeline;
import io.headroom.cli.internal.stack.ShutdownStack;
import io.headroom.desk.internal.Desk;
import io.headroom.desk.internal.web.DeskSettings;
import io.headroom.desk.internal.web.DeskUser;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.FleetSource;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.engine.internal.bus.Bus;
import io.headroom.engine.internal.kafka.KafkaBus;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.stage.Stage;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * The pipeline and the desk of a demo, and the bus to them. A demo that resumes runs on an in-memory bus first, and
 * starts them only when it has caught up.
 */
public final class DemoServices implements Bus, AutoCloseable {
    private final FleetIndex fleet;
    private final MarketPolicy policy;
    private final KafkaConnection kafka;
    private final Path folder;
    private final DeskSettings desk;
    private final String token = DeskUser.generateToken();
    private final PrintWriter out;
    private final Runnable whileWaiting;
    private final ShutdownStack stops = new ShutdownStack();
    private @Nullable DemoResumption resumption;
    private @Nullable HostedPipeline pipeline;
    private @Nullable Bus bus;

    public DemoServices(
            FleetIndex fleet,
            MarketPolicy policy,
            KafkaConnection kafka,
            Path folder,
            int deskPort,
            Duration staleAfter,
            PrintWriter out,
            Runnable whileWaiting) {
        this.fleet = fleet;
        this.policy = policy;
        this.kafka = kafka;
        this.folder = folder;
        desk = DeskSettings.onLoopback(
                deskPort, List.of(new DeskUser("demo operator", DeskUser.Role.OPERATOR, token)), staleAfter);
        this.out = out;
        this.whileWaiting = whileWaiting;
    }

    /**
     * Starts the services, or the catch-up if the topics hold an earlier run. Call {@link #close} even if this throws.
     *
     * @param mayHoldEarlierRun false for a new data folder, whose topics need not be searched
     */
    public void startOrResume(Instant start, boolean mayHoldEarlierRun) {
        resumption = mayHoldEarlierRun
                ? DemoResumption.find(kafka, folder, InMemoryReplay.stages(fleet, policy), start)
                        .orElse(null)
                : null;
        bus = resumption;
        if (resumption == null) {
            start(UnaryOperator.identity());
        } else {
            out.printf("The data folder holds this demo up to %s; catching up.%n", resumption.lastTick());
        }
    }

    /**
     * Call this after each simulated instant. It starts the services once the catch-up is complete.
     *
     * @return whether the instant was part of the catch-up, and so needs neither commentary nor pacing
     */
    public boolean advanceCatchUp(Instant now, Instant end) {
        if (resumption == null) {
            return false;
        }
        whileWaiting.run();
        if (now.isAfter(resumption.lastTick()) || now.equals(end)) {
            UnaryOperator<Stage> seeding = resumption.finish();
            if (now.isBefore(end)) {
                start(seeding);
            }
            resumption = null;
        }
        return true;
    }

    public long completedCheckpoints() {
        return pipeline == null ? 0 : pipeline.completedCheckpoints();
    }

    @Override
    public List<SpecificRecord> exchange(List<? extends SpecificRecord> records) {
        return requireNonNull(bus).exchange(records);
    }

    @Override
    public List<SpecificRecord> drain() {
        return requireNonNull(bus).drain();
    }

    @Override
    public void close() {
        stops.close();
    }

    private void start(UnaryOperator<Stage> seeding) {
        var running = new HostedPipeline(fleet, policy, seeding, kafka, folder, whileWaiting);
        stops.push(running::close);
        pipeline = running;
        var webDesk = new Desk(
                desk,
                FleetSource.fixed(fleet),
                policy,
                kafka,
                folder.resolve(desk.name()),
                running.registry(),
                running::isRunningByHost);
        stops.push(webDesk::close);
        KafkaBus topics = running.openBus();
        stops.push(topics::close);
        bus = topics;
        out.printf(
                "The desk is at http://127.0.0.1:%d/#token=%s%nKafka is at %s. Times are local. Press Ctrl-C to stop.%n",
                webDesk.port(), token, kafka);
    }
}
