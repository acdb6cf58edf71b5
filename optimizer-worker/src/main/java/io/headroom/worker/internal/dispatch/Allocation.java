package io.headroom.worker.internal.dispatch;

import io.headroom.worker.internal.pool.MeritOrder;
import io.headroom.worker.internal.pool.Move;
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
final class Allocation {
    /** The current split is left alone while it is at most this share under the setpoint, or the next one over it. */
    private static final double UNDER_SHARE = 0.01;

    private static final double OVER_SHARE = 0.10;

    /** What a new split must gain before actuators are switched for it. This keeps the pool from hunting. */
    private static final double SWITCH_EUR_MWH = 25;

    private final List<Member> members;
    private final Duration deadline;

    /** The power that is still free on each shared connection, by its id. */
    private final Map<String, Double> headroomKw;

    Allocation(List<Member> members, Map<String, Double> headroomKw, Duration deadline) {
        this.members = members;
        this.headroomKw = new TreeMap<>(headroomKw);
        this.deadline = deadline;
        members.forEach(member -> this.headroomKw.computeIfPresent(
                member.asset.connection().id(), (id, kw) -> kw + member.rest.shiftKw()));
    }

    /**
     * Behind each overloaded connection, cuts the power that is worth least. Returns the ids of the connections that
     * stay overloaded.
     */
    List<String> curtail() {
        List<String> overloaded = new ArrayList<>();
        for (var connection : headroomKw.entrySet()) {
            if (connection.getValue() < 0) {
                List<Member> behind = members.stream()
                        .filter(member -> member.asset.connection().id().equals(connection.getKey()))
                        .toList();
                List<List<Setting>> settings =
                        behind.stream().map(Member::settings).toList();
                List<List<Move>> moves = settings.stream()
                        .map(options -> options.stream()
                                .map(option -> Move.of(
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
                                                settings.get(increment.asset()).get(increment.move())));
                        curtailed.push(increment.asset());
                    }
                }
                // The last increment may have freed more power than was needed. The asset that values it most gets it
                // back.
                for (int asset : curtailed) {
                    Member member = behind.get(asset);
                    settings.get(asset).stream()
                            .filter(option -> option.shiftKw()
                                            >= settings.get(asset).get(0).shiftKw()
                                    && member.rest.shiftKw() - option.shiftKw() <= connection.getValue())
                            .min(Comparator.comparingDouble(Setting::shiftKw))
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
    void follow(double setpointKw, double fullPowerS) {
        int direction = setpointKw > 0 ? 1 : -1;
        List<List<Setting>> settings = members.stream()
                .map(member -> usable(member, direction, fullPowerS))
                .toList();
        int[] picks = IntStream.range(0, members.size())
                .map(i -> present(members.get(i), settings.get(i)))
                .toArray();
        double nowKw = direction
                * IntStream.range(0, picks.length)
                        .mapToDouble(i -> settings.get(i).get(picks[i]).shiftKw() - members.get(i).curtailedKw)
                        .sum();
        double targetKw = Math.abs(setpointKw);
        int[] chosen = picks;
        if (nowKw < (1 - UNDER_SHARE) * targetKw || nowKw > (1 + OVER_SHARE) * targetKw) {
            chosen = Split.of(
                    IntStream.range(0, picks.length)
                            .mapToObj(i -> moves(members.get(i), settings.get(i), picks[i], direction))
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
    private List<Setting> usable(Member member, int direction, double fullPowerS) {
        String connection = member.asset.connection().id();
        double roomKw = Math.max(0, headroomKw.getOrDefault(connection, Double.POSITIVE_INFINITY));
        List<Setting> usable = new ArrayList<>(List.of(member.rest));
        double claimedKw = 0;
        for (Setting setting : member.settings()) {
            double extraKw = member.rest.shiftKw() - setting.shiftKw();
            if (setting.forSale()
                    && setting.responseS() <= fullPowerS
                    && direction * extraKw < 0
                    && extraKw <= roomKw) {
                usable.add(setting);
                claimedKw = Math.max(claimedKw, extraKw);
            }
        }
        if (Double.isFinite(roomKw)) {
            headroomKw.put(connection, roomKw - claimedKw);
        }
        return usable;
    }

    private static int present(Member member, List<Setting> settings) {
        return IntStream.range(0, settings.size())
                .filter(i -> member.isAt(settings.get(i)))
                .findFirst()
                .orElse(0);
    }

    private static List<Move> moves(Member member, List<Setting> settings, int present, int direction) {
        List<Move> moves = new ArrayList<>(settings.size());
        for (Setting setting : settings) {
            Move move = Move.of(setting.shiftKw() - member.curtailedKw, setting.priceEurMwh(), direction);
            double switchedMw =
                    Math.abs(setting.shiftKw() - settings.get(present).shiftKw()) / 1000;
            moves.add(new Move(move.kw(), move.eurPerH() + SWITCH_EUR_MWH * switchedMw));
        }
        return moves;
    }
}
