package io.headroom.desk.testing;

import static io.headroom.desk.testing.DeskFixture.POOL;
import static io.headroom.desk.testing.DeskFixture.START;

import io.headroom.backtest.testing.PipelineRig;
import io.headroom.desk.internal.action.ActionRequests;
import io.headroom.desk.internal.web.DeskServer;
import io.headroom.desk.internal.web.DeskSettings;
import io.headroom.desk.internal.web.DeskUser;
import io.headroom.engine.testing.LoopbackHttp;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.AssetMode;
import io.headroom.schemas.FeedStatus;
import io.headroom.schemas.internal.records.Alarms;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The desk's real HTTP server on a free loopback port, with one operator and one viewer. */
public final class TestDeskServer implements AutoCloseable {
    public static final String OPERATOR_TOKEN = "operator-token-0123456789";
    public static final String VIEWER_TOKEN = "viewer-token-0123456789";
    public static final List<DeskUser> USERS = List.of(
            new DeskUser("night shift", DeskUser.Role.OPERATOR, OPERATOR_TOKEN),
            new DeskUser("trader", DeskUser.Role.VIEWER, VIEWER_TOKEN));

    /** A name that would run as a formula in a spreadsheet, and as a script in a page, if it were not escaped. */
    public static final String HOSTILE_NAME = "=1+1 <img src=x onerror=\"document.title='run'\">";

    /** What the health check is told about the services of the process. */
    public final Map<String, Boolean> isRunningByService = Collections.synchronizedMap(new HashMap<>());

    private final DeskServer server;

    public TestDeskServer(DeskFixture desk, boolean readsAreOpen) {
        server = new DeskServer(
                new DeskSettings("desk", InetAddress.getLoopbackAddress(), 0, USERS, readsAreOpen, Duration.ofHours(1)),
                desk.readModel,
                PipelineRig.ALL_MARKETS,
                desk.actions,
                new PrometheusMeterRegistry(PrometheusConfig.DEFAULT),
                () -> isRunningByService);
    }

    /** Serves the small pool during an aFRR activation. Station s12 is advisory, and s02 has the hostile name. */
    public static TestDeskServer withActivation() {
        PipelineRig rig = PipelineRig.inMemory(
                        "assets.s12.mode=advisory", "assets.s02.name='" + HOSTILE_NAME.replace("'", "''") + "'")
                .advanceToFirstBid();
        rig.sendSetpoint(0, -1_000);
        DeskFixture desk = DeskFixture.after(rig)
                .update(
                        DeskFixture.reading("s01", 45 * 60)
                                .setLevelM(0.0)
                                .setPowerKw(90.0)
                                .build(),
                        Alarms.of(AlarmKind.OUTSIDE_BAND, "s01", START, "high"),
                        new FeedStatus("entsoe/day-ahead", START, null, null, START, 60L, "no answer"));
        desk.actions.setMode("night shift", desk.asset("s11"), new ActionRequests.SetMode(AssetMode.SHADOW, null));
        return new TestDeskServer(desk, true);
    }

    public int port() {
        return server.port();
    }

    public LoopbackHttp get(String path, String... headers) {
        return LoopbackHttp.get(port(), path, headers);
    }

    public LoopbackHttp postAsOperator(String path, String body) {
        return LoopbackHttp.post(port(), path, body, LoopbackHttp.bearer(OPERATOR_TOKEN));
    }

    /** Lists the documented paths that take the method, with the small pool's ids for their parameters. */
    public List<String> paths(String method) {
        return get("/api/openapi.json", LoopbackHttp.bearer(VIEWER_TOKEN)).json().get("paths").properties().stream()
                .filter(path -> path.getValue().has(method))
                .map(path -> withPathParameters(path.getKey()))
                .toList();
    }

    public static String withPathParameters(String path) {
        return path.replace("pools/{id}", "pools/" + POOL)
                .replace("{id}", "s01")
                .replace("{pump}", "1");
    }

    @Override
    public void close() {
        server.close();
    }
}
