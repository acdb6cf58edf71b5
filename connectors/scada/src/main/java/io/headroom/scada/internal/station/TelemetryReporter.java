package io.headroom.scada.internal.station;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.schemas.Telemetry;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Sends a plant's telemetry periodically, and at once when its state or its power changes. */
final class TelemetryReporter {
    private static final double POWER_STEP_SHARE = 0.02;

    private final long periodMs;
    private final double powerStepKw;
    private final Consumer<SpecificRecord> output;
    private @Nullable Telemetry lastSent;

    TelemetryReporter(Asset asset, Safeguards safeguards, Consumer<SpecificRecord> output) {
        periodMs = Math.round(1000 * safeguards.reportS());
        powerStepKw = POWER_STEP_SHARE * asset.model().nominalPowerKw();
        this.output = output;
    }

    void sendIfDue(Telemetry reading) {
        if (lastSent == null
                || reading.getTime().toEpochMilli() / periodMs
                        != lastSent.getTime().toEpochMilli() / periodMs
                || !reading.getPumps().equals(lastSent.getPumps())
                || reading.getManual() != lastSent.getManual()
                || reading.getFaults().size() != lastSent.getFaults().size()
                || (reading.getPowerKw() != null
                        && lastSent.getPowerKw() != null
                        && Math.abs(reading.getPowerKw() - lastSent.getPowerKw()) > powerStepKw)) {
            // Consumers drop telemetry that is not later than the record before, so move this one a millisecond past
            // it.
            boolean isTooSoon = lastSent != null
                    && !reading.getTime().isAfter(lastSent.getTime())
                    && reading.getTime().plusSeconds(1).isAfter(lastSent.getTime());
            lastSent = lastSent != null && isTooSoon
                    ? new Telemetry(
                            reading.getAssetId(),
                            lastSent.getTime().plusMillis(1),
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
            output.accept(lastSent);
        }
    }
}
