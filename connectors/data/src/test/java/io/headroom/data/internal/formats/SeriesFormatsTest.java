package io.headroom.data.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.headroom.data.internal.series.ImportOptions;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.settings.testing.ReaderFixtures;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Tests a small sample of each format. The first quarter-hour of every sample starts at 00:00 UTC. */
class SeriesFormatsTest {
    private static final Instant START = Instant.parse("2024-01-15T00:00:00Z");

    private record FormatSample(String name, double value, String text) {
        @Override
        public String toString() {
            return text.substring(0, 30);
        }
    }

    private static final List<FormatSample> SAMPLES = List.of(
            new FormatSample(
                    SeriesNames.DAY_AHEAD,
                    71.5,
                    SampleDocuments.entsoe(
                            "A44",
                            SampleDocuments.series(
                                    "",
                                    SampleDocuments.period(START, START.plusSeconds(3_600), "PT15M", "1=71.5 3=2")))),
            new FormatSample(
                    SeriesNames.DAY_AHEAD,
                    71.5,
                    "\"MTU (CET/CEST)\",\"Day-ahead Price [EUR/MWh]\",\"Currency\"\n\"15.01.2024 01:00 - 15.01.2024 02:00\",\"71.50\",\"EUR\"\n\"15.01.2024 02:00 - 15.01.2024 03:00\",\"2\",\"EUR\"\n"),
            new FormatSample(
                    SeriesNames.DAY_AHEAD,
                    71.5,
                    "MTU (UTC),Area,Sequence,Day-ahead Price (EUR/MWh)\n15/01/2024 00:00:00 - 15/01/2024 00:15:00,BZN|NL,Sequence 1,71.5\n15/01/2024 00:00:00 - 15/01/2024 00:15:00,BZN|NL,Sequence 2,9\n"),
            new FormatSample(
                    SeriesNames.DAY_AHEAD,
                    71.5,
                    "Datum von;Datum bis;Belgien [\u20ac/MWh];Niederlande [\u20ac/MWh]\n15.01.2024 01:00;15.01.2024 02:00;9,00;71,50\n15.01.2024 02:00;15.01.2024 03:00;-;2,00\n"),
            new FormatSample(
                    SeriesNames.DAY_AHEAD, 71.5, SampleDocuments.energyZero(START, START.plusSeconds(900), "0.0715")),
            new FormatSample(
                    SeriesNames.SURPLUS,
                    -1234.5,
                    "Datum;Zeitzone;von;bis;reBAP unterdeckt;reBAP ueberdeckt\n15.01.2024;CET;01:00;01:15;3,10;-1.234,50\n"),
            new FormatSample(
                    SeriesNames.SHORTAGE,
                    71.5,
                    SampleDocuments.tennet(
                            SampleDocuments.settlement("2024-01-15T01:00", "2024-01-15T01:15", 5, 71.5))),
            new FormatSample(
                    SeriesNames.SHORTAGE,
                    71.5,
                    "Timeinterval Start Loc;Timeinterval End Loc;Isp;Price Shortage;Price Surplus;Regulation State\n2024-01-15T01:00:00;2024-01-15T01:15:00;5;71.5;60;2\n"),
            new FormatSample(
                    SeriesNames.SHORTAGE,
                    71.5,
                    "Date,PTE,period_from,Consume,Feed,Regulation state\n01/15/2024,5,01:00,71.5,60,2\n"),
            new FormatSample(
                    SeriesNames.SHORTAGE,
                    71.5,
                    "<ImbalancePrice>\n<Record><DATE>2024-01-15T00:00:00</DATE><PTU>5</PTU>\n<TAKE_FROM_SYSTEM>71.5</TAKE_FROM_SYSTEM><REGULATION_STATE>1</REGULATION_STATE></Record></ImbalancePrice>"),
            new FormatSample(
                    "balance_delta_mw",
                    40,
                    SampleDocuments.tennet(
                            SampleDocuments.balanceDelta(START, 30),
                            SampleDocuments.balanceDelta(START.plusSeconds(12), 50))),
            new FormatSample(
                    SeriesNames.MID,
                    71.5,
                    "<BALANCE_DELTA>\n<RECORD><SEQUENCE_NUMBER>61</SEQUENCE_NUMBER><UPWARD_DISPATCH>3</UPWARD_DISPATCH>\n<DOWNWARD_DISPATCH>0</DOWNWARD_DISPATCH><MID_PRICE>71.5</MID_PRICE></RECORD></BALANCE_DELTA>"),
            new FormatSample(
                    SeriesNames.SEA_LEVEL,
                    -0.42,
                    SampleDocuments.waterLevels("meting", SampleDocuments.level(START, -42, "00", "Definitief"))),
            new FormatSample(
                    SeriesNames.SEA_LEVEL,
                    -0.42,
                    "MEETPUNT_IDENTIFICATIE;GROOTHEID_CODE;EENHEID_CODE;WAARNEMINGDATUM;WAARNEMINGTIJD (MET/CET);NUMERIEKEWAARDE;KWALITEITSOORDEEL_CODE\nharbour;WATHTE;cm;15-01-2024;01:00:00;-42;Normale waarde\n"),
            new FormatSample(
                    SeriesNames.SEA_LEVEL,
                    -0.42,
                    "Datum;Tijd;Parameter;Locatie;Meting;Verwachting;Eenheid\n15-1-2024;01:00:00;Waterhoogte;harbour;-42;;cm\n"),
            new FormatSample(
                    WaterFormats.GAUGE_LEVEL,
                    5.12,
                    "[\n{\"timestamp\": \"2024-01-15T01:00:00+01:00\", \"value\": 512.0}]"),
            new FormatSample(
                    SeriesNames.RAIN,
                    1.2,
                    "# BRON: KNMI\n# STN,YYYYMMDD,   HH,   DD,   FH,   RH\n\n  240,20240115,    1,  990,   50,   12\n  240,20240115,    2,  200,   40,   -1\n"),
            new FormatSample(
                    SeriesNames.RAIN,
                    2,
                    "{\"hourly_units\": {\"precipitation\": \"mm\"},\n\"hourly\": {\"time\": [\"2024-01-15T01:00\"], \"precipitation\": [1], \"precipitation_member01\": [3]}}"),
            new FormatSample("weir_q_m3s", 3.5, """
                <TimeSeries xmlns="http://www.wldelft.nl/fews/PI"><timeZone>1.0</timeZone><series>
                <header><type>mean</type><locationId>Weir</locationId><parameterId>Q</parameterId>
                <timeStep unit="second" multiplier="3600"/><missVal>-999</missVal><units>m3/s</units></header>
                <event date="2024-01-15" time="02:00:00" value="3.5" flag="0"/>
                <event date="2024-01-15" time="03:00:00" value="-999"/></series></TimeSeries>"""));

    static List<FormatSample> samples() {
        return SAMPLES;
    }

    private static byte[] workbook() throws IOException {
        return new SampleWorkbook()
                .sheet(
                        "data",
                        "sheet1",
                        SampleWorkbook.HEADER
                                + "<row><c r='A2' s='1'><v>45306.041666666664</v></c><c r='B2'><v>1.234</v></c></row>")
                .toBytes();
    }

    private static ImportOptions inBiddingZone(String zone) {
        return new ImportOptions(ZoneOffset.UTC, zone, null, null, null, Map.of());
    }

    @ParameterizedTest
    @MethodSource("samples")
    void everyFormatReadsTheSameInAnyEncodingCaseOrArchive(FormatSample sample) throws IOException {
        var gzipped = new ByteArrayOutputStream();
        try (var out = new GZIPOutputStream(gzipped)) {
            out.write(sample.text.getBytes(StandardCharsets.UTF_8));
        }
        for (byte[] saved : List.of(
                sample.text.getBytes(StandardCharsets.UTF_8),
                ("\ufeff\r\n" + sample.text.replace("\n", "\r\n")).getBytes(StandardCharsets.UTF_8),
                sample.text.getBytes(StandardCharsets.UTF_16),
                sample.text.getBytes("windows-1252"),
                sample.text
                        .toUpperCase(Locale.ROOT)
                        .replace("XML VERSION", "xml version")
                        .replace(" ENCODING", " encoding")
                        .replace("TRUE", "true")
                        .getBytes(StandardCharsets.UTF_8),
                gzipped.toByteArray(),
                SampleDocuments.zip("readme.txt", "words", "inner.zip", SampleDocuments.zip("data", sample.text)))) {
            Series series = SampleDocuments.read(saved).series().get(sample.name);
            assertThat(series.at(Quarters.of(START))).isEqualTo(sample.value);
            assertThat(series.firstQuarter()).isEqualTo(Quarters.of(START));
        }
    }

    @Test
    void aFileWithSeveralZonesNeedsOneNamed(@TempDir Path folder) {
        List<Path> file = List.of(ReaderFixtures.write(folder, "smard.csv", SAMPLES.get(3).text));
        assertThatThrownBy(() -> SeriesFiles.read(file, ZoneOffset.UTC))
                .hasMessageContaining("pick one with --zone: BE, NL");
        assertThat(SeriesFiles.read(file, inBiddingZone("be"))
                        .series()
                        .get(SeriesNames.DAY_AHEAD)
                        .at(Quarters.of(START)))
                .isEqualTo(9);
        assertThatThrownBy(() -> SeriesFiles.read(file, inBiddingZone("FR")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("FR");
    }

    @Test
    void stationNamesIgnoreCaseAndAnUnknownSequenceIsRefused() {
        String levels = SAMPLES.get(14).text + "15-1-2024;01:15:00;Waterhoogte;HARBOUR;-40;;cm\n";
        assertThat(SampleDocuments.values(SampleDocuments.read(levels).series().get(SeriesNames.SEA_LEVEL)))
                .containsExactly(-0.42, -0.4);
        assertThatThrownBy(() -> SampleDocuments.read(SAMPLES.get(2).text.replace("Sequence 2", "second")))
                .hasMessageStartingWith("sample:3: 'second' is not an auction sequence");
    }

    @Property(tries = 8_000, seed = "1")
    void aDamagedDocumentIsReadOrRefused(@ForAll long seed) {
        String text = ReaderFixtures.mutated(SAMPLES.get(new Random(seed).nextInt(SAMPLES.size())).text, seed + 1);
        assertReadOrRefused(text.getBytes(StandardCharsets.UTF_8));
    }

    @Property(tries = 600, seed = "1")
    void aDamagedArchiveIsReadOrRefused(@ForAll long seed, @ForAll boolean isWorkbook) throws IOException {
        var random = new Random(seed);
        byte[] bytes = isWorkbook ? workbook() : SampleDocuments.zip("a.xml", SAMPLES.get(0).text);
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        assertReadOrRefused(random.nextInt(5) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes);
    }

    private static void assertReadOrRefused(byte[] bytes) {
        try {
            SampleDocuments.read(bytes)
                    .series()
                    .columns()
                    .values()
                    .forEach(series -> assertThat(SampleDocuments.values(series))
                            .doesNotContain(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY));
        } catch (BadInputException refusal) {
            assertThat(refusal.getMessage()).startsWith("sample").doesNotContain("\n", "Exception");
        }
    }
}
