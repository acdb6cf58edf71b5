package io.headroom.settings.internal.plant;

import io.headroom.plant.Band;
import io.headroom.plant.BandCalendar;
import io.headroom.settings.internal.yaml.NumberRange;
import io.headroom.settings.internal.yaml.UniqueItems;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import io.headroom.settings.internal.yaml.YamlValue.Sequence;
import java.time.MonthDay;
import java.time.ZoneId;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads a band of water levels, which may differ by season. */
public final class BandReader {
    /**
     * A tolerance that lets a setting be exactly half or a quarter of the band's width, despite floating-point
     * rounding.
     */
    public static final double ROUNDING = 1e-12;

    private BandReader() {}

    public static BandCalendar readBands(YamlField field, ZoneId zone) {
        if (!(field.value() instanceof Sequence)) {
            return BandCalendar.allYear(band(field.section("low_m", "high_m", "target_m")));
        }
        NavigableMap<MonthDay, Band> bands = new TreeMap<>();
        UniqueItems.read(field.nonEmptyItems(), BandReader::season, Season::from)
                .forEach((from, season) -> bands.put(from, season.band()));
        return new BandCalendar(zone, bands);
    }

    public static double narrowestWidth(BandCalendar bands) {
        return allBands(bands).mapToDouble(Band::width).min().orElseThrow();
    }

    public static Stream<Band> allBands(BandCalendar bands) {
        return bands.bandsFrom().values().stream();
    }

    private record Season(MonthDay from, Band band) {}

    private static Season season(YamlField field) {
        YamlSection season = field.section("from", "low_m", "high_m", "target_m");
        return new Season(
                season.get("from").parse(text -> MonthDay.parse("--" + text), "04-15 (month, then day)"), band(season));
    }

    private static Band band(YamlSection band) {
        double lowM = band.number("low_m", NumberRange.LEVEL_M);
        double highM = band.number("high_m", NumberRange.LEVEL_M);
        band.requireBelow("low_m", lowM, "high_m", highM);
        return new Band(lowM, highM, band.number("target_m", new NumberRange(lowM, highM), (lowM + highM) / 2));
    }
}
