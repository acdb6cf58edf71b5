package io.headroom.data.internal.formats;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.headroom.domain.internal.BadInputException;
import io.headroom.settings.testing.ReaderFixtures;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InputLimitsTest {
    private static void assertRefused(byte[] bytes, String cause) {
        assertThatThrownBy(() -> SampleDocuments.read(bytes))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void deepNestingIsRefused() throws IOException {
        assertRefused(
                ("{\"a\":".repeat(100) + "1" + "}".repeat(100)).getBytes(StandardCharsets.UTF_8), "limit of 64 levels");
        assertRefused(("<TimeSeries>" + "<a>".repeat(100)).getBytes(StandardCharsets.UTF_8), "limit of 64 levels");
        assertRefused(
                SampleDocuments.zip(
                        "a", SampleDocuments.zip("b", SampleDocuments.zip("c", SampleDocuments.zip("d", "time,x")))),
                "limit of 3 levels");
    }

    @Test
    void anArchiveThatWouldUnpackPastTheLimitIsRefused() throws IOException {
        var bytes = new ByteArrayOutputStream();
        try (var zip = new ZipOutputStream(bytes)) {
            zip.setLevel(1);
            zip.putNextEntry(new ZipEntry("a.csv"));
            byte[] megabyte = new byte[1 << 20];
            for (int i = 0; i < 513; i++) {
                zip.write(megabyte);
            }
        }
        assertRefused(bytes.toByteArray(), "512 MB");
    }

    @Test
    void noEntityIsResolved(@TempDir Path folder) {
        Path other = ReaderFixtures.write(folder, "other", "71.5");
        String text = SampleDocuments.entsoe(
                        "A44",
                        SampleDocuments.series(
                                "", SampleDocuments.period("2024-01-15T00:00Z", "2024-01-15T01:00Z", "PT60M", "1=&x;")))
                .replace("?>", "?><!DOCTYPE a [<!ENTITY x SYSTEM \"" + other.toUri() + "\">]>");
        assertRefused(text.getBytes(StandardCharsets.UTF_8), "DOCTYPE");
    }
}
