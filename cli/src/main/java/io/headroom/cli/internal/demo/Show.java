package io.headroom.cli.internal.demo;

import static java.util.Objects.requireNonNull;

import io.headroom.backtest.internal.run.Backtests;
import io.headroom.cli.internal.stack.Pipeline;
import io.headroom.desk.internal.Desk;
import io.headroom.desk.internal.web.DeskSettings;
import io.headroom.desk.internal.web.User;
import io.headroom.domain.internal.fleet.LiveRoster;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.engine.internal.bus.Bus;
import io.headroom.engine.internal.kafka.Brokers;
import io.headroom.engine.internal.kafka.KafkaBus;
import io.headroom.engine.internal.stage.Stage;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * The pipeline and the desk of a demo, and the bus to them. A demo that resumes runs on an in-memory bus first, and
 * starts them only when it has caught up.
 */
public final class Show implements Bus, AutoCloseable {
    private final Roster roster;
    private final Policy policy;
    private final Brokers brokers;
    private final Path folder;
    private final DeskSettings desk;
    private final String token = User.freshToken();
    private final PrintWriter words;
    private final Runnable whileWaiting;
    private final Deque<Runnable> stops = new ArrayDeque<>();
    private @Nullable Resumption resumption;
    private @Nullable Pipeline pipeline;
    private @Nullable Bus bus;

    public Show(
            Roster roster,
            Policy policy,
            Brokers brokers,
            Path folder,
            int deskPort,
            Duration staleAfter,
            PrintWriter words,
            Runnable whileWaiting) {
        this.roster = roster;
        this.policy = policy;
        this.brokers = brokers;
        this.folder = folder;
        desk = DeskSettings.onLoopback(
                deskPort, List.of(new User("demo operator", User.Role.OPERATOR, token)), staleAfter);
        this.words = words;
        this.whileWaiting = whileWaiting;
    }

    /**
     * Starts the services, or the catch-up if the topics hold an earlier run. Call {@link #close} even if this throws.
     */
    public void begin(Instant start) {
        resumption = Resumption.of(brokers, folder, Backtests.stages(roster, policy), start)
                .orElse(null);
        bus = resumption;
        if (resumption == null) {
            start(UnaryOperator.identity());
        } else {
            words.printf("The folder holds this demo up to %s; catching up.%n", resumption.lastTick());
        }
    }

    /**
     * Call this after each simulated instant. It starts the services once the catch-up is complete.
     *
     * @return whether the instant was part of the catch-up, and so needs neither commentary nor pacing
     */
    public boolean catchesUp(Instant now, Instant end) {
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
        while (!stops.isEmpty()) {
            stops.pop().run();
        }
    }

    private void start(UnaryOperator<Stage> seeding) {
        var running = new Pipeline(roster, policy, seeding, brokers, folder, whileWaiting);
        stops.push(running::close);
        pipeline = running;
        var open = new Desk(
                desk,
                LiveRoster.fixed(roster),
                policy,
                brokers,
                folder.resolve(desk.name()),
                running.registry(),
                running::parts);
        stops.push(open::close);
        KafkaBus topics = running.bus();
        stops.push(topics::close);
        bus = topics;
        words.printf(
                "The desk is at http://127.0.0.1:%d/#token=%s%nKafka is at %s. Times are local. Ctrl-C stops.%n",
                open.port(), token, brokers);
    }
}
