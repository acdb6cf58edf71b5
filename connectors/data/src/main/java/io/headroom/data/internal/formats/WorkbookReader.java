package io.headroom.data.internal.formats;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.CsvCells;
import io.headroom.settings.internal.text.DecimalMark;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.text.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Writes the sheets of an xlsx workbook as CSV, row for row, without holding a sheet in memory. */
final class WorkbookReader {
    private static final LocalDateTime DAY_ZERO = LocalDateTime.of(1899, 12, 30, 0, 0);
    private static final int DAYS_TO_1904 = 1_462;
    private static final int MAX_COLUMNS = 16_384;
    private static final int MAX_ROWS = 1 << 20;
    private static final int LAST_DAY = 2_958_465;
    private static final Pattern SHEET = Pattern.compile("xl/worksheets/sheet(\\d{1,6})\\.xml");

    private static final int MOST_DIGITS = 9;

    private final InputLocation inputLocation;
    private final ZipFile zip;
    private final UnaryOperator<InputStream> counted;
    private final List<String> strings = new ArrayList<>();
    private final List<Boolean> isDateStyle = new ArrayList<>();
    private int dayOffset;

    WorkbookReader(InputLocation inputLocation, ZipFile zip, UnaryOperator<InputStream> counted) {
        this.inputLocation = inputLocation;
        this.zip = zip;
        this.counted = counted;
    }

    /** A sheet without a header of a series is passed over, as long as another has one. */
    void readSheets(ArchiveUnpacker.DocumentReader documentReader) throws IOException {
        readParts();
        List<String> sheets = zip.stream()
                .map(ZipEntry::getName)
                .filter(name -> SHEET.matcher(name).matches())
                .sorted(Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()))
                .toList();
        List<BadInputException> headless = new ArrayList<>();
        for (String sheet : sheets) {
            Path csv = Files.createTempFile("headroom-", ".csv");
            try {
                try (Writer out = Files.newBufferedWriter(csv)) {
                    walk(sheet, new Rows(out));
                }
                try (InputStream in = Files.newInputStream(csv)) {
                    documentReader.read(
                            sheets.size() == 1
                                    ? inputLocation
                                    : new InputLocation(
                                            inputLocation.source() + " sheet " + (sheets.indexOf(sheet) + 1), 0),
                            in);
                }
            } catch (BadInputException e) {
                if (!requireNonNull(e.getMessage()).matches(".*(found no header line|the file is empty).*")) {
                    throw e;
                }
                headless.add(e);
            } finally {
                Files.delete(csv);
            }
        }
        if (headless.size() == sheets.size()) {
            throw headless.isEmpty() ? inputLocation.error("the workbook has no sheet") : headless.get(0);
        }
    }

    private void readParts() throws IOException {
        walk(
                "xl/workbook.xml",
                element -> dayOffset = element.is("workbookpr")
                                && element.attribute("date1904").matches("1|true")
                        ? DAYS_TO_1904
                        : dayOffset);
        var text = new StringBuilder();
        walk("xl/sharedStrings.xml", element -> {
            if (element.is("t") && !element.isChildOf("rph")) {
                text.append(element.text());
            } else if (element.is("si")) {
                strings.add(text.toString());
                text.setLength(0);
            }
        });
        Map<String, String> formats = new HashMap<>();
        walk("xl/styles.xml", element -> {
            String id = element.attribute("numfmtid");
            if (element.is("numfmt")) {
                formats.put(id, element.attribute("formatcode").replaceAll("\"[^\"]*\"|\\[[^]]*]|\\\\.", ""));
            } else if (element.is("xf") && element.isChildOf("cellxfs")) {
                isDateStyle.add(id.matches("1[4-9]|2[0-2]|4[5-7]")
                        || formats.getOrDefault(id, "").matches("(?i).*(yy|dd|h+:m).*"));
            }
        });
    }

    private void walk(String part, Consumer<XmlWalker.Element> visitor) throws IOException {
        ZipEntry entry = zip.getEntry(part);
        if (entry != null) {
            try (Reader text = TextFiles.decode(inputLocation.source(), counted.apply(zip.getInputStream(entry)))) {
                XmlWalker.walk(new InputLocation(inputLocation.source() + "/" + part, 0), text, visitor);
            }
        }
    }

    private final class Rows implements Consumer<XmlWalker.Element> {
        private final Writer out;
        private final List<String> cells = new ArrayList<>();
        private String value = "";
        private int rowsWritten;

        Rows(Writer out) {
            this.out = out;
        }

        @Override
        public void accept(XmlWalker.Element element) {
            if (element.is("v") || element.is("t")) {
                value = value.isEmpty() ? element.text() : value + element.text();
            } else if (element.is("c")) {
                String address = element.attribute("r");
                int column = 0;
                for (int i = 0; i < Math.min(4, address.length()) && Character.isUpperCase(address.charAt(i)); i++) {
                    column = 26 * column + address.charAt(i) - 'A' + 1;
                }
                while (cells.size() < Math.min(MAX_COLUMNS, column) - 1) {
                    cells.add("");
                }
                cells.add(cell(element));
                value = "";
            } else if (element.is("row")) {
                int row = Math.max(rowsWritten + 1, Math.min(MAX_ROWS, index(element.attribute("r"))));
                try {
                    out.append("\n".repeat(row - rowsWritten - 1));
                    for (int i = 0; i < cells.size(); i++) {
                        out.append(i == 0 ? "\"" : ",\"")
                                .append(cells.get(i).replace("\"", "\"\""))
                                .append('"');
                    }
                    out.append('\n');
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
                rowsWritten = row;
                cells.clear();
            }
        }

        private String cell(XmlWalker.Element cell) {
            if (cell.attribute("t").equals("s")) {
                if (index(value) < 0 || index(value) >= strings.size()) {
                    throw inputLocation
                            .atLine(rowsWritten + 1)
                            .error("the workbook is damaged: a cell's text is missing");
                }
                return strings.get(index(value));
            }
            int style = index(cell.attribute("s"));
            if (value.isEmpty()
                    || !(cell.attribute("t").isEmpty() || cell.attribute("t").equals("n"))) {
                return value;
            }
            double number = Numbers.parse(value, DecimalMark.POINT, inputLocation.atLine(rowsWritten + 1), "a cell");
            if (style < 0
                    || style >= isDateStyle.size()
                    || !isDateStyle.get(style)
                    || number < 0
                    || number > LAST_DAY) {
                // With an exponent, 1.234 cannot be taken for thousands by a sheet whose text has decimal commas.
                String text = CsvCells.format(number);
                return text.indexOf('.') > 0 && text.indexOf('.') == text.length() - 4 ? text + "e0" : text;
            }
            LocalDateTime time = DAY_ZERO.plusDays(dayOffset).plusSeconds(Math.round(number * 86_400));
            return number < 1 ? time.toLocalTime().toString() : time.toString();
        }

        private int index(String text) {
            int index = text.isEmpty() || text.length() > MOST_DIGITS ? -1 : 0;
            for (int i = 0; i < text.length() && index >= 0; i++) {
                int digit = Character.digit(text.charAt(i), 10);
                index = digit < 0 ? -1 : 10 * index + digit;
            }
            return index;
        }
    }
}
