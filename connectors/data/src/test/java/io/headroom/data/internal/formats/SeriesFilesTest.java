package io.headroom.data.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.settings.testing.ReaderFixtures;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class SeriesFilesTest {
    private static final long MIDNIGHT = Quarters.of(Instant.parse("2024-01-15T00:00:00Z"));
    private static final double GAP = Double.NaN;

    @TempDir
    Path folder;

    /** Writes a file. In the text, a slash ends a line and @ stands for the date. */
    private Path file(String name, String text) {
        return ReaderFixtures.write(folder, name, text.replace("/", "\n").replace("@", "2024-01-15T"));
    }

    private static SeriesSet read(Path... files) {
        return SeriesFiles.read(List.of(files), ZoneOffset.UTC);
    }

    private static double[] values(Series series) {
        return LongStream.range(MIDNIGHT, series.endQuarter())
                .mapToDouble(series::at)
                .toArray();
    }

    static Stream<Arguments> layouts() {
        return Stream.of(
                arguments("time,x/@00:00,1/@00:15,/@00:45,0", new double[] {1, GAP, GAP, 0}),
                arguments("time,x/@00:00,1/@00:15,2/@01:15,3", new double[] {1, 2, GAP, GAP, GAP, 3}),
                arguments("time,x/@00:00,1/@01:00,2", new double[] {1, 1, 1, 1, 2, 2, 2, 2}),
                arguments("time,x/@00:00,1/@00:30,2/@01:30,3", new double[] {1, 1, 2, 2, GAP, GAP, 3, 3}),
                arguments("time,x/@00:00,1/@00:05,/@00:10,2/@00:20,5", new double[] {1.5, 5}),
                arguments("time,x/@00:15,2/@00:00,1/@00:15,2.0", new double[] {1, 2}),
                arguments("time,x,remark/@00:00,1,checked", new double[] {1}),
                arguments("time,series,value/@00:00,X,1/@00:00,y,7/@00:15,y,8/@00:30,x,2", new double[] {1, 1, 2, 2}));
    }

    @ParameterizedTest
    @MethodSource("layouts")
    void resamplesRowsToQuarterHours(String text, double[] expected) {
        assertThat(values(read(file("a.csv", text)).get("x"))).isEqualTo(expected);
    }

    @Test
    void followsAChangeFromHoursToQuarterHours() {
        String hours = IntStream.range(0, 20).mapToObj("/@%02d:00,1"::formatted).collect(Collectors.joining());
        double[] values = values(
                read(file("a.csv", "time,x" + hours + "/@20:00,2/@20:15,3")).get("x"));
        assertThat(values).hasSize(82).containsOnly(1, 2, 3).endsWith(1, 2, 3);
    }

    @Test
    void averagesDirectionsRoundTheCompass() {
        Series wind = read(file("a.csv", "time,wind_deg/@00:00,350/@00:10,30")).get("wind_deg");
        assertThat(wind.at(MIDNIGHT)).isCloseTo(10, within(1e-9));
    }

    @Test
    void aLaterFileWinsWhereItHasAValue() {
        SeriesSet set = read(file("a.csv", "time,x/@00:00,1/@00:15,2"), file("b.csv", "time,x,y/@00:00,,4/@00:15,9,5"));
        assertThat(values(set.get("x"))).containsExactly(1, 9);
        assertThat(values(set.get("y"))).containsExactly(4, 5);
    }

    @Test
    void theRepeatedAutumnHourIsResolvedForEachSeriesSeparately() {
        String rows = "/2024-10-27 02:00,a,%d/2024-10-27 02:00,b,0";
        Path file = file("a.csv", "time,series,value" + rows.formatted(1) + rows.formatted(2));
        Series series =
                SeriesFiles.read(List.of(file), ReaderFixtures.AMSTERDAM).get("a");
        assertThat(series.at(Quarters.of(Instant.parse("2024-10-27T00:45:00Z"))))
                .isEqualTo(1);
        assertThat(series.at(Quarters.of(Instant.parse("2024-10-27T01:00:00Z"))))
                .isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                                            | 1 | empty
            time,x                                        | 1 | no rows
            when,x/@00:00,1                               | 1 | no header line
            time,x,X/@00:00,1,2                           | 1 | appears twice
            time,series/@00:00,x                          | 1 | no column 'value'
            time,x/@00:00,1/@00:00,2                      | 3 | is 2 here but 1 on line 2
            time,x/@00:00,1/@00:15,1.2.3                  | 3 | not a number
            time,x/@00:00,1e999                           | 2 | too large
            time,x/@00:00,1,5                             | 2 | 3 cells
            time,x/@00:00,1/@00:15,"2/@00:30,3            | 3 | quote
            time,x/@25:00,1                               | 2 | not a valid date and time
            time,x/@00:00,1/9024-01-15,2/@00:15,3         | 3 | limit of 30 years
            time,x/@00:00,1/@00:15,2/0024-01-15,3         | 4 | limit of 30 years
            """)
    void anErrorNamesTheLineAndTheCause(String text, int line, String cause) {
        Path file = file("bad.csv", text);
        ReaderFixtures.assertRefused(() -> read(file), file, line, cause);
    }

    @Test
    void readsARealYear() {
        SeriesSet year = read(ReaderFixtures.realSeries("nl-2024.csv"));
        Series prices = year.get(SeriesNames.DAY_AHEAD);
        assertThat(year.columns()).hasSize(14);
        assertThat(Quarters.start(prices.firstQuarter())).isEqualTo("2023-12-31T23:00:00Z");
        assertThat(prices.coveredUntil(prices.firstQuarter(), Long.MAX_VALUE) - prices.firstQuarter())
                .isEqualTo(366 * 96);
        assertThat(values(year.get(SeriesNames.AFRR_DOWN))).contains(GAP);
    }

    @Property(tries = 1_500, seed = "1")
    void aDamagedFileIsReadOrRefused(@ForAll long seed, @ForAll boolean isLong) throws IOException {
        String text = isLong
                ? "time;series;value\n27/10/2024 01:00;a;1,5\n27/10/2024 02:00;a;1.234\n27/10/2024 02:00;b;\n"
                : "time,a,b_deg\n2024-03-31T00:00:00Z,1.5,\n2024-03-31 01:05+01:00,\"-2\",3\n31 Mar 2024 3:00 AM,4,5\n";
        ReaderFixtures.assertSurvivesMutation(
                text, seed, file -> SeriesFiles.read(List.of(file), ReaderFixtures.AMSTERDAM));
    }
}
