package io.headroom.data.internal.formats;

import io.headroom.data.internal.series.DataQualityCheck;
import io.headroom.data.internal.series.ImportOptions;
import io.headroom.data.internal.series.ImportResult;
import io.headroom.data.internal.series.SeriesCollector;
import io.headroom.domain.internal.InputLimits;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.TextFiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackReader;
import java.io.Reader;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Reads series from files and from the responses of services, and detects the format from the content. */
public final class SeriesFiles {

    private SeriesFiles() {}

    /** Reads and merges the files. The zone applies to times that have no offset. */
    public static SeriesSet read(List<Path> files, ZoneId zone) {
        return read(files, ImportOptions.inTimeZone(zone)).series();
    }

    /**
     * Reads the files and merges them by series and time. Where two files have a value, the later file wins. A file
     * without any value is refused.
     */
    public static ImportResult read(List<Path> files, ImportOptions options) {
        ImportResult all = ImportResult.EMPTY;
        for (Path file : files) {
            ImportResult result;
            try (InputStream bytes = TextFiles.openBytes(file)) {
                result = read(InputLocation.of(file), bytes, options);
            } catch (IOException e) {
                throw TextFiles.unreadable(InputLocation.of(file), e);
            }
            if (result.series().columns().values().stream()
                    .allMatch(series -> LongStream.range(series.firstQuarter(), series.endQuarter())
                            .noneMatch(series::has))) {
                throw InputLocation.of(file)
                        .error(
                                result.noDataReason().isEmpty()
                                        ? "the file has no values of a series that Headroom reads"
                                        : "the file has no values: " + result.noDataReason());
            }
            List<LocalDate> zeros =
                    DataQualityCheck.daysOfZeros(result.series().get(SeriesNames.DAY_AHEAD), options.timeZone());
            all = merge(all, result, InputLocation.of(file));
            if (!zeros.isEmpty()) {
                all = new ImportResult(
                        all.series(),
                        all.balanceDeltas(),
                        Stream.concat(
                                        all.warnings().stream(),
                                        Stream.of(
                                                "%s: every day-ahead price of %s is zero, so that day may not have been auctioned yet"
                                                        .formatted(file, zeros.get(0))))
                                .toList(),
                        all.timeSeriesCount(),
                        "");
            }
        }
        return all;
    }

    /** Reads one file or response. A response that reports that there is no data gives an empty result. */
    public static ImportResult read(InputLocation source, InputStream bytes, ImportOptions options) throws IOException {
        ImportResult[] all = {ImportResult.EMPTY};
        new ArchiveUnpacker((location, content) -> {
                    var collector = new SeriesCollector(location, options);
                    readDocument(location, TextFiles.decode(location.source(), content), collector);
                    all[0] = merge(all[0], collector.finish(), location);
                })
                .unpack(source, bytes);
        return new ImportResult(
                new SeriesSet(source.source(), all[0].series().columns()),
                all[0].balanceDeltas(),
                all[0].warnings(),
                all[0].timeSeriesCount(),
                all[0].noDataReason());
    }

    private static void readDocument(InputLocation location, Reader decoded, SeriesCollector collector)
            throws IOException {
        var text = new PushbackReader(new BufferedReader(decoded), 1 << 12);
        char[] head = new char[1 << 12];
        int length = Math.max(0, text.read(head));
        String start = new String(head, 0, length).stripLeading();
        if (start.startsWith("<")) {
            // An XML parser refuses white space before the declaration, but saved files sometimes have it.
            text.unread(start.toCharArray());
            XmlDocuments.read(location, text, collector);
            return;
        }
        text.unread(head, 0, length);
        if (start.matches("(?s)(\\{|\\[\\s*[{\\]]).*")) {
            JsonDocuments.read(location, text, collector);
        } else {
            TableDocuments.read(location, text, collector);
        }
    }

    private static ImportResult merge(ImportResult earlier, ImportResult later, InputLocation location) {
        later.series().columns().forEach((name, series) -> {
            Series before = earlier.series().get(name);
            if (earlier.series().has(name)
                    && Math.max(series.endQuarter(), before.endQuarter())
                                    - Math.min(series.firstQuarter(), before.firstQuarter())
                            > InputLimits.YEARS_PER_SERIES * 366L * Quarters.PER_DAY) {
                throw location.error(
                        name + " in this file and in the earlier files would together span more than the limit of "
                                + InputLimits.YEARS_PER_SERIES + " years");
            }
        });
        return earlier.overlaidWith(later);
    }
}
