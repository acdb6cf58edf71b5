package io.headroom.jobs.internal.detect;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.market.Levies;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.StateValue;
import io.headroom.schemas.internal.state.Reading;
import org.jspecify.annotations.Nullable;

/**
 * Tells which tax tier an asset's plans should assume, from how far its meter has run in the tax period.
 *
 * <p>The ledger keeps a count of its own, of the energy that it has booked. The two counts are in different stages and
 * can differ: the ledger's includes guessed quarter-hours, and needs no meter register.
 */
final class TaxTierTracker {
    private final KeyedState state;

    TaxTierTracker(KeyedState state) {
        this.state = state;
    }

    /** Returns the tax on the asset's next MWh. The first call in a tax period notes the opening meter reading. */
    double marginalTaxEurMwh(Asset asset, @Nullable Reading reading, long quarter) {
        Levies levies = asset.planning().levies();
        Long meterWh = reading == null ? null : reading.getMeterWh();
        if (!levies.isTiered() || meterWh == null) {
            return levies.marginalTaxEurMwh(0);
        }
        if (taxPeriod(asset).setIfChanged(levies.periodOf(quarter))) {
            openingMeterWh(asset).set(meterWh);
        }
        return levies.marginalTaxEurMwh(meterWh - openingMeterWh(asset).get());
    }

    /** The month or year that is being counted, as {@link Levies#periodOf} numbers it. */
    private StateValue<Long> taxPeriod(Asset asset) {
        return state.number("tax period/" + asset.id(), 0);
    }

    /** What the asset's meter showed at its first outlook of that period. */
    private StateValue<Long> openingMeterWh(Asset asset) {
        return state.number("opening meter/" + asset.id(), 0);
    }
}
