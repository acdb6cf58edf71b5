package io.headroom.scada.internal.bridge;

import static java.util.Objects.requireNonNull;

import io.headroom.plant.Gauge;
import io.headroom.scada.internal.protocol.DeviceConnection;
import io.headroom.scada.internal.protocol.DeviceEndpoint;
import io.headroom.scada.internal.protocol.TagSample;
import io.headroom.scada.internal.station.SampleValidator;
import io.headroom.scada.internal.station.TagNames;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.internal.records.MissingValues;
import io.headroom.settings.internal.text.Numbers;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;

/**
 * Tests a device's connection and tag map by reading it once, without writing. Each method describes what it read, or
 * throws an exception that says what is wrong.
 */
public final class DeviceCheck {
    private static final Duration FIRST_REPORT_TIMEOUT = Duration.ofSeconds(20);

    private DeviceCheck() {}

    public static String checkPlant(BridgeSettings.PlantDevice plant) throws IOException {
        Telemetry reading = new SampleValidator(plant.asset(), plant.safeguards(), List.of())
                .toTelemetry(read(plant.endpoint()), Instant.now());
        if (!reading.getFaults().isEmpty()) {
            throw new IOException(String.join("; ", reading.getFaults()));
        }
        Gauge gauge = plant.asset().model().gauge();
        return String.format(
                Locale.ROOT,
                "%s %s, %ss %s%s",
                gauge.noun(),
                gauge.format(MissingValues.gaugeOrNaN(reading, gauge.name())),
                gauge.actuatorNoun(),
                reading.getPumps().stream().map(PumpStatus::getMode).toList(),
                reading.getManual() ? ", on manual" : "");
    }

    public static String checkGateway(DeviceEndpoint endpoint) throws IOException {
        TagSample setpoint = requireNonNull(read(endpoint).get(TagNames.SETPOINT));
        if (!setpoint.isGood()) {
            throw new IOException(TagNames.SETPOINT + " " + setpoint.fault());
        }
        return "setpoint " + Numbers.format(setpoint.value()) + " kW";
    }

    private static Map<String, TagSample> read(DeviceEndpoint endpoint) throws IOException {
        try (DeviceConnection connection = endpoint.connect(() -> {})) {
            for (long untilNanos = System.nanoTime() + FIRST_REPORT_TIMEOUT.toNanos();
                    System.nanoTime() < untilNanos;
                    LockSupport.parkNanos(100_000_000)) {
                Map<String, TagSample> samples = connection.read();
                if (!samples.isEmpty()) {
                    return samples;
                }
            }
        }
        throw new IOException(
                "the device is connected, but has not reported in " + FIRST_REPORT_TIMEOUT.toSeconds() + " s");
    }
}
