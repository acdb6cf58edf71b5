package io.headroom.desk.internal.view;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeName;
import io.headroom.desk.internal.readmodel.DeskReadModel;
import io.headroom.desk.internal.readmodel.ViewTable;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import io.headroom.schemas.AssetEstimate;
import io.headroom.schemas.AssetMode;
import io.headroom.schemas.Control;
import io.headroom.schemas.Directive;
import io.headroom.schemas.DirectiveKind;
import io.headroom.schemas.Plan;
import io.headroom.schemas.PlanStep;
import io.headroom.schemas.PumpStatus;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Everything that the desk shows of one asset.
 *
 * @param why one sentence that says what the asset is doing, and why
 * @param setMode the mode that applies when the asset is not handed back
 * @param steps the last day and the latest plan, by quarter-hour
 */
public record AssetView(
        AssetRow asset,
        String why,
        AssetMode setMode,
        boolean handedBack,
        boolean hasGate,
        double gateM3s,
        @JsonProperty("pumps") List<ActuatorRow> actuators,
        @Nullable PlanSummary plan,
        @Nullable ActiveDirective approval,
        @Nullable ActiveDirective override,
        List<AlarmRow> alarms,
        List<AssetStep> steps,
        @JsonProperty("words") Vocabulary vocabulary,
        List<String> linkedTo,
        @JsonProperty("figures") List<Readout> readouts,
        List<FactorEstimate> estimate) {
    /** The nouns that the asset's kind uses for its gauge and its actuators, and the decimals of the gauge. */
    @JsonTypeName("Words")
    public record Vocabulary(
            @JsonProperty("gauge") String gaugeNoun,
            @JsonProperty("driver") String actuatorNoun,
            int decimals) {}

    /** A further quantity of the asset's kind, as measured and as planned. The name ends in the unit. */
    @JsonTypeName("Figure")
    public record Readout(String name, @JsonProperty("read") double measured, double planned) {}

    /** An estimated factor on a value from the fleet file or a forecast. A factor of 1 confirms that value. */
    @JsonTypeName("Learnt")
    public record FactorEstimate(String name, double factor, double sigma) {}

    /**
     * The measured and the commanded state of one actuator.
     *
     * @param commanded the commanded mode; null while no command is in force
     */
    @JsonTypeName("PumpRow")
    public record ActuatorRow(
            String id,
            List<String> modes,
            @Nullable String mode,
            @Nullable Instant since,
            @Nullable String commanded,
            boolean available,
            boolean outOfService) {}

    /** The operator's decision on a plan. Only the plan of an advisory asset needs one. */
    public enum Verdict {
        NOT_NEEDED,
        OPEN,
        APPROVED,
        REJECTED
    }

    /**
     * A summary of the latest plan.
     *
     * @param costEur the cost of the energy at day-ahead prices, and at their forecast where they are not yet published
     */
    @JsonTypeName("Proposal")
    public record PlanSummary(
            long sequence,
            Instant time,
            Instant until,
            Verdict verdict,
            double energyMwh,
            double costEur,
            @JsonProperty("highest_level_m") double highestGaugeValue,
            double shortfallM3,
            String shortfall) {}

    /** An approval or an override that is in force. */
    @JsonTypeName("InForce")
    public record ActiveDirective(
            String by, Instant until, @Nullable Long planSequence) {}

    public static AssetView of(DeskReadModel readModel, Asset asset) {
        var snapshot = new AssetSnapshot(readModel, asset, readModel.now());
        Control control = snapshot.control;
        Plan plan = readModel
                .find(ViewTable.PLANS, asset.id(), Plan.class)
                .filter(latest -> !latest.getSteps().isEmpty())
                .orElse(null);
        List<AlarmRow> alarms =
                AlarmRow.all(readModel, alarm -> alarm.getSubject().equals(asset.id()));
        Optional<Directive> directive = snapshot.directive(readModel);
        ActiveDirective approval = directive
                .filter(active -> active.getKind() == DirectiveKind.APPROVAL)
                .map(active -> new ActiveDirective(active.getBy(), active.getUntil(), active.getPlanSequence()))
                .orElse(null);
        ActiveDirective override = control != null && snapshot.effectiveControl.isOverridden()
                ? new ActiveDirective(
                        directive.map(Directive::getBy).orElse(control.getBy()),
                        requireNonNull(control.getOverrideUntil()),
                        null)
                : null;
        return new AssetView(
                AssetRow.of(readModel, snapshot, (int) alarms.stream()
                        .filter(alarm -> alarm.acknowledgedBy() == null)
                        .count()),
                new AssetExplanation(readModel, snapshot, plan).sentence(),
                control == null || control.getMode() == null
                        ? AssetMode.valueOf(asset.mode().name())
                        : control.getMode(),
                control != null && control.getHandedBack(),
                asset.model().maxGateM3s() > 0,
                AssetSnapshot.orNaN(snapshot.reading == null ? null : snapshot.reading.getGateM3s()),
                asset.model().actuators().stream()
                        .map(actuator -> actuatorRow(actuator, snapshot))
                        .toList(),
                plan == null ? null : summarise(plan, snapshot, approval),
                approval,
                override,
                alarms,
                AssetStep.of(readModel, snapshot, plan),
                new Vocabulary(
                        asset.model().gauge().noun(),
                        asset.model().gauge().actuatorNoun(),
                        asset.model().gauge().decimals()),
                readModel.fleet().networkOf(asset.id()).stream()
                        .flatMap(network -> network.members().stream())
                        .filter(id -> !id.equals(asset.id()))
                        .toList(),
                readouts(snapshot, plan),
                readModel.find(ViewTable.ESTIMATES, asset.id(), AssetEstimate.class).stream()
                        .flatMap(estimate -> estimate.getFactors().stream())
                        .map(factor -> new FactorEstimate(factor.getName(), factor.getValue(), factor.getSigma()))
                        .toList());
    }

    private static List<Readout> readouts(AssetSnapshot snapshot, @Nullable Plan plan) {
        Map<String, Double> measured = snapshot.reading == null ? Map.of() : snapshot.reading.getValues();
        Map<String, Double> planned = Stream.ofNullable(plan)
                .flatMap(latest -> latest.getSteps().stream())
                .filter(step -> Quarters.of(step.getTime()) == Quarters.of(snapshot.now))
                .findFirst()
                .map(PlanStep::getValues)
                .orElse(Map.of());
        return Stream.concat(measured.keySet().stream(), planned.keySet().stream())
                .filter(name -> !name.equals(snapshot.asset.model().gauge().name()))
                .distinct()
                .sorted()
                .map(name -> new Readout(
                        name, AssetSnapshot.orNaN(measured.get(name)), AssetSnapshot.orNaN(planned.get(name))))
                .toList();
    }

    private static ActuatorRow actuatorRow(Actuator actuator, AssetSnapshot snapshot) {
        Optional<PumpStatus> measured = Optional.ofNullable(snapshot.reading).stream()
                .flatMap(reading -> reading.getPumps().stream())
                .filter(status -> status.getId().equals(actuator.id()))
                .findFirst();
        return new ActuatorRow(
                actuator.id(),
                actuator.modes().stream().map(ActuatorMode::name).toList(),
                measured.map(PumpStatus::getMode).orElse(null),
                measured.map(PumpStatus::getSince).orElse(null),
                snapshot.command == null ? null : snapshot.command.getPumps().get(actuator.id()),
                measured.map(PumpStatus::getAvailable).orElse(true),
                snapshot.control != null
                        && snapshot.control.getPumpsOutOfService().contains(actuator.id()));
    }

    private static PlanSummary summarise(Plan plan, AssetSnapshot snapshot, @Nullable ActiveDirective approval) {
        double mwh = 0;
        double eur = 0;
        Instant end = plan.getTime();
        for (PlanStep step : plan.getSteps()) {
            end = Quarters.start(Quarters.of(step.getTime()) + 1);
            double stepMwh = step.getPowerKw() * Quarters.secondsBetween(step.getTime(), end) / 3.6e6;
            mwh += stepMwh;
            eur += stepMwh * step.getPriceEurMwh();
        }
        Verdict verdict = Verdict.OPEN;
        if (snapshot.effectiveControl.mode() != AssetMode.ADVISORY) {
            verdict = Verdict.NOT_NEEDED;
        } else if (approval != null && Objects.equals(approval.planSequence, plan.getSequence())) {
            verdict = Verdict.APPROVED;
        } else if (snapshot.control != null && Objects.equals(snapshot.control.getRejectedPlan(), plan.getSequence())) {
            verdict = Verdict.REJECTED;
        }
        return new PlanSummary(
                plan.getSequence(),
                plan.getTime(),
                end,
                verdict,
                mwh,
                eur,
                plan.getSteps().stream().mapToDouble(PlanStep::getLevelM).max().orElseThrow(),
                plan.getShortfallM3(),
                plan.getShortfall());
    }
}
