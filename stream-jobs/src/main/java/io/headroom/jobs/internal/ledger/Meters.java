package io.headroom.jobs.internal.ledger;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.internal.stage.Gaps;
import io.headroom.schemas.internal.stage.Memory;
import io.headroom.schemas.internal.stage.Table;
import io.headroom.schemas.internal.state.MeterPoint;
import io.headroom.schemas.internal.state.MeterTrack;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** Each asset's recent meter readings, and the energy that they show for any period. */
final class Meters {
    /** No plant takes this much; a reading that says so is wrong. */
    private static final double MOST_KW = 1e6;

    private final Table<MeterTrack> tracks;

    /** @param isGuess true where readings were missing or the meter ran backwards */
    record Use(double wh, boolean isGuess) {}

    Meters(Memory memory) {
        tracks = memory.table(MeterTrack.class);
    }

    /** @param openFrom the start of the first quarter-hour that is still open */
    void take(Telemetry telemetry, Instant openFrom) {
        Double powerKw = telemetry.getPowerKw() != null && Math.abs(telemetry.getPowerKw()) < MOST_KW
                ? telemetry.getPowerKw()
                : null;
        if (telemetry.getMeterWh() == null && powerKw == null) {
            return;
        }
        List<MeterPoint> points = new ArrayList<>(points(telemetry.getAssetId()));
        points.removeIf(point -> point.getTime().equals(telemetry.getTime()));
        points.add(new MeterPoint(telemetry.getTime(), telemetry.getMeterWh(), powerKw));
        points.sort(Comparator.comparing(MeterPoint::getTime));
        while (points.size() > 1 && !points.get(1).getTime().isAfter(openFrom)) {
            points.remove(0);
        }
        tracks.put(telemetry.getAssetId(), new MeterTrack(points));
    }

    boolean reaches(Asset asset, Instant time) {
        List<MeterPoint> points = points(asset.id());
        return !points.isEmpty() && !points.get(points.size() - 1).getTime().isBefore(time);
    }

    /** NaN if there is none. */
    double latestKw(Asset asset) {
        List<MeterPoint> points = points(asset.id());
        return points.isEmpty()
                ? Double.NaN
                : Objects.requireNonNullElse(points.get(points.size() - 1).getPowerKw(), Double.NaN);
    }

    /** Energy is spread evenly between readings; beyond them the nearest power goes on. NaN if there is nothing to go by. */
    Use use(Asset asset, Instant from, Instant to) {
        List<MeterPoint> points = points(asset.id());
        double wh = points.isEmpty() ? Double.NaN : 0;
        boolean isGuess = points.isEmpty();
        for (int i = 0; i <= points.size() && !points.isEmpty(); i++) {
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
                boolean isMetered = meanKw >= 0 && meanKw < MOST_KW;
                wh += (isMetered ? meanKw : Gaps.orNaN(before.getPowerKw())) * seconds / 3.6;
                isGuess |= !isMetered;
            }
        }
        return new Use(wh, isGuess);
    }

    private List<MeterPoint> points(String assetId) {
        MeterTrack track = tracks.get(assetId);
        return track == null ? List.of() : track.getPoints();
    }
}
