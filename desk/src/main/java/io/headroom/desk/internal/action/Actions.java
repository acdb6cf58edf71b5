package io.headroom.desk.internal.action;

import io.headroom.desk.internal.board.Board;
import io.headroom.desk.internal.board.Shelf;
import io.headroom.desk.internal.view.AssetNow;
import io.headroom.domain.internal.Cells;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.plant.PumpMode;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AssetMode;
import io.headroom.schemas.Audit;
import io.headroom.schemas.AuditAction;
import io.headroom.schemas.Control;
import io.headroom.schemas.DirectedStep;
import io.headroom.schemas.Directive;
import io.headroom.schemas.DirectiveKind;
import io.headroom.schemas.Plan;
import io.headroom.schemas.internal.records.StandingOrders;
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
public final class Actions {
    private static final double USUAL_APPROVAL_H = 6;
    private static final double LONGEST_APPROVAL_H = 250;
    private static final double LONGEST_OVERRIDE_MIN = 24 * 60;
    private static final int LONGEST_NOTE = 500;

    private final Board board;
    private final Journal journal;
    private Instant lastAt = Instant.EPOCH;

    public Actions(Board board, Journal journal) {
        this.board = board;
        this.journal = journal;
    }

    public synchronized List<Audit> approve(String by, Asset asset, Requests.Approve request) {
        double hours = within(
                "hours",
                Objects.requireNonNullElse(request.hours(), USUAL_APPROVAL_H),
                Quarters.HOURS,
                LONGEST_APPROVAL_H);
        StandingOrders orders = advisory(asset);
        if (orders.isOverridden()) {
            throw Refusal.conflict("id", "the asset is overridden; end that first");
        }
        Plan plan = latestPlan(asset, request.sequence());
        Control.Builder control = next(asset, by);
        Instant planEnd = plan.getSteps().stream()
                .map(step -> Quarters.start(Quarters.of(step.getTime()) + 1))
                .max(Comparator.naturalOrder())
                .orElse(Instant.EPOCH);
        Instant until = Collections.min(List.of(planEnd, board.now().plusSeconds(Math.round(hours * 3600))));
        if (!until.isAfter(board.now())) {
            throw Refusal.conflict("sequence", "that plan has run out");
        }
        control.setRejectedPlan(null).setDirective(StandingOrders.approval(plan, by, control.getTime(), until));
        return write(
                control, AuditAction.APPROVE, "plan " + plan.getSequence() + " until " + local(until), request.note());
    }

    /**
     * Rejects a plan. Rejecting the plan that the asset follows withdraws its approval. Rejecting a newer plan leaves
     * the earlier approval in force.
     */
    public synchronized List<Audit> reject(String by, Asset asset, Requests.Reject request) {
        Directive followed = advisory(asset).directive();
        Control.Builder control = next(asset, by).setRejectedPlan(request.sequence());
        if (followed != null && request.sequence().equals(followed.getPlanSequence())) {
            control.setDirective(null);
        } else {
            latestPlan(asset, request.sequence());
        }
        return write(control, AuditAction.REJECT, "plan " + request.sequence(), request.note());
    }

    public synchronized List<Audit> setMode(String by, Asset asset, Requests.SetMode request) {
        Control.Builder control = next(asset, by).setMode(request.mode());
        // An old approval must not come back to life with a later change of mode.
        if (request.mode() == AssetMode.SHADOW
                || (request.mode() == AssetMode.AUTO && !orders(asset).isOverridden())) {
            control.setDirective(null);
        }
        return write(control, AuditAction.SET_MODE, request.mode().name().toLowerCase(Locale.ROOT), request.note());
    }

    public synchronized List<Audit> override(String by, Asset asset, Requests.SetOverride request) {
        Instant until =
                board.now().plusSeconds(Math.round(60 * within("minutes", request.minutes(), 1, LONGEST_OVERRIDE_MIN)));
        Control.Builder control = next(asset, by).setOverrideUntil(until).setDirective(null);
        String what = "local control";
        Double gateM3s = request.gateM3s();
        if (gateM3s != null && (request.pumps() == null || asset.model().mostGateM3s() == 0)) {
            throw Refusal.bad(
                    "gate_m3s",
                    asset.model().mostGateM3s() == 0
                            ? "the asset has no gate"
                            : "give pumps as well, even if it is empty");
        }
        if (request.pumps() != null) {
            Map<String, String> pumps = wantedPumps(asset, request.pumps(), control.getPumpsOutOfService());
            if (orders(asset).mode() == AssetMode.SHADOW) {
                throw Refusal.conflict("pumps", "the asset is in shadow mode or handed back, so it takes no command");
            }
            var step = new DirectedStep(
                    Quarters.start(Quarters.of(board.now()) - 1),
                    pumps,
                    gateM3s == null ? null : within("gate_m3s", gateM3s, 0, 1e5));
            control.setDirective(
                    new Directive(DirectiveKind.OVERRIDE, control.getTime(), by, until, null, List.of(step)));
            what = pumps.entrySet().stream()
                            .map(pump -> "pump " + pump.getKey() + " " + pump.getValue())
                            .collect(Collectors.joining(", "))
                    + (gateM3s == null ? "" : ", gate " + Cells.of(gateM3s) + " m3/s");
        }
        return write(control, AuditAction.OVERRIDE, what + " until " + local(until), request.note());
    }

    public synchronized List<Audit> endOverride(String by, Asset asset, Requests.Plain request) {
        if (!orders(asset).isOverridden()) {
            throw Refusal.conflict("id", "the asset is not overridden");
        }
        return write(
                next(asset, by).setOverrideUntil(null).setDirective(null),
                AuditAction.END_OVERRIDE,
                "",
                request.note());
    }

    public synchronized List<Audit> setService(String by, Asset asset, String pumpId, Requests.SetService request) {
        if (asset.model().pumps().stream().noneMatch(pump -> pump.id().equals(pumpId))) {
            throw Refusal.unknown("pump", "the asset has no pump '" + pumpId + "'");
        }
        Control.Builder control = next(asset, by);
        Set<String> out = new TreeSet<>(control.getPumpsOutOfService());
        if (request.outOfService()) {
            out.add(pumpId);
        } else {
            out.remove(pumpId);
        }
        return write(
                control.setPumpsOutOfService(List.copyOf(out)),
                request.outOfService() ? AuditAction.PUMP_OUT : AuditAction.PUMP_BACK,
                "pump " + pumpId,
                request.note());
    }

    /** Acknowledges alarms. An alarm that is already acknowledged is skipped. */
    public synchronized List<Audit> acknowledge(String by, Requests.Acknowledge request) {
        Map<String, Alarm> byId = board.all(Shelf.ALARMS, Alarm.class)
                .collect(Collectors.toMap(Alarm::getId, alarm -> alarm, (one, other) -> one));
        List<Audit> entries = new ArrayList<>();
        for (String id : new LinkedHashSet<>(request.ids())) {
            Alarm alarm = byId.get(id);
            if (alarm == null) {
                throw Refusal.conflict("ids", "there is no alarm '" + id + "', or a newer one has taken its place");
            }
            if (board.acknowledgement(alarm).isEmpty()) {
                entries.add(entry(by, AuditAction.ACKNOWLEDGE, alarm.getSubject(), alarm.getMessage(), request.note())
                        .setAlarm(alarm)
                        .build());
            }
        }
        journal.write(entries);
        return entries;
    }

    /**
     * Hands the whole fleet back to local control, or resumes steering it. Handing back also ends every approval and
     * override, so that none resumes unnoticed. Each asset keeps its mode.
     */
    public synchronized List<Audit> handBack(String by, boolean handedBack, Requests.Plain request) {
        List<Asset> assets = board.roster().fleet().assets();
        Audit entry = entry(
                        by,
                        handedBack ? AuditAction.HAND_BACK : AuditAction.RESUME,
                        "",
                        "all " + assets.size() + " assets",
                        request.note())
                .build();
        List<SpecificRecord> records = new ArrayList<>(List.of(entry));
        for (Asset asset : assets) {
            Control.Builder control = next(asset, by).setHandedBack(handedBack);
            records.add((handedBack ? control.setDirective(null).setOverrideUntil(null) : control).build());
        }
        journal.write(records);
        return List.of(entry);
    }

    /** Checks the requested modes, and returns a mode for every actuator. An actuator that is not named is off. */
    private static Map<String, String> wantedPumps(Asset asset, Map<String, String> asked, List<String> outOfService) {
        Map<String, String> pumps = new LinkedHashMap<>();
        for (Pump pump : asset.model().pumps()) {
            String mode = asked.getOrDefault(pump.id(), PumpMode.OFF);
            if (pump.modeIndex(mode).isEmpty()) {
                throw Refusal.bad(
                        "pumps." + pump.id(),
                        "must be off or "
                                + pump.modes().stream().map(PumpMode::name).collect(Collectors.joining(" or ")));
            }
            if (!mode.equals(PumpMode.OFF) && outOfService.contains(pump.id())) {
                throw Refusal.conflict("pumps." + pump.id(), "that pump is out of service");
            }
            pumps.put(pump.id(), mode);
        }
        asked.keySet().stream().filter(id -> !pumps.containsKey(id)).findFirst().ifPresent(id -> {
            throw Refusal.bad("pumps." + id, "the asset's pumps are " + String.join(", ", pumps.keySet()));
        });
        return pumps;
    }

    private StandingOrders orders(Asset asset) {
        return new AssetNow(board, asset, board.now()).orders;
    }

    private StandingOrders advisory(Asset asset) {
        StandingOrders orders = orders(asset);
        if (orders.mode() != AssetMode.ADVISORY) {
            throw Refusal.conflict("id", "only the plans of an advisory asset take a verdict");
        }
        return orders;
    }

    /**
     * Returns the asset's latest plan if it has this sequence number, so that no operator approves or rejects a plan
     * that they have not seen.
     */
    private Plan latestPlan(Asset asset, long sequence) {
        return board.get(Shelf.PLANS, asset.id(), Plan.class)
                .filter(plan -> plan.getSequence() == sequence)
                .orElseThrow(
                        () -> Refusal.conflict("sequence", "that is not the asset's latest plan; look at it again"));
    }

    /**
     * Starts a new control from the asset's last one. The new control is dated at least a millisecond later, because a
     * replayed clock may not have moved.
     */
    private Control.Builder next(Asset asset, String by) {
        Control last = board.get(Shelf.CONTROLS, asset.id(), Control.class)
                .orElseGet(() -> Control.newBuilder()
                        .setAssetId(asset.id())
                        .setTime(Instant.EPOCH)
                        .setBy(by)
                        .build());
        return Control.newBuilder(last)
                .setBy(by)
                .setTime(Collections.max(List.of(board.now(), last.getTime().plusMillis(1))));
    }

    private List<Audit> write(Control.Builder control, AuditAction action, String detail, @Nullable String note) {
        Audit entry = entry(control.getBy(), action, control.getAssetId(), detail, note)
                .build();
        journal.write(List.of(entry, control.build()));
        return List.of(entry);
    }

    private Audit.Builder entry(String by, AuditAction action, String subject, String detail, @Nullable String note) {
        if (note != null && note.length() > LONGEST_NOTE) {
            throw Refusal.bad("note", "is longer than " + LONGEST_NOTE + " characters");
        }
        lastAt = Collections.max(List.of(board.realNow(), lastAt));
        return Audit.newBuilder()
                .setId(UUID.randomUUID().toString())
                .setAt(lastAt)
                .setTime(board.now())
                .setBy(by)
                .setAction(action)
                .setSubject(subject)
                .setDetail(note == null || note.isBlank() ? detail : (detail + " (" + note.strip() + ")").strip());
    }

    private String local(Instant time) {
        return DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm xxx")
                .format(time.atZone(board.roster().market().zone()));
    }

    private static double within(String field, double value, double least, double most) {
        if (!(value >= least && value <= most)) {
            throw Refusal.bad(field, "must be from " + Cells.of(least) + " to " + Cells.of(most));
        }
        return value;
    }
}
