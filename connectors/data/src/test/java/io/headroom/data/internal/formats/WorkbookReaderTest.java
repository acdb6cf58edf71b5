package io.headroom.data.internal.formats;

import static io.headroom.data.internal.formats.SampleWorkbook.HEADER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.time.Quarters;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests xlsx workbooks. Day 45306.041666666664 is 15 January 2024 at 01:00, which is midnight in UTC. */
class WorkbookReaderTest {
    private static final String TIME_CELL = "<c r='A2' s='1'><v>45306.041666666664</v></c>";

    private static String table(String value) {
        return HEADER + "<row>" + TIME_CELL + "<c r='B2'><v>" + value + "</v></c></row>";
    }

    private static SampleWorkbook oneSheet(String rows) {
        return new SampleWorkbook().sheet("data", "sheet1", rows);
    }

    private static double valueAtMidnight(byte[] workbook) {
        return SampleDocuments.read(workbook).series().get("x").at(Quarters.of(Instant.parse("2024-01-15T00:00:00Z")));
    }

    private static void assertRefused(byte[] workbook, String start, String cause) {
        assertThatThrownBy(() -> SampleDocuments.read(workbook))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith(start)
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            <c r='A2' s='1'><v>45306.041666666664</v></c>                 | <c r='B2'><v>1.234</v></c>                    | 1.234
            <c r='A2' s='2'><v>45306.0416666</v></c>                      | <c r='B2' s='3'><v>1.234</v></c>              | 1.234
            <c r='A2' t='d'><v>2024-01-15T01:00:00</v></c>                | <c r='B2'><f>2+3</f><v>5</v></c>              | 5
            <c r='A2' s='1'><f>A9+1</f><v>45306.041666666664</v></c>      | <c r='B2' t='b'><v>1</v></c>                  | 1
            <c t='inlineStr'><is><t>2024-01-15 01:00</t></is></c>         | <c t='inlineStr'><is><t> 7,5 </t></is></c>    | 7.5
            """)
    void readsTheStoredValueOfEachKindOfCell(String time, String value, double expected) throws IOException {
        assertThat(valueAtMidnight(
                        oneSheet(HEADER + "<row>" + time + value + "</row>").toBytes()))
                .isEqualTo(expected);
    }

    @Test
    void anEmptyCellWithoutAnAddressKeepsItsColumn() throws IOException {
        String rows = "<row><c t='s'><v>0</v></c><c t='str'><v>y</v></c><c t='s'><v>1</v></c></row>"
                + "<row><c s='1'><v>45306.041666666664</v></c><c/><c><v>4</v></c></row>";
        assertThat(valueAtMidnight(oneSheet(rows).toBytes())).isEqualTo(4);
    }

    @Test
    void readsDatesThatCountFrom1904() throws IOException {
        assertThat(valueAtMidnight(oneSheet(table("2").replace("45306", "43844"))
                        .toBytes(xml -> xml.replace("<workbookPr/>", "<workbookPr date1904='1'/>"))))
                .isEqualTo(2);
    }

    @Test
    void readsStrictOpenXml() throws IOException {
        assertThat(valueAtMidnight(oneSheet(table("2")).toBytes(SampleWorkbook::toStrict)))
                .isEqualTo(2);
    }

    @Test
    void findsTheSheetsAsTheWorkbookListsThemWhateverTheirFilesAreNamed() throws IOException {
        byte[] workbook = new SampleWorkbook()
                .sheet("first", "sheet2", table("1"))
                .sheet("last", "prices", table("2"))
                .unlistedSheet("sheet3", table("3"))
                .toBytes();
        assertThat(valueAtMidnight(workbook)).isEqualTo(2);
    }

    @Test
    void skipsSheetsWithoutAHeaderUnlessNoSheetHasOne() throws IOException {
        SampleWorkbook workbook = new SampleWorkbook()
                .sheet("notes", "sheet1", "<row><c t='str'><v>About this file</v></c></row>")
                .sheet("blank", "sheet2", "");
        assertRefused(workbook.toBytes(), "sample sheet 'notes':1: ", "header");
        assertThat(valueAtMidnight(workbook.sheet("data", "sheet3", table("2")).toBytes()))
                .isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            <c r='A7' t='str'><v>soon</v></c><c r='B7'><v>1</v></c> | sample sheet 'bad':7: | 'soon'
            <c r='B7'><v>1.2.3</v></c>                              | sample sheet 'bad':7: | not a number
            <c r='ZZZZZZ7'><v>1</v></c>                             | sample sheet 'bad':7: | out of range
            <c r='A7' t='s'><v>2000000000</v></c>                   | sample sheet 'bad':   | the workbook is damaged
            <c r='A7'>                                              | sample sheet 'bad':   | the workbook is damaged
            """)
    void anErrorNamesTheSheetAndTheCause(String cells, String start, String cause) throws IOException {
        assertRefused(
                oneSheet(table("1"))
                        .sheet("bad", "sheet2", table("1") + "<row r='7'>" + cells + "</row>")
                        .toBytes(),
                start,
                cause);
    }

    @Test
    void refusesADoctype() throws IOException {
        assertRefused(
                oneSheet(table("&x;"))
                        .toBytes(xml -> xml.replace("<worksheet ", "<!DOCTYPE a [<!ENTITY x '2'>]><worksheet ")),
                "sample: ",
                "DOCTYPE");
    }

    @Test
    void theSizeLimitCountsWhatIsUnpackedAndNotWhatTheArchiveDeclares() throws IOException {
        var workbook = new SampleWorkbook();
        String padded = table("1") + " ".repeat(16 << 20);
        for (int i = 0; i < 33; i++) {
            workbook.sheet("tab" + i, "sheet" + i, padded);
        }
        assertRefused(withSizesDeclaredAsOneByte(workbook.toBytes()), "sample: ", "512 MB");
    }

    /** Overwrites the unpacked size in each header of the zip's central directory. */
    private static byte[] withSizesDeclaredAsOneByte(byte[] zip) {
        String text = new String(zip, StandardCharsets.ISO_8859_1);
        ByteBuffer bytes = ByteBuffer.wrap(zip).order(ByteOrder.LITTLE_ENDIAN);
        for (int at = text.indexOf("PK\1\2"); at >= 0; at = text.indexOf("PK\1\2", at + 1)) {
            bytes.putInt(at + 24, 1);
        }
        return zip;
    }
}
