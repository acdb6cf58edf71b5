package io.headroom.settings.internal.fleet;

import io.headroom.domain.internal.basin.LevelControl;
import io.headroom.domain.internal.plant.Band;
import io.headroom.domain.internal.plant.BandCalendar;
import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.yaml.Field;
import io.headroom.settings.internal.yaml.Range;
import io.headroom.settings.internal.yaml.Section;
import io.headroom.settings.internal.yaml.Unique;
import io.headroom.settings.internal.yaml.Value.Sequence;
import java.time.MonthDay;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads an asset's band, and the settings that must fit inside the band. */
final class BandReader {
    /**
     * A tolerance that lets a setting be exactly half or a quarter of the band's width, despite floating-point
     * rounding.
     */
    static final double ROUNDING_M = 1e-12;

    private BandReader() {}

    static BandCalendar bands(Field field, ZoneId zone) {
        if (!(field.value() instanceof Sequence)) {
            return BandCalendar.allYear(band(field.section("low_m", "high_m", "target_m")));
        }
        NavigableMap<MonthDay, Band> bands = new TreeMap<>();
        Unique.read(field.someItems(), BandReader::season, Season::from)
                .forEach((from, season) -> bands.put(from, season.band()));
        return new BandCalendar(zone, bands);
    }

    static double narrowestM(BandCalendar bands) {
        return all(bands).mapToDouble(Band::widthM).min().orElseThrow();
    }

    static double safetyMarginM(Section asset, BandCalendar bands) {
        double marginM = asset.number("safety_margin_m", Range.NOT_NEGATIVE, 0);
        double halfM = narrowestM(bands) / 2;
        if (marginM > halfM + ROUNDING_M) {
            throw asset.get("safety_margin_m")
                    .error("(%s) is wider than half the band (%s)"
                            .formatted(Numbers.show(marginM), Numbers.show(halfM)));
        }
        return marginM;
    }

    static LevelControl levelControl(Section asset, BandCalendar bands) {
        Section control = asset.section("level_control", "start_m", "stop_m");
        var inAnyBand = new Range(
                all(bands).mapToDouble(Band::lowM).min().orElseThrow(),
                all(bands).mapToDouble(Band::highM).max().orElseThrow());
        Band band = bandForAllYear(bands);
        double startM = control.number("start_m", inAnyBand, (band.targetM() + band.highM()) / 2);
        double stopM = control.number("stop_m", inAnyBand, (band.targetM() + band.lowM()) / 2);
        control.requireBelow("stop_m", stopM, "start_m", startM);
        return new LevelControl(startM, stopM);
    }

    /**
     * Returns the range of levels that every season allows. If the seasons do not overlap, it returns the lowest band,
     * because too dry is safer than too wet.
     */
    private static Band bandForAllYear(BandCalendar bands) {
        Band lowest = all(bands).min(Comparator.comparingDouble(Band::highM)).orElseThrow();
        double lowM = all(bands).mapToDouble(Band::lowM).max().orElseThrow();
        return lowM > lowest.lowM() && lowM < lowest.highM()
                ? new Band(lowM, lowest.highM(), (lowM + lowest.highM()) / 2)
                : lowest;
    }

    private static Stream<Band> all(BandCalendar bands) {
        return bands.bandsFrom().values().stream();
    }

    private record Season(MonthDay from, Band band) {}

    private static Season season(Field field) {
        Section season = field.section("from", "low_m", "high_m", "target_m");
        return new Season(
                season.get("from").parsed(text -> MonthDay.parse("--" + text), "04-15 (month, then day)"),
                band(season));
    }

    private static Band band(Section band) {
        double lowM = band.number("low_m", Range.LEVEL_M);
        double highM = band.number("high_m", Range.LEVEL_M);
        band.requireBelow("low_m", lowM, "high_m", highM);
        return new Band(lowM, highM, band.number("target_m", new Range(lowM, highM), (lowM + highM) / 2));
    }
}
