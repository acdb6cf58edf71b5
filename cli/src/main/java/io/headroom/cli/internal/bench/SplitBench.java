package io.headroom.cli.internal.bench;

import io.headroom.backtest.internal.run.InMemoryReplay;
import io.headroom.domain.internal.fleet.Fleet;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.FleetSource;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.schemas.Activation;
import io.headroom.schemas.BidMessage;
import io.headroom.schemas.Command;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Topic;
import io.headroom.schemas.internal.records.AfrrOffer;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.SyntheticWetWeek;
import io.headroom.worker.internal.streams.OptimizerWorker;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** Times the live dispatcher from a setpoint to its last command. Each sample starts from a pool that is on plan. */
public final class SplitBench {
    private static final int WARM_UP = 300;
    private static final int SAMPLES = 500;

    /**
     * The measurements. A miss is the gap between the sum of the commands and the setpoint, as a share of the setpoint.
     */
    public record Result(
            int assets,
            int samples,
            double bidKw,
            double medianMs,
            double p99Ms,
            double slowestMs,
            double worstMissShare) {}

    private SplitBench() {}

    /** Runs the benchmark on copies of the pattern's stations, in the first quarter-hour for which they hold a bid. */
    public static Result run(Fleet pattern, int assets) {
        var fleet = new FleetIndex(FleetCopies.of(pattern, assets));
        long first = Quarters.of(SyntheticWetWeek.START);
        Scenario scenario = Scenario.of(
                SyntheticWetWeek.generate(1, first, first + Quarters.PER_HOUR),
                first,
                first + Quarters.PER_HOUR,
                false);
        Instant now = Quarters.start(first + 3);
        List<SpecificRecord> known = new ArrayList<>();
        InMemoryReplay.run(
                fleet,
                Strategy.ALL_MARKETS,
                scenario,
                (time, records, plants) -> records.stream()
                        .filter(record ->
                                time.equals(now) && (record instanceof Ladder || record instanceof BidMessage))
                        .forEach(known::add));
        List<AfrrOffer> offers = known.stream()
                .filter(BidMessage.class::isInstance)
                .flatMap(message -> AfrrOffer.inQuarter((BidMessage) message, now).stream())
                .distinct()
                .toList();
        double bidKw = AfrrOffer.largerSideKw(offers);
        if (bidKw == 0) {
            throw new IllegalStateException("the pool bids nothing, so there is no setpoint to split");
        }
        Stage stage =
                OptimizerWorker.stages(FleetSource.fixed(fleet), scenario.policy(Strategy.ALL_MARKETS), false).stream()
                        .filter(each -> each.inputs().contains(Topic.ACTIVATIONS))
                        .findFirst()
                        .orElseThrow();
        String poolId = fleet.poolIds().get(0);
        var random = new Random(1);
        List<Double> timesMs = new ArrayList<>();
        double worstMiss = 0;
        for (int run = 0; run < WARM_UP + SAMPLES; run++) {
            Stage.Handler dispatcher = stage.open(poolId, KeyedState.inMemory());
            Stream.concat(known.stream(), Stream.of(new Tick(poolId, now, Phase.DISPATCH, 0L, true)))
                    .forEach(record -> dispatcher.process(record, sent -> {}));
            var setpoint = new Activation(poolId, now.plusMillis(1), bidKw * (0.1 + 0.9 * random.nextDouble()));
            List<SpecificRecord> sent = new ArrayList<>();
            timesMs.add(Timing.medianMs(1, () -> dispatcher.process(setpoint, sent::add)));
            double commandedKw = sent.stream()
                    .filter(Command.class::isInstance)
                    .mapToDouble(command -> ((Command) command).getAfrrKw())
                    .sum();
            worstMiss = Math.max(worstMiss, Math.abs(commandedKw / setpoint.getSetpointKw() - 1));
        }
        Latencies times = Latencies.of(timesMs.subList(WARM_UP, timesMs.size()));
        return new Result(
                assets,
                times.samples(),
                Math.abs(bidKw),
                times.medianMs(),
                times.p99Ms(),
                times.slowestMs(),
                worstMiss);
    }
}
