package io.headroom.cli.desk;

import static org.awaitility.Awaitility.await;

import io.headroom.backtest.testing.Rig;
import io.headroom.cli.internal.stack.Pipeline;
import io.headroom.cli.internal.stack.Ports;
import io.headroom.cli.testing.TestBroker;
import io.headroom.desk.internal.Desk;
import io.headroom.desk.internal.web.DeskSettings;
import io.headroom.desk.internal.web.User;
import io.headroom.domain.internal.fleet.LiveRoster;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.engine.internal.kafka.KafkaBus;
import io.headroom.engine.testing.Http;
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
final class Stack implements AutoCloseable {
    static final String OPERATOR = "operator-token-0123456789";
    static final String VIEWER = "viewer-token-0123456789";
    static final List<User> USERS = List.of(
            new User("night shift", User.Role.OPERATOR, OPERATOR), new User("trader", User.Role.VIEWER, VIEWER));
    static final String NAME = "=1+1 <img src=x onerror=\"document.title='run'\">";

    final int port = Ports.free();
    final TestBroker broker;
    final Rig rig;

    private final Path dir;
    private final Pipeline pipeline;
    private final KafkaBus bus;
    private Desk desk;

    Stack(Path dir) {
        this.dir = dir;
        Roster roster = TestFleets.read(
                TestFleets.smallPool(),
                "assets.s12.mode=advisory",
                "assets.s02.name='" + NAME.replace("'", "''") + "'");
        broker = TestBroker.start(dir);
        pipeline = new Pipeline(roster, Rig.ALL_MARKETS, broker.brokers(), dir, () -> {});
        bus = pipeline.bus();
        rig = new Rig(roster, bus).withBid();
        startDesk();
    }

    void startDesk() {
        desk = desk(DeskSettings.onLoopback(port, USERS, Duration.ofHours(1)));
        await().atMost(Duration.ofMinutes(1))
                .until(() -> Http.isHealthy(port)
                        && Http.get(port, "/api/assets/s01")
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
                LiveRoster.fixed(rig.roster),
                Rig.ALL_MARKETS,
                broker.brokers(),
                dir.resolve(settings.name()),
                new PrometheusMeterRegistry(PrometheusConfig.DEFAULT),
                pipeline::parts);
    }

    /** Moves the clock on, one second at a time, until the condition holds. */
    void tickUntil(Callable<Boolean> condition) {
        await().atMost(Duration.ofMinutes(1)).pollInSameThread().until(() -> {
            rig.at((Duration.between(Rig.START, rig.now()).toSeconds() + 1) / 60.0);
            return condition.call();
        });
    }

    /** Returns the asset's last command on the topic. */
    Optional<Command> command(String assetId) {
        return broker.read(Topic.COMMANDS, Command.class).stream()
                .filter(command -> command.getAssetId().equals(assetId))
                .reduce((older, newer) -> newer);
    }

    Http act(String path, String body) {
        return Http.post(port, path, body, Http.bearer(OPERATOR));
    }

    @Override
    public void close() {
        desk.close();
        bus.close();
        pipeline.close();
        broker.close();
    }
}
