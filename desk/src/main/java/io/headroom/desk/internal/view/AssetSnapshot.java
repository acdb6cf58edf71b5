package io.headroom.desk.internal.view;

import io.headroom.desk.internal.readmodel.DeskReadModel;
import io.headroom.desk.internal.readmodel.ViewTable;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.ActuatorMode;
import io.headroom.plant.Band;
import io.headroom.schemas.Ack;
import io.headroom.schemas.AckStatus;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.AssetMode;
import io.headroom.schemas.Command;
import io.headroom.schemas.Control;
import io.headroom.schemas.Directive;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.internal.records.EffectiveControl;
import io.headroom.schemas.internal.records.MissingValues;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The state of one asset at one instant. It uses only the records that the read model keeps decoded, so it is cheap to
 * build for a whole fleet.
 */
public final class AssetSnapshot {
    /** The same limit as the detector's, which allows a quarter-hourly reading to be a little late. */
    private static final double STALE_AFTER_S = 20 * 60;

    private static final double FUTURE_TOLERANCE_S = 5 * 60;

    /** Who or what decides how the asset's actuators run. */
    public enum Steering {
        PLAN,
        AFRR,
        APPROVED_PLAN,
        OVERRIDE,
        SAFEGUARD,
        LOCAL_CONTROL,
        MANUAL
    }

    public final Asset asset;
    public final EffectiveControl effectiveControl;
    final Instant now;
    final Band band;
    final @Nullable Control control;
    final @Nullable Telemetry reading;
    final @Nullable Ladder ladder;

    /** The command that is in force, or null if the last one has expired or was a release. */
    final @Nullable Command command;

    /** The bridge's acknowledgement of that command, if its status is anything but "applied". */
    final @Nullable Ack unappliedAck;

    /** Whether the asset's last command has expired without a release, so that the bridge uses its fallback. */
    final boolean isFallingBack;

    public AssetSnapshot(DeskReadModel readModel, Asset asset, Instant now) {
        this.asset = asset;
        this.now = now;
        band = asset.model().bands().at(now);
        control = readModel.find(ViewTable.CONTROLS, asset.id(), Control.class).orElse(null);
        effectiveControl =
                EffectiveControl.of(control, AssetMode.valueOf(asset.mode().name()), now);
        reading =
                readModel.find(ViewTable.READINGS, asset.id(), Telemetry.class).orElse(null);
        ladder = readModel.find(ViewTable.LADDERS, asset.id(), Ladder.class).orElse(null);
        command = readModel
                .find(ViewTable.COMMANDS, asset.id(), Command.class)
                .filter(last -> !last.getRelease() && last.getExpiresAt().isAfter(now))
                .orElse(null);
        isFallingBack = command == null
                && effectiveControl.mode() == AssetMode.AUTO
                && !effectiveControl.isOverridden()
                && readModel
                        .find(ViewTable.COMMANDS, asset.id(), Command.class)
                        .filter(last -> !last.getRelease())
                        .isPresent();
        unappliedAck = readModel
                .find(ViewTable.ACKS, asset.id(), Ack.class)
                .filter(ack -> command != null
                        && ack.getSequence() == command.getSequence()
                        && ack.getStatus() != AckStatus.APPLIED)
                .orElse(null);
    }

    static double orNaN(@Nullable Number value) {
        return value == null ? Double.NaN : value.doubleValue();
    }

    static int countRunning(Stream<String> modes) {
        return (int) modes.filter(mode -> !mode.equals(ActuatorMode.OFF)).count();
    }

    /** Counts the running actuators in a reading. Returns NaN unless the reading covers every actuator. */
    double actuatorsRunningIn(@Nullable Telemetry telemetry) {
        return telemetry == null
                        || telemetry.getPumps().size()
                                < asset.model().actuators().size()
                ? Double.NaN
                : countRunning(telemetry.getPumps().stream().map(PumpStatus::getMode));
    }

    boolean isStale() {
        double ageS = reading == null ? Double.NaN : Quarters.secondsBetween(reading.getTime(), now);
        return !(ageS <= STALE_AFTER_S && ageS >= -FUTURE_TOLERANCE_S);
    }

    /** Returns the gauge's last value, however old it is. */
    double gaugeValue() {
        return gaugeValueIn(reading);
    }

    double gaugeValueIn(@Nullable Telemetry telemetry) {
        return telemetry == null
                ? Double.NaN
                : MissingValues.gaugeOrNaN(telemetry, asset.model().gauge().name());
    }

    double powerKw() {
        return orNaN(reading == null || isStale() ? null : reading.getPowerKw());
    }

    /**
     * Returns the power that the asset is expected to take from now on: that of its command if the command is at least
     * as new as the reading, and otherwise the measured power.
     */
    double expectedPowerKw() {
        return command != null
                        && unappliedAck == null
                        && (reading == null
                                || !command.getTime().isBefore(reading.getTime())
                                || Double.isNaN(powerKw()))
                ? command.getPowerKw()
                : powerKw();
    }

    Optional<LadderStep> ladderStep(long quarter) {
        return ladder == null
                ? Optional.empty()
                : ladder.getSteps().stream()
                        .filter(step -> Quarters.of(step.getStart()) == quarter)
                        .findFirst();
    }

    Steering steering() {
        if (reading != null && reading.getManual()) {
            return Steering.MANUAL;
        }
        if (command == null) {
            return Steering.LOCAL_CONTROL;
        }
        if (unappliedAck != null && unappliedAck.getStatus() == AckStatus.REFUSED) {
            return Steering.SAFEGUARD;
        }
        if (ladder != null && ladder.getDirective() != null) {
            return effectiveControl.isOverridden() ? Steering.OVERRIDE : Steering.APPROVED_PLAN;
        }
        return command.getAfrrKw() != 0 ? Steering.AFRR : Steering.PLAN;
    }

    /** Returns the asset's approval or override, unless the planner has ended it. */
    Optional<Directive> directive(DeskReadModel readModel) {
        return Optional.ofNullable(effectiveControl.directive())
                .filter(directive -> readModel
                        .find(ViewTable.ALARMS, AlarmKind.DIRECTIVE_ENDED + "/" + asset.id(), Alarm.class)
                        .filter(alarm -> !alarm.getTime().isBefore(directive.getTime())
                                && (ladder == null || ladder.getDirective() == null))
                        .isEmpty());
    }

    boolean awaitsApproval(DeskReadModel readModel) {
        return effectiveControl.mode() == AssetMode.ADVISORY
                && !effectiveControl.isOverridden()
                && directive(readModel).isEmpty()
                && readModel
                        .planSequence(asset.id())
                        .filter(sequence -> control == null || !sequence.equals(control.getRejectedPlan()))
                        .isPresent();
    }
}
