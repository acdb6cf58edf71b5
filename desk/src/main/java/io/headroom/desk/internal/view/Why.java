package io.headroom.desk.internal.view;

import static java.util.Objects.requireNonNull;

import io.headroom.desk.internal.board.Board;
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

/** Says in one sentence why an asset does what it does now. */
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
                    ? "No command holds, so it runs on its last plan or on its start and stop levels."
                    : "It runs on its own start and stop levels, because " + whyLocal() + ".";
        }
        if (at.objection != null) {
            return "It does not follow its command, because " + at.objection.getDetail() + ".";
        }
        int running = AssetNow.running(command.getPumps().values().stream());
        String does = running == 0
                ? "Its pumps stand still"
                : "It runs %d of %d pumps".formatted(running, command.getPumps().size());
        does += command.getGateM3s() > 0
                ? String.format(Locale.ROOT, " while the gate lets out %.0f m³/s", command.getGateM3s())
                : "";
        return does + ", because " + whyCommanded(command, running) + ".";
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
        return at.step(Quarters.of(at.now))
                .map(step -> switch (step.getLimit()) {
                    case HIGH_LEVEL -> "the level is at the top of what its band allows";
                    case LOW_LEVEL -> "the level is at the bottom of what its band allows";
                    case CAPACITY -> "any less outflow would take the level above its band";
                    case HEAD -> "the head is outside the range of its pumps";
                    case MIN_RUN -> "a pump must finish its minimum run";
                    case MIN_REST -> "a pump must finish its minimum rest";
                    case OUTAGE -> "a pump is out of service";
                    case GRID_CONNECTION -> "its grid connection has no room for more";
                    case RESERVE -> "it keeps the power free that the pool has bid as aFRR";
                    default -> whyCheapest(step, running);
                })
                .orElse("that is its plan");
    }

    private String whyCheapest(LadderStep step, int running) {
        String price = String.format(Locale.ROOT, "%.0f EUR/MWh", step.getPriceEurMwh());
        if (running > 0) {
            return "with the day-ahead price at " + price + ", that costs less than moving this water later";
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
                .orElse("its plan keeps the band without pumping");
    }

    private String clock(Instant time) {
        MarketRules market = board.roster().market();
        return DateTimeFormatter.ofPattern(
                        market.dayOf(time).equals(market.dayOf(at.now)) ? "HH:mm" : "EEE HH:mm", Locale.ENGLISH)
                .format(time.atZone(market.zone()));
    }
}
