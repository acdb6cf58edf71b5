package io.headroom.simulator.internal.world;

import io.headroom.domain.internal.market.Money;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.schemas.BalanceDelta;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * Generates the minute-by-minute balance delta of a quarter-hour for which only the settled prices are known. Each
 * activated direction gets a seeded run of minutes, with a seeded peak. The price only reaches its settled extreme at
 * the peak, and a second direction starts without warning, so the early minutes reveal no more than they do on a real
 * day.
 */
final class SyntheticBalanceDelta {
    /**
     * The activated power is assumed to be this factor times the square root of the price's distance from the mid
     * price.
     */
    private static final double MW_PER_ROOT_EUR = 18;

    private static final double IDLE_START_CHANCE = 0.2;

    /** The minutes in which one direction is activated; {@code toMinute} is exclusive. */
    private record Regulation(int direction, double extremeEurMwh, int fromMinute, int toMinute, int peakMinute) {}

    private final List<Regulation> regulations = new ArrayList<>();
    private final SeededNoise noise;
    private final double midEurMwh;

    SyntheticBalanceDelta(SeriesSet data, long quarter, long seed) {
        noise = SeededNoise.of(seed, "balance").derive(quarter);
        midEurMwh = data.get(SeriesNames.DAY_AHEAD).at(quarter);
        double shortage = data.get(SeriesNames.SHORTAGE).at(quarter);
        double surplus = data.get(SeriesNames.SURPLUS).at(quarter);
        if (shortage != surplus) {
            int turn = (int) noise.between(1, 2, Quarters.MINUTES);
            boolean upFirst = noise.uniform(2) < 0.5;
            addRegulation(upFirst ? 1 : -1, upFirst ? shortage : surplus, 0, turn);
            addRegulation(upFirst ? -1 : 1, upFirst ? surplus : shortage, turn, Quarters.MINUTES);
        } else if (shortage != midEurMwh) {
            addRegulation(
                    shortage > midEurMwh ? 1 : -1,
                    shortage,
                    noise.uniform(3) < IDLE_START_CHANCE ? (int) noise.between(4, 1, 10) : 0,
                    Quarters.MINUTES);
        }
    }

    /**
     * Whether a bid is activated in this minute. A bid is activated for its share of the quarter-hour, centred on the
     * peak.
     */
    boolean activates(int direction, double insideEurMwh, int minute) {
        for (Regulation regulation : regulations) {
            if (regulation.direction == direction) {
                int first = regulations.size() == 1 ? 0 : regulation.fromMinute;
                int minutes = (int) Math.min(
                        regulation.toMinute - first,
                        Math.round(ActivationShares.share(direction, insideEurMwh) * Quarters.MINUTES));
                int from =
                        Math.max(first, Math.min(regulation.toMinute - minutes, regulation.peakMinute - minutes / 2));
                return minute >= from && minute < from + minutes;
            }
        }
        return false;
    }

    BalanceDelta sample(Instant time, Instant knownAt) {
        int minute = (int) (time.getEpochSecond() % Quarters.SECONDS / 60);
        for (Regulation regulation : regulations) {
            if (minute >= regulation.fromMinute && minute < regulation.toMinute) {
                // Away from the peak, the price's distance from the mid price decays to a seeded share of that at the
                // peak.
                double floor = noise.derive(regulation.direction).uniform(5);
                double share = floor + (1 - floor) * Math.pow(0.5, Math.abs(minute - regulation.peakMinute) / 2.0);
                double eurMwh = minute == regulation.peakMinute
                        ? regulation.extremeEurMwh
                        : regulation.extremeEurMwh
                                - regulation.direction * (1 - share) * Math.abs(regulation.extremeEurMwh - midEurMwh);
                // The power does not taper off before the direction changes. It zigzags, because dual pricing requires
                // a balance delta that both rises and falls.
                double mw = MW_PER_ROOT_EUR
                        * Math.sqrt(1 + Math.abs(eurMwh - midEurMwh))
                        * noise.between(6, 0.2, 1.4)
                        * (minute % 2 == 0 ? 1 : 0.7);
                boolean isUp = regulation.direction > 0;
                return new BalanceDelta(
                        time,
                        knownAt,
                        isUp ? mw : 0,
                        isUp ? 0 : mw,
                        isUp ? Money.roundToTick(eurMwh) : null,
                        isUp ? null : Money.roundToTick(eurMwh),
                        midEurMwh);
            }
        }
        return new BalanceDelta(time, knownAt, 0.0, 0.0, null, null, midEurMwh);
    }

    private void addRegulation(int direction, double extremeEurMwh, int fromMinute, int toMinute) {
        regulations.add(new Regulation(direction, extremeEurMwh, fromMinute, toMinute, (int)
                noise.derive(direction).between(7, fromMinute, toMinute)));
    }
}
