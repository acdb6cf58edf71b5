package io.headroom.domain.internal.basin.network;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.Gate;
import io.headroom.domain.internal.basin.WindSetUp;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.plant.Band;
import java.io.Serializable;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A gate between two basins. Its flow is positive from the basin {@code from} to the basin {@code to}, and it is
 * steered through the commands of {@code from}.
 *
 * @param fromWind the wind set-up on the side of {@code from}, if any
 */
public record Sluice(
        String id,
        String from,
        String to,
        Gate gate,
        boolean bothWays,
        @Nullable WindSetUp fromWind,
        @Nullable WindSetUp toWind)
        implements Serializable {
    /** Local control sets a flow that would drain a basin to its target level in this time. */
    private static final double DRAIN_TIME_S = 6 * 3600;

    /** Returns the name of the sluice's flow in telemetry, plans and outlooks. */
    public String flowName() {
        return id + "_m3s";
    }

    /** Returns the name of {@link #setUpM} in outlooks. */
    public String setUpName() {
        return id + "_set_up_m";
    }

    public List<String> seriesNames() {
        return fromWind == null && toWind == null
                ? List.of()
                : List.of(SeriesNames.WIND_SPEED, SeriesNames.WIND_DIRECTION);
    }

    /** Returns what wind set-up adds to the head difference across the sluice. */
    public double setUpM(SeriesSet data, long quarter) {
        return WindSetUp.heightM(fromWind, data, quarter) - WindSetUp.heightM(toWind, data, quarter);
    }

    /**
     * Returns the largest possible flow. It is negative if the water stands higher on the {@code to} side and the
     * sluice works both ways.
     */
    public double capacityM3s(double fromM, double toM, double setUpM) {
        double fallM = fromM + setUpM - toM;
        return fallM > 0 || bothWays
                ? Math.signum(fallM) * gate.capacityM3s(Math.abs(fallM), Math.min(fromM, toM), false)
                : 0;
    }

    /** Limits a requested flow to the range between zero and the signed capacity. */
    public static double limitToCapacity(double wantedM3s, double capacityM3s) {
        return Math.max(Math.min(0, capacityM3s), Math.min(Math.max(0, capacityM3s), wantedM3s));
    }

    /**
     * Returns the flow under local control. That drains a basin above its target level into the other basin, provided
     * that the other is lower in its band and below its start level.
     */
    public double localControlM3s(Basin fromBasin, double fromM, Basin toBasin, double toM, Instant time) {
        return drainFlowM3s(fromBasin, fromM, toBasin, toM, time) - drainFlowM3s(toBasin, toM, fromBasin, fromM, time);
    }

    private static double drainFlowM3s(Basin giver, double giverM, Basin taker, double takerM, Instant time) {
        Band gives = giver.bands().at(time);
        Band takes = taker.bands().at(time);
        if (takerM >= taker.startStopLevels().startM()
                || (giverM - gives.low()) / gives.width() <= (takerM - takes.low()) / takes.width()) {
            return 0;
        }
        double spareM3 = giver.storage().volumeM3(giverM) - giver.storage().volumeM3(gives.target());
        double roomM3 = taker.storage().volumeM3(taker.startStopLevels().startM())
                - taker.storage().volumeM3(takerM);
        return Math.max(0, Math.min(spareM3, roomM3)) / DRAIN_TIME_S;
    }
}
