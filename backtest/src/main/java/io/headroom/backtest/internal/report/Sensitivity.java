package io.headroom.backtest.internal.report;

import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.plant.Drive;
import io.headroom.domain.internal.plant.Gauge;
import io.headroom.domain.internal.plant.PlantModel;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.simulator.internal.world.Plant;
import io.headroom.simulator.internal.world.Scenario;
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
public final class Sensitivity {
    public static final double SHARE = 0.05;

    /** Results are pooled over all plants that have the same gauge. */
    private record Key(Gauge gauge, String parameter) {}

    private final Map<Key, DoubleSummaryStatistics> squares = new LinkedHashMap<>();

    private Sensitivity() {}

    /** Runs the plants on local control, and returns the parameters with the most influential first. */
    public static Sheet of(Roster roster, Scenario scenario) {
        var found = new Sensitivity();
        List<Plant> plants = Plant.allOf(roster, scenario);
        plants.forEach(plant -> plant.attach(found.new Twins(plant.asset().model())));
        for (long quarter = scenario.firstQuarter(); quarter <= scenario.endQuarter(); quarter++) {
            Instant now = Quarters.start(quarter);
            plants.forEach(plant -> plant.report(now));
        }
        return new Sheet(
                List.of(
                        Sheet.Column.text("parameter"),
                        new Sheet.Column("root mean square", 2),
                        new Sheet.Column("worst", 2),
                        Sheet.Column.text("unit")),
                found.squares.entrySet().stream()
                        .sorted(Comparator.comparingDouble(
                                row -> -Math.sqrt(row.getValue().getAverage())
                                        / row.getKey().gauge.tolerance()))
                        .map(row -> List.<Object>of(
                                row.getKey().parameter,
                                row.getKey()
                                        .gauge
                                        .small(Math.sqrt(row.getValue().getAverage())),
                                row.getKey()
                                        .gauge
                                        .small(Math.sqrt(row.getValue().getMax())),
                                row.getKey().gauge.smallUnit()))
                        .toList());
    }

    /**
     * Simulates perturbed copies of a plant: one for the load, and one for each parameter. The copies restart from the
     * plant's true state every day.
     */
    private final class Twins implements Plant.Probe {
        private final PlantModel model;
        private final double[][] states;
        private long day = Long.MIN_VALUE;

        Twins(PlantModel model) {
            this.model = model;
            states = new double[1 + model.parameters().size()][];
        }

        @Override
        public void saw(Instant time, double[] state, double[] conditions, Drive drive, double seconds) {
            boolean restarts = day != Quarters.of(time) / Quarters.PER_DAY;
            day = Quarters.of(time) / Quarters.PER_DAY;
            for (int twin = 0; twin < states.length; twin++) {
                double[] at = restarts ? state : states[twin];
                String name = twin == 0
                        ? model.conditionNames().get(0)
                        : model.parameters().get(twin - 1).name();
                if (Quarters.isBoundary(time)
                        && (twin == 0 || model.has(model.parameters().get(twin - 1)))) {
                    squares.computeIfAbsent(new Key(model.gauge(), name), key -> new DoubleSummaryStatistics())
                            .accept(Math.pow(at[0] - state[0], 2));
                }
                double[] acting = conditions.clone();
                acting[0] *= twin == 0 ? 1 + SHARE : 1;
                states[twin] = model.advance(at, model.factors(Map.of(name, 1 + SHARE)), acting, drive, seconds);
            }
        }
    }
}
