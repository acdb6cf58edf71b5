package io.headroom.desk.internal.web;

import io.headroom.desk.internal.readmodel.DeskReadModel;
import io.headroom.desk.internal.view.AssetRow;
import io.headroom.desk.internal.view.FeedRow;
import io.headroom.desk.internal.view.FleetView;
import io.headroom.desk.internal.view.PoolView;
import io.headroom.desk.internal.view.RunningQuarter;
import io.headroom.desk.internal.view.Status;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The desk's gauges for Prometheus. Their values are computed at each scrape. */
final class DeskMetrics {
    /** The views of one pool, as computed for the latest scrape. */
    private record PoolFigures(PoolView pool, RunningQuarter quarter) {}

    /** A gauge that is registered once for each pool. */
    private record PoolGauge(String name, String help, ToDoubleFunction<PoolFigures> value) {}

    private static final List<PoolGauge> POOL_GAUGES = List.of(
            new PoolGauge(
                    "afrr.setpoint.kw",
                    "The pool's aFRR setpoint; upward is positive",
                    figures -> figures.pool().setpointKw()),
            new PoolGauge(
                    "afrr.delivered.kw",
                    "Measured delivery of the running activation",
                    figures -> figures.pool().deliveredKw()),
            new PoolGauge(
                    "deviation.projected.mwh",
                    "Projected deviation of the running quarter-hour; a surplus is positive",
                    figures -> figures.quarter().deviationMwh()),
            new PoolGauge(
                    "at.risk.eur",
                    "What the projected deviation costs compared with the day-ahead price",
                    figures -> figures.quarter().atRiskEur()));

    private final PrometheusMeterRegistry registry;
    private final DeskReadModel readModel;
    private final MultiGauge feedAges;
    private volatile Map<AssetRow.Condition, Integer> conditions = Map.of();
    private final Map<String, PoolFigures> figuresByPool = new ConcurrentHashMap<>();
    private final Set<String> registeredPools = new HashSet<>();

    DeskMetrics(
            PrometheusMeterRegistry registry,
            DeskReadModel readModel,
            Supplier<Status> status,
            StatusEventStream eventStream) {
        this.registry = registry;
        this.readModel = readModel;
        feedAges = MultiGauge.builder("headroom.feed.age.seconds")
                .description("Real time since a feed last gave data; infinite if it never has")
                .register(registry);
        registerGauge(
                "clock.age.seconds",
                "Real time since the last tick that the desk has read",
                Tags.empty(),
                () -> status.get().clockAgeS());
        registerGauge(
                "alarms.open",
                "Alarms that nobody has acknowledged",
                Tags.empty(),
                () -> status.get().openAlarms());
        registerGauge("desk.slots", "Records that the desk holds", Tags.empty(), readModel::slotsInUse);
        registerGauge("desk.streams", "Open event streams", Tags.empty(), eventStream::openStreams);
        for (AssetRow.Condition condition : AssetRow.Condition.values()) {
            registerGauge(
                    "assets",
                    "Assets by their worst condition",
                    Tags.of("condition", condition.name().toLowerCase(Locale.ROOT)),
                    () -> conditions.get(condition));
        }
    }

    synchronized String scrape() {
        conditions = FleetView.of(readModel, "", 0, 0).conditions();
        FleetIndex fleet = readModel.fleet();
        figuresByPool.keySet().retainAll(fleet.poolIds());
        for (String id : fleet.poolIds()) {
            figuresByPool.put(
                    id,
                    new PoolFigures(
                            PoolView.of(readModel, fleet.pool(id)),
                            RunningQuarter.of(readModel, List.of(id), readModel.now())));
            if (registeredPools.add(id)) {
                registerPoolGauges(id);
            }
        }
        feedAges.register(
                FeedRow.all(readModel).stream()
                        .<MultiGauge.Row<?>>map(feed -> MultiGauge.Row.of(
                                Tags.of("feed", feed.id()),
                                Double.isNaN(feed.ageS()) ? Double.POSITIVE_INFINITY : feed.ageS()))
                        .toList(),
                true);
        return registry.scrape();
    }

    /** Registers the gauges of a pool. They read NaN while the pool is not in the fleet. */
    private void registerPoolGauges(String poolId) {
        for (PoolGauge gauge : POOL_GAUGES) {
            registerGauge(gauge.name(), gauge.help(), Tags.of("pool", poolId), () -> {
                PoolFigures figures = figuresByPool.get(poolId);
                return figures == null ? Double.NaN : gauge.value().applyAsDouble(figures);
            });
        }
    }

    private void registerGauge(String name, String help, Tags tags, Supplier<@Nullable Number> value) {
        Gauge.builder("headroom." + name, value).description(help).tags(tags).register(registry);
    }
}
