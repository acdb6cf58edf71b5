package io.headroom.domain.internal.reservoir;

import io.headroom.plant.Band;
import io.headroom.plant.BandCalendar;
import io.headroom.plant.PlantKind;
import io.headroom.plant.PlantModel;
import io.headroom.plant.PlantSettings;
import java.util.List;

/** Reads a reservoir from a fleet file. The keys are described in docs/plants.md. */
public final class ReservoirKind implements PlantKind {
    @Override
    public String name() {
        return "reservoir";
    }

    @Override
    public List<String> keys() {
        return List.of(
                "band",
                "safety_margin_m",
                "filling_curve",
                "dam_compartment",
                "inflow",
                "turbines",
                "flood_gate",
                "outflow");
    }

    @Override
    public int defaultHorizonHours() {
        return 240;
    }

    @Override
    public PlantModel read(PlantSettings asset) {
        PlantSettings curve = asset.section("filling_curve", "area_m2", "exponent", "least_area_m2");
        PlantSettings dam = asset.section("dam_compartment", "area_share", "inflow_share", "exchange_m3s");
        PlantSettings gate = asset.section("flood_gate", "width_m", "max_opening_m", "discharge_coefficient");
        PlantSettings outflow = asset.section("outflow", "least_m3s", "most_rise_m3s_h", "inflow_margin");
        BandCalendar bands = asset.bands("band");
        if (bands.bandsFrom().values().stream().anyMatch(band -> band.low() < 0)) {
            throw asset.error(
                    "band", "band: a reservoir's levels count from the sill of its flood gate, so none is below zero");
        }
        double narrowestM = bands.bandsFrom().values().stream()
                .mapToDouble(Band::width)
                .min()
                .orElseThrow();
        return new Reservoir(
                new Lake(
                        curve.number("area_m2", 1, PlantSettings.HUGE),
                        curve.number("exponent", 0, 3, 0),
                        curve.number("least_area_m2", 1, PlantSettings.HUGE, 1_000),
                        dam.number("area_share", 0.005, 0.5),
                        dam.number("inflow_share", 0, 1, 0),
                        dam.number("exchange_m3s", 1e-3, 1e6),
                        gate.number("width_m", 0.01, 10_000) * gate.number("discharge_coefficient", 0.01, 2, 1),
                        gate.number("max_opening_m", 0.01, 100)),
                bands,
                asset.inflow("inflow"),
                turbines(asset.section(
                        "turbines",
                        "scale_m3s",
                        "loss",
                        "tail_level_m",
                        "base_m3s",
                        "max_flow_m3s",
                        "series",
                        "usual_mw")),
                new Reservoir.Rules(
                        outflow.number("least_m3s", 0, 1e6, 0),
                        outflow.number("most_rise_m3s_h", 1e-3, 1e6, 1e6),
                        asset.number("safety_margin_m", 0, narrowestM / 2, 0),
                        outflow.number("inflow_margin", 0, 1, 0)));
    }

    private static Turbines turbines(PlantSettings given) {
        return new Turbines(
                given.number("scale_m3s", 0, 1e6),
                given.number("loss", 1e-9, 1e3),
                given.number("tail_level_m", -10_000, 0),
                given.number("base_m3s", 0, 1e6, 0),
                given.number("max_flow_m3s", 0, 1e6),
                given.has("series") ? given.seriesName("series") : "production_mw",
                given.number("usual_mw", 0, 1e6, Double.NaN));
    }
}
