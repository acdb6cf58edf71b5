package io.headroom.desk.internal.view;

import static java.util.Objects.requireNonNull;

import io.headroom.desk.internal.board.Board;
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
final class Why {
    private final Board board;
    private final AssetNow at;
    private final @Nullable Plan plan;

    Why(Board board, AssetNow at, @Nullable Plan plan) {
        this.board = board;
        this.at = at;
        this.plan = plan;
    }

    String sentence() {
        Command command = at.command;
        if (at.steering() == AssetNow.Steering.MANUAL) {
            return "It is run by hand, because the switch at the plant is on manual.";
        }
        if (command == null) {
            return at.fallsBack
                    ? "No command holds, so it runs on "
                            + (isBasin() ? "its last plan or on its start and stop levels." : "its own control.")
                    : "It runs on its own " + (isBasin() ? "start and stop levels" : "control") + ", because "
                            + whyLocal() + ".";
        }
        if (at.objection != null) {
            return "It does not follow its command, because " + at.objection.getDetail() + ".";
        }
        int running = AssetNow.running(command.getPumps().values().stream());
        return does(command, running) + ", because " + whyCommanded(command, running) + ".";
    }

    private String does(Command command, int running) {
        String driver = at.asset.model().gauge().driver();
        String gate = String.format(Locale.ROOT, "gate lets out %.0f m³/s", command.getGateM3s());
        if (command.getPumps().isEmpty()) {
            return at.asset.model().mostGateM3s() == 0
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
        return at.asset.model() instanceof Basin;
    }

    private String whyLocal() {
        if (at.control != null && at.control.getHandedBack()) {
            return "the fleet was handed back to local control";
        } else if (at.orders.mode() == AssetMode.SHADOW) {
            return "it is in shadow mode, where Headroom only plans";
        } else if (at.isStale()) {
            return at.reading == null
                    ? "no reading has come"
                    : "there has been no reading since " + clock(at.reading.getTime());
        } else if (at.orders.directive() != null && at.directive(board).isEmpty()) {
            return "what the operator asked for would have broken its band or a rating";
        } else if (at.orders.directive() == null && at.control != null && at.orders.isOverridden()) {
            return "it is overridden until " + clock(requireNonNull(at.control.getOverrideUntil()));
        } else if (at.orders.directive() == null && at.orders.mode() == AssetMode.ADVISORY) {
            return "no plan is approved";
        }
        return at.ladder != null && at.ladder.getSteps().isEmpty() && at.orders.directive() == null
                ? "a reading, a forecast or its plan cannot be trusted; see its alarms"
                : "no command holds at the moment";
    }

    private String whyCommanded(Command command, int running) {
        if (at.ladder != null && at.ladder.getDirective() != null && command.getOnPlan()) {
            return "of the " + at.ladder.getDirective()
                    + at.directive(board)
                            .map(given -> ", which holds until " + clock(given.getUntil()))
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
        String noun = at.asset.model().gauge().noun();
        return at.step(Quarters.of(at.now))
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
                    case OUTAGE -> "a " + at.asset.model().gauge().driver() + " is out of service";
                    case GRID_CONNECTION -> "its grid connection has no room for more";
                    case RESERVE -> "it keeps the power free that the pool has bid as aFRR";
                    default -> whyCheapest(step, running);
                })
                .orElse("that is its plan");
    }

    private String whyCheapest(LadderStep step, int running) {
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
                .filter(later -> later.getTime().isAfter(at.now) && later.getPowerKw() > 0)
                .findFirst()
                .map(start -> String.format(
                        Locale.ROOT,
                        "the band has room to wait until %s, when the day-ahead price is %.0f against %s now",
                        clock(start.getTime()),
                        start.getPriceEurMwh(),
                        price))
                .orElse("its plan keeps the band without " + (isBasin() ? "pumping" : "power"));
    }

    private String clock(Instant time) {
        MarketRules market = board.roster().market();
        return DateTimeFormatter.ofPattern(
                        market.dayOf(time).equals(market.dayOf(at.now)) ? "HH:mm" : "EEE HH:mm", Locale.ENGLISH)
                .format(time.atZone(market.zone()));
    }
}
