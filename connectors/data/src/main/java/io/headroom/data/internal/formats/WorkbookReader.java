package io.headroom.data.internal.formats;

import io.headroom.domain.internal.BadInputException;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.MissingHeaderException;
import io.headroom.settings.internal.text.TextFiles;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.poi.openxml4j.exceptions.OpenXML4JException;
import org.apache.poi.openxml4j.opc.OPCPackage;
import org.apache.poi.openxml4j.opc.PackagePart;
import org.apache.poi.openxml4j.util.ZipFileZipEntrySource;
import org.apache.poi.util.ReplacingInputStream;
import org.apache.poi.util.XMLHelper;
import org.apache.poi.xssf.eventusermodel.ReadOnlySharedStringsTable;
import org.apache.poi.xssf.eventusermodel.XSSFReader;
import org.apache.poi.xssf.model.StylesTable;
import org.apache.poi.xssf.usermodel.XSSFRelation;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.XMLReader;

/**
 * Reads an xlsx workbook with Apache POI's streaming API, and passes each sheet on as CSV. No sheet is held in memory.
 */
final class WorkbookReader {
    private static final String STRICT_NAMESPACES = "http://purl.oclc.org/ooxml/";

    private final InputLocation location;
    private final ArchiveUnpacker.DocumentReader documentReader;

    WorkbookReader(InputLocation location, ArchiveUnpacker.DocumentReader documentReader) {
        this.location = location;
        this.documentReader = documentReader;
    }

    /**
     * Reads the sheets in the order of their tabs. A sheet without a header line is skipped, as long as another sheet
     * has one.
     *
     * @param sizeLimit wraps the stream of every part of the workbook that is unpacked
     */
    void read(Path file, UnaryOperator<InputStream> sizeLimit) throws IOException {
        List<Sheet> sheets = new ArrayList<>();
        try {
            convertSheets(file, sizeLimit, sheets);
            readSheets(sheets);
        } finally {
            for (Sheet sheet : sheets) {
                Files.delete(sheet.csv);
            }
        }
    }

    /** A sheet that has been written to a temporary file. */
    private record Sheet(InputLocation location, Path csv) {}

    private void readSheets(List<Sheet> sheets) throws IOException {
        List<BadInputException> withoutHeader = new ArrayList<>();
        for (Sheet sheet : sheets) {
            try (InputStream csv = Files.newInputStream(sheet.csv)) {
                documentReader.read(sheet.location, csv);
            } catch (MissingHeaderException e) {
                withoutHeader.add(e);
            }
        }
        if (withoutHeader.size() == sheets.size()) {
            throw sheets.isEmpty() ? location.error("the workbook has no sheet") : withoutHeader.get(0);
        }
    }

    /** Adds each sheet to the list as soon as its file exists, so that the caller can delete it after a failure. */
    private void convertSheets(Path file, UnaryOperator<InputStream> sizeLimit, List<Sheet> sheets) {
        InputLocation current = location;
        try (ZipFile zip = ZipFile.builder().setPath(file).get()) {
            // The package is read-only, and closing the zip file releases all that it holds.
            OPCPackage workbook = OPCPackage.open(new Parts(zip, sizeLimit));
            var reader = new XSSFReader(workbook);
            var strings = new ReadOnlySharedStringsTable(workbook, false);
            List<PackagePart> styleParts = workbook.getPartsByContentType(XSSFRelation.STYLES.getContentType());
            StylesTable styles = styleParts.isEmpty() ? new StylesTable() : new StylesTable(styleParts.get(0));
            boolean countsFrom1904 = countsDaysFrom1904(reader.getWorkbookData());
            for (XSSFReader.SheetIterator tabs = reader.getSheetIterator(); tabs.hasNext(); ) {
                try (InputStream xml = tabs.next()) {
                    current = sheets.isEmpty() && !tabs.hasNext()
                            ? location
                            : new InputLocation(
                                    location.source() + " sheet " + InputLocation.quote(tabs.getSheetName()), 0);
                    var sheet = new Sheet(current, Files.createTempFile("headroom-", ".csv"));
                    sheets.add(sheet);
                    try (Writer csv = Files.newBufferedWriter(sheet.csv)) {
                        XMLReader parser = XMLHelper.newXMLReader();
                        var handler = new SheetCsvWriter(current, styles, countsFrom1904, csv).handler(strings);
                        parser.setContentHandler(handler);
                        // Without an error handler, the parser also prints each error.
                        parser.setErrorHandler(handler);
                        parser.parse(new InputSource(xml));
                    }
                }
            }
        } catch (IOException | OpenXML4JException | SAXException | ParserConfigurationException | RuntimeException e) {
            // POI reports damage with many kinds of exception, and may wrap the error of the size limit in them.
            BadInputException refusal = ExceptionUtils.throwableOfType(e, BadInputException.class);
            if (refusal != null) {
                throw refusal;
            }
            String cause = ExceptionUtils.getRootCause(e).getMessage();
            throw current.error("the workbook is damaged" + (cause == null ? "" : ": " + cause));
        }
    }

    private boolean countsDaysFrom1904(InputStream workbookXml) throws IOException {
        var found = new AtomicBoolean();
        try (Reader text = TextFiles.decode(location.source(), workbookXml)) {
            XmlWalker.walk(new InputLocation(location.source() + "/xl/workbook.xml", 0), text, element -> {
                if (element.is("workbookpr")) {
                    found.set(element.attribute("date1904").matches("1|true"));
                }
            });
        }
        return found.get();
    }

    /**
     * Gives POI the parts of the workbook, within the size limit. POI does not read Excel's "Strict Open XML", so the
     * namespaces of such a workbook are replaced by the ordinary ones.
     */
    private static final class Parts extends ZipFileZipEntrySource {
        private final UnaryOperator<InputStream> sizeLimit;
        private final boolean isStrict;

        Parts(ZipFile zip, UnaryOperator<InputStream> sizeLimit) throws IOException {
            super(zip);
            this.sizeLimit = sizeLimit;
            try (InputStream head = zip.getInputStream(zip.getEntry(ArchiveUnpacker.WORKBOOK_ENTRY))) {
                isStrict = new String(head.readNBytes(1 << 12), StandardCharsets.UTF_8).contains(STRICT_NAMESPACES);
            }
        }

        @Override
        public InputStream getInputStream(ZipArchiveEntry entry) throws IOException {
            InputStream part = sizeLimit.apply(super.getInputStream(entry));
            return isStrict ? withOrdinaryNamespaces(part) : part;
        }

        private static InputStream withOrdinaryNamespaces(InputStream strict) {
            return new ReplacingInputStream(
                    new ReplacingInputStream(
                            new BufferedInputStream(strict),
                            STRICT_NAMESPACES + "spreadsheetml/main",
                            XSSFRelation.NS_SPREADSHEETML),
                    STRICT_NAMESPACES + "officeDocument/relationships",
                    "http://schemas.openxmlformats.org/officeDocument/2006/relationships");
        }
    }
}
