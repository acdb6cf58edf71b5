package io.headroom.settings.internal.basin;

import io.headroom.domain.internal.basin.StartStopLevels;
import io.headroom.plant.Band;
import io.headroom.plant.BandCalendar;
import io.headroom.settings.internal.plant.BandReader;
import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.yaml.NumberRange;
import io.headroom.settings.internal.yaml.YamlSection;
import java.util.Comparator;

/** Reads the settings of a basin that must fit inside its band: the safety margin, and the start and stop levels. */
final class LevelSettingsReader {
    private LevelSettingsReader() {}

    static double safetyMarginM(YamlSection asset, BandCalendar bands) {
        double marginM = asset.number("safety_margin_m", NumberRange.NOT_NEGATIVE, 0);
        double halfM = BandReader.narrowestWidth(bands) / 2;
        if (marginM > halfM + BandReader.ROUNDING) {
            throw asset.get("safety_margin_m")
                    .error("(%s) is wider than half the band (%s)"
                            .formatted(Numbers.format(marginM), Numbers.format(halfM)));
        }
        return marginM;
    }

    static StartStopLevels startStopLevels(YamlSection asset, BandCalendar bands) {
        YamlSection control = asset.section("level_control", "start_m", "stop_m");
        var inAnyBand = new NumberRange(
                BandReader.allBands(bands).mapToDouble(Band::low).min().orElseThrow(),
                BandReader.allBands(bands).mapToDouble(Band::high).max().orElseThrow());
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
        Band lowest = BandReader.allBands(bands)
                .min(Comparator.comparingDouble(Band::high))
                .orElseThrow();
        double lowM = BandReader.allBands(bands).mapToDouble(Band::low).max().orElseThrow();
        return lowM > lowest.low() && lowM < lowest.high()
                ? new Band(lowM, lowest.high(), (lowM + lowest.high()) / 2)
                : lowest;
    }
}
