package io.headroom.cli.internal.command;

import io.headroom.schemas.internal.stage.Entries;
import io.headroom.simulator.internal.replay.Outcome;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A run beside its reference, in words and as JSON. */
record Summary(Outcome run, Outcome reference) {

    void print(PrintWriter out) {
        out.printf("%-22s %14s %14s%n", "", "this run", "least energy");
        out.printf("%-22s %,14.2f %,14.2f%n", "cost, EUR", cents(run.costEur()), cents(reference.costEur()));
        for (var market : Entries.MARKETS.entrySet()) {
            if (run.cashEur(market.getValue()).signum() != 0) {
                out.printf(
                        "  %-20s %,14.2f %,14.2f%n",
                        market.getKey(),
                        cents(run.cashEur(market.getValue()).negate()),
                        cents(reference.cashEur(market.getValue()).negate()));
            }
        }
        if (Double.isFinite(run.costOver(reference))) {
            out.printf("%-22s %14.3f%n", "cost over reference", run.costOver(reference));
        }
        out.printf("%-22s %,14.3f %,14.3f%n", "energy, MWh", run.energyMwh(), reference.energyMwh());
        out.printf("%-22s %,14d %,14d%n", "pump starts", run.starts(), reference.starts());
        out.printf(
                "%-22s %,14d %,14d%n", "steps outside the band", run.stepsOutsideBand(), reference.stepsOutsideBand());
        out.printf(
                "%-22s %14.1f %14.1f%n",
                "worst breach, mm", 1000 * run.worstBreachM(), 1000 * reference.worstBreachM());
        out.printf(
                "%-22s %14.1f %14.1f%n",
                "end above target, mm", 1000 * run.endAboveTargetM(), 1000 * reference.endAboveTargetM());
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
        Entries.MARKETS.forEach((name, cash) ->
                byMarket.put(Entries.keyOf(name), cents(run.cashEur(cash).negate())));
        fields.put("cost_by_market_eur", byMarket);
        fields.put("deviation_mwh", run.deviationMwh());
        fields.put("activations", run.activations());
        fields.put("afrr_requested_mwh", run.afrrRequestedMwh());
        fields.put("afrr_delivered_mwh", run.afrrDeliveredMwh());
        fields.put("rejected_bid_messages", run.rejectedBidMessages());
        fields.put("dead_letters", run.deadLetters());
        fields.put("commands", run.commands());
        fields.put(
                "alarms",
                run.alarms().entrySet().stream()
                        .collect(Collectors.toMap(
                                kind -> kind.getKey().name().toLowerCase(Locale.ROOT),
                                Map.Entry::getValue,
                                Long::sum,
                                TreeMap::new)));
        return fields;
    }

    private static void put(Map<String, Object> fields, String prefix, Outcome outcome) {
        fields.put(prefix + "cost_eur", cents(outcome.costEur()));
        fields.put(prefix + "energy_mwh", outcome.energyMwh());
        fields.put(prefix + "steps_outside_band", outcome.stepsOutsideBand());
        fields.put(prefix + "worst_breach_m", Output.rounded(outcome.worstBreachM(), 4));
        fields.put(prefix + "end_above_target_m", Output.rounded(outcome.endAboveTargetM(), 4));
        fields.put(prefix + "starts", outcome.starts());
        if (!Double.isNaN(outcome.co2Tonnes())) {
            fields.put(prefix + "co2_t", Output.rounded(outcome.co2Tonnes(), 3));
        }
    }

    private static BigDecimal cents(BigDecimal eur) {
        return eur.setScale(2, RoundingMode.HALF_EVEN);
    }
}
