package io.headroom.data.internal.formats;

import io.headroom.data.internal.series.Choices;
import io.headroom.data.internal.series.Doubts;
import io.headroom.data.internal.series.Harvest;
import io.headroom.data.internal.series.Haul;
import io.headroom.domain.internal.Limits;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.settings.internal.text.Place;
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
        return read(files, Choices.in(zone)).series();
    }

    /**
     * Reads the files and merges them by series and time. Where two files have a value, the later file wins. A file
     * without any value is refused.
     */
    public static Haul read(List<Path> files, Choices choices) {
        Haul all = Haul.EMPTY;
        for (Path file : files) {
            Haul haul;
            try (InputStream bytes = TextFiles.bytes(file)) {
                haul = read(Place.of(file), bytes, choices);
            } catch (IOException e) {
                throw TextFiles.unreadable(Place.of(file), e);
            }
            if (haul.series().columns().values().stream()
                    .allMatch(series -> LongStream.range(series.firstQuarter(), series.endQuarter())
                            .noneMatch(series::has))) {
                throw Place.of(file)
                        .error(
                                haul.noData().isEmpty()
                                        ? "it holds no values of a series that Headroom reads"
                                        : "it holds no values: " + haul.noData());
            }
            List<LocalDate> zeros = Doubts.daysOfZeros(haul.series().get(SeriesNames.DAY_AHEAD), choices.timeZone());
            all = merged(all, haul, Place.of(file));
            if (!zeros.isEmpty()) {
                all = new Haul(
                        all.series(),
                        all.signal(),
                        Stream.concat(
                                        all.warnings().stream(),
                                        Stream.of(
                                                "%s: every day-ahead price of %s is zero, so that day may not have been auctioned yet"
                                                        .formatted(file, zeros.get(0))))
                                .toList(),
                        all.parts(),
                        "");
            }
        }
        return all;
    }

    /** Reads one file or response. A response that reports that there is no data gives an empty result. */
    public static Haul read(Place source, InputStream bytes, Choices choices) throws IOException {
        Haul[] all = {Haul.EMPTY};
        new Archives((place, content) -> {
                    var harvest = new Harvest(place, choices);
                    document(place, TextFiles.decode(place.source(), content), harvest);
                    all[0] = merged(all[0], harvest.finish(), place);
                })
                .open(source, bytes);
        return new Haul(
                new SeriesSet(source.source(), all[0].series().columns()),
                all[0].signal(),
                all[0].warnings(),
                all[0].parts(),
                all[0].noData());
    }

    private static void document(Place place, Reader decoded, Harvest harvest) throws IOException {
        var text = new PushbackReader(new BufferedReader(decoded), 1 << 12);
        char[] head = new char[1 << 12];
        int length = Math.max(0, text.read(head));
        String start = new String(head, 0, length).stripLeading();
        if (start.startsWith("<")) {
            // An XML parser refuses white space before the declaration, but saved files sometimes have it.
            text.unread(start.toCharArray());
            XmlDocuments.read(place, text, harvest);
            return;
        }
        text.unread(head, 0, length);
        if (start.matches("(?s)(\\{|\\[\\s*[{\\]]).*")) {
            JsonDocuments.read(place, text, harvest);
        } else {
            Tables.read(place, text, harvest);
        }
    }

    private static Haul merged(Haul earlier, Haul later, Place place) {
        later.series().columns().forEach((name, series) -> {
            Series before = earlier.series().get(name);
            if (earlier.series().has(name)
                    && Math.max(series.endQuarter(), before.endQuarter())
                                    - Math.min(series.firstQuarter(), before.firstQuarter())
                            > Limits.YEARS_PER_SERIES * 366L * Quarters.PER_DAY) {
                throw place.error(name + " lies too far from that of an earlier file, past the limit of "
                        + Limits.YEARS_PER_SERIES + " years");
            }
        });
        return earlier.plus(later);
    }
}
