package io.headroom.settings.internal.fleet;

import io.headroom.domain.internal.forecast.TideModel;
import java.util.Locale;

/** Formats a fitted tide model as the {@code forecasts} section of a fleet file. */
public final class TideYaml {
    private TideYaml() {}

    public static String format(TideModel tide) {
        var yaml = new StringBuilder(String.format(Locale.ROOT, """
                forecasts:
                  tides:
                    - series: %s
                      mean_m: %.3f
                      surge_sigma_m: %.3f
                      constituents:
                """, tide.series(), tide.meanM(), tide.surgeSigmaM()));
        tide.waves()
                .forEach(wave -> yaml.append(String.format(
                        Locale.ROOT,
                        "        %s: {amplitude_m: %.4f, phase_deg: %.1f}\n",
                        wave.tidalConstituent(),
                        wave.amplitudeM(),
                        wave.phaseDeg())));
        return yaml.toString();
    }
}
