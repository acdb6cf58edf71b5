package io.headroom.schemas.internal.records;

import io.headroom.schemas.AssetMode;
import io.headroom.schemas.Control;
import io.headroom.schemas.DirectedStep;
import io.headroom.schemas.Directive;
import io.headroom.schemas.DirectiveKind;
import io.headroom.schemas.Plan;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What an operator's latest control means for an asset at one instant.
 *
 * @param mode the mode in force
 * @param directive the approved plan or override that is in force; null if there is none
 */
public record EffectiveControl(
        AssetMode mode, boolean isOverridden, @Nullable Directive directive) {
    private static final Duration LADDER_REACH = Duration.ofHours(2);

    /**
     * Works out what is in force now.
     *
     * @param control null if no operator has set anything
     * @param usual the mode that the fleet file gives
     */
    public static EffectiveControl of(@Nullable Control control, AssetMode usual, Instant now) {
        if (control == null) {
            return new EffectiveControl(usual, false, null);
        }
        AssetMode mode =
                control.getHandedBack() ? AssetMode.SHADOW : Objects.requireNonNullElse(control.getMode(), usual);
        boolean isOverridden =
                control.getOverrideUntil() != null && control.getOverrideUntil().isAfter(now);
        Directive directive = control.getDirective();
        boolean counts = directive != null
                && directive.getUntil().isAfter(now)
                && (directive.getKind() == DirectiveKind.OVERRIDE
                        ? isOverridden && mode != AssetMode.SHADOW
                        : !isOverridden && mode == AssetMode.ADVISORY);
        return new EffectiveControl(mode, isOverridden, counts ? directive : null);
    }

    /**
     * Whether a control replaces the one that is held. The later one wins. A held control that is dated over an hour
     * ahead is always replaced, since it would otherwise block every new one.
     */
    public static boolean replaces(Control next, @Nullable Control held, Instant now) {
        return held == null
                || next.getTime().isAfter(held.getTime())
                || held.getTime().isAfter(now.plusSeconds(3_600));
    }

    /** The directive that approves a plan until the given time. */
    public static Directive approval(Plan plan, String by, Instant time, Instant until) {
        return new Directive(
                DirectiveKind.APPROVAL,
                time,
                by,
                until,
                plan.getSequence(),
                plan.getSteps().stream()
                        .filter(step -> step.getTime().isBefore(until))
                        .map(step -> new DirectedStep(
                                step.getTime(),
                                IntStream.range(0, plan.getPumpIds().size())
                                        .boxed()
                                        .collect(Collectors.toMap(plan.getPumpIds()::get, step.getModes()::get)),
                                step.getGateM3s()))
                        .toList());
    }

    /** The directive's step that is in force at the given time. */
    public static Optional<DirectedStep> stepAt(Directive directive, Instant time) {
        return directive.getSteps().stream()
                .filter(step ->
                        !step.getTime().isAfter(time) && directive.getUntil().isAfter(time))
                .max(Comparator.comparing(DirectedStep::getTime));
    }

    /** The directive without the steps that are past, or too far ahead to appear in a ladder. */
    public static Directive nextHours(Directive directive, Instant now) {
        Instant from = stepAt(directive, now).map(DirectedStep::getTime).orElse(now);
        return new Directive(
                directive.getKind(),
                directive.getTime(),
                directive.getBy(),
                directive.getUntil(),
                directive.getPlanSequence(),
                directive.getSteps().stream()
                        .filter(step ->
                                !step.getTime().isBefore(from) && step.getTime().isBefore(now.plus(LADDER_REACH)))
                        .toList());
    }
}
