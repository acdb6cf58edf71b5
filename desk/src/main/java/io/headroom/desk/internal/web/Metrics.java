package io.headroom.desk.internal.web;

import io.headroom.desk.internal.board.Board;
import io.headroom.desk.internal.view.AssetRow;
import io.headroom.desk.internal.view.FeedRow;
import io.headroom.desk.internal.view.FleetView;
import io.headroom.desk.internal.view.PoolView;
import io.headroom.desk.internal.view.RunningQuarter;
import io.headroom.desk.internal.view.Status;
import io.headroom.domain.internal.fleet.Roster;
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
final class Metrics {
    private final PrometheusMeterRegistry registry;
    private final Board board;
    private final MultiGauge feedAges;
    private volatile Map<AssetRow.Condition, Integer> conditions = Map.of();
    private final Map<String, PoolView> pools = new ConcurrentHashMap<>();
    private final Map<String, RunningQuarter> quarters = new ConcurrentHashMap<>();

    Metrics(PrometheusMeterRegistry registry, Board board, Supplier<Status> status, Events events) {
        this.registry = registry;
        this.board = board;
        feedAges = MultiGauge.builder("headroom.feed.age.seconds")
                .description("Real time since a feed last gave data; infinite if it never has")
                .register(registry);
        gauge(
                "clock.age.seconds",
                "Real time since the last tick that the desk has read",
                Tags.empty(),
                () -> status.get().clockAgeS());
        gauge(
                "alarms.open",
                "Alarms that nobody has acknowledged",
                Tags.empty(),
                () -> status.get().openAlarms());
        gauge("desk.slots", "Records that the desk holds", Tags.empty(), board::slotsInUse);
        gauge("desk.streams", "Open event streams", Tags.empty(), events::streams);
        for (AssetRow.Condition condition : AssetRow.Condition.values()) {
            gauge(
                    "assets",
                    "Assets by their worst condition",
                    Tags.of("condition", condition.name().toLowerCase(Locale.ROOT)),
                    () -> conditions.get(condition));
        }
    }

    private void addPool(String id) {
        Tags pool = Tags.of("pool", id);
        gauge(
                "afrr.setpoint.kw",
                "The setpoint; upward is positive",
                pool,
                () -> Optional.ofNullable(pools.get(id))
                        .map(PoolView::setpointKw)
                        .orElse(null));
        gauge(
                "afrr.delivered.kw",
                "Measured delivery of the running activation",
                pool,
                () -> Optional.ofNullable(pools.get(id))
                        .map(PoolView::deliveredKw)
                        .orElse(null));
        gauge(
                "deviation.projected.mwh",
                "Of the running quarter-hour; a surplus is positive",
                pool,
                () -> Optional.ofNullable(quarters.get(id))
                        .map(RunningQuarter::deviationMwh)
                        .orElse(null));
        gauge(
                "at.risk.eur",
                "What that deviation costs against the day-ahead price",
                pool,
                () -> Optional.ofNullable(quarters.get(id))
                        .map(RunningQuarter::atRiskEur)
                        .orElse(null));
    }

    synchronized String scrape() {
        conditions = FleetView.of(board, "", 0, 0).conditions();
        Roster roster = board.roster();
        pools.keySet().retainAll(roster.poolIds());
        quarters.keySet().retainAll(roster.poolIds());
        for (String id : roster.poolIds()) {
            addPool(id);
            pools.put(id, PoolView.of(board, roster.pool(id)));
            quarters.put(id, RunningQuarter.of(board, List.of(id), board.now()));
        }
        feedAges.register(
                FeedRow.all(board).stream()
                        .<MultiGauge.Row<?>>map(feed -> MultiGauge.Row.of(
                                Tags.of("feed", feed.id()),
                                Double.isNaN(feed.ageS()) ? Double.POSITIVE_INFINITY : feed.ageS()))
                        .toList(),
                true);
        return registry.scrape();
    }

    private void gauge(String name, String help, Tags tags, Supplier<@Nullable Number> value) {
        Gauge.builder("headroom." + name, value).description(help).tags(tags).register(registry);
    }
}
