package io.headroom.cli.internal.command;

import io.headroom.domain.internal.basin.Band;
import io.headroom.domain.internal.basin.Pump;
import io.headroom.domain.internal.basin.PumpMode;
import io.headroom.domain.internal.basin.Step;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.schemas.BindingLimit;
import io.headroom.worker.internal.planner.PlannedStep;
import io.headroom.worker.internal.planning.KnownWindow;
import io.headroom.worker.internal.planning.Plans;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;

/** A plan as a table and as JSON. */
record PlanView(Asset asset, KnownWindow window, List<PlannedStep> plan, ZoneId zone) {
    private static final DateTimeFormatter LOCAL = DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm");

    void printSteps(PrintWriter out) {
        out.printf(
                "%-16s %8s %9s %9s %9s %10s  %-15s %s%n",
                "local time", "EUR/MWh", "kW", "gate m3/s", "level m", "EUR/1000m3", "limit", "pumps");
        for (PlannedStep planned : plan) {
            Step step = planned.step();
            out.printf(
                    "%-16s %8.2f %9.1f %9.1f %9.4f %10.3f  %-15s %s%n",
                    LOCAL.format(step.start().atZone(zone)),
                    window.priceEurMwh(step.start()),
                    step.powerKw(),
                    step.gateM3s(),
                    step.endLevelM(),
                    planned.waterEurM3() * 1000,
                    planned.limit() == BindingLimit.NONE ? "" : limit(planned),
                    pumps(step).entrySet().stream()
                            .filter(pump -> !pump.getValue().equals(PumpMode.OFF))
                            .map(pump -> pump.getKey() + ":" + pump.getValue())
                            .collect(Collectors.joining(" ")));
        }
    }

    void printTotals(PrintWriter out, OptionalDouble endAtMostM) {
        out.printf(
                "%s: %,.2f EUR for %,.3f MWh, ending at %.3f m; checked on the physics%n",
                asset.id(), window.costEur(steps()), energyMwh(), endM());
        if (outside() > 0) {
            out.printf(
                    "outside the band for %d quarter-hours; inflow above capacity leaves up to %,.0f m3 over it%n",
                    outside(), Plans.shortfallM3(asset.basin(), plan));
        }
        if (endM() > endAtMostM.orElse(Double.POSITIVE_INFINITY) + Band.TOLERANCE_M) {
            out.printf("the station cannot get down to %.3f m in time%n", endAtMostM.orElseThrow());
        }
    }

    Map<String, Object> fields() {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("asset", asset.id());
        fields.put("cost_eur", Output.rounded(window.costEur(steps()), 2));
        fields.put("energy_mwh", Output.rounded(energyMwh(), 6));
        fields.put("end_level_m", Output.rounded(endM(), 6));
        fields.put("steps_outside_band", outside());
        fields.put("shortfall_m3", Output.rounded(Plans.shortfallM3(asset.basin(), plan), 0));
        fields.put("steps", plan.stream().map(this::fields).toList());
        return fields;
    }

    private Map<String, Object> fields(PlannedStep planned) {
        Step step = planned.step();
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("time", step.start().toString());
        fields.put("start_level_m", Output.rounded(planned.from().levelM(), 6));
        fields.put("level_m", Output.rounded(step.endLevelM(), 6));
        fields.put("power_kw", Output.rounded(step.powerKw(), 4));
        fields.put("gate_m3s", BigDecimal.valueOf(step.gateM3s()).setScale(6, RoundingMode.DOWN));
        fields.put("pumps", pumps(step));
        fields.put("price_eur_mwh", window.priceEurMwh(step.start()));
        fields.put("water_eur_1000m3", Output.rounded(planned.waterEurM3() * 1000, 4));
        fields.put("limit", limit(planned));
        return fields;
    }

    private Map<String, String> pumps(Step step) {
        Map<String, String> pumps = new LinkedHashMap<>();
        for (int i = 0; i < step.modes().length; i++) {
            Pump pump = asset.basin().pumps().get(i);
            pumps.put(pump.id(), pump.modeName(step.modes()[i]));
        }
        return pumps;
    }

    private List<Step> steps() {
        return plan.stream().map(PlannedStep::step).toList();
    }

    private double energyMwh() {
        return steps().stream().mapToDouble(Step::energyMwh).sum();
    }

    private double endM() {
        return plan.get(plan.size() - 1).step().endLevelM();
    }

    private long outside() {
        return steps().stream()
                .filter(step -> asset.basin().bands().at(step.end()).breachM(step.endLevelM()) > Band.TOLERANCE_M)
                .count();
    }

    private static String limit(PlannedStep planned) {
        return planned.limit().name().toLowerCase(Locale.ROOT);
    }
}
