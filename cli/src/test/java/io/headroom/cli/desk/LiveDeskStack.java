package io.headroom.cli.desk;

import static org.awaitility.Awaitility.await;

import io.headroom.backtest.testing.PipelineRig;
import io.headroom.cli.internal.stack.HostedPipeline;
import io.headroom.cli.internal.stack.Ports;
import io.headroom.cli.testing.TestBroker;
import io.headroom.desk.internal.Desk;
import io.headroom.desk.internal.web.DeskSettings;
import io.headroom.desk.internal.web.DeskUser;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.FleetSource;
import io.headroom.engine.internal.kafka.KafkaBus;
import io.headroom.engine.testing.LoopbackHttp;
import io.headroom.schemas.Command;
import io.headroom.schemas.Topic;
import io.headroom.settings.testing.TestFleets;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;

/** A real broker, pipeline and desk, for a pool of twelve assets that has an aFRR bid. The test moves the clock. */
final class LiveDeskStack implements AutoCloseable {
    static final String OPERATOR_TOKEN = "operator-token-0123456789";
    private static final List<DeskUser> USERS =
            List.of(new DeskUser("night shift", DeskUser.Role.OPERATOR, OPERATOR_TOKEN));

    final int port = Ports.findFree();
    final TestBroker broker;
    final PipelineRig rig;

    private final Path dir;
    private final HostedPipeline pipeline;
    private final KafkaBus bus;
    private Desk desk;

    LiveDeskStack(Path dir) {
        this.dir = dir;
        FleetIndex fleet = TestFleets.read(TestFleets.smallPool(), "assets.s12.mode=advisory");
        broker = TestBroker.start(dir);
        pipeline = new HostedPipeline(fleet, PipelineRig.ALL_MARKETS, broker.kafka(), dir, () -> {});
        bus = pipeline.openBus();
        rig = new PipelineRig(fleet, bus).advanceToFirstBid();
        startDesk();
    }

    void startDesk() {
        desk = desk(DeskSettings.onLoopback(port, USERS, Duration.ofHours(1)));
        await().atMost(Duration.ofMinutes(1))
                .until(() -> LoopbackHttp.isHealthy(port)
                        && LoopbackHttp.get(port, "/api/assets/s01")
                                .json()
                                .at("/asset/steered_by")
                                .asText()
                                .matches("plan|afrr"));
    }

    void stopDesk() {
        desk.close();
    }

    Desk desk(DeskSettings settings) {
        return new Desk(
                settings,
                FleetSource.fixed(rig.fleet),
                PipelineRig.ALL_MARKETS,
                broker.kafka(),
                dir.resolve(settings.name()),
                new PrometheusMeterRegistry(PrometheusConfig.DEFAULT),
                pipeline::isRunningByHost);
    }

    /** Moves the clock on, one second at a time, until the condition holds. */
    void tickUntil(Callable<Boolean> condition) {
        await().atMost(Duration.ofMinutes(1)).pollInSameThread().until(() -> {
            rig.advanceTo((Duration.between(PipelineRig.START, rig.now()).toSeconds() + 1) / 60.0);
            return condition.call();
        });
    }

    /** Returns the asset's last command on the topic. */
    Optional<Command> latestCommand(String assetId) {
        return broker.read(Topic.COMMANDS, Command.class).stream()
                .filter(command -> command.getAssetId().equals(assetId))
                .reduce((older, newer) -> newer);
    }

    LoopbackHttp postAsOperator(String path, String body) {
        return LoopbackHttp.post(port, path, body, LoopbackHttp.bearer(OPERATOR_TOKEN));
    }

    @Override
    public void close() {
        desk.close();
        bus.close();
        pipeline.close();
        broker.close();
    }
}
