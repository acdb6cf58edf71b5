package io.headroom.settings.internal.basin;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.Gate;
import io.headroom.domain.internal.basin.StorageCurve;
import io.headroom.domain.internal.fleet.PlanningSettings;
import io.headroom.plant.BandCalendar;
import io.headroom.plant.PlantKind;
import io.headroom.plant.PlantSettings;
import io.headroom.plant.SeriesSource;
import io.headroom.settings.internal.plant.BandReader;
import io.headroom.settings.internal.plant.SeriesSourceReader;
import io.headroom.settings.internal.plant.YamlPlantSettings;
import io.headroom.settings.internal.yaml.NumberRange;
import io.headroom.settings.internal.yaml.UniqueItems;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;

/**
 * The kind {@code basin}: reads a basin's storage, band, pumps, gate and boundary conditions. A basin may be linked to
 * others in its fleet file, so each file gets its own instance instead of one from the service loader.
 */
public final class BasinKind implements PlantKind {
    static final String NAME = "basin";

    public static final List<String> KEYS = List.of(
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
            NetworkReader.DISCHARGES_TO,
            "wind");
    static final List<String> GATE_KEYS = List.of(
            "count",
            "width_m",
            "height_m",
            "sill_m",
            "discharge_coefficient",
            "max_flow_m3s",
            "opens_at_fall_m",
            "closes_at_fall_m");

    private final NetworkReader networkReader;

    public BasinKind(NetworkReader networkReader) {
        this.networkReader = networkReader;
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public List<String> keys() {
        return KEYS;
    }

    @Override
    public int defaultHorizonHours() {
        return PlanningSettings.DEFAULT.horizonHours();
    }

    @Override
    public Basin read(PlantSettings settings) {
        // Pump curves and wind tables need more of the YAML tree than PlantSettings exposes.
        var yaml = (YamlPlantSettings) settings;
        return read(yaml.section(), yaml.zone());
    }

    private Basin read(YamlSection asset, ZoneId zone) {
        boolean hasOutlet = asset.has("pumps")
                || asset.has("gate")
                || !networkReader.hasSluiceFrom(asset.get("id").text());
        StorageCurve storage = storage(asset);
        BandCalendar bands = BandReader.readBands(asset.get("band"), zone);
        return new Basin(
                storage,
                bands,
                LevelSettingsReader.safetyMarginM(asset, bands),
                !asset.has("pumps") && (asset.has("gate") || !hasOutlet)
                        ? List.of()
                        : PumpListReader.read(asset.get("pumps"), zone),
                asset.number("max_pumped_m3s", NumberRange.POSITIVE, Double.POSITIVE_INFINITY),
                asset.number("crest_m", NumberRange.LEVEL_M, Double.NEGATIVE_INFINITY),
                asset.find("gate").map(gate -> gate(gate.section(GATE_KEYS))).orElse(null),
                BoundarySourcesReader.read(
                        asset,
                        hasOutlet
                                ? outerLevel(asset)
                                : SeriesSource.constant(bands.at(Instant.EPOCH).target())),
                LevelSettingsReader.startStopLevels(asset, bands));
    }

    private static StorageCurve storage(YamlSection asset) {
        YamlField area = asset.get(asset.oneOf("area_m2", "area_ha", "area_km2", "area_by_level"));
        if (!area.name().equals("area_by_level")) {
            return StorageCurve.ofArea(SeriesSourceReader.squareMetres(area));
        }
        List<AreaAtLevel> points =
                UniqueItems.read(area.nonEmptyItems(), BasinKind::point, AreaAtLevel::levelM).values().stream()
                        .sorted(Comparator.comparingDouble(AreaAtLevel::levelM))
                        .toList();
        return new StorageCurve(
                points.stream().mapToDouble(AreaAtLevel::levelM).toArray(),
                points.stream().mapToDouble(AreaAtLevel::areaM2).toArray());
    }

    private record AreaAtLevel(double levelM, double areaM2) {}

    private static AreaAtLevel point(YamlField field) {
        YamlSection point = field.section("level_m", "area_m2", "area_ha", "area_km2");
        return new AreaAtLevel(
                point.number("level_m", NumberRange.LEVEL_M),
                SeriesSourceReader.squareMetres(point.get(point.oneOf("area_m2", "area_ha", "area_km2"))));
    }

    private SeriesSource outerLevel(YamlSection asset) {
        return asset.atMostOneOf("outer_level", NetworkReader.DISCHARGES_TO)
                        .filter(NetworkReader.DISCHARGES_TO::equals)
                        .isPresent()
                ? SeriesSource.constant(networkReader.receiverTargetM(asset.get(NetworkReader.DISCHARGES_TO)))
                : BoundarySourcesReader.outerLevel(asset.get("outer_level"));
    }

    static Gate gate(YamlSection gate) {
        double opensM = gate.number("opens_at_fall_m", NumberRange.NOT_NEGATIVE, 0);
        return new Gate(
                gate.integer("count", 1, 1_000, 1)
                        * gate.number("width_m", NumberRange.POSITIVE)
                        * gate.number("discharge_coefficient", new NumberRange(0.01, 2), 1),
                gate.has("sill_m") && !gate.has("height_m")
                        ? Double.POSITIVE_INFINITY
                        : gate.number("height_m", NumberRange.POSITIVE),
                gate.number("sill_m", NumberRange.LEVEL_M, Double.NEGATIVE_INFINITY),
                gate.number("max_flow_m3s", NumberRange.POSITIVE, Double.POSITIVE_INFINITY),
                opensM,
                gate.number("closes_at_fall_m", new NumberRange(0, opensM), opensM));
    }
}
