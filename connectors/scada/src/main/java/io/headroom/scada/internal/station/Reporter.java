package io.headroom.scada.internal.station;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.schemas.Telemetry;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Sends a plant's telemetry periodically, and at once when its state or its power changes. */
final class Reporter {
    private static final double POWER_STEP_SHARE = 0.02;

    private final long periodMs;
    private final double powerStepKw;
    private final Consumer<SpecificRecord> out;
    private @Nullable Telemetry last;

    Reporter(Asset asset, Safeguards safeguards, Consumer<SpecificRecord> out) {
        periodMs = Math.round(1000 * safeguards.reportS());
        powerStepKw = POWER_STEP_SHARE * asset.model().usualPowerKw();
        this.out = out;
    }

    void offer(Telemetry reading) {
        if (last == null
                || reading.getTime().toEpochMilli() / periodMs != last.getTime().toEpochMilli() / periodMs
                || !reading.getPumps().equals(last.getPumps())
                || reading.getManual() != last.getManual()
                || reading.getFaults().size() != last.getFaults().size()
                || (reading.getPowerKw() != null
                        && last.getPowerKw() != null
                        && Math.abs(reading.getPowerKw() - last.getPowerKw()) > powerStepKw)) {
            // Consumers drop telemetry that is not later than the record before, so move this one a millisecond past
            // it.
            boolean isTooSoon = last != null
                    && !reading.getTime().isAfter(last.getTime())
                    && reading.getTime().plusSeconds(1).isAfter(last.getTime());
            last = last != null && isTooSoon
                    ? new Telemetry(
                            reading.getAssetId(),
                            last.getTime().plusMillis(1),
                            reading.getLevelM(),
                            reading.getOuterLevelM(),
                            reading.getPowerKw(),
                            reading.getMeterWh(),
                            reading.getPumps(),
                            reading.getGateM3s(),
                            reading.getManual(),
                            reading.getFaults(),
                            reading.getValues())
                    : reading;
            out.accept(last);
        }
    }
}
