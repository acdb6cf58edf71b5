package io.headroom.settings.internal.text;

import io.headroom.domain.internal.BadInputException;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/**
 * Reads a CSV file once, from top to bottom. Only the first rows are buffered. They resolve what a single cell leaves
 * ambiguous: the decimal mark, and the order of day and month.
 *
 * <pre>{@code
 * try (CsvReader csv = CsvReader.open(file, List.of("time"))) {
 *     TimeColumn times = csv.timeColumn(csv.column("time"), zone);
 *     int power = csv.column("power_kw");
 *     csv.forEachRow(row -> use(times.read(row), row.number(power)));
 * }
 * }</pre>
 */
public final class CsvReader implements AutoCloseable {
    private static final int BUFFERED_CELLS = 500_000;

    /** Column names of Dutch, German and ENTSO-E files, whose dates have the day before the month. */
    private static final String DAY_FIRST_COLUMNS = ".*datum.*|mtu.*|slot";

    private static final Pattern INVISIBLE_EDGES = Pattern.compile("^[\\h\\u200b]++|(?<![\\h\\u200b])[\\h\\u200b]++$");

    private final CsvHeader header;
    private final CSVParser parser;
    private final Iterator<CSVRecord> records;
    private final List<CsvRow> bufferedRows = new ArrayList<>();
    private final Map<Integer, Set<DecimalMark>> marksShown = new HashMap<>();
    private final Map<Integer, DecimalMark> marks = new HashMap<>();

    private CsvReader(InputLocation file, BufferedReader text, List<String> markers) throws IOException {
        header = CsvHeader.find(file, text, markers);
        parser = CSVParser.parse(text, CsvHeader.format(header.delimiter()));
        records = parser.iterator();
        while (bufferedRows.size() <= BUFFERED_CELLS / header.columns().size()) {
            CsvRow row = nextRow();
            if (row == null) {
                break;
            }
            bufferedRows.add(row);
        }
    }

    /**
     * Opens a file and skips to its header.
     *
     * @param markers the marker columns: normalised column names, or prefixes that end in {@code *}. The first line
     *     that has one of them is the header.
     */
    public static CsvReader open(Path file, List<String> markers) {
        try {
            return open(file.toString(), TextFiles.open(file), markers);
        } catch (IOException e) {
            throw TextFiles.unreadable(InputLocation.of(file), e);
        }
    }

    /** Opens text from {@link TextFiles#decode} and skips to its header. Closing this object closes {@code text}. */
    public static CsvReader open(String source, Reader text, List<String> markers) {
        var file = new InputLocation(source, 0);
        try {
            return new CsvReader(file, new BufferedReader(text), markers);
        } catch (IOException e) {
            close(file, text);
            throw TextFiles.unreadable(file, e);
        } catch (BadInputException e) {
            close(file, text);
            throw e;
        }
    }

    /** Returns the location of the header line. */
    public InputLocation location() {
        return header.location();
    }

    /**
     * Returns the column names as {@link InputNames#normalise} spells them. A column without a name has an empty
     * string.
     */
    public List<String> columns() {
        return header.columns();
    }

    /** Returns the index of a required column, and refuses a file that lacks it. */
    public int column(String name) {
        int index = columns().indexOf(name);
        if (index < 0) {
            throw location()
                    .error("no column " + InputLocation.quote(name) + "; the columns are "
                            + String.join(", ", columns()));
        }
        return index;
    }

    /** Returns a parser for a column of times. A time without a UTC offset is local to {@code zone}. */
    public TimeColumn timeColumn(int column, ZoneId zone) {
        return timeColumn(row -> row.text(column), zone);
    }

    /** Returns a parser for times that are part of a cell, or spread over several cells. */
    public TimeColumn timeColumn(Function<CsvRow, String> text, ZoneId zone) {
        Times.DateOrder order =
                Times.inferDateOrder(bufferedRows.stream().map(text).toList());
        return new TimeColumn(
                text,
                zone,
                order == Times.DateOrder.UNKNOWN && hasColumnMatching(DAY_FIRST_COLUMNS)
                        ? Times.DateOrder.DAY_FIRST
                        : order);
    }

    public boolean hasColumnMatching(String pattern) {
        return columns().stream().anyMatch(name -> name.matches(pattern));
    }

    /** Returns the index of the first column whose name has this prefix, and refuses a file that has none. */
    public int columnStartingWith(String start) {
        return column(columns().stream()
                .filter(name -> name.startsWith(start))
                .findFirst()
                .orElse(start));
    }

    /** Whether the buffered rows have text but no digits in this column, as in a column of remarks or units. */
    public boolean isTextColumn(int column) {
        return bufferedCells(column).allMatch(cell -> cell.chars().noneMatch(Character::isDigit))
                && bufferedCells(column).anyMatch(cell -> !CsvRow.isNoValue(cell));
    }

    /** Infers the decimal mark from the numbers in this column or, if those do not show it, from the other columns. */
    public DecimalMark decimalMark(int column) {
        return marks.computeIfAbsent(column, key -> {
            Set<DecimalMark> shown = new HashSet<>(marksShownIn(column));
            if (shown.isEmpty()) {
                IntStream.range(0, columns().size()).forEach(other -> shown.addAll(marksShownIn(other)));
            }
            if (shown.size() == 1) {
                return shown.iterator().next();
            }
            return header.delimiter() == ',' ? DecimalMark.POINT_BY_DEFAULT : DecimalMark.UNKNOWN;
        });
    }

    /**
     * Visits every row except comments, empty rows and repeats of the header, and returns the number of rows visited.
     * It consumes the file, so call it only once.
     */
    public int forEachRow(Consumer<CsvRow> action) {
        bufferedRows.forEach(action);
        int rows = bufferedRows.size();
        for (CsvRow row = nextRow(); row != null; row = nextRow()) {
            action.accept(row);
            rows++;
        }
        return rows;
    }

    @Override
    public void close() {
        close(location(), parser);
    }

    private static void close(InputLocation file, Closeable input) {
        try {
            input.close();
        } catch (IOException e) {
            throw TextFiles.unreadable(file, e);
        }
    }

    private Stream<String> bufferedCells(int column) {
        return bufferedRows.stream().map(row -> row.text(column));
    }

    /**
     * Returns the decimal marks of the first 100 cells that show one. That is enough, because one program writes the
     * whole column.
     */
    private Set<DecimalMark> marksShownIn(int column) {
        return marksShown.computeIfAbsent(
                column,
                key -> bufferedCells(column)
                        .map(Numbers::inferDecimalMark)
                        .filter(mark -> mark != DecimalMark.UNKNOWN)
                        .limit(100)
                        .collect(Collectors.toSet()));
    }

    private @Nullable CsvRow nextRow() {
        while (hasNextRecord()) {
            List<String> cells = new ArrayList<>();
            int line = lastLineRead();
            int filled = 0;
            for (String cell : records.next()) {
                line -= cell.indexOf('\n') < 0
                        ? 0
                        : (int) cell.chars().filter(c -> c == '\n').count();
                String text = trim(cell);
                cells.add(text);
                filled = text.isEmpty() ? filled : cells.size();
            }
            if (filled == 0 || cells.get(0).startsWith("# ") || repeatsHeader(cells)) {
                continue;
            }
            InputLocation location = location().atLine(line);
            if (filled > columns().size()) {
                throw location.error("the row has %d cells and the header %d; put quotes around a cell that holds '%c'"
                        .formatted(filled, columns().size(), header.delimiter()));
            }
            return new CsvRow(this, location, cells);
        }
        return null;
    }

    private boolean hasNextRecord() {
        int line = lastLineRead() + 1;
        try {
            return records.hasNext();
        } catch (UncheckedIOException e) {
            if (e.getCause() instanceof CSVException) {
                throw location().atLine(line).error("a quote is not closed, or text follows the closing quote");
            }
            throw TextFiles.unreadable(location().atLine(line), Objects.requireNonNull(e.getCause()));
        }
    }

    private int lastLineRead() {
        return location().line() + (int) parser.getCurrentLineNumber();
    }

    private boolean repeatsHeader(List<String> cells) {
        return cells.size() >= columns().size()
                && (cells.get(0).isEmpty() || !Character.isDigit(cells.get(0).charAt(0)))
                && IntStream.range(0, columns().size())
                        .allMatch(i -> InputNames.normalise(cells.get(i))
                                .equals(columns().get(i)));
    }

    private static String trim(String cell) {
        String text = cell.strip();
        boolean hasAsciiEdges = text.isEmpty() || (text.charAt(0) < 128 && text.charAt(text.length() - 1) < 128);
        return hasAsciiEdges ? text : INVISIBLE_EDGES.matcher(text).replaceAll("");
    }
}
