package io.headroom.desk.internal.view;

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
        List<Flex> flex,
        int delivering,
        List<Share> shares,
        List<Moment> recent) {

    private static final int MAX_SHARES = 100;

    /**
     * The pool's flexibility in one quarter-hour, beside its bids. The flexibility is the power that the members could
     * shift within the bids' ramp time and hold for the whole quarter-hour, before any reserve is deducted.
     */
    public record Flex(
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
    public record Moment(Instant time, double setpointKw, double deliveredKw) {}

    public static PoolView of(DeskReadModel deskReadModel, Pool pool) {
        Instant now = deskReadModel.now();
        List<AssetSnapshot> members = deskReadModel.fleet().membersOf(pool.id()).stream()
                .map(asset -> new AssetSnapshot(deskReadModel, asset, now))
                .toList();
        // The dispatcher sends a baseline at least every quarter-hour, so an older one no longer applies.
        Optional<Baseline> baseline = deskReadModel
                .find(ViewTable.BASELINES, pool.id(), Baseline.class)
                .filter(last -> Quarters.of(last.getTime()) >= Quarters.of(now) - 1);
        double setpointKw = baseline.map(Baseline::getSetpointKw).orElse(Double.NaN);
        List<Moment> recent = recent(deskReadModel, pool.id(), now);
        Optional<Moment> measured = Optional.empty();
        for (Moment moment : recent) {
            measured = moment.setpointKw == 0
                    ? Optional.empty()
                    : Double.isNaN(moment.deliveredKw) ? measured : Optional.of(moment);
        }
        Map<String, Double> sharesKw = baseline.map(Baseline::getSharesKw).orElse(Map.of());
        long open = deskReadModel.fleet().market().firstOpenAfrrQuarter(now);
        return new PoolView(
                pool.id(),
                members.size(),
                (int) members.stream().filter(at -> at.command != null).count(),
                setpointKw,
                baseline.map(Baseline::getBaselineKw).orElse(Double.NaN),
                baseline.map(Baseline::getBidEurMwh).orElse(Double.NaN),
                measured.map(Moment::deliveredKw).orElse(Double.NaN),
                measured.map(Moment::time).orElse(null),
                LongStream.rangeClosed(Quarters.of(now), open)
                        .mapToObj(quarter -> flex(deskReadModel, pool, members, quarter, quarter < open))
                        .toList(),
                sharesKw.size(),
                members.stream()
                        .filter(at -> sharesKw.containsKey(at.asset.id()))
                        .map(at -> new Share(
                                at.asset.id(),
                                at.asset.name(),
                                sharesKw.getOrDefault(at.asset.id(), 0.0),
                                at.command == null ? Double.NaN : at.command.getPowerKw(),
                                at.powerKw()))
                        .sorted(Comparator.comparingDouble(share -> -Math.abs(share.shareKw)))
                        .limit(MAX_SHARES)
                        .toList(),
                recent);
    }

    /** Lists the pool's setpoints from the given time on, oldest first. */
    static List<Baseline> setpoints(DeskReadModel deskReadModel, String poolId, Instant from) {
        return deskReadModel
                .all(ViewTable.SETPOINTS, Baseline.class)
                .filter(baseline -> baseline.getPoolId().equals(poolId)
                        && !baseline.getTime().isBefore(from))
                .sorted(Comparator.comparingLong(Baseline::getSequence))
                .toList();
    }

    private static List<Moment> recent(DeskReadModel deskReadModel, String poolId, Instant now) {
        Instant from = now.minusSeconds(DeskReadModel.RECENT_S - 1);
        NavigableMap<Instant, Double> setpointsKw = new TreeMap<>();
        setpoints(deskReadModel, poolId, from)
                .forEach(baseline -> setpointsKw.put(baseline.getTime(), baseline.getSetpointKw()));
        Map<Instant, Double> deliveredKw = new HashMap<>();
        deskReadModel
                .all(ViewTable.DELIVERIES, Delivery.class)
                .filter(delivery -> delivery.getPoolId().equals(poolId)
                        && !delivery.getTime().isBefore(from))
                .forEach(delivery -> deliveredKw.put(delivery.getTime(), delivery.getDeliveredKw()));
        return Stream.of(setpointsKw.keySet(), deliveredKw.keySet(), Set.of(now))
                .flatMap(Set::stream)
                .distinct()
                .sorted()
                .map(time -> new Moment(
                        time,
                        Optional.ofNullable(setpointsKw.floorEntry(time))
                                .map(Map.Entry::getValue)
                                .orElse(Double.NaN),
                        deliveredKw.getOrDefault(time, Double.NaN)))
                .toList();
    }

    private static Flex flex(
            DeskReadModel deskReadModel, Pool pool, List<AssetSnapshot> members, long quarter, boolean closed) {
        double plannedKw = 0;
        double upKw = 0;
        double downKw = 0;
        for (AssetSnapshot at : members) {
            Optional<LadderStep> step =
                    at.ladderStep(quarter).filter(any -> at.ladder != null && at.ladder.getMode() == AssetMode.AUTO);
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
        if (members.stream().noneMatch(at -> at.ladderStep(quarter).isPresent())) {
            // No ladder reaches that far yet.
            plannedKw = Double.NaN;
            upKw = Double.NaN;
            downKw = Double.NaN;
        }
        List<AfrrOffer> offers = deskReadModel.afrrOffers(pool.id(), quarter);
        return new Flex(
                Quarters.start(quarter),
                closed,
                plannedKw,
                upKw,
                downKw,
                AfrrOffer.totalKw(offers, 1),
                AfrrOffer.totalKw(offers, -1),
                offers.stream()
                        .filter(afrrOffer -> afrrOffer.mw() > 0)
                        .mapToDouble(AfrrOffer::eurMwh)
                        .min()
                        .orElse(Double.NaN),
                offers.stream()
                        .filter(afrrOffer -> afrrOffer.mw() < 0)
                        .mapToDouble(AfrrOffer::eurMwh)
                        .max()
                        .orElse(Double.NaN));
    }
}
