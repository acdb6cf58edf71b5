package io.headroom.cli.internal.live;

import io.headroom.cli.internal.stack.Ports;
import io.headroom.data.internal.feeds.Feed;
import io.headroom.data.internal.feeds.FeedConfigReader;
import io.headroom.data.internal.feeds.FeedPoller;
import io.headroom.desk.internal.web.DeskSettings;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.forecast.ForecastModels;
import io.headroom.engine.internal.kafka.TopicAdmin;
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
    public record CheckResult(String part, boolean passed, String detail) {}

    private final RunConfig config;
    private final Map<String, Callable<String>> checks = new LinkedHashMap<>();

    public Doctor(RunConfig config) {
        this.config = config;
    }

    /** Runs all checks in parallel, so that the timeouts of unreachable parts do not add up. */
    public List<CheckResult> runChecks() {
        checks.put("kafka", this::checkKafka);
        checks.put("desk", this::checkDesk);
        config.feeds()
                .ifPresent(feeds -> addChecks("feeds", () -> {
                    List<Feed> all = FeedConfigReader.read(config);
                    FeedPoller.restoreRateLimits(all, config.dataDir().resolve("feeds"));
                    all.forEach(feed -> checks.put("feed " + feed.id(), () -> feed.probe(InstantSource.system())));
                    checks.put("series", () -> checkSeries(all));
                }));
        config.bridge()
                .ifPresent(bridge -> addChecks("bridge", () -> {
                    BridgeSettings settings = BridgeSettings.read(config);
                    settings.plants()
                            .forEach(plantDevice -> checks.put(
                                    "device " + plantDevice.asset().id(), () -> DeviceCheck.checkPlant(plantDevice)));
                    settings.gateways()
                            .forEach((poolId, deviceEndpoint) ->
                                    checks.put("gateway " + poolId, () -> DeviceCheck.checkGateway(deviceEndpoint)));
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
    private void addChecks(String part, Runnable adding) {
        try {
            adding.run();
        } catch (BadInputException e) {
            checks.put(part, () -> {
                throw e;
            });
        }
    }

    private static CheckResult run(String part, Callable<String> check) {
        try {
            return new CheckResult(part, true, check.call());
        } catch (Exception e) {
            return new CheckResult(part, false, Objects.requireNonNullElse(e.getMessage(), e.toString()));
        }
    }

    private String checkKafka() {
        if (config.brokerPort().isPresent()
                && Ports.isFree(
                        InetAddress.getLoopbackAddress(), config.brokerPort().getAsInt())) {
            return "the embedded broker can start on port "
                    + config.brokerPort().getAsInt();
        }
        List<String> faults = TopicAdmin.partitionMismatches(config.kafka());
        if (!faults.isEmpty()) {
            throw new IllegalStateException(String.join("; ", faults));
        }
        return "the broker answers at " + config.kafka();
    }

    private String checkDesk() {
        DeskSettings desk = DeskConfig.read(config);
        return "port %d is %s; users: %d"
                .formatted(
                        desk.port(),
                        Ports.isFree(desk.address(), desk.port()) ? "free" : "in use, by Headroom or by something else",
                        desk.users().size());
    }

    /** Checks that a feed or a model forecasts every series that the plans need. */
    private String checkSeries(List<Feed> feeds) {
        Set<String> provided = feeds.stream()
                .flatMap(feed -> feed.providedSeries().stream())
                .collect(Collectors.toCollection(HashSet::new));
        ForecastModels models = config.fleetIndex().definition().forecastModels();
        models.tides().forEach(tide -> provided.add(tide.series()));
        models.runoff().stream()
                .filter(runoff -> provided.contains(runoff.rainSeries()))
                .toList()
                .forEach(runoff -> provided.add(runoff.series()));
        List<String> missing = config.fleetIndex().definition().assets().stream()
                .flatMap(asset -> config.marketPolicy().seriesFor(config.fleetIndex(), asset).stream())
                .distinct()
                .filter(name -> !provided.contains(name))
                .sorted()
                .toList();
        if (!missing.isEmpty()) {
            throw new IllegalStateException("no feed or model forecasts " + String.join(", ", missing)
                    + "; add one, or publish your own forecast");
        }
        return "every series that plans need has a source";
    }
}
