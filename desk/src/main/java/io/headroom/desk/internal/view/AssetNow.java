package io.headroom.desk.internal.view;

import io.headroom.desk.internal.board.Board;
import io.headroom.desk.internal.board.Shelf;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.plant.Band;
import io.headroom.domain.internal.plant.PumpMode;
import io.headroom.domain.internal.time.Quarters;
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
import io.headroom.schemas.internal.records.Gaps;
import io.headroom.schemas.internal.records.StandingOrders;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The state of one asset at one instant. It uses only the records that the read model keeps decoded, so it is cheap to
 * build for a whole fleet.
 */
public final class AssetNow {
    /** The same limit as the detector's, which allows a quarter-hourly reading to be a little late. */
    private static final double STALE_AFTER_S = 20 * 60;

    private static final double AHEAD_PLAY_S = 5 * 60;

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
    public final StandingOrders orders;
    final Instant now;
    final Band band;
    final @Nullable Control control;
    final @Nullable Telemetry reading;
    final @Nullable Ladder ladder;

    /** The command that is in force, or null if the last one has expired or was a release. */
    final @Nullable Command command;

    /** The bridge's acknowledgement of that command, if its status is anything but "applied". */
    final @Nullable Ack objection;

    /** Whether the asset's last command has expired without a release, so that the bridge uses its fallback. */
    final boolean fallsBack;

    public AssetNow(Board board, Asset asset, Instant now) {
        this.asset = asset;
        this.now = now;
        band = asset.model().bands().at(now);
        control = board.get(Shelf.CONTROLS, asset.id(), Control.class).orElse(null);
        orders = StandingOrders.of(control, AssetMode.valueOf(asset.mode().name()), now);
        reading = board.get(Shelf.READINGS, asset.id(), Telemetry.class).orElse(null);
        ladder = board.get(Shelf.LADDERS, asset.id(), Ladder.class).orElse(null);
        command = board.get(Shelf.COMMANDS, asset.id(), Command.class)
                .filter(last -> !last.getRelease() && last.getExpiresAt().isAfter(now))
                .orElse(null);
        fallsBack = command == null
                && orders.mode() == AssetMode.AUTO
                && !orders.isOverridden()
                && board.get(Shelf.COMMANDS, asset.id(), Command.class)
                        .filter(last -> !last.getRelease())
                        .isPresent();
        objection = board.get(Shelf.ACKS, asset.id(), Ack.class)
                .filter(ack -> command != null
                        && ack.getSequence() == command.getSequence()
                        && ack.getStatus() != AckStatus.APPLIED)
                .orElse(null);
    }

    static double known(@Nullable Number value) {
        return value == null ? Double.NaN : value.doubleValue();
    }

    static int running(Stream<String> modes) {
        return (int) modes.filter(mode -> !mode.equals(PumpMode.OFF)).count();
    }

    /** Counts the running actuators in a reading. Returns NaN unless the reading covers every actuator. */
    double pumpsRunningIn(@Nullable Telemetry read) {
        return read == null || read.getPumps().size() < asset.model().pumps().size()
                ? Double.NaN
                : running(read.getPumps().stream().map(PumpStatus::getMode));
    }

    boolean isStale() {
        double ageS = reading == null ? Double.NaN : Quarters.secondsBetween(reading.getTime(), now);
        return !(ageS <= STALE_AFTER_S && ageS >= -AHEAD_PLAY_S);
    }

    /** Returns the gauge's last value, however old it is. */
    double levelM() {
        return levelIn(reading);
    }

    double levelIn(@Nullable Telemetry read) {
        return read == null
                ? Double.NaN
                : Gaps.gauge(read, asset.model().gauge().name());
    }

    double powerKw() {
        return known(reading == null || isStale() ? null : reading.getPowerKw());
    }

    /**
     * Returns the power that the asset is expected to take from now on: that of its command if the command is at least
     * as new as the reading, and otherwise the measured power.
     */
    double comingKw() {
        return command != null
                        && objection == null
                        && (reading == null
                                || !command.getTime().isBefore(reading.getTime())
                                || Double.isNaN(powerKw()))
                ? command.getPowerKw()
                : powerKw();
    }

    Optional<LadderStep> step(long quarter) {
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
        if (objection != null && objection.getStatus() == AckStatus.REFUSED) {
            return Steering.SAFEGUARD;
        }
        if (ladder != null && ladder.getDirective() != null) {
            return orders.isOverridden() ? Steering.OVERRIDE : Steering.APPROVED_PLAN;
        }
        return command.getAfrrKw() != 0 ? Steering.AFRR : Steering.PLAN;
    }

    /** Returns the asset's approval or override, unless the planner has ended it. */
    Optional<Directive> directive(Board board) {
        return Optional.ofNullable(orders.directive())
                .filter(directive -> board.get(Shelf.ALARMS, AlarmKind.DIRECTIVE_ENDED + "/" + asset.id(), Alarm.class)
                        .filter(alarm -> !alarm.getTime().isBefore(directive.getTime())
                                && (ladder == null || ladder.getDirective() == null))
                        .isEmpty());
    }

    boolean awaitsApproval(Board board) {
        return orders.mode() == AssetMode.ADVISORY
                && !orders.isOverridden()
                && directive(board).isEmpty()
                && board.planSequence(asset.id())
                        .filter(sequence -> control == null || !sequence.equals(control.getRejectedPlan()))
                        .isPresent();
    }
}
