package io.headroom.settings.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.headroom.domain.internal.BadInputException;
import io.headroom.engine.testing.TestFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Files and assertions that the tests of the file readers share. */
public final class ReaderFixtures {
    public static final ZoneId AMSTERDAM = ZoneId.of("Europe/Amsterdam");
    public static final Path FLEETS = TestFiles.inRepository("fleets");

    private static final List<String> MUTATION_FRAGMENTS = List.of(
            "",
            "\n",
            "\t",
            " ",
            ",",
            ";",
            ":",
            ": ",
            "-",
            "- ",
            "[",
            "]",
            "{",
            "}",
            "\"",
            "'",
            "#",
            "*a",
            "&a ",
            "$x",
            "!!",
            "<<: ",
            "\\",
            "|",
            "%",
            "?",
            ".",
            "0",
            "99",
            "1e999",
            "1e12",
            "1e-300",
            "null",
            "NaN",
            "[]",
            "{}",
            "---\n",
            "\u0001",
            "\u0000",
            "\u00e9",
            "\ud83d\ude00");
    private static final Pattern WORD = Pattern.compile("[\\w.-]+");

    private ReaderFixtures() {}

    public static Path write(Path folder, String name, String text) {
        return write(folder, name, text.getBytes(StandardCharsets.UTF_8));
    }

    public static Path write(Path folder, String name, byte[] bytes) {
        try {
            return Files.write(folder.resolve(name), bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the path of a real series, and skips the test if {@code HEADROOM_DATA} names no folder. */
    public static Path realSeries(String name) {
        String data = System.getenv("HEADROOM_DATA");
        assumeTrue(
                data != null && Files.isDirectory(Path.of(data)), "set HEADROOM_DATA to run the tests on real series");
        return Path.of(data, "series", name);
    }

    public static Path realFormat(String name) {
        return realSeries("any").getParent().resolveSibling("formats").resolve(name);
    }

    public static void assertRefused(Runnable reading, Path file, int line, String cause) {
        assertThatThrownBy(reading::run)
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith(file + ":" + line + ": ")
                .hasMessageContaining(cause)
                .hasMessageNotContaining("\n");
    }

    /** Damages the text in one to three places, which the seed decides. */
    public static String mutated(String text, long seed) {
        var random = new Random(seed);
        var mutated = new StringBuilder(text);
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(mutated.length());
            Matcher word = WORD.matcher(mutated);
            boolean replacesWord = random.nextBoolean() && word.find(at);
            mutated.replace(
                    replacesWord ? word.start() : at,
                    replacesWord ? word.end() : at + random.nextInt(4),
                    MUTATION_FRAGMENTS.get(random.nextInt(MUTATION_FRAGMENTS.size())));
        }
        return mutated.toString();
    }

    /** Damages the text, and asserts that the reader either accepts it or refuses it with a file name and a line. */
    public static void assertSurvivesMutation(String text, long seed, Consumer<Path> reader) throws IOException {
        Path file = Files.createTempFile("mutated", ".txt");
        try {
            Files.write(file, mutated(text, seed).getBytes(StandardCharsets.UTF_8));
            reader.accept(file);
        } catch (BadInputException refusal) {
            assertThat(refusal.getMessage()).matches(Pattern.quote(file.toString()) + ":\\d+: .+");
            // A crash in a kind of plant is also reported with a file and a line, but it is not a refusal.
            assertThat(refusal).hasMessageNotContaining("failed to read the asset");
        } finally {
            Files.delete(file);
        }
    }
}
