package io.headroom.backtest.internal.study;

import io.headroom.backtest.internal.report.Sheet;
import io.headroom.simulator.internal.world.WeatherService;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/** The built-in studies. A constant's name, in lower case with hyphens, is the study's name on the command line. */
public enum Study {
    HORIZON(
            "ijmuiden",
            "none",
            lab -> sweep(
                            "How far to plan ahead",
                            "horizon, h",
                            hours -> Map.of("assets.*.planning.horizon_hours", Long.toString(Math.round(hours))),
                            0,
                            36,
                            48,
                            60)
                    .run(lab)),
    INFLOW_ERROR(
            "ijmuiden",
            "none",
            lab -> sweep(
                            "The error of the inflow forecast",
                            "error after two days, %",
                            percent -> Map.of(
                                    "inflow-error",
                                    Double.toString(percent / 100 / WeatherService.SHARE_AFTER_TWO_DAYS)),
                            0,
                            0,
                            5,
                            10,
                            15,
                            20)
                    .run(lab)),
    GERMAN_PRICES(
            "ijmuiden",
            "none",
            lab -> new Sweep(
                            "One station in different markets",
                            "series",
                            MarketYear.of(lab).stream()
                                    .map(year -> new Sweep.Case(year.label(), year.changes()))
                                    .toList())
                    .run(lab)),
    SEA_LEVEL(
            "ijmuiden",
            "none",
            lab -> sweep(
                            "A higher sea",
                            "rise, m",
                            metres -> Map.of("assets.*.outer_level.offset_m", Double.toString(metres)),
                            2,
                            0,
                            0.25,
                            0.5)
                    .run(lab)),
    WEIGHT(
            "dike-station",
            "perfect",
            lab -> sweep(
                            "Energy against cost",
                            "weight of energy, w",
                            w -> Map.of("assets.*.planning.objective", "{energy: %s, cost: %s}".formatted(w, 1 - w)),
                            2,
                            0,
                            0.25,
                            0.5,
                            0.75,
                            0.9,
                            0.95,
                            1)
                    .run(lab)),
    ACTIVATION_ODDS("ijmuiden", "perfect", ActivationOdds::of),
    AFRR_ESTIMATE("ijmuiden-reference", "perfect", AfrrEstimate::of),
    PAPER_YEARS("ijmuiden-reference", "perfect", PaperYears::of),
    FORECASTS("ijmuiden", "none", ForecastScores::of),
    SENSITIVITY("ijmuiden", "perfect", Sensitivities::of),
    LINKED(
            "polder-canal",
            "none",
            lab -> new Sweep(
                            "Linked basins, together and one by one",
                            "planning",
                            Stream.of("one-by-one", "joint")
                                    .map(how -> new Sweep.Case(how, Map.of("linked_planning", how)))
                                    .toList())
                    .run(lab));

    private final String exampleFleet;
    private final String foresight;

    @SuppressWarnings("ImmutableEnumChecker") // None of these functions holds state.
    private final Function<Lab, Finding> method;

    Study(String exampleFleet, String foresight, Function<Lab, Finding> method) {
        this.exampleFleet = exampleFleet;
        this.foresight = foresight;
        this.method = method;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The file in {@code fleets/} that the study runs on unless the user names another. */
    public String exampleFleet() {
        return exampleFleet + ".yaml";
    }

    /** The study's default for {@code --foresight}. */
    public String foresight() {
        return foresight;
    }

    public Finding run(Lab lab) {
        return method.apply(lab);
    }

    private static Sweep sweep(
            String title, String axis, DoubleFunction<Map<String, String>> changes, int decimals, double... values) {
        return new Sweep(
                title,
                axis,
                Arrays.stream(values)
                        .mapToObj(value -> new Sweep.Case(new Sheet.Figure(value, decimals), changes.apply(value)))
                        .toList());
    }
}
