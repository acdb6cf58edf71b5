package io.headroom.cli.internal.command;

import io.headroom.schemas.Factor;
import io.headroom.schemas.internal.records.LedgerEntries;
import io.headroom.simulator.internal.replay.ReplayResult;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The totals of a run beside those of its least-energy reference, as text and as JSON. */
record RunSummary(ReplayResult run, ReplayResult reference) {

    void print(PrintWriter out) {
        out.printf("%-30s %14s %14s%n", "", "this run", "least energy");
        out.printf("%-30s %,14.2f %,14.2f%n", "cost, EUR", cents(run.costEur()), cents(reference.costEur()));
        for (var market : LedgerEntries.MARKETS.entrySet()) {
            if (run.cashEur(market.getValue()).signum() != 0) {
                out.printf(
                        "  %-28s %,14.2f %,14.2f%n",
                        market.getKey(),
                        cents(run.cashEur(market.getValue()).negate()),
                        cents(reference.cashEur(market.getValue()).negate()));
            }
        }
        if (Double.isFinite(run.costRatio(reference))) {
            out.printf("%-30s %14.3f%n", "cost ratio", run.costRatio(reference));
        }
        out.printf("%-30s %,14.3f %,14.3f%n", "energy, MWh", run.energyMwh(), reference.energyMwh());
        out.printf("%-30s %,14d %,14d%n", "starts", run.starts(), reference.starts());
        out.printf(
                "%-30s %,14d %,14d%n",
                "quarter-hours outside band", run.stepsOutsideBand(), reference.stepsOutsideBand());
        run.byGauge().forEach((gauge, gaugeSummary) -> {
            ReplayResult.GaugeSummary referenceSummary = reference.gaugeSummary(gauge);
            out.printf(
                    "%-30s %14.1f %14.1f%n",
                    "worst breach, " + gauge.smallUnit(),
                    gauge.toSmallUnit(gaugeSummary.worstBreach()),
                    gauge.toSmallUnit(referenceSummary.worstBreach()));
            out.printf(
                    "%-30s %14.1f %14.1f%n",
                    "end above target, " + gauge.smallUnit(),
                    gauge.toSmallUnit(gaugeSummary.endAboveTarget()),
                    gauge.toSmallUnit(referenceSummary.endAboveTarget()));
        });
        run.figures()
                .forEach((name, value) -> out.printf(
                        name.equals("gate_m3") ? "%-30s %,14.0f %,14.0f%n" : "%-30s %,14.2f %,14.2f%n",
                        name,
                        value,
                        reference.figures().getOrDefault(name, 0.0)));
        run.estimates().stream()
                .flatMap(estimate -> estimate.getFactors().stream())
                .collect(Collectors.groupingBy(
                        Factor::getName, LinkedHashMap::new, Collectors.averagingDouble(Factor::getValue)))
                .forEach((name, factor) -> out.printf("%-30s %14.3f%n", "estimated factor: " + name, factor));
        if (!run.alarms().isEmpty()) {
            out.println("alarms: "
                    + alarms().entrySet().stream()
                            .map(kind -> kind.getValue() + " " + kind.getKey().replace('_', ' '))
                            .collect(Collectors.joining(", ")));
        }
        if (run.activations() > 0) {
            out.printf(
                    "aFRR, an estimate: %,d activations asked for %,.3f MWh, and %.1f%% of it was delivered%n",
                    run.activations(), run.afrrRequestedMwh(), 100 * run.afrrDeliveredMwh() / run.afrrRequestedMwh());
        }
    }

    Map<String, Object> fields() {
        Map<String, Object> fields = new LinkedHashMap<>();
        put(fields, "", run);
        put(fields, "reference_", reference);
        Map<String, Object> byMarket = new LinkedHashMap<>();
        LedgerEntries.MARKETS.forEach((name, cash) ->
                byMarket.put(LedgerEntries.keyOf(name), cents(run.cashEur(cash).negate())));
        fields.put("cost_by_market_eur", byMarket);
        fields.put("deviation_mwh", run.deviationMwh());
        fields.put("activations", run.activations());
        fields.put("afrr_requested_mwh", run.afrrRequestedMwh());
        fields.put("afrr_delivered_mwh", run.afrrDeliveredMwh());
        fields.put("rejected_bid_messages", run.rejectedBidMessages());
        fields.put("dead_letters", run.deadLetters());
        fields.put("commands", run.commands());
        fields.put("alarms", alarms());
        Map<String, Object> estimates = new LinkedHashMap<>();
        run.estimates()
                .forEach(estimate -> estimates.put(
                        estimate.getAssetId(),
                        estimate.getFactors().stream()
                                .collect(Collectors.toMap(
                                        Factor::getName,
                                        factor -> CommandOutput.rounded(factor.getValue(), 3),
                                        (one, other) -> one,
                                        LinkedHashMap::new))));
        fields.put("estimates", estimates);
        return fields;
    }

    private Map<String, Long> alarms() {
        return run.alarms().entrySet().stream()
                .collect(Collectors.toMap(
                        kind -> kind.getKey().name().toLowerCase(Locale.ROOT),
                        Map.Entry::getValue,
                        Long::sum,
                        TreeMap::new));
    }

    private static void put(Map<String, Object> fields, String prefix, ReplayResult replayResult) {
        fields.put(prefix + "cost_eur", cents(replayResult.costEur()));
        fields.put(prefix + "energy_mwh", replayResult.energyMwh());
        fields.put(prefix + "steps_outside_band", replayResult.stepsOutsideBand());
        replayResult.byGauge().forEach((gauge, gaugeSummary) -> {
            fields.put(
                    prefix + "worst_breach" + gauge.keySuffix(), CommandOutput.rounded(gaugeSummary.worstBreach(), 4));
            fields.put(
                    prefix + "end_above_target" + gauge.keySuffix(),
                    CommandOutput.rounded(gaugeSummary.endAboveTarget(), 4));
        });
        replayResult.figures().forEach((name, value) -> fields.put(prefix + name, CommandOutput.rounded(value, 3)));
        fields.put(prefix + "starts", replayResult.starts());
        if (!Double.isNaN(replayResult.co2Tonnes())) {
            fields.put(prefix + "co2_t", CommandOutput.rounded(replayResult.co2Tonnes(), 3));
        }
    }

    private static BigDecimal cents(BigDecimal eur) {
        return eur.setScale(2, RoundingMode.HALF_EVEN);
    }
}
