package io.headroom.desk.internal.view;

import static java.util.Objects.requireNonNull;

import io.headroom.desk.internal.readmodel.DeskReadModel;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.Band;
import io.headroom.plant.PlantModel;
import io.headroom.schemas.AssetMode;
import io.headroom.schemas.Command;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.Plan;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Builds the sentence that says what an asset is doing and why, in the nouns of the asset's own kind. */
final class AssetExplanation {
    private final DeskReadModel readModel;
    private final AssetSnapshot snapshot;
    private final PlantModel plant;
    private final @Nullable Plan plan;

    AssetExplanation(DeskReadModel readModel, AssetSnapshot snapshot, @Nullable Plan plan) {
        this.readModel = readModel;
        this.snapshot = snapshot;
        this.plan = plan;
        plant = snapshot.asset.model();
    }

    String sentence() {
        Command command = snapshot.command;
        if (snapshot.steering() == AssetSnapshot.Steering.MANUAL) {
            return "It is run by hand, because the switch at the plant is on manual.";
        }
        if (command == null) {
            return snapshot.isFallingBack
                    ? "No command is in force, so it runs on its last plan or on its " + plant.describeLocalControl()
                            + "."
                    : "It runs on its " + plant.describeLocalControl() + ", because " + reasonForLocalControl() + ".";
        }
        if (snapshot.unappliedAck != null) {
            return "It does not follow its command, because " + snapshot.unappliedAck.getDetail() + ".";
        }
        int running = AssetSnapshot.countRunning(command.getPumps().values().stream());
        return describeCommand(command, running) + ", because " + reasonForCommand(command, running) + ".";
    }

    private String describeCommand(Command command, int running) {
        String gate = String.format(Locale.ROOT, "gate lets out %.0f m³/s", command.getGateM3s());
        if (!command.getPumps().isEmpty()) {
            return describeActuators(command, running) + (command.getGateM3s() > 0 ? " while the " + gate : "");
        }
        if (plant.maxGateM3s() == 0) {
            return "Its sluices pass the planned flow";
        }
        return command.getGateM3s() > 0 ? "Its " + gate : "Its gate is shut";
    }

    private String describeActuators(Command command, int running) {
        String noun = plant.gauge().actuatorNoun();
        int count = command.getPumps().size();
        if (count > 1) {
            return running == 0
                    ? "Its " + noun + "s are off"
                    : "It runs " + running + " of " + count + " " + noun + "s";
        }
        String mode = command.getPumps().values().iterator().next();
        boolean hasChoiceOfModes =
                plant.actuators().stream().anyMatch(actuator -> actuator.modes().size() > 1);
        return "Its " + noun + " is " + (running == 0 ? "off" : hasChoiceOfModes ? "set to " + mode : "on");
    }

    private String reasonForLocalControl() {
        if (snapshot.control != null && snapshot.control.getHandedBack()) {
            return "the fleet was handed back to local control";
        } else if (snapshot.effectiveControl.mode() == AssetMode.SHADOW) {
            return "it is in shadow mode, where Headroom only plans";
        } else if (snapshot.isStale()) {
            return snapshot.reading == null
                    ? "it has not sent a reading yet"
                    : "there has been no reading since " + formatTime(snapshot.reading.getTime());
        } else if (snapshot.effectiveControl.directive() != null
                && snapshot.directive(readModel).isEmpty()) {
            return "the operator's approval or override would have left its band or exceeded a rating";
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
                : "no command is in force";
    }

    private String reasonForCommand(Command command, int running) {
        if (snapshot.ladder != null && snapshot.ladder.getDirective() != null && command.getOnPlan()) {
            return "of the " + snapshot.ladder.getDirective()
                    + snapshot.directive(readModel)
                            .map(directive -> ", which holds until " + formatTime(directive.getUntil()))
                            .orElse("");
        } else if (command.getAfrrKw() != 0) {
            return String.format(
                    Locale.ROOT,
                    "the TSO has activated the pool's aFRR bid, to which it contributes %,.0f kW by using %s power",
                    Math.abs(command.getAfrrKw()),
                    command.getAfrrKw() > 0 ? "less" : "more");
        } else if (!command.getOnPlan()) {
            return command.getReason().startsWith("held") ? "it is " + command.getReason() : command.getReason();
        }
        return snapshot.ladderStep(Quarters.of(snapshot.now))
                .map(step -> reasonForStep(step, running))
                .orElse("that is its plan");
    }

    private String reasonForStep(LadderStep step, int running) {
        String gauge = "the " + plant.gauge().noun();
        String noun = plant.gauge().actuatorNoun();
        boolean hasOne = plant.actuators().size() == 1;
        String anActuator = hasOne ? "its " + noun : "one of its " + noun + "s";
        return switch (step.getLimit()) {
            case HIGH_LEVEL -> gauge + " is at the top of what its band allows";
            case LOW_LEVEL -> gauge + " is at the bottom of what its band allows";
            case CAPACITY ->
                "doing any less would take " + gauge + (plant.driftsTowards() == Band.Edge.HIGH ? " above" : " below")
                        + " its band";
            case HEAD -> "the head is outside the range of its " + noun + (hasOne ? "" : "s");
            case MIN_RUN -> anActuator + " must finish its minimum run";
            case MIN_REST -> anActuator + " must finish its minimum rest";
            case OUTAGE -> anActuator + " is out of service";
            case GRID_CONNECTION -> "its grid connection cannot carry more power";
            case RESERVE -> "it holds in reserve the power that the pool has bid as aFRR";
            default -> economicReason(step, running);
        };
    }

    private String economicReason(LadderStep step, int running) {
        String price = String.format(Locale.ROOT, "%.0f EUR/MWh", step.getPriceEurMwh());
        if (step.getModes().isEmpty()) {
            return "that keeps its band"
                    + (readModel.fleet().networkOf(snapshot.asset.id()).isPresent()
                            ? ", and the bands of the assets that it is linked to"
                            : " with the least spill");
        }
        if (running > 0) {
            return "with the day-ahead price at " + price + ", running now costs less than running later";
        }
        return Optional.ofNullable(plan).stream()
                .flatMap(latest -> latest.getSteps().stream())
                .filter(later -> later.getTime().isAfter(snapshot.now) && later.getPowerKw() > 0)
                .findFirst()
                .map(start -> String.format(
                        Locale.ROOT,
                        "the band has room to wait until %s, when the day-ahead price is %.0f against %s now",
                        formatTime(start.getTime()),
                        start.getPriceEurMwh(),
                        price))
                .orElse("its plan keeps the band without using power");
    }

    private String formatTime(Instant time) {
        MarketRules market = readModel.fleet().market();
        return DateTimeFormatter.ofPattern(
                        market.dayOf(time).equals(market.dayOf(snapshot.now)) ? "HH:mm" : "EEE HH:mm", Locale.ENGLISH)
                .format(time.atZone(market.zone()));
    }
}
