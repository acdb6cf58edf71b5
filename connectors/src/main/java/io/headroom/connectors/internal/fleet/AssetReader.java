package io.headroom.connectors.internal.fleet;

import io.headroom.connectors.internal.text.Names;
import io.headroom.connectors.internal.text.Numbers;
import io.headroom.connectors.internal.yaml.Field;
import io.headroom.connectors.internal.yaml.Range;
import io.headroom.connectors.internal.yaml.Section;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.Limits;
import io.headroom.domain.internal.basin.BandCalendar;
import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.ControlMode;
import io.headroom.domain.internal.fleet.Objective;
import io.headroom.domain.internal.fleet.Planning;
import io.headroom.domain.internal.time.Quarters;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** Reads one asset, after its template is written out. */
final class AssetReader {
    static final List<String> KEYS = List.of(
            "id",
            "name",
            "owner",
            "pool",
            "connection",
            "mode",
            "area_m2",
            "area_ha",
            "area_km2",
            "area_by_level",
            "band",
            "safety_margin_m",
            "level_control",
            "pumps",
            "max_pumped_m3s",
            "crest_m",
            "gate",
            "inflow",
            "outer_level",
            "wind",
            "planning");

    private static final List<String> MODES = Stream.of(ControlMode.values())
            .map(mode -> mode.name().toLowerCase(Locale.ROOT))
            .toList();
    private static final double FINEST_GRID_M = 1e-5;

    /** Far below the penalty for leaving the band. */
    private static final double MOST_CAUTION_EUR_MWH = 200;

    private final String fleetName;
    private final ZoneId zone;
    private final Set<String> poolIds;
    private final Connections connections;

    AssetReader(String fleetName, ZoneId zone, Set<String> poolIds, Connections connections) {
        this.fleetName = fleetName;
        this.zone = zone;
        this.poolIds = poolIds;
        this.connections = connections;
    }

    Asset read(Field field) {
        Section asset = new Field("asset", field.value()).section(KEYS);
        String id = asset.get("id").id();
        try {
            String poolId = poolId(asset);
            String mode = asset.find("mode").map(chosen -> chosen.choice(MODES)).orElse("shadow");
            Basin basin = BasinReader.read(asset, zone);
            return new Asset(
                    id,
                    asset.text("name", id),
                    asset.text("owner", fleetName),
                    poolId,
                    connections.of(asset, id, poolId),
                    ControlMode.valueOf(mode.toUpperCase(Locale.ROOT)),
                    basin,
                    planning(asset, basin.bands()));
        } catch (BadInputException e) {
            // The line may be in a template that many assets share.
            throw new BadInputException(e.getMessage() + " (asset " + id + ")", e);
        }
    }

    private String poolId(Section asset) {
        if (!asset.has("pool") && poolIds.size() == 1) {
            return poolIds.iterator().next();
        }
        String id = asset.get("pool").text();
        if (!poolIds.contains(id)) {
            throw asset.error("pool", Names.unknown("pool", id, poolIds));
        }
        return id;
    }

    private static Planning planning(Section asset, BandCalendar bands) {
        Section planning = asset.section(
                "planning",
                "horizon_hours",
                "grid_m",
                "objective",
                "surcharge_eur_mwh",
                "off_plan_m",
                "caution_eur_mwh");
        Planning base = Planning.DEFAULT;
        int hours = planning.whole("horizon_hours", 1, Integer.MAX_VALUE, base.horizonHours());
        if (hours > Limits.STEPS_PER_HORIZON / Quarters.PER_HOUR) {
            throw planning.error(
                    "horizon_hours",
                    "horizon_hours is over the limit of %d steps, which is %d hours"
                            .formatted(Limits.STEPS_PER_HORIZON, Limits.STEPS_PER_HORIZON / Quarters.PER_HOUR));
        }
        double gridM = planning.number("grid_m", Range.POSITIVE, base.gridM());
        double coarsestM = BandReader.narrowestM(bands) / 4;
        if (gridM < FINEST_GRID_M || gridM > coarsestM + BandReader.ROUNDING_M) {
            throw planning.error(
                    "grid_m",
                    "grid_m must be from %s to a quarter of the band (%s), not %s"
                            .formatted(Numbers.show(FINEST_GRID_M), Numbers.show(coarsestM), Numbers.show(gridM)));
        }
        return new Planning(
                hours,
                gridM,
                planning.find("objective").map(AssetReader::objective).orElse(base.objective()),
                planning.number("surcharge_eur_mwh", Range.ANY, base.surchargeEurMwh()),
                planning.number("off_plan_m", Range.POSITIVE, base.offPlanM()),
                planning.number("caution_eur_mwh", new Range(0, MOST_CAUTION_EUR_MWH), base.cautionEurMwh()));
    }

    private static Objective objective(Field field) {
        List<String> terms = List.of("cost", "energy", "co2", "follow");
        Section section = field.section(terms);
        double[] weights = terms.stream()
                .mapToDouble(term -> section.number(term, Range.NOT_NEGATIVE, 0))
                .toArray();
        if (Arrays.stream(weights).sum() == 0) {
            throw field.error("needs a weight above zero");
        }
        return new Objective(weights[0], weights[1], weights[2], weights[3]);
    }
}
