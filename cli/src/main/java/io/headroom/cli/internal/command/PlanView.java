package io.headroom.cli.internal.command;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.ActuatorMode;
import io.headroom.plant.Band;
import io.headroom.plant.Gauge;
import io.headroom.plant.PlantModel;
import io.headroom.schemas.BindingLimit;
import io.headroom.schemas.Plan;
import io.headroom.schemas.PlanStep;
import io.headroom.worker.internal.planning.KnownHorizon;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Presents a plan as a table for the terminal, and as JSON. */
record PlanView(KnownHorizon window, Plan plan) {
    private static final DateTimeFormatter LOCAL = DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm");

    void printSteps(PrintWriter out) {
        Gauge gauge = model().gauge();
        List<String> readouts = List.copyOf(plan.getSteps().get(0).getValues().keySet());

        boolean hasWaterPrice = plan.getSteps().stream().anyMatch(step -> step.getWaterEurPer1000M3() != 0);
        // The format %.0s takes its argument and prints nothing, which hides a column that this plant lacks.
        String row = "%-16s %8s %9s" + (model().maxGateM3s() > 0 ? " %9s" : "%.0s") + " %13s"
                + (hasWaterPrice ? " %10s" : "%.0s") + "%s  %-16s %s%n";
        out.printf(
                row,
                "local time",
                "EUR/MWh",
                "kW",
                "gate m3/s",
                gauge.name(),
                "EUR/1000m3",
                readouts.stream().map(" %17s"::formatted).collect(Collectors.joining()),
                "limit",
                gauge.actuatorNoun() + "s");
        for (PlanStep step : plan.getSteps()) {
            out.printf(
                    row,
                    LOCAL.format(step.getTime().atZone(window.fleet().market().zone())),
                    CommandOutput.rounded(step.getPriceEurMwh(), 2),
                    CommandOutput.rounded(step.getPowerKw(), 1),
                    CommandOutput.rounded(step.getGateM3s(), 1),
                    CommandOutput.rounded(step.getLevelM(), gauge.decimals() + 1),
                    CommandOutput.rounded(step.getWaterEurPer1000M3(), 3),
                    readouts.stream()
                            .map(name -> " %17.3f".formatted(step.getValues().get(name)))
                            .collect(Collectors.joining()),
                    step.getLimit() == BindingLimit.NONE ? "" : limit(step).replace("level", gauge.noun()),
                    actuatorModes(step).entrySet().stream()
                            .filter(mode -> !mode.getValue().equals(ActuatorMode.OFF))
                            .map(mode -> mode.getKey() + ":" + mode.getValue())
                            .collect(Collectors.joining(" ")));
        }
    }

    void printTotals(PrintWriter out, @Nullable Double requestedEnd) {
        Gauge gauge = model().gauge();
        out.printf(
                "%s: %,.2f EUR for %,.3f MWh, ending at %s; the plan passed its check on the physics%n",
                plan.getAssetId(), costEur(), energyMwh(), gauge.format(endValue()));
        if (stepsOutsideBand() > 0) {
            out.printf(
                    "outside the band for %d quarter-hours%s%n",
                    stepsOutsideBand(), plan.getShortfall().isEmpty() ? "" : "; " + plan.getShortfall());
        }
        // The requested end is a limit on the side that the plant drifts towards: a maximum level, a minimum
        // temperature.
        int side = model().driftsTowards() == Band.Edge.HIGH ? 1 : -1;
        if (requestedEnd != null && side * (endValue() - requestedEnd) > gauge.tolerance()) {
            out.printf(
                    "the %s cannot be brought %s to %s in time%n",
                    gauge.noun(), side > 0 ? "down" : "up", gauge.format(requestedEnd));
        }
    }

    Map<String, Object> totals() {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("asset", plan.getAssetId());
        fields.put("cost_eur", CommandOutput.rounded(costEur(), 2));
        fields.put("energy_mwh", CommandOutput.rounded(energyMwh(), 6));
        fields.put("end_" + plan.getGauge(), CommandOutput.rounded(endValue(), 6));
        fields.put("steps_outside_band", stepsOutsideBand());
        fields.put("shortfall_m3", CommandOutput.rounded(plan.getShortfallM3(), 0));
        fields.put("shortfall", plan.getShortfall());
        return fields;
    }

    List<Map<String, Object>> steps() {
        return IntStream.range(0, plan.getSteps().size()).mapToObj(this::fields).toList();
    }

    private Map<String, Object> fields(int index) {
        PlanStep step = plan.getSteps().get(index);
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("time", step.getTime().toString());
        fields.put(
                "start_" + plan.getGauge(),
                CommandOutput.rounded(
                        index == 0
                                ? plan.getStartLevelM()
                                : plan.getSteps().get(index - 1).getLevelM(),
                        6));
        fields.put(plan.getGauge(), CommandOutput.rounded(step.getLevelM(), 6));
        fields.put("power_kw", CommandOutput.rounded(step.getPowerKw(), 4));
        fields.put("gate_m3s", BigDecimal.valueOf(step.getGateM3s()).setScale(6, RoundingMode.DOWN));
        fields.put("pumps", actuatorModes(step));
        fields.put("price_eur_mwh", step.getPriceEurMwh());
        fields.put("water_eur_1000m3", CommandOutput.rounded(step.getWaterEurPer1000M3(), 4));
        step.getValues().forEach((name, value) -> fields.put(name, CommandOutput.rounded(value, 4)));
        fields.put("limit", limit(step));
        return fields;
    }

    private Map<String, String> actuatorModes(PlanStep step) {
        Map<String, String> modes = new LinkedHashMap<>();
        IntStream.range(0, step.getModes().size())
                .forEach(
                        i -> modes.put(plan.getPumpIds().get(i), step.getModes().get(i)));
        return modes;
    }

    private PlantModel model() {
        return window.asset().model();
    }

    private double costEur() {
        return window.costEur(
                plan.getSteps().stream().mapToDouble(PlanStep::getPowerKw).toArray());
    }

    private double energyMwh() {
        return plan.getSteps().stream().mapToDouble(PlanStep::getPowerKw).sum() * Quarters.HOURS / 1000;
    }

    private double endValue() {
        return plan.getSteps().get(plan.getSteps().size() - 1).getLevelM();
    }

    private long stepsOutsideBand() {
        return plan.getSteps().stream()
                .filter(step -> model().bands()
                                .at(step.getTime().plusSeconds(Quarters.SECONDS))
                                .breach(step.getLevelM())
                        > model().gauge().tolerance())
                .count();
    }

    private static String limit(PlanStep step) {
        return step.getLimit().name().toLowerCase(Locale.ROOT);
    }
}
