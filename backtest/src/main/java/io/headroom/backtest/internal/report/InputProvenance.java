package io.headroom.backtest.internal.report;

import io.headroom.domain.internal.fleet.ControlMode;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.simulator.internal.world.Scenario;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Lists which inputs of a run were real, modelled or generated. A series file does not say this, so a column without a
 * label is classified by its name: it counts as modelled, unless it is a series that is normally published or measured.
 *
 * @param labels the user's classification of each column
 */
public record InputProvenance(Map<String, String> labels) {
    public static final List<String> CLASSIFICATIONS = List.of("real", "derived", "modelled", "generated");

    private static final Set<String> USUALLY_REAL = Set.of(
            SeriesNames.DAY_AHEAD,
            SeriesNames.INTRADAY,
            SeriesNames.SHORTAGE,
            SeriesNames.SURPLUS,
            SeriesNames.CO2,
            SeriesNames.RAIN,
            SeriesNames.AIR_TEMPERATURE,
            SeriesNames.WIND_SPEED,
            SeriesNames.WIND_DIRECTION);
    private static final List<ResultTable.Column> COLUMNS =
            Stream.of("input", "origin", "basis").map(ResultTable.Column::text).toList();
    private static final List<String> AFRR = List.of(SeriesNames.AFRR_UP, SeriesNames.AFRR_DOWN);

    public ResultTable describe(FleetIndex fleet, Strategy strategy, Scenario scenario, String... further) {
        MarketPolicy policy = scenario.policy(strategy);
        Set<String> names = new TreeSet<>(scenario.neededSeries(fleet, strategy));
        names.add(SeriesNames.CO2);
        names.addAll(List.of(further));
        names.addAll(policy.joinsBalancing() ? AFRR : List.of());
        names.addAll(policy.tradesIntraday() ? List.of(SeriesNames.INTRADAY) : List.of());
        names.addAll(
                policy.bidsDayAhead() && !scenario.perfectForesight()
                        ? fleet.definition().forecastModels().inputs()
                        : List.of());
        List<List<Object>> rows = new ArrayList<>(describe(scenario, names).rows());
        if (scenario.perfectForesight()) {
            rows.add(List.of(
                    "forecasts",
                    "perfect foresight",
                    "Prices and weather were known in advance, which no live run can match."));
            rows.add(List.of("plants", "modelled", "Exactly as the fleet file states them."));
        } else {
            rows.add(List.of(
                    "price forecasts",
                    "modelled",
                    "Made by the model "
                            + fleet.definition().forecastModels().prices().label()
                            + ", from prices that had been published."));
            rows.add(List.of(
                    "weather forecasts",
                    "generated",
                    "The series plus an assumed error that grows with lead time; seed " + scenario.seed() + "."));
            rows.add(
                    List.of(
                            "plants and sensors",
                            "modelled",
                            "As in the fleet file, but with each parameter off by up to 5%, and with noise on each gauge (2 mm on a water level). These errors are assumptions."));
        }
        if (fleet.definition().assets().stream().anyMatch(asset -> asset.mode() == ControlMode.ADVISORY)) {
            rows.add(List.of("operator", "modelled", "Every plan of an advisory asset is approved at once."));
        }
        if (!scenario.faults().isNone()) {
            rows.add(List.of(
                    "injected faults",
                    "generated",
                    "The true inflow or draw differs from its series by %+.0f%%. State of the gauges: %s."
                            .formatted(
                                    100 * scenario.faults().inflowBias(),
                                    scenario.faults().sensorFault().name().toLowerCase(Locale.ROOT))));
        }
        if (policy.bidsDayAhead()) {
            rows.add(List.of("auction", "modelled", "Orders clear at the day-ahead price and do not move it."));
            rows.add(
                    List.of(
                            "deviations",
                            "modelled",
                            policy.hasImbalancePrices()
                                    ? "Settled at the imbalance prices."
                                    : "Settled at the day-ahead price, for lack of imbalance prices; this makes the cost look lower."));
        }
        if (policy.joinsBalancing()) {
            rows.add(List.of(
                    "aFRR activations and balance delta",
                    scenario.realBalanceDeltas().isEmpty() ? "generated" : "real in part",
                    "Generated from each quarter-hour's settled prices"
                            + (scenario.realBalanceDeltas().isEmpty()
                                    ? ""
                                    : ", except for %,d real samples"
                                            .formatted(
                                                    scenario.realBalanceDeltas().size()))
                            + ". The aFRR result is an estimate."));
        }
        return new ResultTable(COLUMNS, rows);
    }

    /** Lists only the named series, leaving out any that the data does not have. */
    public ResultTable describe(Scenario scenario, Collection<String> names) {
        return new ResultTable(
                COLUMNS,
                names.stream()
                        .filter(scenario.data()::has)
                        .map(this::describeSeries)
                        .toList());
    }

    private List<Object> describeSeries(String name) {
        String label = labels.get(name);
        return label != null
                ? List.of(name, label, "From the series files, as labelled.")
                : List.of(
                        name,
                        USUALLY_REAL.contains(name) ? "real" : AFRR.contains(name) ? "derived" : "modelled",
                        "From the series files. The origin is inferred from the column's name.");
    }
}
