package io.headroom.worker.internal.dispatch;

import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.StateFlag;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.schemas.Activation;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.internal.records.AfrrOffer;
import io.headroom.schemas.internal.records.Alarms;
import io.headroom.worker.internal.pool.LaddersAndBids;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Validates the TSO's setpoints for one pool, and tells which one is in force. */
final class SetpointTracker {
    /** The id of the only row in the table of setpoints. */
    private static final String LATEST = "latest";

    private final String poolId;

    private final double timeoutS;
    private final StateTable<Activation> activations;

    /** Set while the last setpoint is not zero and has timed out. */
    private final StateFlag tsoSilent;

    /** Set while the setpoint asks for more than is bid. */
    private final StateFlag capped;

    SetpointTracker(String poolId, MarketRules market, KeyedState state) {
        this.poolId = poolId;
        activations = state.table(Activation.class);
        tsoSilent = state.flag("silent");
        capped = state.flag("capped");
        timeoutS = market.balancing().setpointTimeoutS();
    }

    /**
     * Stores the setpoint and returns true, unless it is a repeat, is older than the one held or comes before the first
     * tick. A setpoint that is not a number, or is dated too far from now, is refused with an alarm.
     */
    boolean accept(Activation activation, Optional<Instant> clock, Consumer<SpecificRecord> out) {
        Activation latest = activations.get(LATEST);
        double ageS = clock.map(now -> Quarters.secondsBetween(activation.getTime(), now))
                .orElse(0.0);
        if (!Double.isFinite(activation.getSetpointKw()) || Math.abs(ageS) > timeoutS) {
            String cause = Double.isFinite(activation.getSetpointKw())
                    ? "it is dated " + activation.getTime() + ", but the time is " + clock.orElseThrow()
                    : "it is not a number";
            out.accept(Alarms.of(
                    AlarmKind.SETPOINT_REFUSED,
                    poolId,
                    clock.orElse(activation.getTime()),
                    "setpoint refused: " + cause));
            return false;
        }
        if (clock.isEmpty() || (latest != null && !activation.getTime().isAfter(latest.getTime()))) {
            return false;
        }
        activations.put(LATEST, activation);
        return true;
    }

    /** Dates the last setpoint to now after the clock was set back, so that the next setpoint does not seem older. */
    void redate(Instant now) {
        Activation latest = activations.get(LATEST);
        if (latest != null && latest.getTime().isAfter(now)) {
            activations.put(LATEST, new Activation(poolId, now, latest.getSetpointKw()));
        }
    }

    /** Returns the setpoint to follow: the last one capped at what is bid, or zero once the TSO has gone silent. */
    double inForceKw(Instant now, LaddersAndBids laddersAndBids, Consumer<SpecificRecord> out) {
        Activation latest = activations.get(LATEST);
        double requestedKw = latest == null ? 0 : latest.getSetpointKw();
        boolean isSilent =
                latest != null && requestedKw != 0 && Quarters.secondsBetween(latest.getTime(), now) > timeoutS;
        if (tsoSilent.updateAndDetectRise(isSilent)) {
            out.accept(Alarms.of(
                    AlarmKind.TSO_SILENT,
                    poolId,
                    now,
                    "the TSO has sent no setpoint for %.0f s, so the pool returns to its plan".formatted(timeoutS)));
        }
        double wantedKw = isSilent ? 0 : Math.abs(requestedKw);
        double bidKw = wantedKw == 0
                ? 0
                : AfrrOffer.totalKw(laddersAndBids.offers(Quarters.of(now)), (int) Math.signum(requestedKw));
        if (capped.updateAndDetectRise(wantedKw > bidKw)) {
            out.accept(Alarms.of(
                    AlarmKind.SETPOINT_CAPPED,
                    poolId,
                    now,
                    "the setpoint of %.0f kW is capped at the %.0f kW that is bid".formatted(requestedKw, bidKw)));
        }
        return bidKw == 0 ? 0 : Math.copySign(Math.min(wantedKw, bidKw), requestedKw);
    }

    /** Returns the price of the last bid that the setpoint reaches in the TSO's merit order. */
    static @Nullable Double marginalEurMwh(List<AfrrOffer> offers, double setpointKw) {
        double direction = Math.signum(setpointKw);
        Double eurMwh = null;
        double coveredKw = 0;
        for (AfrrOffer offer : offers.stream()
                .sorted(Comparator.comparingDouble(each -> direction * each.eurMwh()))
                .toList()) {
            if (direction * offer.mw() > 0 && coveredKw < Math.abs(setpointKw)) {
                coveredKw += 1000.0 * Math.abs(offer.mw());
                eurMwh = offer.eurMwh();
            }
        }
        return eurMwh;
    }
}
