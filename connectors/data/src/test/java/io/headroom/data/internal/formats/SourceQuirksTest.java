package io.headroom.data.internal.formats;

import static io.headroom.data.internal.formats.SampleDocuments.GAP;
import static io.headroom.data.internal.formats.SampleDocuments.entsoe;
import static io.headroom.data.internal.formats.SampleDocuments.level;
import static io.headroom.data.internal.formats.SampleDocuments.period;
import static io.headroom.data.internal.formats.SampleDocuments.read;
import static io.headroom.data.internal.formats.SampleDocuments.sequence;
import static io.headroom.data.internal.formats.SampleDocuments.series;
import static io.headroom.data.internal.formats.SampleDocuments.values;
import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.data.internal.series.ImportOptions;
import io.headroom.data.internal.series.ImportResult;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.settings.testing.ReaderFixtures;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests the kinds of input that other projects have reported as breaking their readers. */
class SourceQuirksTest {
    private static final Instant START = Instant.parse("2024-01-14T23:00:00Z");

    private static Instant at(int quarters) {
        return START.plusSeconds(900L * quarters);
    }

    private static String hour(String points) {
        return period(START, at(4), "PT15M", points);
    }

    private static double[] prices(String... series) {
        return values(read(entsoe("A44", series)).series().get(SeriesNames.DAY_AHEAD));
    }

    @Test
    void onlyAnA03CurveHoldsAValueUntilTheNextPointOrTheEndOfThePeriod() {
        assertThat(prices(series("", hour("3=7 1=5")))).containsExactly(5, 5, 7, 7);
        assertThat(prices(series("", hour("1=5 3=7 4=8")).replace("A03", "A01")))
                .isEqualTo(new double[] {5, GAP, 7, 8});
    }

    @Test
    void nothingIsCarriedFromOnePeriodToTheNext() {
        ImportResult result = read(
                entsoe("A85", series("", period(START, at(2), "PT15M", "1=5"), period(at(3), at(4), "PT15M", "1=7"))));
        assertThat(values(result.series().get(SeriesNames.SHORTAGE))).isEqualTo(new double[] {5, 5, GAP, 7});
    }

    @Test
    void twoAuctionsAreNeverMixed() {
        String coupled = series(sequence(1), hour("1=5"));
        String other = series(sequence(2), period(START, at(8), "PT15M", "1=9"));
        assertThat(prices(coupled, other)).isEqualTo(prices(other, coupled)).containsExactly(5, 5, 5, 5);
    }

    @Test
    void theSecondAuctionAloneGivesNoDayAheadPrice() {
        ImportResult result = read(entsoe("A44", series(sequence(2), hour("1=9"))));
        assertThat(result.series().columns()).isEmpty();
        assertThat(result.noDataReason()).contains("not there yet");
    }

    @Test
    void eachPeriodHasItsOwnResolution() {
        assertThat(prices(series("", period(START, at(4), "PT60M", "1=1"), period(at(4), at(12), "PT15M", "1=2 5=3"))))
                .containsExactly(1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3);
    }

    @Test
    void aDocumentReadsTheSameZippedOrBare() throws IOException {
        String text = entsoe("A85", series("", hour("1=5 2=6")));
        assertThat(values(read(SampleDocuments.zip("001.xml", text)).series().get(SeriesNames.SURPLUS)))
                .isEqualTo(values(read(text).series().get(SeriesNames.SURPLUS)))
                .containsExactly(5, 6, 6, 6);
    }

    @Test
    void intradayAuctionsInTheSameAnswerAreLeftOut() {
        String contract = "<contract_MarketAgreement.type>%s</contract_MarketAgreement.type>";
        assertThat(prices(
                        series(contract.formatted("A01"), hour("1=5")), series(contract.formatted("A07"), hour("1=9"))))
                .containsExactly(5, 5, 5, 5);
    }

    @Test
    void aSeriesThatWasCutOffDoesNotPassForAFlatOne() {
        String points =
                IntStream.rangeClosed(1, 1_000).mapToObj(i -> i + "=" + i).collect(Collectors.joining(" "));
        ImportResult cut = read(entsoe("A44", series("", period(START, at(2_000), "PT15M", points))));
        assertThat(values(cut.series().get(SeriesNames.DAY_AHEAD))).hasSize(1_000);
        assertThat(cut.warnings()).singleElement().asString().contains("cut off");
        assertThat(read(entsoe("A44", series("", period(START, at(96), "PT15M", "1=5 2=6"))))
                        .warnings())
                .singleElement()
                .asString()
                .contains("flat from");
    }

    @Test
    void tennetsRepeatedHourIsPlacedByItsNumberInAnyOrder() {
        Series prices = read(SampleDocuments.tennet(
                        SampleDocuments.settlement("2024-10-27T02:00", "2024-10-27T02:15", 13, 2),
                        SampleDocuments.settlement("2024-10-27T02:00", "2024-10-27T02:15", 9, 1)))
                .series()
                .get(SeriesNames.SHORTAGE);
        assertThat(Quarters.start(prices.firstQuarter())).isEqualTo("2024-10-27T00:00:00Z");
        assertThat(values(prices)).isEqualTo(new double[] {1, GAP, GAP, GAP, 2});
    }

    @ParameterizedTest
    @CsvSource({"2024-03-31, 23", "2024-10-27, 25"})
    void theClockChangeShiftsNoPrice(LocalDate day, int hours) {
        Instant start = day.atStartOfDay(ReaderFixtures.AMSTERDAM).toInstant();
        String points =
                IntStream.rangeClosed(1, hours).mapToObj(i -> i + "=" + i).collect(Collectors.joining(" "));
        Series prices = read(entsoe(
                        "A44",
                        series(
                                "",
                                period(
                                        start,
                                        day.plusDays(1)
                                                .atStartOfDay(ReaderFixtures.AMSTERDAM)
                                                .toInstant(),
                                        "PT60M",
                                        points))))
                .series()
                .get(SeriesNames.DAY_AHEAD);
        assertThat(values(prices)).hasSize(4 * hours);
        assertThat(prices.at(Quarters.of(
                        day.atTime(23, 0).atZone(ReaderFixtures.AMSTERDAM).toInstant())))
                .isEqualTo(hours);
    }

    @Test
    void aPointWithoutAPriceIsAGapEvenAtAFineResolution() {
        String fields = "<businessType>A96</businessType><flowDirection.direction>A01</flowDirection.direction>";
        ImportResult result = read(entsoe("A84", series(fields, period(START, at(3), "PT4S", "1=80 226 451=90"))));
        assertThat(values(result.series().get(SeriesNames.AFRR_UP))).isEqualTo(new double[] {80, GAP, 90});
    }

    @Test
    void aDayOfZerosIsFlaggedAndASingleZeroIsNot(@TempDir Path folder) {
        Path zeros =
                ReaderFixtures.write(folder, "zeros", entsoe("A44", series("", period(START, at(96), "PT15M", "1=0"))));
        Path plausible = ReaderFixtures.write(
                folder, "sound", entsoe("A44", series("", period(START, at(96), "PT15M", "1=0 90=4"))));
        assertThat(SeriesFiles.read(List.of(zeros), ImportOptions.inTimeZone(ReaderFixtures.AMSTERDAM))
                        .warnings())
                .singleElement()
                .asString()
                .contains("2024-01-15 is zero");
        assertThat(SeriesFiles.read(List.of(plausible), ImportOptions.inTimeZone(ReaderFixtures.AMSTERDAM))
                        .warnings())
                .isEmpty();
    }

    @Property(tries = 30, seed = "1")
    void theValidAndMostFinalOfSeveralLevelsForOneTimeIsUsed(@ForAll long seed) {
        var rows = new ArrayList<>(List.of(
                level(START, 77, "99", "Definitief"),
                level(START, 10, "00", "Ongecontroleerd"),
                level(START, 12, "00", "Gecontroleerd"),
                level(at(1), 13, "00", "Definitief")));
        Collections.shuffle(rows, new Random(seed));
        assertThat(values(read(SampleDocuments.waterLevels("meting", rows.toArray(String[]::new)))
                        .series()
                        .get(SeriesNames.SEA_LEVEL)))
                .containsExactly(0.12, 0.13);
    }

    @Test
    void levelsThatStickOrJumpAreLeftOutDespiteTheirQualityCode() {
        ImportResult result = read(SampleDocuments.waterLevels(
                "meting",
                IntStream.range(0, 300)
                        .mapToObj(i -> level(
                                at(i), i == 20 ? 600 : i >= 100 && i < 250 ? 170 : 100 + i % 7, "00", "Definitief"))
                        .toArray(String[]::new)));
        Series levels = result.series().get(SeriesNames.SEA_LEVEL);
        assertThat(IntStream.range(0, 300).filter(i -> !levels.has(Quarters.of(at(i)))))
                .hasSize(151)
                .contains(20, 100, 249);
        assertThat(result.warnings()).hasSize(2);
    }

    @Test
    void timesOffTheQuarterHourAreResampledAndNotRoundedDown() {
        Series series = read("time,x\n2024-01-15T09:35Z,3\n2024-01-15T09:50Z,6\n2024-01-15T10:05Z,9\n")
                .series()
                .get("x");
        assertThat(series.at(Quarters.of(Instant.parse("2024-01-15T09:45:00Z"))))
                .isEqualTo(5);
        assertThat(series.at(Quarters.of(Instant.parse("2024-01-15T10:00:00Z"))))
                .isEqualTo(8);
    }
}
