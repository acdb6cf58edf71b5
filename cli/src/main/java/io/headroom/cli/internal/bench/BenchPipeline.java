package io.headroom.cli.internal.bench;

import static java.util.Objects.requireNonNull;

import io.headroom.cli.internal.stack.DataFolder;
import io.headroom.cli.internal.stack.EmbeddedBroker;
import io.headroom.cli.internal.stack.HostedPipeline;
import io.headroom.cli.internal.stack.Ports;
import io.headroom.cli.internal.stack.ShutdownStack;
import io.headroom.domain.internal.fleet.Fleet;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.FleetSource;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.engine.internal.clock.LiveClock;
import io.headroom.engine.internal.kafka.KafkaClients;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.kafka.KafkaRecords;
import io.headroom.engine.internal.kafka.TopicScan;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.jobs.internal.flink.EmbeddedFlinkJob;
import io.headroom.jobs.internal.flink.StreamJob;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.ForecastSource;
import io.headroom.schemas.Market;
import io.headroom.schemas.Prices;
import io.headroom.schemas.Topic;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.SimulatedPlant;
import io.headroom.simulator.internal.world.SyntheticWetWeek;
import io.headroom.worker.internal.streams.OptimizerWorker;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;

/**
 * The live pipeline on an embedded broker, with generated plants, prices and weather. The benchmark that uses it moves
 * the clock.
 */
final class BenchPipeline implements AutoCloseable {
    /** A policy that places no orders, so that the benchmarks need no simulated exchange. */
    static final MarketPolicy POLICY = new MarketPolicy(Strategy.ALL_MARKETS, false, false, false);

    private static final int KNOWN_QUARTERS = 3 * Quarters.PER_DAY;
    private static final Duration TIMEOUT = Duration.ofMinutes(10);

    final FleetIndex fleet;
    final Instant start = SyntheticWetWeek.START;
    final List<SimulatedPlant> plants;
    final KafkaConnection kafka;

    private final Scenario scenario;
    private final ShutdownStack stops = new ShutdownStack();
    private final KafkaProducer<byte[], byte[]> producer;

    private final EmbeddedFlinkJob job;
    private final OptimizerWorker worker;
    private final Map<Topic, AtomicLong> counts =
            Map.of(Topic.PLANS, new AtomicLong(), Topic.LADDERS, new AtomicLong());
    private final AtomicReference<Throwable> failure = new AtomicReference<>();
    private volatile boolean isClosed;
    private int forecasts;

    /** @param further extra stages for the worker to host beside its own */
    BenchPipeline(Fleet fleet, Stage... further) {
        this.fleet = new FleetIndex(fleet);
        long first = Quarters.of(start);
        scenario = Scenario.of(
                SyntheticWetWeek.generate(1, first, first + KNOWN_QUARTERS), first, first + KNOWN_QUARTERS, false);
        plants = SimulatedPlant.allOf(this.fleet, scenario);
        DataFolder folder = DataFolder.temporary();
        stops.push(folder::close);
        var broker = new EmbeddedBroker(folder.path(), Ports.findFree());
        stops.push(broker::close);
        kafka = broker.kafka();
        FleetSource fixed = FleetSource.fixed(this.fleet);
        worker = new OptimizerWorker(
                Stream.concat(OptimizerWorker.stages(fixed, POLICY, false).stream(), Arrays.stream(further))
                        .toList(),
                kafka,
                folder.path().resolve(HostedPipeline.WORKER_FOLDER),
                false,
                new SimpleMeterRegistry());
        stops.push(worker::close);
        job = new EmbeddedFlinkJob(
                StreamJob.stages(fixed, POLICY), kafka, folder.path().resolve(HostedPipeline.FLINK_FOLDER), false);
        stops.push(job::close);
        producer = KafkaClients.producer(kafka);
        stops.push(producer::close);
    }

    /** Publishes prices, a forecast and readings, and returns once every asset has its first plan and ladder. */
    void planFirstQuarter() {
        subscribe(
                counts.keySet(),
                raw -> counter(Topic.named(raw.topic()).orElseThrow()).incrementAndGet());
        await(() -> job.isRunning() && worker.isRunning());
        publish(new Prices(Market.DAY_AHEAD, start, start, valuesOf(SeriesNames.DAY_AHEAD)));
        publishForecast();
        advanceTo(start);
    }

    /** Publishes a reading of every plant at the given time, and ticks until every plant has a new ladder. */
    void advanceTo(Instant now) {
        long before = count(Topic.LADDERS);
        plants.forEach(plant -> publish(plant.measure(now)));
        producer.flush();
        // Wait for the readings to arrive: a tick that overtook them would raise alarms, and no triggers.
        LockSupport.parkNanos(Duration.ofMillis(1_000L + plants.size() / 2).toNanos());
        tickUntil(now, () -> count(Topic.LADDERS) >= before + plants.size());
    }

    /** Publishes a new inflow forecast, which makes the pipeline plan every asset again. */
    synchronized void publishForecast() {
        double factor = 1 + 0.01 * (++forecasts % 10);
        publish(new Forecast(
                SeriesNames.RUNOFF,
                ForecastSource.USER,
                start,
                start.plusMillis(forecasts),
                valuesOf(SeriesNames.RUNOFF).stream().map(mmH -> factor * mmH).toList(),
                List.of()));
        producer.flush();
    }

    synchronized void tick(Instant now) {
        LiveClock.ticks(now, fleet.poolIds()).forEach(this::publish);
    }

    /** Publishes ticks at the live clock's rate until the condition holds. */
    void tickUntil(Instant now, BooleanSupplier isDone) {
        var dueNanos = new AtomicLong(System.nanoTime());
        await(() -> {
            if (System.nanoTime() >= dueNanos.get()) {
                tick(now);
                dueNanos.addAndGet(LiveClock.PERIOD.toNanos());
            }
            return isDone.getAsBoolean();
        });
    }

    void publish(SpecificRecord record) {
        KafkaClients.send(producer, RawRecord.of(record));
    }

    /** How many records have been read so far from the plans topic or the ladders topic. */
    long count(Topic topic) {
        return counter(topic).get();
    }

    /** Passes each record of the topics to the reader, on a thread of its own, until the pipeline is closed. */
    void subscribe(Collection<Topic> topics, Consumer<RawRecord> reader) {
        KafkaConsumer<byte[], byte[]> consumer = KafkaClients.consumer(kafka, topics, TopicScan.CONNECT_TIMEOUT);
        stops.push(consumer::close);
        repeatInBackground(() -> consumer.poll(Duration.ofMillis(200))
                .forEach(record -> reader.accept(KafkaRecords.fromConsumer(record))));
    }

    /** Runs the work over and over, on a thread of its own, until the pipeline is closed. */
    void repeatInBackground(Runnable work) {
        CompletableFuture<?> done = CompletableFuture.runAsync(
                        () -> {
                            while (!isClosed) {
                                work.run();
                            }
                        },
                        task -> new Thread(task, "bench").start())
                .exceptionally(cause -> {
                    failure.set(cause);
                    return null;
                });
        stops.push(done::join);
    }

    /** Throws if the worker, the Flink job or a background thread has failed. */
    void throwIfFailed() {
        Optional.ofNullable(failure.get()).or(worker::failure).or(job::failure).ifPresent(cause -> {
            throw new IllegalStateException("the benchmark has failed: " + cause, cause);
        });
    }

    @Override
    public void close() {
        isClosed = true;
        stops.close();
    }

    private AtomicLong counter(Topic topic) {
        return requireNonNull(counts.get(topic));
    }

    private List<Double> valuesOf(String series) {
        return scenario.data().get(series).values(scenario.firstQuarter(), scenario.endQuarter());
    }

    private void await(BooleanSupplier isDone) {
        for (long untilNanos = System.nanoTime() + TIMEOUT.toNanos();
                !isDone.getAsBoolean();
                LockSupport.parkNanos(20_000_000)) {
            throwIfFailed();
            if (System.nanoTime() > untilNanos) {
                throw new IllegalStateException("the pipeline has not answered in " + TIMEOUT.toMinutes() + " minutes");
            }
        }
    }
}
