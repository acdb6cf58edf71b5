package io.headroom.cli.internal.bench;

import io.headroom.domain.internal.fleet.Fleet;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.clock.LiveClock;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.schemas.Activation;
import io.headroom.schemas.BidMessage;
import io.headroom.schemas.Command;
import io.headroom.schemas.Topic;
import io.headroom.schemas.internal.records.AfrrOffer;
import io.headroom.simulator.internal.world.SimulatedPlant;
import io.headroom.worker.internal.dispatch.DispatchStage;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;

/**
 * Times each setpoint from when it was due to be sent until the pool's last command can be read.
 *
 * <p>To separate transport from decision time, a second setpoint is sent halfway between each two. It goes through the
 * same broker and worker to a {@link PassThroughStage}, so both kinds are measured under the same load.
 */
public final class ReactionBench {
    private static final long PERIOD_NANOS = Duration.ofMillis(100).toNanos();

    /** Each setpoint advances simulated time by one TSO cycle, so that the pumps' minimum run times elapse. */
    private static final Duration CYCLE = Duration.ofSeconds(4);

    private static final int WARM_UP = 300;
    private static final int SWEEP_SETPOINTS = 75;
    private static final int READINGS_AT_ONCE = 10;

    /**
     * The benchmark's measurements.
     *
     * @param ratio the p99 of the reaction, divided by the p99 of the pass-through
     * @param replans how many times the whole fleet was planned again during the measurement
     * @param unloaded the latencies of the pass-through before the readings and the planning began
     */
    public record Result(
            int assets,
            double ratio,
            Latencies reaction,
            Latencies passThrough,
            Latencies unloaded,
            double commandsPerSetpoint,
            double readingsPerS,
            double replans) {}

    private record Arrival(long nanos, RawRecord raw) {}

    private final BenchPipeline pipeline;
    private final String poolId;
    private final Queue<Arrival> arrivals = new ConcurrentLinkedQueue<>();
    private final Map<LocalDate, BidMessage> bids = new ConcurrentHashMap<>();
    private final AtomicLong readings = new AtomicLong();
    private volatile Instant now;

    private ReactionBench(BenchPipeline pipeline) {
        this.pipeline = pipeline;
        poolId = pipeline.fleet.poolIds().get(0);
        now = pipeline.start;
    }

    /** Runs the benchmark on one pool of copies of the pattern fleet's assets. */
    public static Result run(Fleet pattern, int assets, int samples) {
        try (var pipeline =
                new BenchPipeline(FleetCopies.of(pattern, assets), new PassThroughStage(DispatchStage.INPUTS))) {
            return new ReactionBench(pipeline).run(samples);
        }
    }

    private Result run(int samples) {
        runUntilFirstBid();
        sendPassThroughOnly(WARM_UP);
        Map<Instant, Long> unloaded = sendPassThroughOnly(samples);
        startLoad();
        sendSetpoints(WARM_UP, new HashMap<>(), new HashMap<>());
        Map<Instant, Long> poolDueNanos = new HashMap<>();
        Map<Instant, Long> passThroughDueNanos = new HashMap<>();
        long plans = pipeline.count(Topic.PLANS);
        long read = readings.get();
        long startNanos = System.nanoTime();
        sendSetpoints(samples, poolDueNanos, passThroughDueNanos);
        double readingsPerS = (readings.get() - read) * 1e9 / (System.nanoTime() - startNanos);
        double replans = (double) (pipeline.count(Topic.PLANS) - plans) / pipeline.plants.size();
        LockSupport.parkNanos(Duration.ofSeconds(5).toNanos());
        pipeline.throwIfFailed();
        var responseLog = new ResponseLog();
        arrivals.forEach(arrival -> responseLog.add(arrival.raw.decode(), arrival.nanos));
        Latencies reaction = responseLog.poolLatencies(poolDueNanos);
        Latencies passThrough = responseLog.passThroughLatencies(passThroughDueNanos);
        return new Result(
                pipeline.plants.size(),
                reaction.p99Ms() / passThrough.p99Ms(),
                reaction,
                passThrough,
                responseLog.passThroughLatencies(unloaded),
                responseLog.meanCommands(poolDueNanos.keySet()),
                readingsPerS,
                replans);
    }

    /** Starts the pipeline, and simulates the three quarter-hours that pass before the pool's first bid is in force. */
    private void runUntilFirstBid() {
        Map<String, SimulatedPlant> plants = pipeline.plants.stream()
                .collect(Collectors.toMap(plant -> plant.asset().id(), plant -> plant));
        pipeline.subscribe(
                List.of(Topic.COMMANDS, Topic.BASELINES), raw -> arrivals.add(new Arrival(System.nanoTime(), raw)));
        pipeline.subscribe(List.of(Topic.COMMANDS, Topic.BIDS), raw -> {
            SpecificRecord record = raw.decode();
            if (record instanceof BidMessage message) {
                bids.put(message.getDay(), message);
            } else if (record instanceof Command command && plants.containsKey(command.getAssetId())) {
                plants.get(command.getAssetId()).applyCommand(command, now);
            }
        });
        pipeline.planFirstQuarter();
        for (int quarter = 1; quarter <= 3; quarter++) {
            LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
            pipeline.tick(now);
            LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
            now = now.plusSeconds(Quarters.SECONDS);
            pipeline.advanceTo(now);
        }
        pipeline.tick(now);
    }

    /**
     * Starts the background load: a reading of each plant every second, the clock's ticks, and a new forecast as soon
     * as the fleet has been planned on the previous one.
     */
    private void startLoad() {
        long startNanos = System.nanoTime();
        int assets = pipeline.plants.size();
        pipeline.repeatInBackground(() -> {
            Timing.sleepUntil(startNanos + readings.get() * 1_000_000_000L / assets);
            for (int i = 0; i < READINGS_AT_ONCE; i++) {
                pipeline.publish(pipeline.plants
                        .get((int) (readings.getAndIncrement() % assets))
                        .measure(now));
            }
        });
        var waveEnd = new AtomicLong();
        var tickNanos = new AtomicLong();
        pipeline.repeatInBackground(() -> {
            // The next forecast goes out when 90% of the fleet is planned, so that the planner is never idle.
            boolean isPlanned = pipeline.count(Topic.PLANS) >= waveEnd.get() - assets / 10;
            if (isPlanned) {
                waveEnd.set(Math.max(waveEnd.get(), pipeline.count(Topic.PLANS) - assets / 10) + assets);
                pipeline.publishForecast();
            }
            LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
            if (isPlanned || System.nanoTime() - tickNanos.get() > LiveClock.PERIOD.toNanos()) {
                tickNanos.set(System.nanoTime());
                pipeline.tick(now.plusMillis(1));
            }
        });
    }

    /**
     * Sends setpoints to the pool and to the pass-through in turn, until the pool has had {@code count} that are not
     * zero. The two maps receive the time at which each setpoint was due, keyed by the setpoint's timestamp.
     */
    private void sendSetpoints(int count, Map<Instant, Long> poolDueNanos, Map<Instant, Long> passThroughDueNanos) {
        long dueNanos = System.nanoTime();
        for (int i = 0; poolDueNanos.size() < count; i++, dueNanos += PERIOD_NANOS) {
            if (i > 3 * count) {
                throw new IllegalStateException(
                        "the pool has a bid in too few quarter-hours to be sent enough setpoints");
            }
            Timing.sleepUntil(dueNanos);
            Instant time = now.plus(CYCLE);
            double kw = setpointKw(time);
            pipeline.publish(new Activation(poolId, time, kw));
            now = time;
            Timing.sleepUntil(dueNanos + PERIOD_NANOS / 2);
            pipeline.publish(new Activation(PassThroughStage.POOL, time, kw));
            if (kw != 0) {
                poolDueNanos.put(time, dueNanos);
                passThroughDueNanos.put(time, dueNanos + PERIOD_NANOS / 2);
            }
        }
    }

    private Map<Instant, Long> sendPassThroughOnly(int count) {
        Map<Instant, Long> due = new HashMap<>();
        long startNanos = System.nanoTime();
        for (int i = 0; i < count; i++) {
            long dueNanos = startNanos + i * PERIOD_NANOS / 10;
            Instant time = Instant.ofEpochMilli(dueNanos / 1_000_000);
            due.put(time, dueNanos);
            Timing.sleepUntil(dueNanos);
            pipeline.publish(new Activation(PassThroughStage.POOL, time, 0.0));
        }
        return due;
    }

    /** A setpoint that moves back and forth between 10% and 100% of the larger bid, or zero if the pool has no bid. */
    private double setpointKw(Instant time) {
        BidMessage message = bids.get(pipeline.fleet.market().dayOf(time));
        List<AfrrOffer> offers =
                message == null ? List.of() : AfrrOffer.inQuarter(message, Quarters.start(Quarters.of(time)));

        double phase = (double) (time.getEpochSecond() / CYCLE.toSeconds() % (2 * SWEEP_SETPOINTS)) / SWEEP_SETPOINTS;
        return AfrrOffer.largerSideKw(offers) * (1 - 0.9 * Math.abs(phase - 1));
    }
}
