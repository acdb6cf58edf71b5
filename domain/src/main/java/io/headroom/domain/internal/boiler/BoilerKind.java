package io.headroom.domain.internal.boiler;

import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.plant.PlantKind;
import io.headroom.plant.PlantModel;
import io.headroom.plant.PlantSettings;
import io.headroom.plant.SeriesSource;
import java.time.DayOfWeek;
import java.util.List;

/** Reads a boiler from a fleet file. The keys are described in docs/plants.md. */
public final class BoilerKind implements PlantKind {
    private static final double WATER_KJ_KG_K = 4.186;

    @Override
    public String name() {
        return "boiler";
    }

    @Override
    public List<String> keys() {
        return List.of(
                "power_kw",
                "power_steps",
                "efficiency",
                "tank_kg",
                "loss_w_k",
                "air",
                "temperature",
                "draw",
                "own_control");
    }

    @Override
    public int defaultHorizonHours() {
        return 48;
    }

    @Override
    public PlantModel read(PlantSettings asset) {
        PlantSettings air = asset.section("air", "series", "fixed_c");
        if (air.has("series") && air.has("fixed_c")) {
            throw air.error("fixed_c", "air: give series or fixed_c, not both");
        }
        Boiler.TemperatureLimits limits =
                limits(asset.section("temperature", "comfort_c", "soak_c", "least_c", "most_c", "margin_c"));
        return new Boiler(
                Boiler.heaterOf(asset.number("power_kw", 0.1, 1e6), asset.integer("power_steps", 1, 100, 10)),
                asset.number("efficiency", 0.1, 10, 1),
                asset.number("tank_kg", 10, 1e9) * WATER_KJ_KG_K,
                asset.number("loss_w_k", 0, 1e7) / 1000,
                air.has("fixed_c")
                        ? SeriesSource.constant(air.number("fixed_c", -60, 60))
                        : new SeriesSource(
                                air.has("series") ? air.seriesName("series") : SeriesNames.AIR_TEMPERATURE, 1, 0),
                limits,
                draws(asset.section("draw", "base_kw", "rise_k", "schedule")),
                asset.choice("own_control", List.of("thermostat", "lqr")).equals("lqr")
                        ? BoilerController.LQR
                        : BoilerController.THERMOSTAT);
    }

    private static Boiler.TemperatureLimits limits(PlantSettings given) {
        double minC = given.number("least_c", 0, 190);
        double comfortC = given.number("comfort_c", minC, 190);
        double maxC = given.number("most_c", comfortC + 2, 200);
        return new Boiler.TemperatureLimits(
                minC,
                comfortC,
                given.number("soak_c", comfortC, maxC, maxC),
                maxC,
                given.number("margin_c", 0, (maxC - comfortC) / 4, 0));
    }

    private static DrawSchedule draws(PlantSettings draw) {
        double kwPerLitreMin = WATER_KJ_KG_K * draw.number("rise_k", 1, 200, 50) / 60;
        return new DrawSchedule(
                draw.zone(),
                draw.number("base_kw", 0, 1e6, 0),
                draw.sections("schedule", "at", "minutes", "litres_min", "days", "week").stream()
                        .map(entry -> new DrawSchedule.Draw(
                                entry.timeOfDay("at"),
                                entry.number("minutes", 1, 24 * 60),
                                kwPerLitreMin * entry.number("litres_min", 0, 1e6),
                                entry.constants("days", DayOfWeek.class),
                                entry.integer("week", 1, 5, DrawSchedule.EVERY_WEEK)))
                        .toList());
    }
}
