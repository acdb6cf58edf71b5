package io.headroom.worker.testing;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.engine.internal.stage.StateValue;
import io.headroom.schemas.AssetMode;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.NearTerms;
import io.headroom.schemas.Outlook;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Topic;
import io.headroom.schemas.Trigger;
import io.headroom.schemas.TriggerReason;
import io.headroom.settings.testing.PoolRig;
import java.time.Instant;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import org.apache.avro.specific.SpecificRecord;

/**
 * Stands in for the detector, which is in another module. It triggers every asset once in each quarter-hour, from its
 * unchecked reading. Only an asset's first trigger has an outlook, with flat prices and no position.
 */
record QuarterHourlyTriggers(FleetIndex fleet) implements Stage {
    private static final double PRICE_EUR_MWH = 50;
    private static final double DEVIATION_SPREAD_EUR_MWH = 20;

    @Override
    public String name() {
        return "triggers";
    }

    @Override
    public Set<Topic> inputs() {
        return EnumSet.of(Topic.TELEMETRY, Topic.FORECASTS, Topic.CLOCK);
    }

    @Override
    public List<String> keysOf(SpecificRecord record) {
        return record instanceof Tick ? Stage.keyOfTopic(record, Phase.DETECT) : List.of(PoolRig.POOL);
    }

    @Override
    public Handler open(String key, KeyedState state) {
        StateTable<Telemetry> readings = state.table(Telemetry.class);
        StateTable<Forecast> forecasts = state.table(Forecast.class);
        StateValue<Long> triggeredQuarter = state.number("triggered quarter", 0);
        return (record, out) -> {
            if (record instanceof Telemetry reading) {
                readings.put(reading.getAssetId(), reading);
            } else if (record instanceof Forecast forecast) {
                forecasts.put(forecast.getSeries(), forecast);
            } else if (record instanceof Tick tick) {
                Forecast runoff = triggeredQuarter.find().isEmpty() ? forecasts.get(SeriesNames.RUNOFF) : null;
                if (triggeredQuarter.setIfChanged(Quarters.of(tick.getTime()))) {
                    readings.values().forEach(reading -> out.accept(trigger(reading, tick.getTime(), runoff)));
                }
            }
        };
    }

    /** @param runoff null for a trigger without an outlook */
    private Trigger trigger(Telemetry reading, Instant now, Forecast runoff) {
        Asset asset = fleet.asset(reading.getAssetId());
        return new Trigger(
                asset.id() + ":" + now.toEpochMilli(),
                asset.id(),
                now.toEpochMilli(),
                now,
                List.of(runoff == null ? TriggerReason.GATE_CLOSURE : TriggerReason.NEW_FORECAST),
                new AssetState(reading.getTime(), reading.getLevelM(), null, reading.getPumps(), false, 1.0, Map.of()),
                AssetMode.valueOf(asset.mode().name()),
                false,
                runoff == null ? null : outlook(asset, runoff),
                LongStream.rangeClosed(Quarters.of(now), fleet.market().firstOpenAfrrQuarter(now))
                        .mapToObj(quarter -> new NearTerms(Quarters.start(quarter), 0.0, null, null, null, null))
                        .toList(),
                List.of(),
                null,
                List.of());
    }

    private Outlook outlook(Asset asset, Forecast runoff) {
        long first = Quarters.of(runoff.getStart());
        int steps = runoff.getValues().size();
        var series = new SeriesSet("forecasts", Map.of(SeriesNames.RUNOFF, Series.of(first, runoff.getValues())));
        List<double[]> conditions = LongStream.range(first, first + steps)
                .mapToObj(quarter -> asset.model().conditions(series, quarter))
                .toList();
        List<Double> zeros = Collections.nCopies(steps, 0.0);
        return new Outlook(
                runoff.getStart(),
                Collections.nCopies(steps, PRICE_EUR_MWH),
                zeros,
                fleet.conditionColumns(asset, series, first, conditions),
                zeros,
                List.of(),
                zeros,
                Collections.nCopies(steps, PRICE_EUR_MWH + DEVIATION_SPREAD_EUR_MWH),
                Collections.nCopies(steps, PRICE_EUR_MWH - DEVIATION_SPREAD_EUR_MWH),
                Map.of(),
                0.0,
                null);
    }
}
