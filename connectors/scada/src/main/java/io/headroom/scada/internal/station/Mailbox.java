package io.headroom.scada.internal.station;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.plant.Pump;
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
final class Mailbox {
    /** How far a command's time may lie ahead of the bridge's clock. */
    private static final Duration CLOCK_PLAY = Duration.ofMinutes(5);

    private final Asset asset;
    private final Consumer<SpecificRecord> out;
    private @Nullable Command command;
    private @Nullable AckStatus answer;

    Mailbox(Asset asset, StationState stored, Consumer<SpecificRecord> out) {
        this.asset = asset;
        this.out = out;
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
    boolean take(Command next, Instant now) {
        if (command != null && next.getSequence() <= command.getSequence()) {
            return false;
        }
        String fault = fault(next, now);
        if (fault != null) {
            out.accept(new Ack(next.getId(), asset.id(), next.getSequence(), now, AckStatus.REFUSED, fault));
            return false;
        }
        expire(now);
        if (answer == null) {
            answer(AckStatus.REFUSED, "a newer command came before it was applied", now);
        }
        command = next;
        answer = null;
        expire(now);
        return true;
    }

    /** Whether the latest command is a release. A release never expires: it holds until the next command. */
    boolean isReleased() {
        return command != null && command.getRelease();
    }

    Optional<Setting> holding(Instant now) {
        return Optional.ofNullable(command)
                .filter(latest -> !latest.getRelease() && latest.getExpiresAt().isAfter(now))
                .filter(latest -> !latest.getTime().isAfter(now.plus(CLOCK_PLAY)) && fits(latest))
                .map(latest -> Setting.of(asset.model(), latest.getPumps()::get, latest.getGateM3s()));
    }

    /** Acknowledges the latest command, unless its last acknowledgement had the same status. */
    void answer(AckStatus status, String detail, Instant now) {
        if (command != null && status != answer) {
            answer = status;
            out.accept(new Ack(command.getId(), asset.id(), command.getSequence(), now, status, detail));
        }
    }

    void expire(Instant now) {
        if (command != null
                && answer == null
                && !command.getRelease()
                && !command.getExpiresAt().isAfter(now)) {
            answer(AckStatus.EXPIRED, "it expired at " + command.getExpiresAt(), now);
        }
    }

    private @Nullable String fault(Command next, Instant now) {
        if (next.getTime().isAfter(now.plus(CLOCK_PLAY))) {
            return "it is dated " + next.getTime() + ", ahead of the bridge's clock";
        }

        if (next.getRelease()) {
            return null;
        }
        return !fits(next)
                ? "its pumps or their modes are not those of the fleet file"
                : next.getGateM3s() >= 0 && Double.isFinite(next.getGateM3s())
                        ? null
                        : "its flow through the gate is no number, or negative";
    }

    private boolean fits(Command given) {
        List<Pump> pumps = asset.model().pumps();
        return given.getPumps().size() == pumps.size()
                && asset.model()
                        .hasModes(pumps.stream()
                                .map(pump -> given.getPumps().getOrDefault(pump.id(), ""))
                                .toList());
    }
}
