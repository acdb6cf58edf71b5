package io.headroom.scada.internal.station;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.plant.Actuator;
import io.headroom.plant.ControlAction;
import io.headroom.schemas.Ack;
import io.headroom.schemas.AckStatus;
import io.headroom.schemas.Command;
import io.headroom.schemas.internal.state.StationState;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Keeps a plant's latest command, and sends the acknowledgements for it. */
final class CommandTracker {
    /** How far a command's time may lie ahead of the bridge's clock. */
    private static final Duration CLOCK_TOLERANCE = Duration.ofMinutes(5);

    private final Asset asset;
    private final Consumer<SpecificRecord> output;
    private @Nullable Command command;
    private @Nullable AckStatus answer;

    CommandTracker(Asset asset, StationState stored, Consumer<SpecificRecord> output) {
        this.asset = asset;
        this.output = output;
        command = stored.getCommand();
        answer = stored.getAnswer();
    }

    @Nullable
    Command latest() {
        return command;
    }

    @Nullable
    AckStatus answer() {
        return answer;
    }

    /**
     * Makes the command the latest, unless it is a repeat, older than the latest, or invalid. An invalid command is
     * refused, and its sequence number does not count.
     *
     * @return whether the command was accepted
     */
    boolean offer(Command next, Instant now) {
        if (command != null && next.getSequence() <= command.getSequence()) {
            return false;
        }
        String fault = whyInvalid(next, now);
        if (fault != null) {
            output.accept(new Ack(next.getId(), asset.id(), next.getSequence(), now, AckStatus.REFUSED, fault));
            return false;
        }
        acknowledgeIfExpired(now);
        if (answer == null) {
            acknowledge(AckStatus.REFUSED, "a newer command came before this one was applied", now);
        }
        command = next;
        answer = null;
        acknowledgeIfExpired(now);
        return true;
    }

    /** Whether the latest command is a release. A release never expires: it holds until the next command. */
    boolean isReleased() {
        return command != null && command.getRelease();
    }

    Optional<ControlAction> actionInForce(Instant now) {
        return Optional.ofNullable(command)
                .filter(latest -> !latest.getRelease() && latest.getExpiresAt().isAfter(now))
                .filter(latest -> !latest.getTime().isAfter(now.plus(CLOCK_TOLERANCE)) && matchesActuators(latest))
                .map(latest ->
                        ControlActions.fromModeNames(asset.model(), latest.getPumps()::get, latest.getGateM3s()));
    }

    /** Acknowledges the latest command, unless its last acknowledgement had the same status. */
    void acknowledge(AckStatus status, String detail, Instant now) {
        if (command != null && status != answer) {
            answer = status;
            output.accept(new Ack(command.getId(), asset.id(), command.getSequence(), now, status, detail));
        }
    }

    void acknowledgeIfExpired(Instant now) {
        if (command != null
                && answer == null
                && !command.getRelease()
                && !command.getExpiresAt().isAfter(now)) {
            acknowledge(AckStatus.EXPIRED, "the command expired at " + command.getExpiresAt(), now);
        }
    }

    private @Nullable String whyInvalid(Command next, Instant now) {
        if (next.getTime().isAfter(now.plus(CLOCK_TOLERANCE))) {
            return "the command is dated " + next.getTime() + ", ahead of the bridge's clock";
        }

        if (next.getRelease()) {
            return null;
        }
        return !matchesActuators(next)
                ? "the command's %ss or their modes are not those in the fleet file"
                        .formatted(asset.model().gauge().actuatorNoun())
                : next.getGateM3s() >= 0 && Double.isFinite(next.getGateM3s())
                        ? null
                        : "the command's gate flow is negative or not a number";
    }

    private boolean matchesActuators(Command given) {
        List<Actuator> actuators = asset.model().actuators();
        return given.getPumps().size() == actuators.size()
                && asset.model()
                        .hasModes(actuators.stream()
                                .map(actuator -> given.getPumps().getOrDefault(actuator.id(), ""))
                                .toList());
    }
}
