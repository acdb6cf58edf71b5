package io.headroom.settings.internal.fleet;

import io.headroom.domain.internal.InputLimits;
import io.headroom.domain.internal.fleet.Objective;
import io.headroom.domain.internal.fleet.PlanningSettings;
import io.headroom.domain.internal.market.Levies;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.PlantModel;
import io.headroom.settings.internal.plant.BandReader;
import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.yaml.NumberRange;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads an asset's {@code planning} section, and the taxes and fees in its {@code tariff} section. */
final class PlanningReader {
    private static final double FINEST_GRID = 1e-5;
    /** Keeps the cost of entering the forecast margin far below the penalty for leaving the band. */
    private static final double MAX_MARGIN_PENALTY_EUR_MWH = 200;

    /** The default distance from the plan that triggers a new plan, in standard deviations of the gauge's noise. */
    private static final double OFF_PLAN_SIGMAS = 10;

    private PlanningReader() {}

    static PlanningSettings read(YamlSection asset, PlantModel model, int defaultHours, ZoneId zone) {
        String offPlanKey = "off_plan" + model.gauge().keySuffix();
        List<String> keys = new ArrayList<>(List.of("horizon_hours", "objective", "surcharge_eur_mwh", offPlanKey));
        model.defaultGridSpacing().ifPresent(spacing -> keys.add(gridKey(model)));
        keys.add("caution_eur_mwh");
        YamlSection planning = asset.section("planning", keys.toArray(String[]::new));
        PlanningSettings base = PlanningSettings.DEFAULT;
        int hours = planning.integer("horizon_hours", 1, Integer.MAX_VALUE, defaultHours);
        if (hours > InputLimits.STEPS_PER_HORIZON / Quarters.PER_HOUR) {
            throw planning.error(
                    "horizon_hours",
                    "horizon_hours is over the limit of %d steps, which is %d hours"
                            .formatted(
                                    InputLimits.STEPS_PER_HORIZON, InputLimits.STEPS_PER_HORIZON / Quarters.PER_HOUR));
        }
        return new PlanningSettings(
                hours,
                gridSpacing(planning, model),
                planning.find("objective").map(PlanningReader::objective).orElse(base.objective()),
                levies(asset, planning.number("surcharge_eur_mwh", NumberRange.ANY, 0), zone),
                planning.number(
                        offPlanKey,
                        NumberRange.POSITIVE,
                        OFF_PLAN_SIGMAS * model.gauge().noise()),
                planning.number(
                        "caution_eur_mwh",
                        new NumberRange(0, MAX_MARGIN_PENALTY_EUR_MWH),
                        base.forecastMarginEurMwh()));
    }

    private static String gridKey(PlantModel model) {
        return "grid" + model.gauge().keySuffix();
    }

    private static double gridSpacing(YamlSection planning, PlantModel model) {
        if (model.defaultGridSpacing().isEmpty()) {
            return PlanningSettings.DEFAULT.gridSpacing();
        }
        String key = gridKey(model);
        double spacing = planning.number(
                key, NumberRange.POSITIVE, model.defaultGridSpacing().getAsDouble());
        double coarsest = BandReader.narrowestWidth(model.bands()) / 4;
        if (spacing < FINEST_GRID || spacing > coarsest + BandReader.ROUNDING) {
            throw planning.error(
                    key,
                    "%s must be from %s to a quarter of the band (%s), not %s"
                            .formatted(
                                    key,
                                    Numbers.format(FINEST_GRID),
                                    Numbers.format(coarsest),
                                    Numbers.format(spacing)));
        }
        return spacing;
    }

    private static Levies levies(YamlSection asset, double surchargeEurMwh, ZoneId zone) {
        if (!asset.has("tariff")) {
            return Levies.flat(surchargeEurMwh);
        }
        YamlSection tariff = asset.section("tariff", "vat_percent", "tax", "counts_by");
        List<Levies.Tier> tiers = new ArrayList<>();
        for (YamlField item : tariff.items("tax")) {
            YamlSection tier = item.section("from_mwh", "eur_mwh");
            long fromWh = Math.round(1e6 * tier.number("from_mwh", new NumberRange(0, 1e7), 0));
            if (tiers.isEmpty()
                    ? fromWh != 0
                    : fromWh <= tiers.get(tiers.size() - 1).fromWh()) {
                throw tier.error(
                        "from_mwh",
                        "tax: the first tier must start at 0 MWh, and each later tier above the one before it");
            }
            tiers.add(new Levies.Tier(
                    fromWh, surchargeEurMwh + tier.number("eur_mwh", new NumberRange(-10_000, 10_000))));
        }
        return new Levies(
                tariff.number("vat_percent", new NumberRange(0, 100), 0) / 100,
                tiers.isEmpty() ? Levies.flat(surchargeEurMwh).tiers() : tiers,
                tariff.find("counts_by")
                        .map(period -> period.choice(List.of("year", "month")))
                        .orElse("year")
                        .equals("month"),
                zone);
    }

    private static Objective objective(YamlField field) {
        List<String> terms = List.of("cost", "energy", "co2", "follow");
        YamlSection section = field.section(terms);
        double[] weights = terms.stream()
                .mapToDouble(term -> section.number(term, NumberRange.NOT_NEGATIVE, 0))
                .toArray();
        if (Arrays.stream(weights).sum() == 0) {
            throw field.error("needs a weight above zero");
        }
        return new Objective(weights[0], weights[1], weights[2], weights[3]);
    }
}
