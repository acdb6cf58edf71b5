package io.headroom.scada.internal.station;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.uplink.RecordFile;
import io.headroom.plant.ControlAction;
import io.headroom.plant.Gauge;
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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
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

    /**
     * A plant without limit interlocks is handed back once it is outside its band by this share of the band's width.
     */
    private static final double HAND_BACK_SHARE = 0.02;

    private final Asset asset;
    private final Safeguards safeguards;
    private final Consumer<SpecificRecord> output;
    private final RecordFile<StationState> stateFile;
    private final RecordFile<Plan> planFile;
    private final RecordFile<Control> controlFile;
    private final CommandTracker commands;
    private final SampleValidator validator;
    private final TelemetryReporter reporter;
    private final Interlocks interlocks;
    private final FallbackController fallback = new FallbackController();
    private final AlarmLatch fallbackAlarm = new AlarmLatch();
    private final AlarmLatch mismatchAlarm = new AlarmLatch();
    private final Instant startedAt;
    private @Nullable Control control;
    private @Nullable Telemetry telemetry;
    private @Nullable Decision decision;
    private boolean isStandby;
    private List<String> faultyTags = List.of();
    private Instant pipelineHeardAt = Instant.MIN;
    private @Nullable Instant mismatchSince;
    private Set<Interlocks.Cause> trippedInterlocks = Set.of();

    private record Decision(
            StationSnapshot snapshot, FallbackController.ControlSource source, Interlocks.Verdict verdict) {}

    /** Restores the plant's last command, plan and control from the folder, and keeps them there. */
    public StationHandler(Asset asset, Safeguards safeguards, Path folder, Instant now, Consumer<SpecificRecord> out) {
        this.asset = asset;
        this.safeguards = safeguards;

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
        planFile.read().ifPresent(fallback::offerPlan);
        control = controlFile.read().orElse(null);
        commands = new CommandTracker(asset, stored, this.output);
        validator = new SampleValidator(asset, safeguards, stored.getPumps());
        reporter = new TelemetryReporter(asset, safeguards, this.output);
        interlocks = new Interlocks(safeguards, stored.getStartMillis());
    }

    @Override
    public void onRecord(SpecificRecord record, Instant now) {
        if (record instanceof Command command) {
            pipelineHeardAt =
                    commands.offer(command, now) && command.getExpiresAt().isAfter(now) ? now : pipelineHeardAt;
        } else if (record instanceof Plan plan && fallback.offerPlan(plan)) {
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
        reporter.sendIfDue(telemetry);
        List<String> faults = telemetry.getFaults();
        List<String> newFaults = faults.stream()
                .filter(fault -> !faultyTags.contains(tagOf(fault)))
                .toList();
        faultyTags = faults.stream().map(StationHandler::tagOf).toList();
        if (!newFaults.isEmpty()) {
            raiseAlarm(AlarmKind.BAD_READING, String.join("; ", newFaults), now);
        }
    }

    @Override
    public Optional<Map<String, Double>> decideWrites(Instant now) {
        decision = null;
        var effective =
                EffectiveControl.of(control, AssetMode.valueOf(asset.mode().name()), now);
        Optional<ControlAction> commanded = commands.actionInForce(now);
        Optional<StationSnapshot> snapshot = telemetry == null
                ? Optional.empty()
                : StationSnapshot.of(
                        asset, telemetry, control == null ? List.of() : control.getPumpsOutOfService(), now);
        String refusal = reasonNotToSteer(effective, snapshot);
        boolean isSilent = !isPipelineAlive(now);
        boolean isDirected = effective.mode() == AssetMode.ADVISORY || effective.isOverridden();
        if (refusal != null && commanded.isPresent()) {
            commands.acknowledge(AckStatus.REFUSED, refusal, now);
        }
        // There is no fallback for a plant under an operator's directive: it would follow a plan that the operator has
        // not seen.
        if (refusal != null
                || commands.isReleased()
                || (isDirected && (commanded.isEmpty() || !isCommandFor(effective.directive())))) {
            stopSteering();
            return Optional.empty();
        }
        StationSnapshot plant = snapshot.orElseThrow();
        boolean lacksCommand = isSilent || commanded.isEmpty();
        if (fallbackAlarm.updateAndDetectRise(
                lacksCommand && startedAt.plus(SILENCE_TIMEOUT).isBefore(now))) {
            raiseAlarm(
                    AlarmKind.FALLBACK,
                    "%s; the bridge falls back on the last plan and on the plant's %s"
                            .formatted(
                                    isSilent ? "the pipeline is silent" : "no command is in force",
                                    asset.model().describeLocalControl()),
                    now);
        }
        if (commanded.isPresent() && (!isSilent || isDirected)) {
            fallback.disengage();
            return applyInterlocks(
                    plant,
                    new FallbackController.Choice(FallbackController.ControlSource.COMMAND, commanded.get(), false));
        }
        return applyInterlocks(plant, fallback.choose(plant, commanded.orElse(null)));
    }

    private Optional<Map<String, Double>> applyInterlocks(StationSnapshot plant, FallbackController.Choice choice) {
        Instant now = plant.now;
        Interlocks.Verdict verdict = interlocks.apply(plant, choice.action());
        verdict.alarms().forEach((cause, message) -> {
            if (!trippedInterlocks.contains(cause)) {
                raiseAlarm(AlarmKind.INTERLOCK, message, now);
            }
        });
        trippedInterlocks = verdict.alarms().keySet();
        String reason = reasonToHandBack(plant, choice, verdict);
        if (reason != null) {
            if (commands.actionInForce(now).isPresent()) {
                commands.acknowledge(AckStatus.REFUSED, reason + ", so the plant's own controller steers", now);
            }
            interlocks.forgetLastWrite();
            return Optional.empty();
        }
        decision = new Decision(plant, choice.source(), verdict);
        return Optional.of(toTagValues(verdict.action()));
    }

    /**
     * Returns why the bridge has no safe action for the plant, or null if it has one. Without a safe action the bridge
     * hands the plant back, since its heartbeat would only lock out the plant's own controller.
     */
    private static @Nullable String reasonToHandBack(
            StationSnapshot plant, FallbackController.Choice choice, Interlocks.Verdict verdict) {
        boolean mustRun = choice.isLocalControlActive() || verdict.alarms().containsKey(Interlocks.Cause.DRIFT_LIMIT);
        if (mustRun
                && ControlActions.runningCount(plant.activeAndAtLeast(choice.action())) == 0
                && plant.hasUsableActuator()) {
            return "a %s must run and the bridge can start none"
                    .formatted(plant.asset.model().gauge().actuatorNoun());
        }
        return Double.isNaN(verdict.action().gateM3s()) ? "the bridge cannot work out a safe flow for the gate" : null;
    }

    @Override
    public boolean isPipelineAlive(Instant now) {
        return !pipelineHeardAt.plus(SILENCE_TIMEOUT).isBefore(now);
    }

    @Override
    public void onWritten(Instant now) {
        Decision written = requireNonNull(decision);
        Interlocks.Verdict verdict = written.verdict;
        interlocks.onWritten(written.snapshot, verdict.action());
        List<String> differing = IntStream.range(0, written.snapshot.actuators.length)
                .filter(i ->
                        written.snapshot.actuators[i].mode() != verdict.action().modes()[i])
                .mapToObj(i -> asset.model().describe(asset.model().actuators().get(i)))
                .toList();
        mismatchSince = differing.isEmpty() ? null : Objects.requireNonNullElse(mismatchSince, now);
        String mismatch = mismatchSince != null && Quarters.secondsBetween(mismatchSince, now) > safeguards.followS()
                ? "the mode that was written is not read back from " + String.join(", ", differing)
                : null;
        if (mismatchAlarm.updateAndDetectRise(mismatch != null)) {
            raiseAlarm(AlarmKind.NOT_FOLLOWING, requireNonNull(mismatch), now);
        }
        if (commands.actionInForce(now).isEmpty()) {
            return;
        }
        if (written.source != FallbackController.ControlSource.COMMAND || verdict.overruleReason() != null) {
            commands.acknowledge(
                    AckStatus.REFUSED,
                    Objects.requireNonNullElse(
                            verdict.overruleReason(),
                            "the pipeline is silent, and the plant's local control overrules the command"),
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
        reporter.sendIfDue(new Telemetry(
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

    private @Nullable String reasonNotToSteer(EffectiveControl effective, Optional<StationSnapshot> snapshot) {
        if (effective.mode() == AssetMode.SHADOW) {
            return "the asset is in shadow mode, or has been handed back";
        } else if (effective.directive() == null
                && (effective.isOverridden() || effective.mode() == AssetMode.ADVISORY)) {
            return effective.isOverridden()
                    ? "an operator has overridden the asset"
                    : "the asset is advisory, and no plan is approved";
        } else if (telemetry != null && telemetry.getManual()) {
            return "the switch at the plant is on manual";
        }
        Gauge gauge = asset.model().gauge();
        if (snapshot.isEmpty()) {
            return "the plant's %s or the state of a %s cannot be read".formatted(gauge.noun(), gauge.actuatorNoun());
        }
        StationSnapshot plant = snapshot.get();
        return plant.hasLimitInterlocks()
                        || plant.band().breach(plant.value)
                                <= HAND_BACK_SHARE * plant.band().width()
                ? null
                : "the %s is well outside its band, so the plant's own controller steers".formatted(gauge.noun());
    }

    private void stopSteering() {
        trippedInterlocks = Set.of();
        interlocks.forgetLastWrite();
        fallback.disengage();
        mismatchSince = null;
    }

    private Map<String, Double> toTagValues(ControlAction action) {
        Map<String, Double> tags = new HashMap<>();
        for (int i = 0; i < action.modes().length; i++) {
            tags.put(
                    TagNames.ofActuator(
                            asset.model().gauge(), asset.model().actuators().get(i), TagNames.COMMAND),
                    action.modes()[i] + 1.0);
        }
        if (asset.model().maxGateM3s() > 0) {
            tags.put(
                    TagNames.GATE_COMMAND,
                    Math.min(action.gateM3s(), asset.model().maxGateM3s()));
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
