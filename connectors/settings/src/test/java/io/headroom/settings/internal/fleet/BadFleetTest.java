package io.headroom.settings.internal.fleet;

import io.headroom.settings.testing.ReaderFixtures;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadFleetTest {
    @TempDir
    Path folder;

    private void assertRefused(String text, int line, String cause) {
        Path file = ReaderFixtures.write(folder, "fleet.yaml", text);
        ReaderFixtures.assertRefused(() -> FleetFile.read(file), file, line, cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            area_ha: 12.5 | area_ha: 0               | 3 | must be above zero
            area_ha: 12.5 | area_ha: .nan            | 3 | not a number
            area_ha: 12.5 | area_ha: 1,250           | 3 | ambiguous
            area_ha: 12.5 | area: 12.5               | 3 | did you mean 'area_m2'
            area_ha: 12.5 | name: x                  | 2 | one of area_m2
            area_ha: 12.5 | area_ha: [1]             | 3 | single value
            id: north     | id: north/1              | 2 | letters
            low_m: -1.2   | low_m: -0.9              | 4 | low_m (-0.9) must be below high_m (-1)
            low_m: -1.2   | low_m:-1.2               | 4 | space after the colon
            -1.0}         | -1.0, target_m: 1.1}     | 4 | target_m must be from -1.2 to -1
            -1.0}         | -1.0                     | 5 | bracket on line 4
            inflow_m3s    | runoff_mm_h              | 5 | needs a catchment_ha
            level: 1.5    | level: NaN               | 6 | not a number
            count: 2      | count: 2000000000        | 8 | limit of 16 pumps
            count: 2      | count: 1.5               | 8 | whole number
            count: 2      | ids: [a, a]              | 8 | two pumps
            0.6}          | 60}                      | 9 | efficiency must be from 0.01 to 1
            """)
    void refusesAWrongValue(String good, String bad, int line, String cause) {
        assertRefused(FleetTexts.MINIMAL.replace(good, bad), line, cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Area_ha: 3                                                  | repeated; it is also on line 3
            area_km2: 3                                                 | not both
            safty_margin_m: 0                                           | did you mean 'safety_margin_m'
            safety_margin_m: 0.11                                       | wider than half the band
            mode: automatic                                             | choose from shadow, advisory, auto
            pool: other                                                 | unknown pool
            template: other                                             | unknown template
            connection: other                                           | unknown connection
            connection: {ean: 871234567890123457}                       | check digit
            planning: {grid_m: 0.000009}                                | grid_m must be from 0.00001
            planning: {grid_m: 0.051}                                   | quarter of the band
            planning: {horizon_hours: 251}                              | limit of 1000 steps
            planning: {objective: {cost: 0}}                            | weight above zero
            level_control: {start_m: 1.05}                              | start_m must be from -1.2 to -1
            level_control: {start_m: -1.18}                             | must be below start_m
            gate: {width_m: 1, height_m: 1, closes_at_fall_m: 0.1}      | closes_at_fall_m must be
            wind: {depth_m: 5, fetch_m: {105: 1}}                       | tens of degrees
            """)
    void refusesAWrongSetting(String setting, String cause) {
        assertRefused(FleetTexts.MINIMAL + "    " + setting, 10, cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            modes: {name: Off, flow_m3s: 1, power_kw: 50}                      | cannot be named 'off'
            modes: {flow_m3s: 1, power_kw: 9}, max_head_m: 2                   | more hydraulic power (9.8 kW)
            modes: {flow_m3s: 1, power_kw: 50}                                 | max_head_m is missing
            modes: {flow_m3s: -1, power_kw: 50}                                | no flow
            modes: {flow_m3s: [0,5], power_kw: 50}                             | decimal comma
            modes: {flow_m3s: 1, power_kw: [-1, 50]}, max_head_m: 2            | negative power
            modes: []                                                          | must not be empty
            speed_ranges: {head_m: {slope: 0}, power_kw: {}}                   | must be below zero
            count: 3, max_head_m: 2, throttled: {max_flow_m3s: 1, power_kw: {qh: 20}} | 10962 combinations
            """)
    void refusesAWrongPump(String pump, String cause) {
        assertRefused(FleetTexts.MINIMAL + "      - {" + pump + "}", cause.endsWith("combinations") ? 7 : 10, cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            nl-2021          | be                          | 2  | unknown profile
            9:30             | 14:00                       | 2  | before day_ahead_closes
            1, -1, 5         | 1, -1, 2, 3                 | 4  | 4 bids under 4 MW
            bids_mw: [1, -1, 5] | ramp_percent_min: 6      | 4  | from 7 to 200
            id: west         | id: east                    | 5  | 'east' twice
            template: base   | template: small             | 16 | small -> small
            $size_ha         | $sise_ha                    | 18 | did you mean 'size_ha'
            2024-06-01       | 2024-06-03                  | 34 | must end after
            [id, flow,       | [id, flwo,                  | 39 | did you mean 'flow'
            7, west          | 7,5, west                   | 41 | 6 cells for 5 columns
            [b, 2,           | [b, null,                   | 42 | flow has no value
            [b, 2,           | [a, 2,                      | 42 | 'a' twice
            [b, 2,           | [Total, 2,                  | 42 | row of totals
            pool: east       | connection: dike            | 22 | pool is missing
            """)
    void refusesAWrongFleet(String good, String bad, int line, String cause) {
        assertRefused(FleetTexts.FULL.replace(good, bad), line, cause);
    }

    @Test
    void refusesAConnectionInTwoPools() {
        assertRefused(FleetTexts.FULL + "    connection: dike", 43, "pools east and west");
    }

    @Test
    void refusesALinkToAnotherKindOfPlant() {
        String linked = FleetTexts.MINIMAL.replace("outer_level: 1.5", "discharges_to: dairy");
        assertRefused(linked + "  - {id: dairy, kind: boiler}", 6, "'dairy' is not a basin");
    }

    @Test
    void refusesTabsAmongSpaces() {
        assertRefused(FleetTexts.MINIMAL.replace("    band", "\tband"), 4, "tab");
    }

    @Test
    void refusesAFileWithNoContent() {
        assertRefused("# to do\n", 1, "empty");
    }

    @Test
    void refusesDeepNesting() {
        assertRefused("assets: " + "[".repeat(20_000), 1, "limit of 64 levels");
        assertRefused("assets: &a [*a, *a]", 1, "limit of 64 levels");
        assertRefused(chain("- &a%d [*a%d]", "- &a0 x", 100), 66, "limit of 64 levels");
    }

    @Test
    void refusesAnAliasBomb() {
        assertRefused(chain("- &a%d [" + "*a%2$d, ".repeat(10) + "]", "- &a0 x", 20), 8, "limit of 20000000 values");
    }

    private static String chain(String link, String first, int length) {
        return first
                + IntStream.range(1, length)
                        .mapToObj(i -> "\n" + link.formatted(i, i - 1))
                        .collect(Collectors.joining());
    }
}
