package io.headroom.scada.internal.station;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.plant.Band;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.Memory;
import io.headroom.engine.internal.uplink.Notebook;
import io.headroom.scada.internal.link.Sample;
import io.headroom.schemas.AckStatus;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.AssetMode;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.Command;
import io.headroom.schemas.Control;
import io.headroom.schemas.Directive;
import io.headroom.schemas.Plan;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.internal.records.Alarms;
import io.headroom.schemas.internal.records.StandingOrders;
import io.headroom.schemas.internal.state.StationState;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Handles one plant: reports its telemetry, decides whether a command, the fallback or the plant's own controller
 * steers it, and acknowledges its commands.
 */
public final class Station implements Duty {
    /**
     * The pipeline counts as silent after this long without a record. A live dispatcher repeats its baseline every ten
     * seconds.
     */
    static final Duration SILENT_AFTER = Duration.ofSeconds(60);

    private static final double OWN_CONTROL_SHARE = 0.02;

    private final Asset asset;
    /**
     * The bridge has a fallback and interlocks only for basins. Other plants are left to their local control instead.
     */
    private final boolean isBasin;

    private final Safeguards safeguards;
    private final Consumer<SpecificRecord> out;
    private final Notebook<StationState> state;
    private final Notebook<Plan> plans;
    private final Notebook<Control> controls;
    private final Mailbox mailbox;
    private final Gauges gauges;
    private final Reporter reporter;
    private final Interlocks interlocks;
    private final Fallback fallback = new Fallback();
    private final Memory alarms = Memory.unstored();
    private final Instant startedAt;
    private @Nullable Control control;
    private @Nullable Telemetry reading;
    private @Nullable Decision decision;
    private boolean isOthers;
    private List<String> faultyTags = List.of();
    private Instant heardAt = Instant.MIN;
    private @Nullable Instant differsSince;

    private record Decision(Situation at, Fallback.Rung rung, Interlocks.Verdict verdict) {}

    /** Restores the plant's last command, plan and control from the folder, and keeps them there. */
    public Station(Asset asset, Safeguards safeguards, Path folder, Instant now, Consumer<SpecificRecord> out) {
        this.asset = asset;
        this.safeguards = safeguards;
        isBasin = asset.model() instanceof Basin;
        startedAt = now;
        // Only the bridge that steers a plant reports on it.
        this.out = record -> {
            if (!isOthers) {
                out.accept(record);
            }
        };
        // The hash separates ids that differ only in case, which some file systems ignore.
        String name =
                "asset-" + asset.id() + "-" + Integer.toHexString(asset.id().hashCode());
        state = new Notebook<>(folder.resolve(name + ".state"), StationState.class);
        plans = new Notebook<>(folder.resolve(name + ".plan"), Plan.class);
        controls = new Notebook<>(folder.resolve(name + ".control"), Control.class);
        StationState stored = state.read().orElseGet(() -> new StationState(null, null, List.of(), Map.of()));
        plans.read().ifPresent(fallback::take);
        control = controls.read().orElse(null);
        mailbox = new Mailbox(asset, stored, this.out);
        gauges = new Gauges(asset, safeguards, stored.getPumps());
        reporter = new Reporter(asset, safeguards, this.out);
        interlocks = new Interlocks(safeguards, stored.getStartMillis());
    }

    @Override
    public void take(SpecificRecord record, Instant now) {
        if (record instanceof Command command) {
            heardAt = mailbox.take(command, now) && command.getExpiresAt().isAfter(now) ? now : heardAt;
        } else if (record instanceof Plan plan && fallback.take(plan)) {
            plans.write(plan);
        } else if (record instanceof Control given && StandingOrders.replaces(given, control, now)) {
            control = given;
            // Sync to disk: a control is never sent again, and it may be all that stops the bridge from steering.
            controls.write(given, StandardOpenOption.SYNC);
        } else if (record instanceof Baseline baseline
                && Quarters.of(baseline.getTime()) >= Quarters.of(now.minus(SILENT_AFTER))) {
            heardAt = now;
        }
    }

    @Override
    public void saw(Map<String, Sample> samples, boolean isSteeredByAnother, Instant now) {
        isOthers = isSteeredByAnother;
        // If the clock was set back, silence would otherwise go unnoticed until the clock had caught up.
        heardAt = heardAt.isAfter(now.plusSeconds(1)) ? now : heardAt;
        reading = gauges.read(samples, now);
        reporter.offer(reading);
        List<String> faults = reading.getFaults();
        List<String> fresh = faults.stream()
                .filter(fault -> !faultyTags.contains(tagOf(fault)))
                .toList();
        faultyTags = faults.stream().map(Station::tagOf).toList();
        if (!fresh.isEmpty()) {
            alarm(AlarmKind.BAD_READING, String.join("; ", fresh), now);
        }
    }

    @Override
    public Optional<Map<String, Double>> wanted(Instant now) {
        decision = null;
        var orders = StandingOrders.of(control, AssetMode.valueOf(asset.mode().name()), now);
        Optional<Setting> commanded = mailbox.holding(now);
        Optional<Situation> situation = reading == null
                ? Optional.empty()
                : Situation.of(asset, reading, control == null ? List.of() : control.getPumpsOutOfService(), now);
        String handsOff = whyHandsOff(orders, situation);
        boolean isSilent = !hearsPipeline(now);
        boolean isDirected = orders.mode() == AssetMode.ADVISORY || orders.isOverridden();
        if (handsOff != null && commanded.isPresent()) {
            mailbox.answer(AckStatus.REFUSED, handsOff, now);
        }
        // There is no fallback for a plant under an operator's directive: it would follow a plan that the operator has
        // not seen.
        if (handsOff != null
                || mailbox.isReleased()
                || (isDirected && (commanded.isEmpty() || !isMadeFor(orders.directive())))) {
            letGo();
            return Optional.empty();
        }
        Situation at = situation.orElseThrow();
        if (alarms.begins(
                "fallback",
                (isSilent || commanded.isEmpty())
                        && startedAt.plus(SILENT_AFTER).isBefore(now))) {
            alarm(
                    AlarmKind.FALLBACK,
                    (isSilent ? "the pipeline is silent" : "no command holds")
                            + (isBasin
                                    ? "; the bridge falls back on the last plan, and on start and stop levels"
                                    : "; the plant is on its own control"),
                    now);
        }
        Fallback.Choice choice;
        if (commanded.isPresent() && (!isSilent || isDirected)) {
            fallback.reset();
            choice = new Fallback.Choice(Fallback.Rung.COMMAND, commanded.get(), false);
        } else if (isBasin) {
            choice = fallback.choose(at, commanded.orElse(null));
        } else {
            letGo();
            return Optional.empty();
        }
        return guarded(at, choice);
    }

    private Optional<Map<String, Double>> guarded(Situation at, Fallback.Choice choice) {
        Instant now = at.now;
        Interlocks.Verdict verdict = interlocks.apply(at, choice.setting());
        for (Interlocks.Cause cause : Interlocks.Cause.values()) {
            if (alarms.begins(cause.name(), verdict.alarms().containsKey(cause))) {
                alarm(AlarmKind.INTERLOCK, requireNonNull(verdict.alarms().get(cause)), now);
            }
        }
        // If the bridge can start nothing, its heartbeat would only lock out a controller that may know the head
        // better.
        if ((choice.drains() || verdict.alarms().containsKey(Interlocks.Cause.HIGH))
                && at.draining(choice.setting()).running() == 0
                && at.hasUsablePump()) {
            mailbox.holding(now)
                    .ifPresent(unused -> mailbox.answer(
                            AckStatus.REFUSED,
                            "the water must go and the bridge can start no pump, so the plant's own control has it",
                            now));
            interlocks.forget();
            return Optional.empty();
        }
        decision = new Decision(at, choice.rung(), verdict);
        return Optional.of(tags(verdict.setting()));
    }

    @Override
    public boolean hearsPipeline(Instant now) {
        return !heardAt.plus(SILENT_AFTER).isBefore(now);
    }

    @Override
    public void written(Instant now) {
        Decision done = requireNonNull(decision);
        Interlocks.Verdict verdict = done.verdict;
        interlocks.written(done.at, verdict.setting());
        List<String> differing = IntStream.range(0, done.at.pumps.length)
                .filter(i -> done.at.pumps[i].mode() != verdict.setting().modes()[i])
                .mapToObj(i -> asset.model().pumps().get(i).id())
                .toList();
        differsSince = differing.isEmpty() ? null : Objects.requireNonNullElse(differsSince, now);
        String mismatch = differsSince != null && Quarters.secondsBetween(differsSince, now) > safeguards.followS()
                ? "pump " + String.join(", ", differing) + " does not do what was written"
                : null;
        if (alarms.begins("mismatch", mismatch != null)) {
            alarm(AlarmKind.NOT_FOLLOWING, requireNonNull(mismatch), now);
        }
        if (mailbox.holding(now).isEmpty()) {
            return;
        }
        if (done.rung != Fallback.Rung.COMMAND || verdict.overruled() != null) {
            mailbox.answer(
                    AckStatus.REFUSED,
                    Objects.requireNonNullElse(
                            verdict.overruled(), "the pipeline is silent, and level control would drain more"),
                    now);
        } else if (mismatch != null) {
            mailbox.answer(AckStatus.MISMATCH, mismatch, now);
        } else if (!verdict.isStaggered()) {
            mailbox.answer(AckStatus.APPLIED, "", now);
        }
    }

    @Override
    public void lost(String cause, Instant now) {
        reading = null;
        letGo();
        // Telemetry without a reading takes the asset out of its pool at once.
        reporter.offer(new Telemetry(
                asset.id(),
                now,
                null,
                null,
                null,
                null,
                List.of(),
                null,
                false,
                List.of("the device is lost: " + cause),
                Map.of()));
        alarm(AlarmKind.DEVICE_LOST, cause, now);
    }

    @Override
    public void finish(Instant now) {
        mailbox.expire(now);
        if (mailbox.isReleased()) {
            mailbox.answer(AckStatus.APPLIED, "", now);
        }
        state.write(new StationState(mailbox.latest(), mailbox.answer(), gauges.lastSeen(), interlocks.startMillis()));
    }

    private @Nullable String whyHandsOff(StandingOrders orders, Optional<Situation> situation) {
        if (orders.mode() == AssetMode.SHADOW) {
            return "the asset is in shadow mode, or has been handed back";
        } else if (orders.directive() == null && (orders.isOverridden() || orders.mode() == AssetMode.ADVISORY)) {
            return orders.isOverridden() ? "an operator has overridden it" : "no plan is approved";
        } else if (reading != null && reading.getManual()) {
            return "the switch at the plant is on manual";
        }
        if (situation.isEmpty()) {
            return "its level or its pumps cannot be read";
        }
        Band band = asset.model().bands().at(situation.get().now);
        return isBasin || band.breachM(situation.get().levelM) <= OWN_CONTROL_SHARE * band.widthM()
                ? null
                : "it is well outside its band, so its own control has it";
    }

    private void letGo() {
        Arrays.stream(Interlocks.Cause.values()).forEach(cause -> alarms.begins(cause.name(), false));
        interlocks.forget();
        fallback.reset();
        differsSince = null;
    }

    private Map<String, Double> tags(Setting setting) {
        Map<String, Double> tags = new HashMap<>();
        for (int i = 0; i < setting.modes().length; i++) {
            tags.put(Tags.of(asset.model().pumps().get(i), Tags.COMMAND), setting.modes()[i] + 1.0);
        }
        if (asset.model().mostGateM3s() > 0) {
            tags.put(
                    Tags.GATE_COMMAND, Math.min(setting.gateM3s(), asset.model().mostGateM3s()));
        }
        return tags;
    }

    private void alarm(AlarmKind kind, String message, Instant now) {
        out.accept(Alarms.of(kind, asset.id(), now, message));
    }

    private static String tagOf(String fault) {
        return fault.substring(0, fault.indexOf(' '));
    }

    /**
     * Whether the latest command carries out the directive. A command from before the directive follows the market, and
     * no operator has ordered it.
     */
    private boolean isMadeFor(@Nullable Directive directive) {
        Command command = mailbox.latest();
        return directive != null
                && command != null
                && (!command.getTime().isBefore(directive.getTime())
                        || command.getReason().endsWith(" by " + directive.getBy()));
    }
}
