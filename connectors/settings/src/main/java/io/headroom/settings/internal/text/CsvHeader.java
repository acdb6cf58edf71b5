package io.headroom.settings.internal.text;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/** The header line of a CSV file, with the delimiter that was detected in it. */
record CsvHeader(InputLocation location, char delimiter, List<String> columns) {
    private static final String DELIMITERS = ",;\t|";
    private static final Pattern DELIMITER_DECLARATION = Pattern.compile("(?i)\"?sep=(.)\"?[,;\\s]*");
    private static final Pattern COMMENTED_HEADER = Pattern.compile("(?i)^\\s*(\"?)#\\s*(?=STN\\W+YYYYMMDD)");
    private static final int MAX_LINES_BEFORE_HEADER = 1_000;

    /** Reads up to and including the header, which is the first line that has one of the marker columns. */
    static CsvHeader find(InputLocation file, BufferedReader text, List<String> markers) throws IOException {
        String delimiters = DELIMITERS;
        int firstFilled = 0;
        for (int number = 1; number <= MAX_LINES_BEFORE_HEADER; number++) {
            String read = text.readLine();
            if (read == null) {
                break;
            }
            // KNMI writes its header line as a comment.
            String line = COMMENTED_HEADER.matcher(read).replaceFirst("$1");
            Matcher declaration = DELIMITER_DECLARATION.matcher(line);
            if (declaration.matches() && !"\"#".contains(declaration.group(1))) {
                delimiters = declaration.group(1);
            } else if (!line.isBlank() && !line.stripLeading().startsWith("#")) {
                firstFilled = firstFilled == 0 ? number : firstFilled;
                InputLocation location = file.atLine(number);
                Optional<CsvHeader> header = delimiters
                        .chars()
                        .mapToObj(delimiter -> new CsvHeader(location, (char) delimiter, split(line, (char) delimiter)))
                        .filter(candidate -> candidate.hasMarkerColumn(markers))
                        .max(Comparator.comparingInt(candidate -> candidate.columns.size()));
                if (header.isPresent()) {
                    return header.get().requireUniqueColumns();
                }
            }
        }
        throw firstFilled == 0
                ? new MissingHeaderException(file.atLine(1), "the file is empty")
                : new MissingHeaderException(
                        file.atLine(firstFilled),
                        "found no header line with a column " + InputLocation.quote(markers.get(0))
                                + "; columns are separated by a comma, a semicolon, a tab or |");
    }

    static CSVFormat format(char delimiter) {
        return CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setCommentMarker('#')
                .setIgnoreSurroundingSpaces(true)
                .get();
    }

    /**
     * Splits a line into normalised column names. Returns none if the line is not valid CSV, as a title above the
     * header may not be.
     */
    private static List<String> split(String line, char delimiter) {
        try (CSVParser parser = CSVParser.parse(line, format(delimiter))) {
            List<String> names = new ArrayList<>();
            parser.forEach(cells -> cells.forEach(cell -> names.add(InputNames.normalise(cell))));
            while (!names.isEmpty() && names.get(names.size() - 1).isEmpty()) {
                names.remove(names.size() - 1);
            }
            return List.copyOf(names);
        } catch (IOException | UncheckedIOException e) {
            return List.of();
        }
    }

    /**
     * Whether the line has a marker column. A line of a single cell only counts if it is the first marker, so that a
     * one-word title is not mistaken for the header.
     */
    private boolean hasMarkerColumn(List<String> markers) {
        return (columns.size() > 1 || columns.contains(markers.get(0)))
                && markers.stream()
                        .anyMatch(marker -> marker.endsWith("*")
                                ? columns.stream()
                                        .anyMatch(column -> column.startsWith(marker.substring(0, marker.length() - 1)))
                                : columns.contains(marker));
    }

    private CsvHeader requireUniqueColumns() {
        Set<String> seen = new HashSet<>();
        for (String column : columns) {
            if (!column.isEmpty() && !seen.add(column)) {
                throw location.error("the column " + InputLocation.quote(column) + " appears twice");
            }
        }
        return this;
    }
}
