package io.headroom.desk.internal.view;

import static java.util.Objects.requireNonNull;

import io.headroom.desk.internal.readmodel.DeskReadModel;
import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.AssetMode;
import io.headroom.schemas.Command;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.Plan;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Builds the sentence that says what an asset is doing, and why. */
final class AssetExplanation {
    private final DeskReadModel model;
    private final AssetSnapshot snapshot;
    private final @Nullable Plan plan;

    AssetExplanation(DeskReadModel model, AssetSnapshot snapshot, @Nullable Plan plan) {
        this.model = model;
        this.snapshot = snapshot;
        this.plan = plan;
    }

    String sentence() {
        Command command = snapshot.command;
        if (snapshot.steering() == AssetSnapshot.Steering.MANUAL) {
            return "It is run by hand, because the switch at the plant is on manual.";
        }
        if (command == null) {
            return snapshot.isFallingBack
                    ? "No command holds, so it runs on "
                            + (isBasin() ? "its last plan or on its start and stop levels." : "its own control.")
                    : "It runs on its own " + (isBasin() ? "start and stop levels" : "control") + ", because "
                            + reasonForLocalControl() + ".";
        }
        if (snapshot.unappliedAck != null) {
            return "It does not follow its command, because " + snapshot.unappliedAck.getDetail() + ".";
        }
        int running = AssetSnapshot.countRunning(command.getPumps().values().stream());
        return describeCommand(command, running) + ", because " + reasonForCommand(command, running) + ".";
    }

    private String describeCommand(Command command, int running) {
        String driver = snapshot.asset.model().gauge().actuatorNoun();
        String gate = String.format(Locale.ROOT, "gate lets out %.0f m³/s", command.getGateM3s());
        if (command.getPumps().isEmpty()) {
            return snapshot.asset.model().maxGateM3s() == 0
                    ? "Its sluices pass what is planned"
                    : command.getGateM3s() > 0 ? "Its " + gate : "Its gate is shut";
        }
        String does = running == 0
                ? "Its pumps stand still"
                : "It runs %d of %d pumps".formatted(running, command.getPumps().size());
        return (isBasin()
                        ? does
                        : "Its " + driver + " is "
                                + (running == 0
                                        ? "off"
                                        : "at "
                                                + String.join(
                                                        ", ", command.getPumps().values())))
                + (command.getGateM3s() > 0 ? " while the " + gate : "");
    }

    private boolean isBasin() {
        return snapshot.asset.model() instanceof Basin;
    }

    private String reasonForLocalControl() {
        if (snapshot.control != null && snapshot.control.getHandedBack()) {
            return "the fleet was handed back to local control";
        } else if (snapshot.effectiveControl.mode() == AssetMode.SHADOW) {
            return "it is in shadow mode, where Headroom only plans";
        } else if (snapshot.isStale()) {
            return snapshot.reading == null
                    ? "no reading has come"
                    : "there has been no reading since " + formatTime(snapshot.reading.getTime());
        } else if (snapshot.effectiveControl.directive() != null
                && snapshot.directive(model).isEmpty()) {
            return "what the operator asked for would have broken its band or a rating";
        } else if (snapshot.effectiveControl.directive() == null
                && snapshot.control != null
                && snapshot.effectiveControl.isOverridden()) {
            return "it is overridden until " + formatTime(requireNonNull(snapshot.control.getOverrideUntil()));
        } else if (snapshot.effectiveControl.directive() == null
                && snapshot.effectiveControl.mode() == AssetMode.ADVISORY) {
            return "no plan is approved";
        }
        return snapshot.ladder != null
                        && snapshot.ladder.getSteps().isEmpty()
                        && snapshot.effectiveControl.directive() == null
                ? "a reading, a forecast or its plan cannot be trusted; see its alarms"
                : "no command holds at the moment";
    }

    private String reasonForCommand(Command command, int running) {
        if (snapshot.ladder != null && snapshot.ladder.getDirective() != null && command.getOnPlan()) {
            return "of the " + snapshot.ladder.getDirective()
                    + snapshot.directive(model)
                            .map(given -> ", which holds until " + formatTime(given.getUntil()))
                            .orElse("");
        } else if (command.getAfrrKw() != 0) {
            return String.format(
                    Locale.ROOT,
                    "the TSO has called the pool's aFRR bid, and it gives %,.0f kW of that by using %s",
                    Math.abs(command.getAfrrKw()),
                    command.getAfrrKw() > 0 ? "less" : "more");
        } else if (!command.getOnPlan()) {
            return command.getReason().startsWith("held") ? "they are " + command.getReason() : command.getReason();
        }
        String noun = snapshot.asset.model().gauge().noun();
        return snapshot.ladderStep(Quarters.of(snapshot.now))
                .map(step -> switch (step.getLimit()) {
                    case HIGH_LEVEL -> "the " + noun + " is at the top of what its band allows";
                    case LOW_LEVEL -> "the " + noun + " is at the bottom of what its band allows";
                    case CAPACITY ->
                        isBasin()
                                ? "any less outflow would take the level above its band"
                                : "its band needs all that it can do";
                    case HEAD -> "the head is outside the range of its pumps";
                    case MIN_RUN -> "a pump must finish its minimum run";
                    case MIN_REST -> "a pump must finish its minimum rest";
                    case OUTAGE -> "a " + snapshot.asset.model().gauge().actuatorNoun() + " is out of service";
                    case GRID_CONNECTION -> "its grid connection has no room for more";
                    case RESERVE -> "it keeps the power free that the pool has bid as aFRR";
                    default -> economicReason(step, running);
                })
                .orElse("that is its plan");
    }

    private String economicReason(LadderStep step, int running) {
        String price = String.format(Locale.ROOT, "%.0f EUR/MWh", step.getPriceEurMwh());
        if (step.getModes().isEmpty()) {
            return "that keeps its band"
                    + (isBasin() ? ", and those of the basins that it is linked to" : " with the least spill");
        }
        if (running > 0) {
            return "with the day-ahead price at " + price + ", that costs less than "
                    + (isBasin() ? "moving this water" : "taking this power") + " later";
        }
        return Optional.ofNullable(plan).stream()
                .flatMap(whole -> whole.getSteps().stream())
                .filter(later -> later.getTime().isAfter(snapshot.now) && later.getPowerKw() > 0)
                .findFirst()
                .map(start -> String.format(
                        Locale.ROOT,
                        "the band has room to wait until %s, when the day-ahead price is %.0f against %s now",
                        formatTime(start.getTime()),
                        start.getPriceEurMwh(),
                        price))
                .orElse("its plan keeps the band without " + (isBasin() ? "pumping" : "power"));
    }

    private String formatTime(Instant time) {
        MarketRules market = model.fleet().market();
        return DateTimeFormatter.ofPattern(
                        market.dayOf(time).equals(market.dayOf(snapshot.now)) ? "HH:mm" : "EEE HH:mm", Locale.ENGLISH)
                .format(time.atZone(market.zone()));
    }
}
