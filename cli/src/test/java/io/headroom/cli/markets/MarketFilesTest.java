package io.headroom.cli.markets;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.cli.testing.CliRun;
import io.headroom.settings.testing.TestFleets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MarketFilesTest {
    private static final String FILLS = "id,market,start,end,mw,eur_mwh~";
    private static final String HOUR = "2024-05-25 20:00,2024-05-25 21:00";

    @TempDir
    Path dir;

    @Test
    void meterDataIsFoundByEanAndTheRepeatedHourByOrder() throws IOException {
        Path fleet = Files.writeString(
                dir.resolve("fleet.yaml"),
                Files.readString(TestFleets.shipped("ijmuiden"))
                        .replace("    area_km2", "    connection: {ean: '871687120000000004'}\n    area_km2"));
        String rows = Stream.of("02:30", "02:45", "02:00", "02:15", "02:30")
                .map(time -> "871687120000000004,2024-10-27 " + time + ",12.5\n")
                .collect(Collectors.joining());
        List<String> printed = CliRun.run(
                        "import",
                        Files.writeString(dir.resolve("m.csv"), "ean,start,kwh\n" + rows),
                        "--fleet",
                        fleet,
                        "--print")
                .out()
                .lines()
                .toList();
        assertThat(printed)
                .hasSize(5)
                .allMatch(line -> line.contains("\"ijmuiden\"") && line.contains("\"usedWh\":12500"));
        assertThat(printed.get(0)).contains("2024-10-27T00:30:00Z");
        assertThat(printed.get(4)).contains("2024-10-27T01:30:00Z");
    }

    @Test
    void seriesPrintInTheLongFormWithGapsLeftOut() throws IOException {
        Path file = Files.writeString(
                dir.resolve("q.csv"),
                "time,intraday_eur_mwh\n2024-05-25T10:00Z,-3.5\n2024-05-25T10:15Z,\n2024-05-25T10:30Z,0\n");
        assertThat(CliRun.run("import", file, "--print").out())
                .isEqualTo(
                        "time,series,value\n2024-05-25T10:00:00Z,intraday_eur_mwh,-3.5\n2024-05-25T10:30:00Z,intraday_eur_mwh,0\n");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                FILLS + "a,futures," + HOUR + ",1,50|futures",
                FILLS + "a,intraday," + HOUR + ",,50|needs an id, a volume and a price",
                FILLS + "a,intraday,2024-05-25 20:05,2024-05-25 21:00,1,50|quarter-hours",
                "asset,start,kwh~s99,2024-05-25 20:00,1|no asset 's99'"
            })
    void anInvalidRowIsRefusedWithItsLineAndCause(String content, String cause) throws IOException {
        assertThat(CliRun.run(
                                "import",
                                Files.writeString(dir.resolve("f.csv"), content.replace('~', '\n')),
                                "--fleet",
                                TestFleets.smallPool(),
                                "--print")
                        .refusal())
                .contains("f.csv:2: ", cause);
    }
}
