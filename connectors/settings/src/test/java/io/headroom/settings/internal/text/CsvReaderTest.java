package io.headroom.settings.internal.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.headroom.settings.testing.ReaderFixtures;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvReaderTest {
    private static CsvReader table(String text) {
        return CsvReader.open("t.csv", new StringReader(text), List.of("time"));
    }

    private static List<Double> numbers(String text) {
        List<Double> numbers = new ArrayList<>();
        try (CsvReader csv = table(text)) {
            csv.forEachRow(row -> numbers.add(row.number(csv.column("kw"))));
        }
        return numbers;
    }

    private static List<String> times(String... cells) {
        List<String> times = new ArrayList<>();
        try (CsvReader csv = table("time;kw\n" + String.join("\n", cells))) {
            TimeColumn column = csv.timeColumn(0, ReaderFixtures.AMSTERDAM);
            csv.forEachRow(row -> times.add(column.read(row).toString()));
        }
        return times;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,kw\na,1234.5\nb,-2",
                "sep=;\nTime; KW \na;1.234,5\nb;\u22122",
                "Meter export, \"May\n\ntime\tkw\t\n# checked\na\t1 234,5\t\n\t\t\nb\t-2,0\n",
                "time|kw\na|1'234.5\ntime|kw\nb|-2e0",
                "\"time\",\"kw\"\na,\"1,234.50\"\nb,\u00a0-2\u00a0"
            })
    void readsTheSameNumbersHoweverSaved(String text) {
        assertThat(numbers(text)).containsExactly(1234.5, -2.0);
    }

    @Test
    void infersTheDecimalMarkFromOtherCells() {
        assertThat(numbers("time;kw\na;1.234\nb;0,5")).containsExactly(1234.0, 0.5);
        assertThat(numbers("time;kw;m\na;1,234;0,25")).containsExactly(1.234);
        assertThat(numbers("time,kw\na,1.234")).containsExactly(1.234);
        assertThatThrownBy(() -> numbers("time;kw\na;1,234"))
                .hasMessageStartingWith("t.csv:2: kw: '1,234' is ambiguous");
    }

    @Test
    void aRowIsLocatedAtItsFirstLine() {
        List<Integer> lines = new ArrayList<>();
        try (CsvReader csv = table("title\ntime,kw\n\n\"a\nb\",1\n# note\nc,2\nd,3")) {
            csv.forEachRow(row -> lines.add(row.location().line()));
        }
        assertThat(lines).containsExactly(4, 7, 8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "# only a comment", "name,kw\na,1"})
    void refusesTextWithoutAHeader(String text) {
        assertThatThrownBy(() -> table(text))
                .isInstanceOf(MissingHeaderException.class)
                .hasMessageStartingWith("t.csv:1: ");
    }

    @Test
    void readsRowsBeyondTheBuffer() {
        assertThat(numbers("time,kw\n" + "a,1\n".repeat(260_000) + "b,2"))
                .hasSize(260_001)
                .last()
                .isEqualTo(2.0);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2024-01-31T18:00:00Z", "2024-01-31 19:00:00.000+01:00", "2024-01-31 19:00", "2024/1/31 18:00 UTC",
                        "31-01-2024 19:00", "31.01.24 19:00",
                "1/31/2024 7:00 PM", "31 Jan 2024 19:00 CET", "January 31, 2024 19:00", "20240131T1800Z",
                        "2024-01-31 17:59:59.999Z", "2024-01-31 24:00+06"
            })
    void readsCommonSpellingsOfATime(String cell) {
        assertThat(times(cell)).containsExactly("2024-01-31T18:00:00Z");
    }

    @Test
    void infersTheOrderOfDayAndMonthFromOtherRows() {
        assertThat(times("01/02/2024 01:00", "13/02/2024 01:00")).startsWith("2024-02-01T00:00:00Z");
        assertThat(times("01/02/2024 23:00", "01/03/2024 00:00")).startsWith("2024-01-02T22:00:00Z");
        assertThatThrownBy(() -> times("01/02/2024", "01/03/2024"))
                .hasMessageContaining(":2: '01/02/2024' is ambiguous");
    }

    @ParameterizedTest
    @CsvSource({
        "01:00 02:00 02:00 03:00, 23:00 00:00 01:00 02:00",
        "03:00 02:00 02:00 01:00, 02:00 01:00 00:00 23:00",
        "02:00 02:30 02:30 02:00 02:30 03:00, 00:00 00:30 00:30 01:00 01:30 02:00"
    })
    void rowOrderResolvesTheRepeatedAutumnHour(String local, String utc) {
        assertThat(times(Stream.of(local.split(" "))
                        .map(clock -> "2024-10-27 " + clock)
                        .toArray(String[]::new)))
                .map(time -> time.substring(11, 16))
                .containsExactly(utc.split(" "));
    }

    @Test
    void refusesSkippedAndAmbiguousLocalTimes() {
        assertThatThrownBy(() -> times("2024-03-31 02:30")).hasMessageContaining("does not exist");
        assertThatThrownBy(() -> times("2024-10-27 05:00", "2024-10-27 00:00", "2024-10-27 07:00", "2024-10-27 02:00"))
                .hasMessageContaining(":5: 2024-10-27T02:00 occurs twice");
    }
}
