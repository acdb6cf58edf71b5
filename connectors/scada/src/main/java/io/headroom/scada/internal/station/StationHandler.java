package io.headroom.scada.internal.station;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.uplink.RecordFile;
import io.headroom.plant.Band;
import io.headroom.scada.internal.protocol.TagSample;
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
import io.headroom.schemas.internal.records.EffectiveControl;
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
public final class StationHandler implements DeviceHandler {
    /**
     * The pipeline counts as silent after this long without a record. A live dispatcher repeats its baseline every ten
     * seconds.
     */
    static final Duration SILENCE_TIMEOUT = Duration.ofSeconds(60);

    private static final double OWN_CONTROL_SHARE = 0.02;

    private final Asset asset;
    /**
     * The bridge has a fallback and interlocks only for basins. Other plants are left to their local control instead.
     */
    private final boolean isBasin;

    private final Safeguards safeguards;
    private final Consumer<SpecificRecord> output;
    private final RecordFile<StationState> stateFile;
    private final RecordFile<Plan> planFile;
    private final RecordFile<Control> controlFile;
    private final CommandTracker commands;
    private final SampleValidator validator;
    private final TelemetryReporter telemetryReporter;
    private final Interlocks interlocks;
    private final FallbackController fallbackController = new FallbackController();
    private final KeyedState alarms = KeyedState.inMemory();
    private final Instant startedAt;
    private @Nullable Control control;
    private @Nullable Telemetry telemetry;
    private @Nullable Decision decision;
    private boolean isStandby;
    private List<String> faultyTags = List.of();
    private Instant pipelineHeardAt = Instant.MIN;
    private @Nullable Instant mismatchSince;

    private record Decision(
            StationSnapshot snapshot, FallbackController.ControlSource source, Interlocks.Verdict verdict) {}

    /** Restores the plant's last command, plan and control from the folder, and keeps them there. */
    public StationHandler(Asset asset, Safeguards safeguards, Path folder, Instant now, Consumer<SpecificRecord> out) {
        this.asset = asset;
        this.safeguards = safeguards;
        isBasin = asset.model() instanceof Basin;
        startedAt = now;
        // Only the bridge that steers a plant reports on it.
        this.output = record -> {
            if (!isStandby) {
                out.accept(record);
            }
        };
        // The hash separates ids that differ only in case, which some file systems ignore.
        String name =
                "asset-" + asset.id() + "-" + Integer.toHexString(asset.id().hashCode());
        stateFile = new RecordFile<>(folder.resolve(name + ".state"), StationState.class);
        planFile = new RecordFile<>(folder.resolve(name + ".plan"), Plan.class);
        controlFile = new RecordFile<>(folder.resolve(name + ".control"), Control.class);
        StationState stored = stateFile.read().orElseGet(() -> new StationState(null, null, List.of(), Map.of()));
        planFile.read().ifPresent(fallbackController::offerPlan);
        control = controlFile.read().orElse(null);
        commands = new CommandTracker(asset, stored, this.output);
        validator = new SampleValidator(asset, safeguards, stored.getPumps());
        telemetryReporter = new TelemetryReporter(asset, safeguards, this.output);
        interlocks = new Interlocks(safeguards, stored.getStartMillis());
    }

    @Override
    public void onRecord(SpecificRecord record, Instant now) {
        if (record instanceof Command command) {
            pipelineHeardAt =
                    commands.offer(command, now) && command.getExpiresAt().isAfter(now) ? now : pipelineHeardAt;
        } else if (record instanceof Plan plan && fallbackController.offerPlan(plan)) {
            planFile.write(plan);
        } else if (record instanceof Control given && EffectiveControl.replaces(given, control, now)) {
            control = given;
            // Sync to disk: a control is never sent again, and it may be all that stops the bridge from steering.
            controlFile.write(given, StandardOpenOption.SYNC);
        } else if (record instanceof Baseline baseline
                && Quarters.of(baseline.getTime()) >= Quarters.of(now.minus(SILENCE_TIMEOUT))) {
            pipelineHeardAt = now;
        }
    }

    @Override
    public void onSamples(Map<String, TagSample> samples, boolean isSteeredByAnother, Instant now) {
        isStandby = isSteeredByAnother;
        // If the clock was set back, silence would otherwise go unnoticed until the clock had caught up.
        pipelineHeardAt = pipelineHeardAt.isAfter(now.plusSeconds(1)) ? now : pipelineHeardAt;
        telemetry = validator.toTelemetry(samples, now);
        telemetryReporter.sendIfDue(telemetry);
        List<String> faults = telemetry.getFaults();
        List<String> fresh = faults.stream()
                .filter(fault -> !faultyTags.contains(tagOf(fault)))
                .toList();
        faultyTags = faults.stream().map(StationHandler::tagOf).toList();
        if (!fresh.isEmpty()) {
            raiseAlarm(AlarmKind.BAD_READING, String.join("; ", fresh), now);
        }
    }

    @Override
    public Optional<Map<String, Double>> decideWrites(Instant now) {
        decision = null;
        var orders = EffectiveControl.of(control, AssetMode.valueOf(asset.mode().name()), now);
        Optional<ActuatorSettings> commanded = commands.settingsInForce(now);
        Optional<StationSnapshot> situation = telemetry == null
                ? Optional.empty()
                : StationSnapshot.of(
                        asset, telemetry, control == null ? List.of() : control.getPumpsOutOfService(), now);
        String handsOff = reasonNotToSteer(orders, situation);
        boolean isSilent = !isPipelineAlive(now);
        boolean isDirected = orders.mode() == AssetMode.ADVISORY || orders.isOverridden();
        if (handsOff != null && commanded.isPresent()) {
            commands.acknowledge(AckStatus.REFUSED, handsOff, now);
        }
        // There is no fallback for a plant under an operator's directive: it would follow a plan that the operator has
        // not seen.
        if (handsOff != null
                || commands.isReleased()
                || (isDirected && (commanded.isEmpty() || !isCommandFor(orders.directive())))) {
            stopSteering();
            return Optional.empty();
        }
        StationSnapshot at = situation.orElseThrow();
        if (alarms.begins(
                "fallback",
                (isSilent || commanded.isEmpty())
                        && startedAt.plus(SILENCE_TIMEOUT).isBefore(now))) {
            raiseAlarm(
                    AlarmKind.FALLBACK,
                    (isSilent ? "the pipeline is silent" : "no command holds")
                            + (isBasin
                                    ? "; the bridge falls back on the last plan, and on start and stop levels"
                                    : "; the plant is on its own control"),
                    now);
        }
        FallbackController.Choice choice;
        if (commanded.isPresent() && (!isSilent || isDirected)) {
            fallbackController.disengage();
            choice = new FallbackController.Choice(FallbackController.ControlSource.COMMAND, commanded.get(), false);
        } else if (isBasin) {
            choice = fallbackController.choose(at, commanded.orElse(null));
        } else {
            stopSteering();
            return Optional.empty();
        }
        return applyInterlocks(at, choice);
    }

    private Optional<Map<String, Double>> applyInterlocks(StationSnapshot at, FallbackController.Choice choice) {
        Instant now = at.now;
        Interlocks.Verdict verdict = interlocks.apply(at, choice.settings());
        for (Interlocks.Cause cause : Interlocks.Cause.values()) {
            if (alarms.begins(cause.name(), verdict.alarms().containsKey(cause))) {
                raiseAlarm(AlarmKind.INTERLOCK, requireNonNull(verdict.alarms().get(cause)), now);
            }
        }
        // If the bridge can start nothing, its heartbeat would only lock out a controller that may know the head
        // better.
        if ((choice.drains() || verdict.alarms().containsKey(Interlocks.Cause.HIGH))
                && at.draining(choice.settings()).runningCount() == 0
                && at.hasUsableActuator()) {
            commands.settingsInForce(now)
                    .ifPresent(unused -> commands.acknowledge(
                            AckStatus.REFUSED,
                            "the water must go and the bridge can start no pump, so the plant's own control has it",
                            now));
            interlocks.forgetLastWrite();
            return Optional.empty();
        }
        decision = new Decision(at, choice.source(), verdict);
        return Optional.of(toTagValues(verdict.settings()));
    }

    @Override
    public boolean isPipelineAlive(Instant now) {
        return !pipelineHeardAt.plus(SILENCE_TIMEOUT).isBefore(now);
    }

    @Override
    public void onWritten(Instant now) {
        Decision done = requireNonNull(decision);
        Interlocks.Verdict verdict = done.verdict;
        interlocks.onWritten(done.snapshot, verdict.settings());
        List<String> differing = IntStream.range(0, done.snapshot.actuators.length)
                .filter(i ->
                        done.snapshot.actuators[i].mode() != verdict.settings().modes()[i])
                .mapToObj(i -> asset.model().actuators().get(i).id())
                .toList();
        mismatchSince = differing.isEmpty() ? null : Objects.requireNonNullElse(mismatchSince, now);
        String mismatch = mismatchSince != null && Quarters.secondsBetween(mismatchSince, now) > safeguards.followS()
                ? "pump " + String.join(", ", differing) + " does not do what was written"
                : null;
        if (alarms.begins("mismatch", mismatch != null)) {
            raiseAlarm(AlarmKind.NOT_FOLLOWING, requireNonNull(mismatch), now);
        }
        if (commands.settingsInForce(now).isEmpty()) {
            return;
        }
        if (done.source != FallbackController.ControlSource.COMMAND || verdict.overruleReason() != null) {
            commands.acknowledge(
                    AckStatus.REFUSED,
                    Objects.requireNonNullElse(
                            verdict.overruleReason(), "the pipeline is silent, and level control would drain more"),
                    now);
        } else if (mismatch != null) {
            commands.acknowledge(AckStatus.MISMATCH, mismatch, now);
        } else if (!verdict.isStaggered()) {
            commands.acknowledge(AckStatus.APPLIED, "", now);
        }
    }

    @Override
    public void onDeviceLost(String cause, Instant now) {
        telemetry = null;
        stopSteering();
        // Telemetry without a reading takes the asset out of its pool at once.
        telemetryReporter.sendIfDue(new Telemetry(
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
        raiseAlarm(AlarmKind.DEVICE_LOST, cause, now);
    }

    @Override
    public void onCycleEnd(Instant now) {
        commands.acknowledgeIfExpired(now);
        if (commands.isReleased()) {
            commands.acknowledge(AckStatus.APPLIED, "", now);
        }
        stateFile.write(new StationState(
                commands.latest(), commands.answer(), validator.lastStatuses(), interlocks.startMillis()));
    }

    private @Nullable String reasonNotToSteer(EffectiveControl orders, Optional<StationSnapshot> situation) {
        if (orders.mode() == AssetMode.SHADOW) {
            return "the asset is in shadow mode, or has been handed back";
        } else if (orders.directive() == null && (orders.isOverridden() || orders.mode() == AssetMode.ADVISORY)) {
            return orders.isOverridden() ? "an operator has overridden it" : "no plan is approved";
        } else if (telemetry != null && telemetry.getManual()) {
            return "the switch at the plant is on manual";
        }
        if (situation.isEmpty()) {
            return "its level or its pumps cannot be read";
        }
        Band band = asset.model().bands().at(situation.get().now);
        return isBasin || band.breach(situation.get().value) <= OWN_CONTROL_SHARE * band.width()
                ? null
                : "it is well outside its band, so its own control has it";
    }

    private void stopSteering() {
        Arrays.stream(Interlocks.Cause.values()).forEach(cause -> alarms.begins(cause.name(), false));
        interlocks.forgetLastWrite();
        fallbackController.disengage();
        mismatchSince = null;
    }

    private Map<String, Double> toTagValues(ActuatorSettings actuatorSettings) {
        Map<String, Double> tags = new HashMap<>();
        for (int i = 0; i < actuatorSettings.modes().length; i++) {
            tags.put(
                    TagNames.ofActuator(asset.model().actuators().get(i), TagNames.COMMAND),
                    actuatorSettings.modes()[i] + 1.0);
        }
        if (asset.model().maxGateM3s() > 0) {
            tags.put(
                    TagNames.GATE_COMMAND,
                    Math.min(actuatorSettings.gateM3s(), asset.model().maxGateM3s()));
        }
        return tags;
    }

    private void raiseAlarm(AlarmKind kind, String message, Instant now) {
        output.accept(Alarms.of(kind, asset.id(), now, message));
    }

    private static String tagOf(String fault) {
        return fault.substring(0, fault.indexOf(' '));
    }

    /**
     * Whether the latest command carries out the directive. A command from before the directive follows the market, and
     * no operator has ordered it.
     */
    private boolean isCommandFor(@Nullable Directive directive) {
        Command command = commands.latest();
        return directive != null
                && command != null
                && (!command.getTime().isBefore(directive.getTime())
                        || command.getReason().endsWith(" by " + directive.getBy()));
    }
}
