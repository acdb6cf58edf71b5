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
    /**
     * The current split is left alone while it is between this share under the setpoint and {@link #OVER_SHARE} over
     * it.
     */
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
        members.forEach(member -> this.headroomKw.computeIfPresent(
                member.asset.connection().id(), (id, kw) -> kw + member.base.shiftKw()));
    }

    /**
     * Behind each overloaded connection, cuts the power that is worth least. Returns the ids of the connections that
     * stay overloaded.
     */
    List<String> curtail() {
        List<String> overloaded = new ArrayList<>();
        for (var connection : headroomKw.entrySet()) {
            if (connection.getValue() < 0) {
                List<DispatchedAsset> connected = members.stream()
                        .filter(member -> member.asset.connection().id().equals(connection.getKey()))
                        .toList();
                List<List<DispatchOption>> optionsByMember =
                        connected.stream().map(DispatchedAsset::options).toList();
                List<List<PowerShift>> shifts = optionsByMember.stream()
                        .map(options -> options.stream()
                                .map(option -> PowerShift.of(
                                        option.shiftKw() - options.get(0).shiftKw(), option.priceEurMwh(), 1))
                                .toList())
                        .toList();
                // A connection's limit is hard, so whole increments are taken until it is met, at any price.
                Deque<Integer> curtailed = new ArrayDeque<>();
                for (MeritOrder.Increment increment : MeritOrder.of(shifts)) {
                    if (connection.getValue() < 0) {
                        connection.setValue(connection.getValue()
                                + connected
                                        .get(increment.asset())
                                        .curtailTo(optionsByMember
                                                .get(increment.asset())
                                                .get(increment.shift())));
                        curtailed.push(increment.asset());
                    }
                }
                // The last increment may have freed more power than was needed. The asset that values it most gets it
                // back.
                for (int asset : curtailed) {
                    DispatchedAsset member = connected.get(asset);
                    optionsByMember.get(asset).stream()
                            .filter(option -> option.shiftKw()
                                            >= optionsByMember.get(asset).get(0).shiftKw()
                                    && member.base.shiftKw() - option.shiftKw() <= connection.getValue())
                            .min(Comparator.comparingDouble(DispatchOption::shiftKw))
                            .ifPresent(option -> connection.setValue(connection.getValue() + member.curtailTo(option)));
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
        List<List<DispatchOption>> optionsByMember = members.stream()
                .map(member -> claimUsableOptions(member, direction, fullPowerS))
                .toList();
        int[] picks = IntStream.range(0, members.size())
                .map(i -> indexOfCurrent(members.get(i), optionsByMember.get(i)))
                .toArray();
        double nowKw = direction
                * IntStream.range(0, picks.length)
                        .mapToDouble(i -> optionsByMember.get(i).get(picks[i]).shiftKw() - members.get(i).curtailedKw)
                        .sum();
        double targetKw = Math.abs(setpointKw);
        int[] chosen = picks;
        if (nowKw < (1 - UNDER_SHARE) * targetKw || nowKw > (1 + OVER_SHARE) * targetKw) {
            chosen = SetpointSplit.solve(
                    IntStream.range(0, picks.length)
                            .mapToObj(i -> shifts(members.get(i), optionsByMember.get(i), picks[i], direction))
                            .toList(),
                    targetKw,
                    deadline);
        }
        for (int i = 0; i < chosen.length; i++) {
            members.get(i).chosen = optionsByMember.get(i).get(chosen[i]);
        }
    }

    /**
     * Returns the member's base option and those that aFRR may use. Members behind a shared connection claim its
     * headroom in turn.
     */
    private List<DispatchOption> claimUsableOptions(DispatchedAsset member, int direction, double fullPowerS) {
        String connection = member.asset.connection().id();
        double freeKw = Math.max(0, headroomKw.getOrDefault(connection, Double.POSITIVE_INFINITY));
        List<DispatchOption> usable = new ArrayList<>(List.of(member.base));
        double claimedKw = 0;
        for (DispatchOption option : member.options()) {
            double extraKw = member.base.shiftKw() - option.shiftKw();
            if (option.usableForAfrr()
                    && option.responseS() <= fullPowerS
                    && direction * extraKw < 0
                    && extraKw <= freeKw) {
                usable.add(option);
                claimedKw = Math.max(claimedKw, extraKw);
            }
        }
        if (Double.isFinite(freeKw)) {
            headroomKw.put(connection, freeKw - claimedKw);
        }
        return usable;
    }

    private static int indexOfCurrent(DispatchedAsset member, List<DispatchOption> options) {
        return IntStream.range(0, options.size())
                .filter(i -> member.isAt(options.get(i)))
                .findFirst()
                .orElse(0);
    }

    private static List<PowerShift> shifts(
            DispatchedAsset member, List<DispatchOption> options, int currentIndex, int direction) {
        List<PowerShift> shifts = new ArrayList<>(options.size());
        for (DispatchOption option : options) {
            PowerShift shift = PowerShift.of(option.shiftKw() - member.curtailedKw, option.priceEurMwh(), direction);
            double switchedMw =
                    Math.abs(option.shiftKw() - options.get(currentIndex).shiftKw()) / 1000;
            shifts.add(new PowerShift(shift.kw(), shift.eurPerH() + SWITCH_EUR_MWH * switchedMw));
        }
        return shifts;
    }
}
