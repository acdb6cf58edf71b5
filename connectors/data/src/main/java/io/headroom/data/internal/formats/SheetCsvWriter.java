package io.headroom.data.internal.formats;

import io.headroom.domain.internal.CsvCells;
import io.headroom.settings.internal.text.DecimalMark;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.Numbers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.poi.ss.SpreadsheetVersion;
import org.apache.poi.ss.usermodel.DateUtil;
import org.apache.poi.ss.util.CellAddress;
import org.apache.poi.xssf.eventusermodel.XSSFSheetXMLHandler;
import org.apache.poi.xssf.model.SharedStrings;
import org.apache.poi.xssf.model.Styles;
import org.apache.poi.xssf.usermodel.XSSFCellStyle;
import org.apache.poi.xssf.usermodel.XSSFComment;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * Writes the cells of one sheet as CSV, with their stored values rather than those that Excel would display. Each row
 * goes on the line of its own number, so that an error in the CSV names the row of the sheet.
 */
final class SheetCsvWriter implements XSSFSheetXMLHandler.SheetContentsHandler {
    /** The day number of 31 December 9999, the last date that Excel has. */
    private static final int LAST_DAY = 2_958_465;

    private final InputLocation location;
    private final boolean[] isDateStyle;
    private final boolean countsFrom1904;
    private final Writer out;
    private final List<String> cells = new ArrayList<>();
    private int linesWritten;
    private int line;
    private String cellType = "";
    private int cellStyle;

    SheetCsvWriter(InputLocation location, Styles styles, boolean countsFrom1904, Writer out) {
        this.location = location;
        this.countsFrom1904 = countsFrom1904;
        this.out = out;
        isDateStyle = new boolean[styles.getNumCellStyles()];
        for (int i = 0; i < isDateStyle.length; i++) {
            XSSFCellStyle style = styles.getStyleAt(i);
            isDateStyle[i] = DateUtil.isADateFormat(style.getDataFormat(), style.getDataFormatString());
        }
    }

    /** Returns the handler for the sheet's XML. POI's handler gets no styles, so it leaves numbers unformatted. */
    DefaultHandler handler(SharedStrings strings) {
        return new XSSFSheetXMLHandler(null, strings, this, false) {
            @Override
            public void startElement(String uri, String localName, String qualifiedName, Attributes attributes)
                    throws SAXException {
                super.startElement(uri, localName, qualifiedName, attributes);
                if (localName.equals("c")) {
                    startCell(attributes);
                }
            }
        };
    }

    @Override
    public void startRow(int rowIndex) {
        line = Math.max(linesWritten + 1, Math.min(SpreadsheetVersion.EXCEL2007.getMaxRows(), rowIndex + 1));
        cells.clear();
    }

    /** POI reports neither a cell's type nor an empty cell, which takes up a column if the cells have no addresses. */
    private void startCell(Attributes attributes) {
        String address = attributes.getValue("r");
        int column = address == null ? cells.size() : new CellAddress(address).getColumn();
        if (column < cells.size() || column >= SpreadsheetVersion.EXCEL2007.getMaxColumns()) {
            throw location.atLine(line).error("the workbook is damaged: a cell is out of order or out of range");
        }
        while (cells.size() <= column) {
            cells.add("");
        }
        cellType = Objects.requireNonNullElse(attributes.getValue("t"), "n");
        cellStyle = Integer.parseInt(Objects.requireNonNullElse(attributes.getValue("s"), "0"));
    }

    @Override
    public void cell(@Nullable String address, @Nullable String value, @Nullable XSSFComment comment) {
        if (value == null) {
            throw location.atLine(line).error("the workbook is damaged: a cell's text is missing");
        }
        cells.set(
                cells.size() - 1,
                switch (cellType) {
                    case "n" -> value.isBlank() ? "" : formatNumber(value.strip());
                    case "b" -> value.equals("TRUE") ? "1" : "0";
                    case "e" -> value.replaceFirst("^ERROR:", "");
                    default -> value.strip();
                });
    }

    @Override
    public void endRow(int rowIndex) {
        try {
            out.append("\n".repeat(line - linesWritten - 1));
            for (int i = 0; i < cells.size(); i++) {
                out.append(i == 0 ? "\"" : ",\"")
                        .append(cells.get(i).replace("\"", "\"\""))
                        .append('"');
            }
            out.append('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        linesWritten = line;
    }

    private String formatNumber(String stored) {
        double number = Numbers.parse(stored, DecimalMark.POINT, location.atLine(line), "a cell");
        if (cellStyle >= 0
                && cellStyle < isDateStyle.length
                && isDateStyle[cellStyle]
                && number >= 0
                && number <= LAST_DAY) {
            LocalDateTime time = DateUtil.getLocalDateTime(number, countsFrom1904, true);
            return number < 1 ? time.toLocalTime().toString() : time.toString();
        }
        // With an exponent, 1.234 cannot be mistaken for 1234 in a sheet whose text cells have decimal commas.
        String text = CsvCells.format(number);
        return text.indexOf('.') > 0 && text.indexOf('.') == text.length() - 4 ? text + "e0" : text;
    }
}
