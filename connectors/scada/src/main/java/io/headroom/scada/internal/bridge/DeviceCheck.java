package io.headroom.scada.internal.bridge;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.plant.Gauge;
import io.headroom.scada.internal.link.Endpoint;
import io.headroom.scada.internal.link.Link;
import io.headroom.scada.internal.link.Sample;
import io.headroom.scada.internal.station.Gauges;
import io.headroom.scada.internal.station.Tags;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.internal.records.Gaps;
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
    private static final Duration FIRST_REPORT_WITHIN = Duration.ofSeconds(20);

    private DeviceCheck() {}

    public static String ofPlant(BridgeSettings.Plant plant) throws IOException {
        Telemetry reading =
                new Gauges(plant.asset(), plant.safeguards(), List.of()).read(read(plant.endpoint()), Instant.now());
        if (!reading.getFaults().isEmpty()) {
            throw new IOException(String.join("; ", reading.getFaults()));
        }
        Gauge gauge = plant.asset().model().gauge();
        return String.format(
                Locale.ROOT,
                "%s %s, %ss %s%s",
                gauge.noun(),
                gauge.show(Gaps.gauge(reading, gauge.name())),
                gauge.driver(),
                reading.getPumps().stream().map(PumpStatus::getMode).toList(),
                reading.getManual() ? ", on manual" : "");
    }

    public static String ofGateway(Endpoint endpoint) throws IOException {
        Sample setpoint = requireNonNull(read(endpoint).get(Tags.SETPOINT));
        if (!setpoint.isGood()) {
            throw new IOException(Tags.SETPOINT + " " + setpoint.fault());
        }
        return "setpoint " + Numbers.show(setpoint.value()) + " kW";
    }

    private static Map<String, Sample> read(Endpoint endpoint) throws IOException {
        try (Link link = endpoint.open(() -> {})) {
            for (long untilNanos = System.nanoTime() + FIRST_REPORT_WITHIN.toNanos();
                    System.nanoTime() < untilNanos;
                    LockSupport.parkNanos(100_000_000)) {
                Map<String, Sample> samples = link.read();
                if (!samples.isEmpty()) {
                    return samples;
                }
            }
        }
        throw new IOException("it is connected, but has not reported in " + FIRST_REPORT_WITHIN.toSeconds() + " s");
    }
}
