package io.headroom.backtest.internal.study;

import io.headroom.backtest.internal.report.ResultTable;
import io.headroom.backtest.internal.study.basin.AfrrEstimateStudy;
import io.headroom.simulator.internal.world.SimulatedWeatherService;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/** The built-in studies. A constant's name, in lower case with hyphens, is the study's name on the command line. */
public enum BuiltInStudy {
    HORIZON(
            "ijmuiden",
            "none",
            context -> sweep(
                            "How far to plan ahead",
                            "horizon, h",
                            hours -> Map.of("assets.*.planning.horizon_hours", Long.toString(Math.round(hours))),
                            0,
                            36,
                            48,
                            60)
                    .run(context)),
    INFLOW_ERROR(
            "ijmuiden",
            "none",
            context -> sweep(
                            "The error of the inflow forecast",
                            "error after two days, %",
                            percent -> Map.of(
                                    "inflow-error",
                                    Double.toString(
                                            percent / 100 / SimulatedWeatherService.RELATIVE_ERROR_AFTER_TWO_DAYS)),
                            0,
                            0,
                            5,
                            10,
                            15,
                            20)
                    .run(context)),
    GERMAN_PRICES(
            "ijmuiden",
            "none",
            context -> new ParameterSweep(
                            "One station in different markets",
                            "series",
                            MarketYear.listFrom(context).stream()
                                    .map(year -> new ParameterSweep.Case(year.label(), year.overrides()))
                                    .toList())
                    .run(context)),
    SEA_LEVEL(
            "ijmuiden",
            "none",
            context -> sweep(
                            "A higher sea",
                            "rise, m",
                            metres -> Map.of("assets.*.outer_level.offset_m", Double.toString(metres)),
                            2,
                            0,
                            0.25,
                            0.5)
                    .run(context)),
    WEIGHT(
            "dike-station",
            "perfect",
            context -> sweep(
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
                    .run(context)),
    ACTIVATION_ODDS("ijmuiden", "perfect", ActivationOddsStudy::run),
    AFRR_ESTIMATE("ijmuiden-reference", "perfect", AfrrEstimateStudy::run),
    PAPER_YEARS("ijmuiden-reference", "perfect", PaperYearsStudy::run),
    FORECASTS("ijmuiden", "none", PriceForecastStudy::run),
    SENSITIVITY("ijmuiden", "perfect", SensitivityStudy::run),
    LINKED(
            "polder-canal",
            "none",
            context -> new ParameterSweep(
                            "Linked basins, together and one by one",
                            "planning",
                            Stream.of("one-by-one", "joint")
                                    .map(how -> new ParameterSweep.Case(how, Map.of("linked_planning", how)))
                                    .toList())
                    .run(context));

    private final String defaultFleet;
    private final String defaultForesight;

    @SuppressWarnings("ImmutableEnumChecker") // None of these functions holds state.
    private final Function<StudyContext, StudyResult> method;

    BuiltInStudy(String defaultFleet, String defaultForesight, Function<StudyContext, StudyResult> method) {
        this.defaultFleet = defaultFleet;
        this.defaultForesight = defaultForesight;
        this.method = method;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The file in {@code fleets/} that the study runs on unless the user names another. */
    public String defaultFleet() {
        return defaultFleet + ".yaml";
    }

    /** The study's default for {@code --foresight}. */
    public String defaultForesight() {
        return defaultForesight;
    }

    public StudyResult run(StudyContext context) {
        return method.apply(context);
    }

    private static ParameterSweep sweep(
            String title, String axis, DoubleFunction<Map<String, String>> overrides, int decimals, double... values) {
        return new ParameterSweep(
                title,
                axis,
                Arrays.stream(values)
                        .mapToObj(value -> new ParameterSweep.Case(
                                new ResultTable.Figure(value, decimals), overrides.apply(value)))
                        .toList());
    }
}
