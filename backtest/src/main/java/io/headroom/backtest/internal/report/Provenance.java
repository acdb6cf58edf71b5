package io.headroom.backtest.internal.report;

import io.headroom.domain.internal.fleet.ControlMode;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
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
public record Provenance(Map<String, String> labels) {
    public static final List<String> STANDINGS = List.of("real", "derived", "modelled", "generated");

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
    private static final List<Sheet.Column> COLUMNS =
            Stream.of("input", "standing", "basis").map(Sheet.Column::text).toList();
    private static final List<String> AFRR = List.of(SeriesNames.AFRR_UP, SeriesNames.AFRR_DOWN);

    public Sheet of(Roster roster, Strategy strategy, Scenario scenario, String... further) {
        Policy policy = scenario.policy(strategy);
        Set<String> names = new TreeSet<>(scenario.neededSeries(roster, strategy));
        names.add(SeriesNames.CO2);
        names.addAll(List.of(further));
        names.addAll(policy.balances() ? AFRR : List.of());
        names.addAll(policy.tradesIntraday() ? List.of(SeriesNames.INTRADAY) : List.of());
        names.addAll(
                policy.buysAhead() && !scenario.perfectForesight()
                        ? roster.fleet().forecasting().inputs()
                        : List.of());
        List<List<Object>> rows = new ArrayList<>(of(scenario, names).rows());
        if (scenario.perfectForesight()) {
            rows.add(List.of(
                    "forecasts",
                    "perfect foresight",
                    "Prices and weather were known ahead, which no real run can match."));
            rows.add(List.of("plants", "modelled", "Exactly as the fleet file states them."));
        } else {
            rows.add(List.of(
                    "price forecasts",
                    "modelled",
                    "By " + roster.fleet().forecasting().prices().label() + ", from prices that had been published."));
            rows.add(List.of(
                    "weather forecasts",
                    "generated",
                    "The series plus an assumed error that grows with lead time; seed " + scenario.seed() + "."));
            rows.add(
                    List.of(
                            "plants and sensors",
                            "modelled",
                            "The fleet file, with flow, power, area and gate off by up to 5%, and 2 mm of sensor noise; all assumed."));
        }
        if (roster.fleet().assets().stream().anyMatch(asset -> asset.mode() == ControlMode.ADVISORY)) {
            rows.add(List.of("operator", "modelled", "Every plan of an advisory asset is approved at once."));
        }
        if (!scenario.flaws().isNone()) {
            rows.add(List.of(
                    "flaws",
                    "generated",
                    "The true load is %+.0f%% off its series; the gauges' fault is: %s."
                            .formatted(
                                    100 * scenario.flaws().inflowBias(),
                                    scenario.flaws().sensor().name().toLowerCase(Locale.ROOT))));
        }
        if (policy.buysAhead()) {
            rows.add(List.of("auction", "modelled", "Orders clear at the day-ahead price and do not move it."));
            rows.add(List.of(
                    "deviations",
                    "modelled",
                    policy.hasImbalancePrices()
                            ? "Settled at the imbalance prices."
                            : "Settled at the day-ahead price, for lack of imbalance prices; that flatters the run."));
        }
        if (policy.balances()) {
            rows.add(List.of(
                    "aFRR activations and balance delta",
                    scenario.realSignal().isEmpty() ? "generated" : "real in part",
                    "Made up from each quarter-hour's settled prices"
                            + (scenario.realSignal().isEmpty()
                                    ? ""
                                    : ", but for %,d real samples"
                                            .formatted(scenario.realSignal().size()))
                            + ". The aFRR result is an estimate."));
        }
        return new Sheet(COLUMNS, rows);
    }

    /** Lists only the named series, leaving out any that the data does not have. */
    public Sheet of(Scenario scenario, Collection<String> names) {
        return new Sheet(
                COLUMNS,
                names.stream().filter(scenario.data()::has).map(this::column).toList());
    }

    private List<Object> column(String name) {
        String label = labels.get(name);
        return label != null
                ? List.of(name, label, "From the series files, as labelled.")
                : List.of(
                        name,
                        USUALLY_REAL.contains(name) ? "real" : AFRR.contains(name) ? "derived" : "modelled",
                        "From the series files; judged by its name.");
    }
}
