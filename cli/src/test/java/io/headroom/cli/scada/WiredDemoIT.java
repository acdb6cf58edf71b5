package io.headroom.cli.scada;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.cli.internal.stack.Ports;
import io.headroom.cli.testing.ChildProcess;
import io.headroom.engine.testing.LoopbackHttp;
import io.headroom.scada.testing.BridgeFixture;
import io.headroom.settings.testing.TestFleets;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Reads and writes the demo's plants with third-party Modbus and OPC UA clients. The demo keeps its own pace, so each
 * check is of something that holds at any simulated instant, or that stays true once it has happened.
 */
class WiredDemoIT {
    @Test
    void mbpollAndNodeOpcuaReadALevelAndTakeAStationOutOfThePool(@TempDir Path dir) throws Exception {
        int port = Ports.findFree();
        int modbus = Ports.findFree();
        int opcUa = Ports.findFree();
        String modules = System.getenv("HEADROOM_NODE_MODULES");
        try (var demo = ChildProcess.start(
                dir.resolve("log"),
                "demo",
                TestFleets.smallPool(),
                "--port",
                port,
                "--kafka-port",
                0,
                "--modbus-port",
                modbus,
                "--opcua-port",
                opcUa)) {
            demo.awaitUntil(() -> LoopbackHttp.isHealthy(port));
            Matcher level = Pattern.compile("\\[0]:\\s+(\\d+)")
                    .matcher(BridgeFixture.runProgram(
                            "mbpoll", "-p", modbus, "-a", 1, "-0", "-1", "-r", 0, "127.0.0.1"));
            assertThat(level.find()).isTrue();
            assertThat((int) (short) Integer.parseInt(level.group(1))).isBetween(-100, 100);

            demo.awaitUntil(() -> demo.log().matches("(?s).*delivered (1,0\\d\\d|9[89]\\d) of the 1,000 kW.*"));
            assertThat(BridgeFixture.runProgram("mbpoll", "-p", modbus, "-a", 1, "-0", "-r", 8, "127.0.0.1", 1))
                    .contains("Written 1");
            demo.awaitUntil(() -> steering(port, "s01").equals("manual")
                    && steering(port, "s02").matches("plan|afrr"));

            Assumptions.assumeTrue(
                    modules != null, "set HEADROOM_NODE_MODULES to a node_modules folder with node-opcua-client");
            assertThat(BridgeFixture.runProgram(
                            "node",
                            Path.of("src", "test", "resources", "manual-switch.js"),
                            modules,
                            "opc.tcp://127.0.0.1:" + opcUa,
                            "s02"))
                    .containsPattern("level -?0(\\.\\d+)? Good")
                    .contains("write Good");
            demo.awaitUntil(() -> steering(port, "s02").equals("manual"));
            demo.stop();
        }
    }

    private static String steering(int port, String assetId) {
        return LoopbackHttp.get(port, "/api/assets/" + assetId)
                .json()
                .at("/asset/steered_by")
                .asText();
    }
}
