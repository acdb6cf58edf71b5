package io.headroom.cli.internal.live;

import io.headroom.cli.internal.stack.Ports;
import io.headroom.data.internal.feeds.Feed;
import io.headroom.data.internal.feeds.FeedList;
import io.headroom.data.internal.feeds.Poller;
import io.headroom.desk.internal.web.DeskSettings;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.forecast.Forecasting;
import io.headroom.engine.internal.kafka.Cluster;
import io.headroom.scada.internal.bridge.BridgeSettings;
import io.headroom.scada.internal.bridge.DeviceCheck;
import io.headroom.settings.internal.config.RunConfig;
import java.net.InetAddress;
import java.time.InstantSource;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;

/** Probes every broker, feed and device that a live run depends on, without writing to any of them. */
public final class Doctor {
    /** The result of one check: the part that was probed, whether it works, and the details. */
    public record Finding(String part, boolean isSound, String words) {}

    private final RunConfig config;
    private final Map<String, Callable<String>> checks = new LinkedHashMap<>();

    public Doctor(RunConfig config) {
        this.config = config;
    }

    /** Runs all checks in parallel, so that the timeouts of unreachable parts do not add up. */
    public List<Finding> examine() {
        checks.put("kafka", this::kafka);
        checks.put("desk", this::desk);
        config.feeds()
                .ifPresent(feeds -> add("feeds", () -> {
                    List<Feed> all = FeedList.read(config);
                    Poller.recall(all, config.dataDir().resolve("feeds"));
                    all.forEach(feed -> checks.put("feed " + feed.id(), () -> feed.probe(InstantSource.system())));
                    checks.put("series", () -> series(all));
                }));
        config.bridge()
                .ifPresent(bridge -> add("bridge", () -> {
                    BridgeSettings settings = BridgeSettings.read(config);
                    settings.plants()
                            .forEach(plant ->
                                    checks.put("device " + plant.asset().id(), () -> DeviceCheck.ofPlant(plant)));
                    settings.gateways()
                            .forEach((poolId, endpoint) ->
                                    checks.put("gateway " + poolId, () -> DeviceCheck.ofGateway(endpoint)));
                }));
        ExecutorService threads = Executors.newFixedThreadPool(32);
        try {
            return checks.entrySet().stream()
                    .map(check -> CompletableFuture.supplyAsync(() -> run(check.getKey(), check.getValue()), threads))
                    .toList()
                    .stream()
                    .map(CompletableFuture::join)
                    .toList();
        } finally {
            threads.shutdown();
        }
    }

    /** Adds a part's checks. Invalid settings become one failed check, so that the other parts are still probed. */
    private void add(String part, Runnable adding) {
        try {
            adding.run();
        } catch (BadInputException e) {
            checks.put(part, () -> {
                throw e;
            });
        }
    }

    private static Finding run(String part, Callable<String> check) {
        try {
            return new Finding(part, true, check.call());
        } catch (Exception e) {
            return new Finding(part, false, Objects.requireNonNullElse(e.getMessage(), e.toString()));
        }
    }

    private String kafka() {
        if (config.brokerPort().isPresent()
                && Ports.isFree(
                        InetAddress.getLoopbackAddress(), config.brokerPort().getAsInt())) {
            return "the embedded broker can start on port "
                    + config.brokerPort().getAsInt();
        }
        List<String> faults = Cluster.faults(config.brokers());
        if (!faults.isEmpty()) {
            throw new IllegalStateException(String.join("; ", faults));
        }
        return "it answers at " + config.brokers();
    }

    private String desk() {
        DeskSettings desk = DeskConfig.read(config);
        return "port %d is %s; users: %d"
                .formatted(
                        desk.port(),
                        Ports.isFree(desk.address(), desk.port()) ? "free" : "in use, by Headroom or by something else",
                        desk.users().size());
    }

    /** Checks that a feed or a model forecasts every series that the plans need. */
    private String series(List<Feed> feeds) {
        Set<String> given =
                feeds.stream().flatMap(feed -> feed.gives().stream()).collect(Collectors.toCollection(HashSet::new));
        Forecasting models = config.roster().fleet().forecasting();
        models.tides().forEach(tide -> given.add(tide.series()));
        models.runoff().stream()
                .filter(runoff -> given.contains(runoff.rainSeries()))
                .toList()
                .forEach(runoff -> given.add(runoff.series()));
        List<String> lacking = config.roster().fleet().assets().stream()
                .flatMap(asset -> config.policy().seriesFor(config.roster(), asset).stream())
                .distinct()
                .filter(name -> !given.contains(name))
                .sorted()
                .toList();
        if (!lacking.isEmpty()) {
            throw new IllegalStateException("no feed or model forecasts " + String.join(", ", lacking)
                    + "; add one, or publish your own forecast");
        }
        return "every series that plans need has a source";
    }
}
