package io.headroom.settings.internal.fleet;

import io.headroom.domain.internal.basin.StartStopLevels;
import io.headroom.plant.Band;
import io.headroom.plant.BandCalendar;
import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.yaml.NumberRange;
import io.headroom.settings.internal.yaml.UniqueItems;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import io.headroom.settings.internal.yaml.YamlValue.Sequence;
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

    static BandCalendar readBands(YamlField field, ZoneId zone) {
        if (!(field.value() instanceof Sequence)) {
            return BandCalendar.allYear(band(field.section("low_m", "high_m", "target_m")));
        }
        NavigableMap<MonthDay, Band> bands = new TreeMap<>();
        UniqueItems.read(field.nonEmptyItems(), BandReader::season, Season::from)
                .forEach((from, season) -> bands.put(from, season.band()));
        return new BandCalendar(zone, bands);
    }

    static double narrowestWidth(BandCalendar bands) {
        return allBands(bands).mapToDouble(Band::width).min().orElseThrow();
    }

    static double safetyMarginM(YamlSection asset, BandCalendar bands) {
        double marginM = asset.number("safety_margin_m", NumberRange.NOT_NEGATIVE, 0);
        double halfM = narrowestWidth(bands) / 2;
        if (marginM > halfM + ROUNDING_M) {
            throw asset.get("safety_margin_m")
                    .error("(%s) is wider than half the band (%s)"
                            .formatted(Numbers.format(marginM), Numbers.format(halfM)));
        }
        return marginM;
    }

    static StartStopLevels levelControl(YamlSection asset, BandCalendar bands) {
        YamlSection control = asset.section("level_control", "start_m", "stop_m");
        var inAnyBand = new NumberRange(
                allBands(bands).mapToDouble(Band::low).min().orElseThrow(),
                allBands(bands).mapToDouble(Band::high).max().orElseThrow());
        Band band = bandForAllYear(bands);
        double startM = control.number("start_m", inAnyBand, (band.target() + band.high()) / 2);
        double stopM = control.number("stop_m", inAnyBand, (band.target() + band.low()) / 2);
        control.requireBelow("stop_m", stopM, "start_m", startM);
        return new StartStopLevels(startM, stopM);
    }

    /**
     * Returns the range of levels that every season allows. If the seasons do not overlap, it returns the lowest band,
     * because too dry is safer than too wet.
     */
    private static Band bandForAllYear(BandCalendar bands) {
        Band lowest =
                allBands(bands).min(Comparator.comparingDouble(Band::high)).orElseThrow();
        double lowM = allBands(bands).mapToDouble(Band::low).max().orElseThrow();
        return lowM > lowest.low() && lowM < lowest.high()
                ? new Band(lowM, lowest.high(), (lowM + lowest.high()) / 2)
                : lowest;
    }

    private static Stream<Band> allBands(BandCalendar bands) {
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
