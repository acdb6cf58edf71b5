package io.headroom.desk.internal.view;

import static java.util.Objects.requireNonNull;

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
        List<PumpRow> pumps,
        @Nullable Proposal plan,
        @Nullable InForce approval,
        @Nullable InForce override,
        List<AlarmRow> alarms,
        List<AssetStep> steps,
        Words words,
        List<String> linkedTo,
        List<Figure> figures,
        List<Learnt> estimate) {
    /** The nouns that the asset's kind uses for its gauge and its actuators, and the decimals of the gauge. */
    public record Words(String gauge, String driver, int decimals) {}

    /** A further quantity of the asset's kind, as measured and as planned. The name ends in the unit. */
    public record Figure(String name, double read, double planned) {}

    /** An estimated factor on a value from the fleet file or a forecast. A factor of 1 confirms that value. */
    public record Learnt(String name, double factor, double sigma) {}

    /**
     * The measured and the commanded state of one actuator.
     *
     * @param commanded the commanded mode; null while no command is in force
     */
    public record PumpRow(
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
    public record Proposal(
            long sequence,
            Instant time,
            Instant until,
            Verdict verdict,
            double energyMwh,
            double costEur,
            double highestLevelM,
            double shortfallM3,
            String shortfall) {}

    /** An approval or an override that is in force. */
    public record InForce(
            String by, Instant until, @Nullable Long planSequence) {}

    public static AssetView of(DeskReadModel deskReadModel, Asset asset) {
        var at = new AssetSnapshot(deskReadModel, asset, deskReadModel.now());
        Control control = at.control;
        Plan plan = deskReadModel
                .find(ViewTable.PLANS, asset.id(), Plan.class)
                .filter(latest -> !latest.getSteps().isEmpty())
                .orElse(null);
        List<AlarmRow> alarms =
                AlarmRow.all(deskReadModel, alarm -> alarm.getSubject().equals(asset.id()));
        Optional<Directive> directive = at.directive(deskReadModel);
        InForce approval = directive
                .filter(given -> given.getKind() == DirectiveKind.APPROVAL)
                .map(given -> new InForce(given.getBy(), given.getUntil(), given.getPlanSequence()))
                .orElse(null);
        InForce override = control != null && at.effectiveControl.isOverridden()
                ? new InForce(
                        directive.map(Directive::getBy).orElse(control.getBy()),
                        requireNonNull(control.getOverrideUntil()),
                        null)
                : null;
        return new AssetView(
                AssetRow.of(deskReadModel, at, (int) alarms.stream()
                        .filter(alarm -> alarm.acknowledgedBy() == null)
                        .count()),
                new AssetExplanation(deskReadModel, at, plan).sentence(),
                control == null || control.getMode() == null
                        ? AssetMode.valueOf(asset.mode().name())
                        : control.getMode(),
                control != null && control.getHandedBack(),
                asset.model().maxGateM3s() > 0,
                AssetSnapshot.orNaN(at.reading == null ? null : at.reading.getGateM3s()),
                asset.model().actuators().stream()
                        .map(actuator -> actuatorRow(actuator, at))
                        .toList(),
                plan == null ? null : summarise(plan, at, approval),
                approval,
                override,
                alarms,
                AssetStep.of(deskReadModel, at, plan),
                new Words(
                        asset.model().gauge().noun(),
                        asset.model().gauge().actuatorNoun(),
                        asset.model().gauge().decimals()),
                deskReadModel.fleet().networkOf(asset.id()).stream()
                        .flatMap(basinNetwork -> basinNetwork.members().stream())
                        .filter(id -> !id.equals(asset.id()))
                        .toList(),
                figures(at, plan),
                deskReadModel.find(ViewTable.ESTIMATES, asset.id(), AssetEstimate.class).stream()
                        .flatMap(estimate -> estimate.getFactors().stream())
                        .map(factor -> new Learnt(factor.getName(), factor.getValue(), factor.getSigma()))
                        .toList());
    }

    private static List<Figure> figures(AssetSnapshot at, @Nullable Plan plan) {
        Map<String, Double> read = at.reading == null ? Map.of() : at.reading.getValues();
        Map<String, Double> planned = Stream.ofNullable(plan)
                .flatMap(whole -> whole.getSteps().stream())
                .filter(step -> Quarters.of(step.getTime()) == Quarters.of(at.now))
                .findFirst()
                .map(PlanStep::getValues)
                .orElse(Map.of());
        return Stream.concat(read.keySet().stream(), planned.keySet().stream())
                .filter(name -> !name.equals(at.asset.model().gauge().name()))
                .distinct()
                .sorted()
                .map(name ->
                        new Figure(name, AssetSnapshot.orNaN(read.get(name)), AssetSnapshot.orNaN(planned.get(name))))
                .toList();
    }

    private static PumpRow actuatorRow(Actuator actuator, AssetSnapshot at) {
        Optional<PumpStatus> read = Optional.ofNullable(at.reading).stream()
                .flatMap(reading -> reading.getPumps().stream())
                .filter(status -> status.getId().equals(actuator.id()))
                .findFirst();
        return new PumpRow(
                actuator.id(),
                actuator.modes().stream().map(ActuatorMode::name).toList(),
                read.map(PumpStatus::getMode).orElse(null),
                read.map(PumpStatus::getSince).orElse(null),
                at.command == null ? null : at.command.getPumps().get(actuator.id()),
                read.map(PumpStatus::getAvailable).orElse(true),
                at.control != null && at.control.getPumpsOutOfService().contains(actuator.id()));
    }

    private static Proposal summarise(Plan plan, AssetSnapshot at, @Nullable InForce approval) {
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
        if (at.effectiveControl.mode() != AssetMode.ADVISORY) {
            verdict = Verdict.NOT_NEEDED;
        } else if (approval != null && Objects.equals(approval.planSequence, plan.getSequence())) {
            verdict = Verdict.APPROVED;
        } else if (at.control != null && Objects.equals(at.control.getRejectedPlan(), plan.getSequence())) {
            verdict = Verdict.REJECTED;
        }
        return new Proposal(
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
