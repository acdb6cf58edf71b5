package io.headroom.worker.internal.dispatch;

import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.Activation;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.internal.stage.Alarms;
import io.headroom.schemas.internal.stage.Memory;
import io.headroom.schemas.internal.stage.Offer;
import io.headroom.worker.internal.pool.PoolBook;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** The TSO's link: takes setpoints in, and says which one holds now. */
final class Setpoints {
    private static final String LATEST = "latest";

    private final String poolId;
    private final Memory memory;
    private final double timeoutS;

    Setpoints(String poolId, MarketRules market, Memory memory) {
        this.poolId = poolId;
        this.memory = memory;
        timeoutS = market.balancing().setpointTimeoutS();
    }

    /** Says whether it is the new setpoint. A repeat, an overtaken one or one before the first tick is dropped; a stale or senseless one alarms too. */
    boolean take(Activation activation, Optional<Instant> clock, Consumer<SpecificRecord> out) {
        Activation latest = memory.table(Activation.class).get(LATEST);
        double ageS = clock.map(now -> Quarters.secondsBetween(activation.getTime(), now))
                .orElse(0.0);
        if (!Double.isFinite(activation.getSetpointKw()) || Math.abs(ageS) > timeoutS) {
            String cause = Double.isFinite(activation.getSetpointKw())
                    ? "it is dated " + activation.getTime() + " and the time is " + clock.orElseThrow()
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
        memory.table(Activation.class).put(LATEST, activation);
        return true;
    }

    /** After the clock was set back, the last setpoint holds as of now, so that the next one is no longer overtaken. */
    void redate(Instant now) {
        Activation latest = memory.table(Activation.class).get(LATEST);
        if (latest != null && latest.getTime().isAfter(now)) {
            memory.table(Activation.class).put(LATEST, new Activation(poolId, now, latest.getSetpointKw()));
        }
    }

    /** Capped at what is bid, and zero once the TSO has gone silent. */
    double inForceKw(Instant now, PoolBook book, Consumer<SpecificRecord> out) {
        Activation latest = memory.table(Activation.class).get(LATEST);
        double askedKw = latest == null ? 0 : latest.getSetpointKw();
        boolean silent = latest != null && askedKw != 0 && Quarters.secondsBetween(latest.getTime(), now) > timeoutS;
        if (memory.begins("silent", silent)) {
            out.accept(Alarms.of(
                    AlarmKind.TSO_SILENT,
                    poolId,
                    now,
                    "no setpoint for %.0f s; the pool returns to its plan".formatted(timeoutS)));
        }
        double wantedKw = silent ? 0 : Math.abs(askedKw);
        double bidKw = wantedKw == 0 ? 0 : Offer.totalKw(book.offers(Quarters.of(now)), (int) Math.signum(askedKw));
        if (memory.begins("capped", wantedKw > bidKw)) {
            out.accept(Alarms.of(
                    AlarmKind.SETPOINT_CAPPED,
                    poolId,
                    now,
                    "setpoint of %.0f kW capped at the %.0f kW that is bid".formatted(askedKw, bidKw)));
        }
        return bidKw == 0 ? 0 : Math.copySign(Math.min(wantedKw, bidKw), askedKw);
    }

    /** The price of the last bid, in the TSO's merit order, that the setpoint reaches. */
    static @Nullable Double marginalEurMwh(List<Offer> offers, double setpointKw) {
        double direction = Math.signum(setpointKw);
        Double eurMwh = null;
        double coveredKw = 0;
        for (Offer offer : offers.stream()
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
