package io.headroom.data.internal.formats;

import io.headroom.data.internal.series.ImportOptions;
import io.headroom.data.internal.series.ImportResult;
import io.headroom.domain.internal.time.Series;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.testing.ReaderFixtures;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Builds small documents in the services' formats, with invented values. */
public final class SampleDocuments {
    public static final double GAP = Double.NaN;

    private SampleDocuments() {}

    public static String entsoe(String type, String... series) {
        return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Publication_MarketDocument xmlns=\"urn:iec62325.351:tc57wg16\">\n<type>"
                + type + "</type>\n" + String.join("", series) + "</Publication_MarketDocument>\n";
    }

    public static String series(String fields, String... periods) {
        return "<TimeSeries><in_Domain.mRID>10YNL----------L</in_Domain.mRID>" + fields + "<curveType>A03</curveType>\n"
                + String.join("", periods) + "</TimeSeries>\n";
    }

    /**
     * Builds an ENTSO-E period. Points are written as {@code position=price} and separated by spaces; a bare position
     * gives a point without a price.
     */
    public static String period(Object start, Object end, String resolution, String points) {
        return "<Period><timeInterval><start>%s</start><end>%s</end></timeInterval><resolution>%s</resolution>\n%s</Period>\n"
                .formatted(
                        start,
                        end,
                        resolution,
                        Arrays.stream(points.split(" "))
                                .map(point -> "<Point><position>"
                                        + (point.contains("=")
                                                ? point.replace("=", "</position><price.amount>") + "</price.amount>"
                                                : point + "</position>")
                                        + "</Point>\n")
                                .collect(Collectors.joining()));
    }

    public static String sequence(int number) {
        return "<classificationSequence_AttributeInstanceComponent.position>%d</classificationSequence_AttributeInstanceComponent.position>"
                .formatted(number);
    }

    public static String acknowledgement(String text) {
        return "<Acknowledgement_MarketDocument><Reason><code>999</code><text>" + text
                + "</text></Reason></Acknowledgement_MarketDocument>";
    }

    public static String tennet(String... points) {
        return "{\"Response\": {\"TimeSeries\": [{\"Period\": {\"Points\": [\n" + String.join(",\n", points) + "]}}]}}";
    }

    public static String settlement(String start, String end, int isp, double eurMwh) {
        return """
            {"timeInterval_start": "%s", "timeInterval_end": "%s", "isp": "%d", "shortage": "%s", "surplus": "%4$s", "regulation_state": "1"}""".formatted(start, end, isp, eurMwh);
    }

    public static String balanceDelta(Instant start, double upMw) {
        return """
            {"timeInterval_start": "%s", "timeInterval_end": "%s", "power_afrr_in": "%s", "power_afrr_out": "0", "max_upw_regulation_price": "120", "mid_price": "70"}""".formatted(start, start.plusSeconds(12), upMw);
    }

    public static String waterLevels(String process, String... rows) {
        return """
            {"Succesvol": true, "WaarnemingenLijst": [{"Locatie": {"Code": "harbour"},
             "AquoMetadata": {"Grootheid": {"Code": "WATHTE"}, "Eenheid": {"Code": "cm"}, "Hoedanigheid": {"Code": "NAP"}, "ProcesType": "%s"},
             "MetingenLijst": [%s]}]}""".formatted(process, String.join(",\n", rows));
    }

    public static String level(Instant time, double cm, String quality, String status) {
        return """
            {"Tijdstip": "%s", "Meetwaarde": {"Waarde_Numeriek": %s}, "WaarnemingMetadata": {"Kwaliteitswaardecode": "%s", "Statuswaarde": "%s"}}""".formatted(time.atOffset(ZoneOffset.ofHours(1)), cm, quality, status);
    }

    public static String energyZero(Instant start, Instant end, String eurKwh) {
        return "{\"base\": [\n{\"start\": \"%s\", \"end\": \"%s\", \"price\": {\"value\": \"%s\"}}]}"
                .formatted(start, end, eurKwh);
    }

    /** Builds a zip archive from alternating file names and contents. */
    public static byte[] zip(Object... entries) throws IOException {
        var bytes = new ByteArrayOutputStream();
        try (var zip = new ZipOutputStream(bytes)) {
            for (int i = 0; i < entries.length; i += 2) {
                zip.putNextEntry(new ZipEntry((String) entries[i]));
                zip.write(
                        entries[i + 1] instanceof byte[] raw
                                ? raw
                                : ((String) entries[i + 1]).getBytes(StandardCharsets.UTF_8));
            }
        }
        return bytes.toByteArray();
    }

    static ImportResult read(String text) {
        return read(text.getBytes(StandardCharsets.UTF_8));
    }

    static ImportResult read(byte[] bytes) {
        try {
            return SeriesFiles.read(
                    new InputLocation("sample", 0),
                    new ByteArrayInputStream(bytes),
                    new ImportOptions(ReaderFixtures.AMSTERDAM, null, "NL", null, LocalDate.of(2024, 1, 15), Map.of()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static double[] values(Series series) {
        return LongStream.range(series.firstQuarter(), series.endQuarter())
                .mapToDouble(series::at)
                .toArray();
    }
}
