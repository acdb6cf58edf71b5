package io.headroom.desk.internal.view;

import com.fasterxml.jackson.annotation.JsonTypeName;
import io.headroom.desk.internal.readmodel.DeskReadModel;
import io.headroom.desk.internal.readmodel.ViewTable;
import io.headroom.domain.internal.fleet.Pool;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.AssetMode;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.Delivery;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.Rung;
import io.headroom.schemas.internal.records.AfrrOffer;
import java.time.Instant;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The aFRR bids and activation of one pool. Upward power (using less) is positive.
 *
 * @param steered how many members have a command in force
 * @param deliveredKw the last measured delivery of the running activation
 * @param delivering how many members have a share of the setpoint; {@code shares} lists the largest
 * @param recent the setpoints and deliveries of the last hour
 */
public record PoolView(
        String id,
        int members,
        int steered,
        double setpointKw,
        double baselineKw,
        double bidEurMwh,
        double deliveredKw,
        @Nullable Instant deliveredAt,
        List<QuarterFlexibility> flex,
        int delivering,
        List<Share> shares,
        List<ActivationSample> recent) {

    private static final int MAX_SHARES = 100;

    /**
     * The pool's flexibility in one quarter-hour, beside its bids. The flexibility is the power that the members could
     * shift within the bids' ramp time and hold for the whole quarter-hour, before any reserve is deducted.
     */
    @JsonTypeName("Flex")
    public record QuarterFlexibility(
            Instant start,
            boolean closed,
            double plannedKw,
            double upKw,
            double downKw,
            double bidUpKw,
            double bidDownKw,
            double upEurMwh,
            double downEurMwh) {}

    /** One member's part of the setpoint. */
    public record Share(String id, String name, double shareKw, double commandedKw, double measuredKw) {}

    /** The setpoint and the measured delivery at one time. The setpoint holds until the next sample. */
    @JsonTypeName("Moment")
    public record ActivationSample(Instant time, double setpointKw, double deliveredKw) {}

    public static PoolView of(DeskReadModel readModel, Pool pool) {
        Instant now = readModel.now();
        List<AssetSnapshot> members = readModel.fleet().membersOf(pool.id()).stream()
                .map(asset -> new AssetSnapshot(readModel, asset, now))
                .toList();
        // The dispatcher sends a baseline at least every quarter-hour, so an older one no longer applies.
        Optional<Baseline> baseline = readModel
                .find(ViewTable.BASELINES, pool.id(), Baseline.class)
                .filter(last -> Quarters.of(last.getTime()) >= Quarters.of(now) - 1);
        double setpointKw = baseline.map(Baseline::getSetpointKw).orElse(Double.NaN);
        List<ActivationSample> recent = recent(readModel, pool.id(), now);
        Optional<ActivationSample> measured = Optional.empty();
        for (ActivationSample sample : recent) {
            measured = sample.setpointKw == 0
                    ? Optional.empty()
                    : Double.isNaN(sample.deliveredKw) ? measured : Optional.of(sample);
        }
        Map<String, Double> sharesKw = baseline.map(Baseline::getSharesKw).orElse(Map.of());
        long firstOpen = readModel.fleet().market().firstOpenAfrrQuarter(now);
        return new PoolView(
                pool.id(),
                members.size(),
                (int) members.stream()
                        .filter(snapshot -> snapshot.command != null)
                        .count(),
                setpointKw,
                baseline.map(Baseline::getBaselineKw).orElse(Double.NaN),
                baseline.map(Baseline::getBidEurMwh).orElse(Double.NaN),
                measured.map(ActivationSample::deliveredKw).orElse(Double.NaN),
                measured.map(ActivationSample::time).orElse(null),
                LongStream.rangeClosed(Quarters.of(now), firstOpen)
                        .mapToObj(quarter -> flex(readModel, pool, members, quarter, quarter < firstOpen))
                        .toList(),
                sharesKw.size(),
                members.stream()
                        .filter(snapshot -> sharesKw.containsKey(snapshot.asset.id()))
                        .map(snapshot -> new Share(
                                snapshot.asset.id(),
                                snapshot.asset.name(),
                                sharesKw.getOrDefault(snapshot.asset.id(), 0.0),
                                snapshot.command == null ? Double.NaN : snapshot.command.getPowerKw(),
                                snapshot.powerKw()))
                        .sorted(Comparator.comparingDouble(share -> -Math.abs(share.shareKw)))
                        .limit(MAX_SHARES)
                        .toList(),
                recent);
    }

    /** Lists the pool's setpoints from the given time on, oldest first. */
    static List<Baseline> setpoints(DeskReadModel readModel, String poolId, Instant from) {
        return readModel
                .all(ViewTable.SETPOINTS, Baseline.class)
                .filter(baseline -> baseline.getPoolId().equals(poolId)
                        && !baseline.getTime().isBefore(from))
                .sorted(Comparator.comparingLong(Baseline::getSequence))
                .toList();
    }

    private static List<ActivationSample> recent(DeskReadModel readModel, String poolId, Instant now) {
        Instant from = now.minusSeconds(DeskReadModel.RECENT_S - 1);
        NavigableMap<Instant, Double> setpointsKw = new TreeMap<>();
        setpoints(readModel, poolId, from)
                .forEach(baseline -> setpointsKw.put(baseline.getTime(), baseline.getSetpointKw()));
        Map<Instant, Double> deliveredKw = new HashMap<>();
        readModel
                .all(ViewTable.DELIVERIES, Delivery.class)
                .filter(delivery -> delivery.getPoolId().equals(poolId)
                        && !delivery.getTime().isBefore(from))
                .forEach(delivery -> deliveredKw.put(delivery.getTime(), delivery.getDeliveredKw()));
        return Stream.of(setpointsKw.keySet(), deliveredKw.keySet(), Set.of(now))
                .flatMap(Set::stream)
                .distinct()
                .sorted()
                .map(time -> new ActivationSample(
                        time,
                        Optional.ofNullable(setpointsKw.floorEntry(time))
                                .map(Map.Entry::getValue)
                                .orElse(Double.NaN),
                        deliveredKw.getOrDefault(time, Double.NaN)))
                .toList();
    }

    private static QuarterFlexibility flex(
            DeskReadModel readModel, Pool pool, List<AssetSnapshot> members, long quarter, boolean closed) {
        double plannedKw = 0;
        double upKw = 0;
        double downKw = 0;
        for (AssetSnapshot snapshot : members) {
            Optional<LadderStep> step = snapshot.ladderStep(quarter)
                    .filter(any -> snapshot.ladder != null && snapshot.ladder.getMode() == AssetMode.AUTO);
            if (step.isPresent()) {
                DoubleSummaryStatistics shifts = step.get().getRungs().stream()
                        .filter(rung -> rung.getHoldS() >= Quarters.SECONDS
                                && rung.getResponseS() <= pool.reserve().fullPowerS())
                        .mapToDouble(Rung::getShiftKw)
                        .summaryStatistics();
                plannedKw += step.get().getMeanKw();
                upKw += Math.max(0, shifts.getMax());
                downKw += Math.max(0, -shifts.getMin());
            }
        }
        if (members.stream().noneMatch(snapshot -> snapshot.ladderStep(quarter).isPresent())) {
            // No ladder reaches that far yet.
            plannedKw = Double.NaN;
            upKw = Double.NaN;
            downKw = Double.NaN;
        }
        List<AfrrOffer> offers = readModel.afrrOffers(pool.id(), quarter);
        return new QuarterFlexibility(
                Quarters.start(quarter),
                closed,
                plannedKw,
                upKw,
                downKw,
                AfrrOffer.totalKw(offers, 1),
                AfrrOffer.totalKw(offers, -1),
                offers.stream()
                        .filter(offer -> offer.mw() > 0)
                        .mapToDouble(AfrrOffer::eurMwh)
                        .min()
                        .orElse(Double.NaN),
                offers.stream()
                        .filter(offer -> offer.mw() < 0)
                        .mapToDouble(AfrrOffer::eurMwh)
                        .max()
                        .orElse(Double.NaN));
    }
}
