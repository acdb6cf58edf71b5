package io.headroom.worker.internal.planning;

import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.kind.Foresight;
import io.headroom.domain.internal.kind.Horizon;
import io.headroom.domain.internal.kind.SelfPlanned;
import io.headroom.domain.internal.plant.Parameter;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.Outlook;
import io.headroom.schemas.PumpStatus;
import io.headroom.worker.internal.planner.Problem;
import io.headroom.worker.internal.planner.WaterValue;
import java.util.Set;
import java.util.stream.Collectors;

/** An outlook with its backward pass, which serves every trigger until the outlook or the set of working pumps changes. */
sealed interface Solved {
    Pricing pricing();

    Set<String> pumpsOut();

    long sizeBytes();

    static Solved of(Asset asset, Pricing pricing, Set<String> pumpsOut) {
        if (asset.model() instanceof SelfPlanned model) {
            var horizon = new Horizon(
                    Quarters.of(pricing.outlook().getStart()),
                    pricing.conditions(model.conditionNames()),
                    pricing.tariffs(),
                    model.factors(pricing.outlook().getFactors()),
                    pumpsOut.isEmpty() ? asset.connection().limitKw() : 0,
                    pricing.endLevel());
            return new OfKind(pricing, pumpsOut, model, horizon, model.solve(horizon));
        }
        return new OfBasin(pricing, pumpsOut, new WaterValue(problem(asset, pricing, pumpsOut)));
    }

    static Problem problem(Asset asset, Pricing pricing, Set<String> pumpsOut) {
        Outlook outlook = pricing.outlook();
        return new Problem(
                asset.basin()
                        .corrected(asset.model().factors(outlook.getFactors()))
                        .without(pumpsOut),
                outlook.getStart(),
                Quarters.SECONDS,
                pricing.conditions(Weather.NAMES).stream().map(Weather::of).toList(),
                pricing.tariffs(),
                outlook.getCautionM().stream().mapToDouble(Double::doubleValue).toArray(),
                asset.planning().cautionEurMwh(),
                asset.connection().limitKw(),
                asset.planning().gridM(),
                pricing.endLevel(),
                JointOutlooks.guide(outlook));
    }

    static Set<String> pumpsOut(AssetState state) {
        return state.getPumps().stream()
                .filter(pump -> !pump.getAvailable())
                .map(PumpStatus::getId)
                .collect(Collectors.toSet());
    }

    /** Of a basin, as the estimator finds it. */
    record OfBasin(Pricing pricing, Set<String> pumpsOut, WaterValue value) implements Solved {
        /** The outlook, the tariffs and the arrays' headers. */
        private static final long INPUT_BYTES_PER_STEP = 400;

        @Override
        public long sizeBytes() {
            return value.sizeBytes() + INPUT_BYTES_PER_STEP * problem().steps();
        }

        Problem problem() {
            return value.problem();
        }

        /** The true flow through the gate over the one that the plant is told. */
        double gateFactor() {
            return pricing.outlook().getFactors().getOrDefault(Parameter.GATE.name(), 1.0);
        }
    }

    /** Of a plant that plans itself. */
    record OfKind(Pricing pricing, Set<String> pumpsOut, SelfPlanned model, Horizon horizon, Foresight foresight)
            implements Solved {
        private static final long USUAL_BYTES_PER_STEP = 2_500;

        @Override
        public long sizeBytes() {
            return USUAL_BYTES_PER_STEP * horizon.steps();
        }
    }
}
