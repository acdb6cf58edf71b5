package io.headroom.jobs.internal.ledger;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.internal.records.MissingValues;
import io.headroom.schemas.internal.state.MeterPoint;
import io.headroom.schemas.internal.state.MeterTrack;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Keeps each asset's recent meter readings, and gives the energy that they show for any period. */
final class MeterReadings {

    /** No plant takes this much power, so a reading above it is wrong. */
    private static final double MAX_PLAUSIBLE_KW = 1e6;

    /**
     * A further reading within the same minute is kept only if its power differs by this share and by at least 1 kW.
     */
    private static final double POWER_STEP_SHARE = 0.1;

    private final StateTable<MeterTrack> tracks;
    private final StateTable<MeterPoint> latest;

    /** @param isGuess true if readings were missing or the meter ran backwards */
    record Consumption(double wh, boolean isGuess) {}

    MeterReadings(KeyedState state) {
        tracks = state.table(MeterTrack.class);
        latest = state.table(MeterPoint.class);
    }

    /**
     * Stores a reading. Returns the time from which the asset's consumption may have changed, or empty if the reading
     * adds nothing.
     *
     * @param keptFrom the start of the first quarter-hour that may still be measured
     */
    Optional<Instant> add(Telemetry telemetry, Instant keptFrom) {
        Double powerKw = telemetry.getPowerKw() != null && Math.abs(telemetry.getPowerKw()) < MAX_PLAUSIBLE_KW
                ? telemetry.getPowerKw()
                : null;
        if (telemetry.getMeterWh() == null && powerKw == null) {
            return Optional.empty();
        }
        var point = new MeterPoint(telemetry.getTime(), telemetry.getMeterWh(), powerKw);
        latest.put(telemetry.getAssetId(), point);
        List<MeterPoint> held = points(telemetry.getAssetId());
        int index = countUpTo(held, point.getTime());
        MeterPoint before = index == 0 ? null : held.get(index - 1);
        // A later reading with a lower count was dated by a clock that ran ahead. Keeping it would book energy twice.
        Predicate<MeterPoint> isMisdated = later ->
                later.getMeterWh() != null && point.getMeterWh() != null && later.getMeterWh() < point.getMeterWh();
        boolean adds = before == null || isWorthKeeping(before, point);
        if (!adds && held.subList(index, held.size()).stream().noneMatch(isMisdated)) {
            return Optional.empty();
        }
        List<MeterPoint> points = new ArrayList<>(held);
        points.subList(index, points.size()).removeIf(isMisdated);
        if (adds) {
            points.add(index, point);
        }
        points.subList(0, Math.max(0, countUpTo(points, keptFrom) - 1)).clear();
        tracks.put(telemetry.getAssetId(), new MeterTrack(points));
        return Optional.of(before == null ? keptFrom : before.getTime());
    }

    boolean isReadUntil(Asset asset, Instant time) {
        List<MeterPoint> points = points(asset.id());
        return !points.isEmpty() && !points.get(points.size() - 1).getTime().isBefore(time);
    }

    /** Returns the power of the asset's latest reading, or NaN if there is none. */
    double latestKw(Asset asset) {
        MeterPoint point = latest.get(asset.id());
        return point == null ? Double.NaN : MissingValues.orNaN(point.getPowerKw());
    }

    /**
     * Returns the energy used in a period, or NaN if there is nothing to go by. Energy is spread evenly between two
     * readings. Before the first and after the last, the power of the nearest reading is taken to hold.
     */
    Consumption consumption(String assetId, Instant from, Instant to) {
        List<MeterPoint> points = points(assetId);
        double wh = points.isEmpty() ? Double.NaN : 0;
        boolean isGuess = points.isEmpty();
        for (int i = countUpTo(points, from), last = countUpTo(points, to); i <= last && !points.isEmpty(); i++) {
            MeterPoint before = points.get(Math.max(0, i - 1));
            MeterPoint after = points.get(Math.min(points.size() - 1, i));
            Instant start = i == 0 || before.getTime().isBefore(from) ? from : before.getTime();
            Instant end = i == points.size() || after.getTime().isAfter(to) ? to : after.getTime();
            if (end.isAfter(start)) {
                double seconds = Quarters.secondsBetween(start, end);
                double meanKw = before.getMeterWh() == null || after.getMeterWh() == null
                        ? Double.NaN
                        : 3.6
                                * ((double) after.getMeterWh() - (double) before.getMeterWh())
                                / Quarters.secondsBetween(before.getTime(), after.getTime());
                boolean isMetered = meanKw >= 0 && meanKw < MAX_PLAUSIBLE_KW;
                wh += (isMetered ? meanKw : MissingValues.orNaN(before.getPowerKw())) * seconds / 3.6;
                isGuess |= !isMetered;
            }
        }
        return new Consumption(wh, isGuess);
    }

    private List<MeterPoint> points(String assetId) {
        MeterTrack track = tracks.get(assetId);
        return track == null ? List.of() : track.getPoints();
    }

    private static boolean isWorthKeeping(MeterPoint before, MeterPoint next) {
        double beforeKw = MissingValues.orNaN(before.getPowerKw());
        return next.getTime().isAfter(before.getTime())
                && (next.getTime().getEpochSecond() / 60 != before.getTime().getEpochSecond() / 60
                        || Math.abs(MissingValues.orNaN(next.getPowerKw()) - beforeKw)
                                > Math.max(1, POWER_STEP_SHARE * Math.abs(beforeKw)));
    }

    private static int countUpTo(List<MeterPoint> points, Instant time) {
        int found = Collections.binarySearch(
                points, new MeterPoint(time, null, null), Comparator.comparing(MeterPoint::getTime));
        return found >= 0 ? found + 1 : -found - 1;
    }
}
