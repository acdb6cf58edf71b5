package io.headroom.backtest.internal.report;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.ControlInput;
import io.headroom.plant.Gauge;
import io.headroom.plant.PlantModel;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.SimulatedPlant;
import java.time.Instant;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Measures which parameters of a plant matter most: how far the gauge deviates if one parameter is 5% off while the
 * control inputs stay the same.
 */
public final class SensitivityAnalysis {
    public static final double PERTURBATION = 0.05;

    /** Results are pooled over all plants that have the same gauge. */
    private record Key(Gauge gauge, String parameter) {}

    private final Map<Key, DoubleSummaryStatistics> squaredDeviations = new LinkedHashMap<>();

    private SensitivityAnalysis() {}

    /** Runs the plants on local control, and returns the parameters with the most influential first. */
    public static ResultTable run(FleetIndex fleet, Scenario scenario) {
        var analysis = new SensitivityAnalysis();
        List<SimulatedPlant> plants = SimulatedPlant.allOf(fleet, scenario);
        plants.forEach(
                plant -> plant.attach(analysis.new PerturbedCopies(plant.asset().model())));
        for (long quarter = scenario.firstQuarter(); quarter <= scenario.endQuarter(); quarter++) {
            Instant now = Quarters.start(quarter);
            plants.forEach(plant -> plant.reportIfDue(now));
        }
        return new ResultTable(
                List.of(
                        ResultTable.Column.text("parameter"),
                        new ResultTable.Column("root mean square", 2),
                        new ResultTable.Column("worst", 2),
                        ResultTable.Column.text("unit")),
                analysis.squaredDeviations.entrySet().stream()
                        .sorted(Comparator.comparingDouble(
                                row -> -Math.sqrt(row.getValue().getAverage())
                                        / row.getKey().gauge.tolerance()))
                        .map(row -> List.<Object>of(
                                row.getKey().parameter,
                                row.getKey()
                                        .gauge
                                        .toSmallUnit(Math.sqrt(row.getValue().getAverage())),
                                row.getKey()
                                        .gauge
                                        .toSmallUnit(Math.sqrt(row.getValue().getMax())),
                                row.getKey().gauge.smallUnit()))
                        .toList());
    }

    /**
     * Simulates perturbed copies of a plant: one for the load, and one for each parameter. The copies restart from the
     * plant's true state every day.
     */
    private final class PerturbedCopies implements SimulatedPlant.Probe {
        private final PlantModel model;
        private final double[][] states;
        private long day = Long.MIN_VALUE;

        PerturbedCopies(PlantModel model) {
            this.model = model;
            states = new double[1 + model.parameters().size()][];
        }

        @Override
        public void beforeStep(Instant time, double[] state, double[] conditions, ControlInput input, double seconds) {
            boolean restarts = day != Quarters.of(time) / Quarters.PER_DAY;
            day = Quarters.of(time) / Quarters.PER_DAY;
            for (int copy = 0; copy < states.length; copy++) {
                double[] at = restarts ? state : states[copy];
                String name = copy == 0
                        ? model.conditionNames().get(0)
                        : model.parameters().get(copy - 1).name();
                if (Quarters.isBoundary(time)
                        && (copy == 0 || model.has(model.parameters().get(copy - 1)))) {
                    squaredDeviations
                            .computeIfAbsent(new Key(model.gauge(), name), key -> new DoubleSummaryStatistics())
                            .accept(Math.pow(at[0] - state[0], 2));
                }
                double[] acting = conditions.clone();
                acting[0] *= copy == 0 ? 1 + PERTURBATION : 1;
                states[copy] = model.advance(at, model.factors(Map.of(name, 1 + PERTURBATION)), acting, input, seconds);
            }
        }
    }
}
