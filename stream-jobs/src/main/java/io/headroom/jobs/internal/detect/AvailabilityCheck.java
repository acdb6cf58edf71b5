package io.headroom.jobs.internal.detect;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.StateFlag;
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

    /** The share of the band's width by which a reading must be back inside, before a breach can alarm again. */
    private static final double REARM_BAND_SHARE = 0.05;

    // The availabilities of an asset that cannot be steered. Watches store these words, so they must not change.
    private static final String STALE = "stale";
    private static final String BAD_READING = "bad";
    private static final String LAGGING = "lags";
    private static final String STUCK = "stuck";
    private static final String MANUAL = "by hand";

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
        Verdict(AssetMode mode, String cause) {
            this(null, mode, cause, null);
        }
    }

    private final KeyedState keyedState;
    private final StateTable<Control> controls;

    AvailabilityCheck(KeyedState state) {
        keyedState = state;
        controls = state.table(Control.class);
    }

    void update(Control control, Instant now) {
        if (EffectiveControl.replaces(control, controls.get(control.getAssetId()), now)) {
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
        var effective =
                EffectiveControl.of(control, AssetMode.valueOf(asset.mode().name()), now);
        AssetMode mode = effective.mode();
        if (reading == null
                || reading.getState() == null
                || Quarters.secondsBetween(reading.getLatestAt(), now) > STALE_AFTER_S) {
            return new Verdict(mode, reading != null && reading.getFault() != null ? BAD_READING : STALE);
        }
        if (reading.getFault() != null || lags || isStuck) {
            return new Verdict(mode, lags ? LAGGING : reading.getFault() != null ? BAD_READING : STUCK);
        }
        Directive directive = effective.directive();
        if (reading.getManual() || (effective.isOverridden() && directive == null)) {
            return new Verdict(mode, MANUAL);
        }
        AssetState state = control == null
                ? reading.getState()
                : withOutOfService(reading.getState(), control.getPumpsOutOfService());
        String availability = directive == null ? mode.name() : "directed at " + directive.getTime();
        for (PumpStatus actuator : state.getPumps()) {
            availability = actuator.getAvailable() ? availability : availability + " without " + actuator.getId();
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
            case STALE ->
                out.accept(Alarms.of(
                        AlarmKind.STALE_READING,
                        asset.id(),
                        now,
                        reading == null
                                ? "no reading has been received"
                                : "no reading has been received since " + reading.getLatestAt()));
            case BAD_READING ->
                out.accept(Alarms.of(
                        AlarmKind.BAD_READING,
                        asset.id(),
                        now,
                        "the latest reading was refused: "
                                + requireNonNull(reading).getFault()));
            case LAGGING ->
                out.accept(Alarms.of(
                        AlarmKind.NOT_FOLLOWING, asset.id(), now, "the measured power does not follow the command"));
            default -> {
                List<String> unavailable = requireNonNull(reading).getState().getPumps().stream()
                        .filter(actuator -> !actuator.getAvailable())
                        .map(PumpStatus::getId)
                        .toList();
                if (!unavailable.isEmpty()) {
                    out.accept(Alarms.of(
                            AlarmKind.PUMP_FAULT,
                            asset.id(),
                            now,
                            asset.model().gauge().actuatorNoun() + "s not available: "
                                    + String.join(", ", unavailable)));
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

        Gauge gauge = asset.model().gauge();
        boolean isOutside = band.breach(state.getLevelM()) > gauge.tolerance();
        boolean isWellInside = Math.min(state.getLevelM() - band.low(), band.high() - state.getLevelM())
                >= REARM_BAND_SHARE * band.width();
        if ((isOutside || isWellInside) && outsideBand(asset).updateAndDetectRise(isOutside)) {
            out.accept(Alarms.of(
                    AlarmKind.OUTSIDE_BAND,
                    asset.id(),
                    state.getTime(),
                    "the %s of %s is outside the band of %s"
                            .formatted(gauge.noun(), gauge.format(state.getLevelM()), gauge.format(band))));
        }
    }

    /** Set from when the asset's reading leaves the band until it is well back inside. */
    private StateFlag outsideBand(Asset asset) {
        return keyedState.flag("outside/" + asset.id());
    }

    private static AssetState withOutOfService(AssetState state, List<String> actuatorIds) {
        List<PumpStatus> actuators = state.getPumps().stream()
                .map(actuator -> actuatorIds.contains(actuator.getId())
                        ? new PumpStatus(actuator.getId(), actuator.getMode(), actuator.getSince(), false)
                        : actuator)
                .toList();
        return new AssetState(
                state.getTime(),
                state.getLevelM(),
                state.getOuterLevelM(),
                actuators,
                state.getGateOpen(),
                state.getPowerFactor(),
                state.getValues());
    }
}
