package io.headroom.scada.internal.station;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.LocalControl;
import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.plant.PumpState;
import io.headroom.domain.internal.plant.Source;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.internal.records.Gaps;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A plant at one moment, made from telemetry in which the gauge and every actuator could be read. */
final class Situation {
    final Asset asset;
    final Instant now;
    final double levelM;
    final PumpState[] pumps;

    private final boolean[] isUsable;
    private final double headM;

    private Situation(Asset asset, Telemetry reading, List<String> outOfService, Instant now) {
        this.asset = asset;
        this.now = now;
        levelM = Gaps.gauge(reading, asset.model().gauge().name());
        pumps = new PumpState[asset.model().pumps().size()];
        isUsable = new boolean[pumps.length];
        for (int i = 0; i < pumps.length; i++) {
            Pump pump = asset.model().pumps().get(i);
            PumpStatus status = reading.getPumps().get(i);
            pumps[i] = new PumpState(
                    pump.modeIndex(status.getMode()).orElseThrow(),
                    status.getSince() == null
                            ? Double.POSITIVE_INFINITY
                            : Math.max(0, Quarters.secondsBetween(status.getSince(), now)));
            isUsable[i] = status.getAvailable()
                    && !outOfService.contains(pump.id())
                    && !pump.isOutDuring(now, now.plusSeconds(1));
        }
        headM = asset.model() instanceof Basin basin ? headM(basin, levelM, reading) : 0;
    }

    private static double headM(Basin basin, double levelM, Telemetry reading) {
        Source outer = basin.surroundings().outerLevelM();
        Double outerM = reading.getOuterLevelM() == null && outer.series() == null
                ? (Double) outer.offset()
                : reading.getOuterLevelM();
        // An unknown head is no reason to stop pumping, so assume a head that every pump can lift.
        return outerM != null
                ? basin.headM(levelM, new Weather(0, outerM, 0))
                : (basin.pumps().stream().mapToDouble(Pump::minHeadM).max().orElse(0)
                                + basin.pumps().stream()
                                        .mapToDouble(Pump::maxHeadM)
                                        .min()
                                        .orElse(0))
                        / 2;
    }

    static Optional<Situation> of(Asset asset, Telemetry reading, List<String> outOfService, Instant now) {
        return Double.isNaN(Gaps.gauge(reading, asset.model().gauge().name()))
                        || reading.getPumps().size() < asset.model().pumps().size()
                ? Optional.empty()
                : Optional.of(new Situation(asset, reading, outOfService, now));
    }

    boolean isUsable(int pump) {
        return isUsable[pump];
    }

    boolean isPumping() {
        return Arrays.stream(pumps).anyMatch(PumpState::isRunning);
    }

    /** The settings that level control would choose, given whether it is draining. */
    Setting byLevel(boolean runs) {
        return new Setting(
                LocalControl.modes(asset.basin(), asset.connection().limitKw(), runs, headM, pumps, this::isUsable),
                LocalControl.gateM3s(asset.basin(), levelM, 0));
    }

    /**
     * The settings that drain as fast as possible, and never slower than the request, because the head may come from a
     * gauge that has failed.
     */
    Setting draining(Setting asked) {
        Setting flatOut = byLevel(true);
        return new Setting(
                flatOut.running() < asked.running() ? asked.modes() : flatOut.modes(),
                Math.max(asked.gateM3s(), flatOut.gateM3s()));
    }

    /** The requested pump modes, with the gate at least as far open as level control would set it. */
    Setting withLevelGate(Setting asked) {
        return new Setting(
                asked.modes(), Math.max(asked.gateM3s(), byLevel(false).gateM3s()));
    }

    boolean hasUsablePump() {
        return IntStream.range(0, pumps.length).anyMatch(this::isUsable);
    }
}
