package io.headroom.worker.internal.dispatch;

import io.headroom.worker.internal.pool.MeritOrder;
import io.headroom.worker.internal.pool.PowerShift;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Chooses an option for every member of a pool: first to stay within shared grid connections, then to meet the
 * setpoint.
 */
final class PowerAllocation {
    /** The current split is left alone while it is at most this share under the setpoint, or the next one over it. */
    private static final double UNDER_SHARE = 0.01;

    private static final double OVER_SHARE = 0.10;

    /** What a new split must gain before actuators are switched for it. This keeps the pool from hunting. */
    private static final double SWITCH_EUR_MWH = 25;

    private final List<DispatchedAsset> members;
    private final Duration deadline;

    /** The power that is still free on each shared connection, by its id. */
    private final Map<String, Double> headroomKw;

    PowerAllocation(List<DispatchedAsset> members, Map<String, Double> headroomKw, Duration deadline) {
        this.members = members;
        this.headroomKw = new TreeMap<>(headroomKw);
        this.deadline = deadline;
        members.forEach(dispatchedAsset -> this.headroomKw.computeIfPresent(
                dispatchedAsset.asset.gridConnection().id(), (id, kw) -> kw + dispatchedAsset.base.shiftKw()));
    }

    /**
     * Behind each overloaded connection, cuts the power that is worth least. Returns the ids of the connections that
     * stay overloaded.
     */
    List<String> curtail() {
        List<String> overloaded = new ArrayList<>();
        for (var connection : headroomKw.entrySet()) {
            if (connection.getValue() < 0) {
                List<DispatchedAsset> behind = members.stream()
                        .filter(dispatchedAsset ->
                                dispatchedAsset.asset.gridConnection().id().equals(connection.getKey()))
                        .toList();
                List<List<DispatchOption>> settings =
                        behind.stream().map(DispatchedAsset::options).toList();
                List<List<PowerShift>> moves = settings.stream()
                        .map(options -> options.stream()
                                .map(option -> PowerShift.of(
                                        option.shiftKw() - options.get(0).shiftKw(), option.priceEurMwh(), 1))
                                .toList())
                        .toList();
                // A connection's limit is hard, so whole increments are taken until it is met, at any price.
                Deque<Integer> curtailed = new ArrayDeque<>();
                for (MeritOrder.Increment increment : MeritOrder.of(moves)) {
                    if (connection.getValue() < 0) {
                        connection.setValue(connection.getValue()
                                + behind.get(increment.asset())
                                        .curtailTo(
                                                settings.get(increment.asset()).get(increment.shift())));
                        curtailed.push(increment.asset());
                    }
                }
                // The last increment may have freed more power than was needed. The asset that values it most gets it
                // back.
                for (int asset : curtailed) {
                    DispatchedAsset dispatchedAsset = behind.get(asset);
                    settings.get(asset).stream()
                            .filter(option -> option.shiftKw()
                                            >= settings.get(asset).get(0).shiftKw()
                                    && dispatchedAsset.base.shiftKw() - option.shiftKw() <= connection.getValue())
                            .min(Comparator.comparingDouble(DispatchOption::shiftKw))
                            .ifPresent(option ->
                                    connection.setValue(connection.getValue() + dispatchedAsset.curtailTo(option)));
                }
                if (connection.getValue() < 0) {
                    overloaded.add(connection.getKey());
                }
            }
        }
        return overloaded;
    }

    /** @param setpointKw positive for upward aFRR; never zero */
    void followSetpoint(double setpointKw, double fullPowerS) {
        int direction = setpointKw > 0 ? 1 : -1;
        List<List<DispatchOption>> settings = members.stream()
                .map(dispatchedAsset -> claimUsableOptions(dispatchedAsset, direction, fullPowerS))
                .toList();
        int[] picks = IntStream.range(0, members.size())
                .map(i -> indexOfCurrent(members.get(i), settings.get(i)))
                .toArray();
        double nowKw = direction
                * IntStream.range(0, picks.length)
                        .mapToDouble(i -> settings.get(i).get(picks[i]).shiftKw() - members.get(i).curtailedKw)
                        .sum();
        double targetKw = Math.abs(setpointKw);
        int[] chosen = picks;
        if (nowKw < (1 - UNDER_SHARE) * targetKw || nowKw > (1 + OVER_SHARE) * targetKw) {
            chosen = SetpointSplit.solve(
                    IntStream.range(0, picks.length)
                            .mapToObj(i -> shifts(members.get(i), settings.get(i), picks[i], direction))
                            .toList(),
                    targetKw,
                    deadline);
        }
        for (int i = 0; i < chosen.length; i++) {
            members.get(i).chosen = settings.get(i).get(chosen[i]);
        }
    }

    /**
     * Returns the member's base option and those that aFRR may use. Members behind a shared connection claim its
     * headroom in turn.
     */
    private List<DispatchOption> claimUsableOptions(DispatchedAsset dispatchedAsset, int direction, double fullPowerS) {
        String connection = dispatchedAsset.asset.gridConnection().id();
        double roomKw = Math.max(0, headroomKw.getOrDefault(connection, Double.POSITIVE_INFINITY));
        List<DispatchOption> usable = new ArrayList<>(List.of(dispatchedAsset.base));
        double claimedKw = 0;
        for (DispatchOption dispatchOption : dispatchedAsset.options()) {
            double extraKw = dispatchedAsset.base.shiftKw() - dispatchOption.shiftKw();
            if (dispatchOption.usableForAfrr()
                    && dispatchOption.responseS() <= fullPowerS
                    && direction * extraKw < 0
                    && extraKw <= roomKw) {
                usable.add(dispatchOption);
                claimedKw = Math.max(claimedKw, extraKw);
            }
        }
        if (Double.isFinite(roomKw)) {
            headroomKw.put(connection, roomKw - claimedKw);
        }
        return usable;
    }

    private static int indexOfCurrent(DispatchedAsset dispatchedAsset, List<DispatchOption> settings) {
        return IntStream.range(0, settings.size())
                .filter(i -> dispatchedAsset.isAt(settings.get(i)))
                .findFirst()
                .orElse(0);
    }

    private static List<PowerShift> shifts(
            DispatchedAsset dispatchedAsset, List<DispatchOption> settings, int present, int direction) {
        List<PowerShift> moves = new ArrayList<>(settings.size());
        for (DispatchOption dispatchOption : settings) {
            PowerShift powerShift = PowerShift.of(
                    dispatchOption.shiftKw() - dispatchedAsset.curtailedKw, dispatchOption.priceEurMwh(), direction);
            double switchedMw =
                    Math.abs(dispatchOption.shiftKw() - settings.get(present).shiftKw()) / 1000;
            moves.add(new PowerShift(powerShift.kw(), powerShift.eurPerH() + SWITCH_EUR_MWH * switchedMw));
        }
        return moves;
    }
}
