package io.headroom.settings.internal.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.headroom.domain.internal.InputLimits;
import io.headroom.settings.testing.ReaderFixtures;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextFilesTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "UTF-8,false",
        "UTF-8,true",
        "UTF-16LE,false",
        "UTF-16LE,true",
        "UTF-16BE,false",
        "UTF-16BE,true",
        "UTF-32LE,true",
        "windows-1252,false"
    })
    void decodesEncodingsAndLineEndsAcrossBuffers(String charset, boolean marked) {
        String text = (marked ? "\ufeff" : "") + "Brunsbüttel\r\n5 €\rx\n".repeat(9_000);
        Path file = ReaderFixtures.write(folder, "a.txt", text.getBytes(Charset.forName(charset)));
        assertThat(TextFiles.read(file)).isEqualTo("Brunsbüttel\n5 €\nx\n".repeat(9_000));
    }

    @Test
    void refusesWhatIsNotText() {
        Path workbook = ReaderFixtures.write(folder, "a.csv", new byte[] {'P', 'K', 3, 4, 20, 0});
        ReaderFixtures.assertRefused(() -> TextFiles.read(workbook), workbook, 1, "workbook");
        Path binary = ReaderFixtures.write(folder, "b.csv", "time\nvalue\0");
        ReaderFixtures.assertRefused(() -> TextFiles.read(binary), binary, 2, "binary");
        assertThatThrownBy(() -> TextFiles.read(folder)).hasMessageContaining("folder");
        assertThatThrownBy(() -> TextFiles.read(folder.resolve("c.csv"))).hasMessageEndingWith("c.csv: no such file");
    }

    @Test
    void refusesAFileOverTheLimitUnread() throws IOException {
        Path file = folder.resolve("sparse.csv");
        try (var sparse = new RandomAccessFile(file.toFile(), "rw")) {
            sparse.setLength(InputLimits.FILE_BYTES + 1);
        }
        assertThatThrownBy(() -> TextFiles.read(file)).hasMessageContaining("limit of 512 MB");
    }
}
