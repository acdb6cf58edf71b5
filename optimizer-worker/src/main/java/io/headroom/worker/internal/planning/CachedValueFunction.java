package io.headroom.worker.internal.planning;

import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.Horizon;
import io.headroom.plant.Parameter;
import io.headroom.plant.SelfPlanned;
import io.headroom.plant.ValueFunction;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.Outlook;
import io.headroom.schemas.PumpStatus;
import io.headroom.worker.internal.planner.BasinProblem;
import io.headroom.worker.internal.planner.WaterValue;
import java.util.Set;
import java.util.stream.Collectors;

/** An outlook with its backward pass, which serves every trigger until the outlook or the set of working pumps changes. */
sealed interface CachedValueFunction {
    OutlookTariffs outlookTariffs();

    Set<String> pumpsOut();

    long sizeBytes();

    static CachedValueFunction of(Asset asset, OutlookTariffs outlookTariffs, Set<String> pumpsOut) {
        if (asset.model() instanceof SelfPlanned model) {
            var horizon = new Horizon(
                    Quarters.of(outlookTariffs.outlook().getStart()),
                    outlookTariffs.conditions(model.conditionNames()),
                    outlookTariffs.tariffs(),
                    model.factors(outlookTariffs.outlook().getFactors()),
                    pumpsOut.isEmpty() ? asset.gridConnection().limitKw() : 0,
                    outlookTariffs.endLevel());
            return new OfKind(outlookTariffs, pumpsOut, model, horizon, model.solve(horizon));
        }
        return new OfBasin(outlookTariffs, pumpsOut, new WaterValue(problem(asset, outlookTariffs, pumpsOut)));
    }

    static BasinProblem problem(Asset asset, OutlookTariffs outlookTariffs, Set<String> pumpsOut) {
        Outlook outlook = outlookTariffs.outlook();
        return new BasinProblem(
                asset.basin()
                        .withFactors(asset.model().factors(outlook.getFactors()))
                        .withPumpsOut(pumpsOut),
                outlook.getStart(),
                Quarters.SECONDS,
                outlookTariffs.conditions(BoundaryConditions.NAMES).stream()
                        .map(BoundaryConditions::of)
                        .toList(),
                outlookTariffs.tariffs(),
                outlook.getCautionM().stream().mapToDouble(Double::doubleValue).toArray(),
                asset.planningSettings().forecastMarginEurMwh(),
                asset.gridConnection().limitKw(),
                asset.planningSettings().gridSpacing(),
                outlookTariffs.endLevel(),
                JointOutlooks.guide(outlook));
    }

    static Set<String> pumpsOut(AssetState state) {
        return state.getPumps().stream()
                .filter(pump -> !pump.getAvailable())
                .map(PumpStatus::getId)
                .collect(Collectors.toSet());
    }

    /** Of a basin, as the estimator finds it. */
    record OfBasin(OutlookTariffs outlookTariffs, Set<String> pumpsOut, WaterValue value)
            implements CachedValueFunction {
        /** The outlook, the tariffs and the arrays' headers. */
        private static final long INPUT_BYTES_PER_STEP = 400;

        @Override
        public long sizeBytes() {
            return value.sizeBytes() + INPUT_BYTES_PER_STEP * problem().steps();
        }

        BasinProblem problem() {
            return value.problem();
        }

        /** The true flow through the gate over the one that the plant is told. */
        double gateFactor() {
            return outlookTariffs.outlook().getFactors().getOrDefault(Parameter.GATE.name(), 1.0);
        }
    }

    /** Of a plant that plans itself. */
    record OfKind(
            OutlookTariffs outlookTariffs,
            Set<String> pumpsOut,
            SelfPlanned model,
            Horizon horizon,
            ValueFunction valueFunction)
            implements CachedValueFunction {
        private static final long USUAL_BYTES_PER_STEP = 2_500;

        @Override
        public long sizeBytes() {
            return USUAL_BYTES_PER_STEP * horizon.steps();
        }
    }
}
