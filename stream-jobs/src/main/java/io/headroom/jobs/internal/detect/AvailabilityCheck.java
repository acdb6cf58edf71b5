package io.headroom.jobs.internal.detect;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.plant.Band;
import io.headroom.plant.Gauge;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.AssetMode;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.Control;
import io.headroom.schemas.Directive;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.internal.records.Alarms;
import io.headroom.schemas.internal.records.EffectiveControl;
import io.headroom.schemas.internal.state.Reading;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Decides whether an asset can be steered now, and raises one alarm when it no longer can. */
final class AvailabilityCheck {
    /** Plants may report only once a quarter-hour, and such a reading may come a little late. */
    private static final double STALE_AFTER_S = 20 * 60;

    /**
     * The result of checking one asset.
     *
     * @param state null if the asset must be left to local control
     * @param availability a summary, stored in the asset's watch, that changes whenever the planner must be told
     */
    record Verdict(
            @Nullable AssetState state,
            AssetMode mode,
            String availability,
            @Nullable Directive directive) {
        Verdict(AssetMode mode, String whyNot) {
            this(null, mode, whyNot, null);
        }
    }

    private final KeyedState state;
    private final StateTable<Control> controls;

    AvailabilityCheck(KeyedState state) {
        this.state = state;
        controls = state.table(Control.class);
    }

    void update(Control control, Instant clock) {
        if (EffectiveControl.replaces(control, controls.get(control.getAssetId()), clock)) {
            controls.put(control.getAssetId(), control);
        }
    }

    /**
     * Checks one asset against its latest reading and its operator's control.
     *
     * @param lags whether the asset has failed to follow a command in this quarter-hour
     */
    Verdict check(Asset asset, @Nullable Reading reading, boolean lags, boolean isStuck, Instant now) {
        Control control = controls.get(asset.id());
        var orders = EffectiveControl.of(control, AssetMode.valueOf(asset.mode().name()), now);
        AssetMode mode = orders.mode();
        if (reading == null
                || reading.getState() == null
                || Quarters.secondsBetween(reading.getLatestAt(), now) > STALE_AFTER_S) {
            return new Verdict(mode, reading != null && reading.getFault() != null ? "bad" : "stale");
        }
        if (reading.getFault() != null || lags || isStuck) {
            return new Verdict(mode, lags ? "lags" : reading.getFault() != null ? "bad" : "stuck");
        }
        Directive directive = orders.directive();
        if (reading.getManual() || (orders.isOverridden() && directive == null)) {
            return new Verdict(mode, "by hand");
        }
        AssetState state = control == null
                ? reading.getState()
                : withOutOfService(reading.getState(), control.getPumpsOutOfService());
        String availability = directive == null ? mode.name() : "directed at " + directive.getTime();
        for (PumpStatus pump : state.getPumps()) {
            availability = pump.getAvailable() ? availability : availability + " without " + pump.getId();
        }
        // An asset that follows a directive must not back a bid, so it counts as advisory whatever its own mode.
        return new Verdict(state, directive == null ? mode : AssetMode.ADVISORY, availability, directive);
    }

    /**
     * Raises the alarm that explains the verdict, if there is one. Call this only when the availability has changed.
     */
    void alarmOnChange(
            Asset asset, @Nullable Reading reading, Verdict verdict, Instant now, Consumer<SpecificRecord> out) {
        switch (verdict.availability) {
            case "stale" ->
                out.accept(Alarms.of(
                        AlarmKind.STALE_READING,
                        asset.id(),
                        now,
                        reading == null ? "no reading has come" : "no reading since " + reading.getLatestAt()));
            case "bad" ->
                out.accept(Alarms.of(
                        AlarmKind.BAD_READING,
                        asset.id(),
                        now,
                        "reading refused: " + requireNonNull(reading).getFault()));
            case "lags" ->
                out.accept(
                        Alarms.of(AlarmKind.NOT_FOLLOWING, asset.id(), now, "its power does not follow its command"));
            default -> {
                List<String> tripped = requireNonNull(reading).getState().getPumps().stream()
                        .filter(pump -> !pump.getAvailable())
                        .map(PumpStatus::getId)
                        .toList();
                if (!tripped.isEmpty()) {
                    out.accept(Alarms.of(
                            AlarmKind.PUMP_FAULT,
                            asset.id(),
                            now,
                            "pumps not available: " + String.join(", ", tripped)));
                }
            }
        }
    }

    /**
     * Raises one alarm when the reading leaves the band. The alarm is armed again only once the reading is well back
     * inside, so that sensor noise does not repeat it.
     */
    void alarmIfOutsideBand(Asset asset, AssetState state, Consumer<SpecificRecord> out) {
        Band band = asset.model().bands().at(state.getTime());
        String condition = "outside/" + asset.id();
        Gauge gauge = asset.model().gauge();
        boolean isOutside = band.breach(state.getLevelM()) > gauge.tolerance();
        if ((isOutside
                        || Math.min(state.getLevelM() - band.low(), band.high() - state.getLevelM())
                                >= 0.05 * band.width())
                && this.state.begins(condition, isOutside)) {
            out.accept(Alarms.of(
                    AlarmKind.OUTSIDE_BAND,
                    asset.id(),
                    state.getTime(),
                    gauge.noun() + " " + gauge.format(state.getLevelM()) + " is outside " + gauge.format(band)));
        }
    }

    private static AssetState withOutOfService(AssetState state, List<String> pumpIds) {
        List<PumpStatus> pumps = state.getPumps().stream()
                .map(pump -> pumpIds.contains(pump.getId())
                        ? new PumpStatus(pump.getId(), pump.getMode(), pump.getSince(), false)
                        : pump)
                .toList();
        return new AssetState(
                state.getTime(),
                state.getLevelM(),
                state.getOuterLevelM(),
                pumps,
                state.getGateOpen(),
                state.getPowerFactor(),
                state.getValues());
    }
}
