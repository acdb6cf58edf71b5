package io.headroom.settings.internal.fleet;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.Gate;
import io.headroom.domain.internal.basin.Storage;
import io.headroom.domain.internal.plant.BandCalendar;
import io.headroom.domain.internal.plant.Source;
import io.headroom.settings.internal.yaml.Field;
import io.headroom.settings.internal.yaml.Range;
import io.headroom.settings.internal.yaml.Section;
import io.headroom.settings.internal.yaml.Unique;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;

/** Reads a basin: its storage, band, pumps, gate and boundary conditions. */
final class BasinReader {
    static final List<String> KEYS = List.of(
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
            Links.DISCHARGES_TO,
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

    private BasinReader() {}

    static Basin read(Section asset, ZoneId zone, Links links) {
        boolean hasOutlet = asset.has("pumps")
                || asset.has("gate")
                || !links.hasSluiceFrom(asset.get("id").text());
        Storage storage = storage(asset);
        BandCalendar bands = BandReader.bands(asset.get("band"), zone);
        return new Basin(
                storage,
                bands,
                BandReader.safetyMarginM(asset, bands),
                !asset.has("pumps") && (asset.has("gate") || !hasOutlet)
                        ? List.of()
                        : PumpList.read(asset.get("pumps"), zone),
                asset.number("max_pumped_m3s", Range.POSITIVE, Double.POSITIVE_INFINITY),
                asset.number("crest_m", Range.LEVEL_M, Double.NEGATIVE_INFINITY),
                asset.find("gate").map(gate -> gate(gate.section(GATE_KEYS))).orElse(null),
                SurroundingsReader.read(
                        asset,
                        hasOutlet
                                ? outerLevel(asset, links)
                                : Source.constant(bands.at(Instant.EPOCH).targetM())),
                BandReader.levelControl(asset, bands));
    }

    /** Converts an area to square metres. The key's suffix gives the unit: {@code _m2}, {@code _ha} or {@code _km2}. */
    static double squareMetres(Field area) {
        double scale = area.name().endsWith("_km2") ? 1e6 : area.name().endsWith("_ha") ? 1e4 : 1;
        return scale * area.number(Range.POSITIVE);
    }

    private static Storage storage(Section asset) {
        Field area = asset.get(asset.oneOf("area_m2", "area_ha", "area_km2", "area_by_level"));
        if (!area.name().equals("area_by_level")) {
            return Storage.ofArea(squareMetres(area));
        }
        List<Point> points = Unique.read(area.someItems(), BasinReader::point, Point::levelM).values().stream()
                .sorted(Comparator.comparingDouble(Point::levelM))
                .toList();
        return new Storage(
                points.stream().mapToDouble(Point::levelM).toArray(),
                points.stream().mapToDouble(Point::areaM2).toArray());
    }

    private record Point(double levelM, double areaM2) {}

    private static Point point(Field field) {
        Section point = field.section("level_m", "area_m2", "area_ha", "area_km2");
        return new Point(
                point.number("level_m", Range.LEVEL_M),
                squareMetres(point.get(point.oneOf("area_m2", "area_ha", "area_km2"))));
    }

    private static Source outerLevel(Section asset, Links links) {
        return asset.atMostOneOf("outer_level", Links.DISCHARGES_TO)
                        .filter(Links.DISCHARGES_TO::equals)
                        .isPresent()
                ? Source.constant(links.targetM(asset.get(Links.DISCHARGES_TO)))
                : SurroundingsReader.outerLevel(asset.get("outer_level"));
    }

    static Gate gate(Section gate) {
        double opensM = gate.number("opens_at_fall_m", Range.NOT_NEGATIVE, 0);
        return new Gate(
                gate.whole("count", 1, 1_000, 1)
                        * gate.number("width_m", Range.POSITIVE)
                        * gate.number("discharge_coefficient", new Range(0.01, 2), 1),
                gate.has("sill_m") && !gate.has("height_m")
                        ? Double.POSITIVE_INFINITY
                        : gate.number("height_m", Range.POSITIVE),
                gate.number("sill_m", Range.LEVEL_M, Double.NEGATIVE_INFINITY),
                gate.number("max_flow_m3s", Range.POSITIVE, Double.POSITIVE_INFINITY),
                opensM,
                gate.number("closes_at_fall_m", new Range(0, opensM), opensM));
    }
}
