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
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The desk's gauges for Prometheus. Their values are computed at each scrape. */
final class DeskMetrics {
    private final PrometheusMeterRegistry registry;
    private final DeskReadModel model;
    private final MultiGauge feedAges;
    private volatile Map<AssetRow.Condition, Integer> conditions = Map.of();
    private final Map<String, PoolView> pools = new ConcurrentHashMap<>();
    private final Map<String, RunningQuarter> quarters = new ConcurrentHashMap<>();

    DeskMetrics(
            PrometheusMeterRegistry registry,
            DeskReadModel model,
            Supplier<Status> status,
            StatusEventStream statusEventStream) {
        this.registry = registry;
        this.model = model;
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
        registerGauge("desk.slots", "Records that the desk holds", Tags.empty(), model::slotsInUse);
        registerGauge("desk.streams", "Open event streams", Tags.empty(), statusEventStream::openStreams);
        for (AssetRow.Condition condition : AssetRow.Condition.values()) {
            registerGauge(
                    "assets",
                    "Assets by their worst condition",
                    Tags.of("condition", condition.name().toLowerCase(Locale.ROOT)),
                    () -> conditions.get(condition));
        }
    }

    private void addPool(String id) {
        Tags pool = Tags.of("pool", id);
        registerGauge(
                "afrr.setpoint.kw",
                "The setpoint; upward is positive",
                pool,
                () -> Optional.ofNullable(pools.get(id))
                        .map(PoolView::setpointKw)
                        .orElse(null));
        registerGauge(
                "afrr.delivered.kw",
                "Measured delivery of the running activation",
                pool,
                () -> Optional.ofNullable(pools.get(id))
                        .map(PoolView::deliveredKw)
                        .orElse(null));
        registerGauge(
                "deviation.projected.mwh",
                "Of the running quarter-hour; a surplus is positive",
                pool,
                () -> Optional.ofNullable(quarters.get(id))
                        .map(RunningQuarter::deviationMwh)
                        .orElse(null));
        registerGauge(
                "at.risk.eur",
                "What that deviation costs against the day-ahead price",
                pool,
                () -> Optional.ofNullable(quarters.get(id))
                        .map(RunningQuarter::atRiskEur)
                        .orElse(null));
    }

    synchronized String scrape() {
        conditions = FleetView.of(model, "", 0, 0).conditions();
        FleetIndex fleet = model.fleet();
        pools.keySet().retainAll(fleet.poolIds());
        quarters.keySet().retainAll(fleet.poolIds());
        for (String id : fleet.poolIds()) {
            addPool(id);
            pools.put(id, PoolView.of(model, fleet.pool(id)));
            quarters.put(id, RunningQuarter.of(model, List.of(id), model.now()));
        }
        feedAges.register(
                FeedRow.all(model).stream()
                        .<MultiGauge.Row<?>>map(feed -> MultiGauge.Row.of(
                                Tags.of("feed", feed.id()),
                                Double.isNaN(feed.ageS()) ? Double.POSITIVE_INFINITY : feed.ageS()))
                        .toList(),
                true);
        return registry.scrape();
    }

    private void registerGauge(String name, String help, Tags tags, Supplier<@Nullable Number> value) {
        Gauge.builder("headroom." + name, value).description(help).tags(tags).register(registry);
    }
}
