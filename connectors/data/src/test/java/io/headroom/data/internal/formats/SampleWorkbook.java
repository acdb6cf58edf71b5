package io.headroom.data.internal.formats;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Builds a small xlsx workbook from the XML of its rows. The shared strings are "time" and "x". Style 1 is a built-in
 * date format, style 2 a custom date format, and style 3 a number format that displays no decimals.
 */
final class SampleWorkbook {
    static final String HEADER = "<row><c r='A1' t='s'><v>0</v></c><c r='B1' t='s'><v>1</v></c></row>";

    private static final String MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private static final String RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private static final String PACKAGE = "http://schemas.openxmlformats.org/package/2006/";
    private static final String CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.";

    private final Map<String, String> parts = new LinkedHashMap<>();
    private final StringBuilder tabs = new StringBuilder();
    private final StringBuilder relations = new StringBuilder();

    /** Adds a tab whose rows are stored in {@code xl/worksheets/FILE.xml}. */
    SampleWorkbook sheet(String name, String file, String rows) {
        tabs.append("<sheet name='%s' sheetId='%d' r:id='%s'/>".formatted(name, parts.size() + 1, file));
        relations.append(relation(file, "worksheet", "worksheets/" + file + ".xml"));
        return unlistedSheet(file, rows);
    }

    /** Adds the file of a sheet that the workbook does not list. */
    SampleWorkbook unlistedSheet(String file, String rows) {
        parts.put(
                "xl/worksheets/" + file + ".xml",
                "<worksheet xmlns='%s'><sheetData>%s</sheetData></worksheet>".formatted(MAIN, rows));
        return this;
    }

    byte[] toBytes() throws IOException {
        return toBytes(UnaryOperator.identity());
    }

    /** Passes the XML of every part through the function before it is zipped. */
    byte[] toBytes(UnaryOperator<String> edit) throws IOException {
        Map<String, String> all = new LinkedHashMap<>(parts);
        all.put("[Content_Types].xml", """
                <Types xmlns='%scontent-types'>
                <Default Extension='rels' ContentType='application/vnd.openxmlformats-package.relationships+xml'/>
                <Default Extension='xml' ContentType='%sworksheet+xml'/>
                <Override PartName='/xl/workbook.xml' ContentType='%2$ssheet.main+xml'/>
                <Override PartName='/xl/sharedStrings.xml' ContentType='%2$ssharedStrings+xml'/>
                <Override PartName='/xl/styles.xml' ContentType='%2$sstyles+xml'/></Types>""".formatted(PACKAGE, CONTENT_TYPE));
        all.put("_rels/.rels", relationships(relation("workbook", "officeDocument", "xl/workbook.xml")));
        all.put("xl/_rels/workbook.xml.rels", relationships(relations.toString()));
        all.put(
                "xl/workbook.xml",
                "<workbook xmlns='%s' xmlns:r='%s'><workbookPr/><sheets>%s</sheets></workbook>"
                        .formatted(MAIN, RELATIONS, tabs));
        all.put("xl/sharedStrings.xml", "<sst xmlns='%s'><si><t>time</t></si><si><t>x</t></si></sst>".formatted(MAIN));
        all.put("xl/styles.xml", """
                <styleSheet xmlns='%s'><numFmts><numFmt numFmtId='164' formatCode='dd/mm/yyyy\\ hh:mm'/></numFmts>
                <cellXfs><xf numFmtId='0'/><xf numFmtId='22'/><xf numFmtId='164'/><xf numFmtId='1'/></cellXfs>
                </styleSheet>""".formatted(MAIN));
        return SampleDocuments.zip(all.entrySet().stream()
                .flatMap(part -> Stream.of(part.getKey(), edit.apply(part.getValue())))
                .toArray());
    }

    /** Gives a part the namespaces of Excel's "Strict Open XML". */
    static String toStrict(String xml) {
        return xml.replace(MAIN, "http://purl.oclc.org/ooxml/spreadsheetml/main")
                .replace(RELATIONS, "http://purl.oclc.org/ooxml/officeDocument/relationships");
    }

    private static String relation(String id, String type, String target) {
        return "<Relationship Id='%s' Type='%s/%s' Target='%s'/>".formatted(id, RELATIONS, type, target);
    }

    private static String relationships(String relations) {
        return "<Relationships xmlns='%srelationships'>%s</Relationships>".formatted(PACKAGE, relations);
    }
}
