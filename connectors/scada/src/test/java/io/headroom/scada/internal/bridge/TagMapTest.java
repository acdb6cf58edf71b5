package io.headroom.scada.internal.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.headroom.domain.internal.BadInputException;
import io.headroom.engine.testing.TestFiles;
import io.headroom.scada.internal.protocol.Tag;
import io.headroom.settings.internal.config.RunConfig;
import io.headroom.settings.testing.TestFleets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads the worked tag map of docs/scada.md, as it stands and with one mistake at a time. */
class TagMapTest {
    @TempDir
    Path dir;

    @Test
    void theManualsMapIsAccepted() throws IOException {
        assertThat(BridgeSettings.read(RunConfig.read(config("", ""))).plants()).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        level_m: {address: 0,     | level_mm: {address: 0,                | level_mm
        heartbeat: 103            |                                       | tag heartbeat is missing
        heartbeat: 103            | heartbeat: 102                        | tag heartbeat: holding address 102 is also that of tag owner
        heartbeat: 103            | heartbeat: {address: 103, bit: 1}     | tag heartbeat
        heartbeat: 103            | heartbeat: {address: 1, table: coil}  | tag heartbeat: a bool at that scale cannot hold
        manual: 8                 | manual: 3                             | also that of tag power_kw
        manual: 8                 | manual: 65536                         | tag manual
        manual: 8                 | manual: {address: 8, type: word}      | tag manual
        manual: 8                 | manual: {address: 8, scale: 0}        | tag manual
        manual: 8                 | gate_command_m3s: 8                   | tag gate_command_m3s: s01 has no gate
        type: int16, scale: 0.001 | type: uint16, scale: 0.001            | tag level_m: a uint16 at that scale cannot hold -0.1
        type: int16, scale: 0.001 | type: int16                           | tag level_m: a whole number needs a scale
        command: 105              | command: {address: 105, table: input} | tag pumps.2.command: the bridge writes this tag
        , command: 105            |                                       | tag pumps.2.command is missing
        {id: 2,                   | {id: 3,                               | tag pumps.3
        unit: 2                   | unit: 1                               | as s01 does
        asset: s02                | asset: s99                            | s99
        """)
    void aWrongMapIsRefusedWithItsLineAndTag(String right, String wrong, String cause) throws IOException {
        Path config = config(right, wrong == null ? "" : wrong);

        assertThatThrownBy(() -> BridgeSettings.read(RunConfig.read(config)))
                .isInstanceOf(BadInputException.class)
                .message()
                .containsPattern("live.yaml:\\d+")
                .contains(cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {"heaters", "pumps"})
    void aBoilersHeaterIsListedUnderEitherKey(String key) {
        String yaml = """
            plants:
              - asset: dairy-boiler
                modbus: {host: 127.0.0.1}
                tags:
                  temperature_c: {address: 0, scale: 0.01}
                  owner: 102
                  heartbeat: 103
                  %s: [{id: heater, mode: 9, command: 104}]
            """.formatted(key);

        BridgeSettings settings = BridgeSettings.parse(yaml, TestFleets.read(TestFleets.shipped("dairy-boiler")), dir);

        assertThat(settings.plants().get(0).endpoint().writtenAddresses().values())
                .extracting(Tag::name)
                .containsExactlyInAnyOrder("owner", "heartbeat", "heaters.heater.command");
    }

    private Path config(String right, String wrong) throws IOException {
        String example = Files.readString(TestFiles.inRepository("docs/scada.md"))
                .split("```yaml\n")[1]
                .split("```")[0]
                .replace("north", "s01")
                .replace("south", "s02")
                .replaceAll("host: [\\d.]+", "host: 127.0.0.1");
        assertThat(example).contains(right);
        return Files.writeString(
                dir.resolve("live.yaml"),
                "fleet: " + TestFleets.smallPool().toAbsolutePath() + "\n" + example.replace(right, wrong));
    }
}
