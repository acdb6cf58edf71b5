package io.headroom.desk.internal.action;

import io.headroom.desk.internal.readmodel.DeskReadModel;
import io.headroom.desk.internal.readmodel.ViewTable;
import io.headroom.desk.internal.view.AssetSnapshot;
import io.headroom.domain.internal.CsvCells;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AssetMode;
import io.headroom.schemas.Audit;
import io.headroom.schemas.AuditAction;
import io.headroom.schemas.Control;
import io.headroom.schemas.DirectedStep;
import io.headroom.schemas.Directive;
import io.headroom.schemas.DirectiveKind;
import io.headroom.schemas.Plan;
import io.headroom.schemas.internal.records.EffectiveControl;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Carries out what operators ask for. Each action is checked against the read model, and written as controls and audit
 * entries. Actions run one at a time, because each builds on an asset's last control.
 */
public final class OperatorActions {
    private static final double DEFAULT_APPROVAL_H = 6;
    private static final double MAX_APPROVAL_H = 250;
    private static final double MAX_OVERRIDE_MINUTES = 24 * 60;
    private static final int MAX_NOTE_LENGTH = 500;

    private final DeskReadModel readModel;
    private final ActionWriter writer;
    private Instant lastAuditAt = Instant.EPOCH;

    public OperatorActions(DeskReadModel readModel, ActionWriter writer) {
        this.readModel = readModel;
        this.writer = writer;
    }

    public synchronized List<Audit> approve(String by, Asset asset, ActionRequests.Approve request) {
        double hours = requireInRange(
                "hours",
                Objects.requireNonNullElse(request.hours(), DEFAULT_APPROVAL_H),
                Quarters.HOURS,
                MAX_APPROVAL_H);
        EffectiveControl effective = requireAdvisory(asset);
        if (effective.isOverridden()) {
            throw RequestRefusedException.conflict(
                    "id", "the asset is overridden; end the override before you approve a plan");
        }
        Plan plan = requireLatestPlan(asset, request.sequence());
        Control.Builder control = nextControl(asset, by);
        Instant planEnd = plan.getSteps().stream()
                .map(step -> Quarters.start(Quarters.of(step.getTime()) + 1))
                .max(Comparator.naturalOrder())
                .orElse(Instant.EPOCH);
        Instant until = Collections.min(List.of(planEnd, readModel.now().plusSeconds(Math.round(hours * 3600))));
        if (!until.isAfter(readModel.now())) {
            throw RequestRefusedException.conflict("sequence", "the last step of this plan is already over");
        }
        control.setRejectedPlan(null).setDirective(EffectiveControl.approval(plan, by, control.getTime(), until));
        return writeWithAudit(
                control,
                AuditAction.APPROVE,
                "plan " + plan.getSequence() + " until " + formatLocalTime(until),
                request.note());
    }

    /**
     * Rejects a plan. Rejecting the plan that the asset follows withdraws its approval. Rejecting a newer plan leaves
     * the earlier approval in force.
     */
    public synchronized List<Audit> reject(String by, Asset asset, ActionRequests.Reject request) {
        Directive followed = requireAdvisory(asset).directive();
        Control.Builder control = nextControl(asset, by).setRejectedPlan(request.sequence());
        if (followed != null && request.sequence().equals(followed.getPlanSequence())) {
            control.setDirective(null);
        } else {
            requireLatestPlan(asset, request.sequence());
        }
        return writeWithAudit(control, AuditAction.REJECT, "plan " + request.sequence(), request.note());
    }

    public synchronized List<Audit> setMode(String by, Asset asset, ActionRequests.SetMode request) {
        Control.Builder control = nextControl(asset, by).setMode(request.mode());
        // An old approval must not come back to life with a later change of mode.
        if (request.mode() == AssetMode.SHADOW
                || (request.mode() == AssetMode.AUTO && !effectiveControl(asset).isOverridden())) {
            control.setDirective(null);
        }
        return writeWithAudit(
                control, AuditAction.SET_MODE, request.mode().name().toLowerCase(Locale.ROOT), request.note());
    }

    public synchronized List<Audit> override(String by, Asset asset, ActionRequests.SetOverride request) {
        Instant until = readModel
                .now()
                .plusSeconds(Math.round(60 * requireInRange("minutes", request.minutes(), 1, MAX_OVERRIDE_MINUTES)));
        Control.Builder control = nextControl(asset, by).setOverrideUntil(until).setDirective(null);
        String detail = "local control";
        Double gateM3s = request.gateM3s();
        if (gateM3s != null && (request.modes() == null || asset.model().maxGateM3s() == 0)) {
            throw RequestRefusedException.badRequest(
                    "gate_m3s",
                    asset.model().maxGateM3s() == 0
                            ? "the asset has no gate"
                            : "needs the field pumps as well, which may be an empty object");
        }
        if (request.modes() != null) {
            Map<String, String> modes = requestedModes(asset, request.modes(), control.getPumpsOutOfService());
            if (effectiveControl(asset).mode() == AssetMode.SHADOW) {
                throw RequestRefusedException.conflict(
                        "pumps", "the asset is in shadow mode or handed back, so it takes no command");
            }
            var step = new DirectedStep(
                    Quarters.start(Quarters.of(readModel.now()) - 1),
                    modes,
                    gateM3s == null ? null : requireInRange("gate_m3s", gateM3s, 0, 1e5));
            control.setDirective(
                    new Directive(DirectiveKind.OVERRIDE, control.getTime(), by, until, null, List.of(step)));
            detail = asset.model().actuators().stream()
                            .map(actuator -> asset.model().describe(actuator) + " " + modes.get(actuator.id()))
                            .collect(Collectors.joining(", "))
                    + (gateM3s == null ? "" : ", gate " + CsvCells.format(gateM3s) + " m3/s");
        }
        return writeWithAudit(
                control, AuditAction.OVERRIDE, detail + " until " + formatLocalTime(until), request.note());
    }

    public synchronized List<Audit> endOverride(String by, Asset asset, ActionRequests.NoteOnly request) {
        if (!effectiveControl(asset).isOverridden()) {
            throw RequestRefusedException.conflict("id", "the asset is not overridden");
        }
        return writeWithAudit(
                nextControl(asset, by).setOverrideUntil(null).setDirective(null),
                AuditAction.END_OVERRIDE,
                "",
                request.note());
    }

    public synchronized List<Audit> setService(
            String by, Asset asset, String actuatorId, ActionRequests.SetService request) {
        Actuator actuator = asset.model().actuators().stream()
                .filter(candidate -> candidate.id().equals(actuatorId))
                .findFirst()
                .orElseThrow(() -> RequestRefusedException.notFound(
                        "pump", "the asset has no " + asset.model().gauge().actuatorNoun() + " '" + actuatorId + "'"));
        Control.Builder control = nextControl(asset, by);
        Set<String> outOfService = new TreeSet<>(control.getPumpsOutOfService());
        if (request.outOfService()) {
            outOfService.add(actuatorId);
        } else {
            outOfService.remove(actuatorId);
        }
        return writeWithAudit(
                control.setPumpsOutOfService(List.copyOf(outOfService)),
                request.outOfService() ? AuditAction.PUMP_OUT : AuditAction.PUMP_BACK,
                asset.model().describe(actuator),
                request.note());
    }

    /** Acknowledges alarms. An alarm that is already acknowledged is skipped. */
    public synchronized List<Audit> acknowledge(String by, ActionRequests.Acknowledge request) {
        Map<String, Alarm> byId = readModel
                .all(ViewTable.ALARMS, Alarm.class)
                .collect(Collectors.toMap(Alarm::getId, alarm -> alarm, (one, other) -> one));
        List<Audit> entries = new ArrayList<>();
        for (String id : new LinkedHashSet<>(request.ids())) {
            Alarm alarm = byId.get(id);
            if (alarm == null) {
                throw RequestRefusedException.conflict(
                        "ids", "there is no alarm '" + id + "', or a newer one has taken its place");
            }
            if (readModel.acknowledgement(alarm).isEmpty()) {
                entries.add(
                        auditEntry(by, AuditAction.ACKNOWLEDGE, alarm.getSubject(), alarm.getMessage(), request.note())
                                .setAlarm(alarm)
                                .build());
            }
        }
        writer.write(entries);
        return entries;
    }

    /**
     * Hands the whole fleet back to local control, or resumes steering it. Handing back also ends every approval and
     * override, so that none resumes unnoticed. Each asset keeps its mode.
     */
    public synchronized List<Audit> handBack(String by, boolean handedBack, ActionRequests.NoteOnly request) {
        List<Asset> assets = readModel.fleet().definition().assets();
        Audit entry = auditEntry(
                        by,
                        handedBack ? AuditAction.HAND_BACK : AuditAction.RESUME,
                        "",
                        "all " + assets.size() + " assets",
                        request.note())
                .build();
        List<SpecificRecord> records = new ArrayList<>(List.of(entry));
        for (Asset asset : assets) {
            Control.Builder control = nextControl(asset, by).setHandedBack(handedBack);
            records.add((handedBack ? control.setDirective(null).setOverrideUntil(null) : control).build());
        }
        writer.write(records);
        return List.of(entry);
    }

    /** Checks the requested modes, and returns a mode for every actuator. An actuator that is not named is off. */
    private static Map<String, String> requestedModes(
            Asset asset, Map<String, String> requested, List<String> outOfService) {
        Map<String, String> modes = new LinkedHashMap<>();
        for (Actuator actuator : asset.model().actuators()) {
            String mode = requested.getOrDefault(actuator.id(), ActuatorMode.OFF);
            if (actuator.modeIndex(mode).isEmpty()) {
                throw RequestRefusedException.badRequest(
                        "pumps." + actuator.id(),
                        "must be off or "
                                + actuator.modes().stream()
                                        .map(ActuatorMode::name)
                                        .collect(Collectors.joining(" or ")));
            }
            if (!mode.equals(ActuatorMode.OFF) && outOfService.contains(actuator.id())) {
                throw RequestRefusedException.conflict(
                        "pumps." + actuator.id(), asset.model().describe(actuator) + " is out of service");
            }
            modes.put(actuator.id(), mode);
        }
        requested.keySet().stream()
                .filter(id -> !modes.containsKey(id))
                .findFirst()
                .ifPresent(id -> {
                    throw RequestRefusedException.badRequest(
                            "pumps." + id,
                            "the asset has no such " + asset.model().gauge().actuatorNoun() + "; it has "
                                    + (modes.isEmpty() ? "none" : String.join(", ", modes.keySet())));
                });
        return modes;
    }

    private EffectiveControl effectiveControl(Asset asset) {
        return new AssetSnapshot(readModel, asset, readModel.now()).effectiveControl;
    }

    private EffectiveControl requireAdvisory(Asset asset) {
        EffectiveControl effective = effectiveControl(asset);
        if (effective.mode() != AssetMode.ADVISORY) {
            throw RequestRefusedException.conflict(
                    "id", "the asset is not in advisory mode, so its plans cannot be approved or rejected");
        }
        return effective;
    }

    /**
     * Returns the asset's latest plan if it has this sequence number, so that no operator approves or rejects a plan
     * that they have not seen.
     */
    private Plan requireLatestPlan(Asset asset, long sequence) {
        return readModel
                .find(ViewTable.PLANS, asset.id(), Plan.class)
                .filter(plan -> plan.getSequence() == sequence)
                .orElseThrow(() -> RequestRefusedException.conflict(
                        "sequence",
                        "plan " + sequence + " is not the asset's latest plan; review the latest one first"));
    }

    /**
     * Starts a new control from the asset's last one. The new control is dated at least a millisecond later, because a
     * replayed clock may not have moved.
     */
    private Control.Builder nextControl(Asset asset, String by) {
        Control last = readModel
                .find(ViewTable.CONTROLS, asset.id(), Control.class)
                .orElseGet(() -> Control.newBuilder()
                        .setAssetId(asset.id())
                        .setTime(Instant.EPOCH)
                        .setBy(by)
                        .build());
        return Control.newBuilder(last)
                .setBy(by)
                .setTime(Collections.max(List.of(readModel.now(), last.getTime().plusMillis(1))));
    }

    private List<Audit> writeWithAudit(
            Control.Builder control, AuditAction action, String detail, @Nullable String note) {
        Audit entry = auditEntry(control.getBy(), action, control.getAssetId(), detail, note)
                .build();
        writer.write(List.of(entry, control.build()));
        return List.of(entry);
    }

    private Audit.Builder auditEntry(
            String by, AuditAction action, String subject, String detail, @Nullable String note) {
        if (note != null && note.length() > MAX_NOTE_LENGTH) {
            throw RequestRefusedException.badRequest("note", "is longer than " + MAX_NOTE_LENGTH + " characters");
        }
        lastAuditAt = Collections.max(List.of(readModel.realNow(), lastAuditAt));
        return Audit.newBuilder()
                .setId(UUID.randomUUID().toString())
                .setAt(lastAuditAt)
                .setTime(readModel.now())
                .setBy(by)
                .setAction(action)
                .setSubject(subject)
                .setDetail(note == null || note.isBlank() ? detail : (detail + " (" + note.strip() + ")").strip());
    }

    private String formatLocalTime(Instant time) {
        return DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm xxx")
                .format(time.atZone(readModel.fleet().market().zone()));
    }

    private static double requireInRange(String field, double value, double min, double max) {
        if (!(value >= min && value <= max)) {
            throw RequestRefusedException.badRequest(
                    field, "must be from " + CsvCells.format(min) + " to " + CsvCells.format(max));
        }
        return value;
    }
}
