package io.headroom.data.internal.basin;

import io.headroom.domain.internal.basin.CurveMode;
import io.headroom.domain.internal.basin.Quadratic;
import io.headroom.domain.internal.basin.fit.PumpFit;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Writes fitted pump modes as the {@code pumps} entry of a fleet file. */
public final class PumpYaml {
    private PumpYaml() {}

    public static String toYaml(List<PumpFit.FittedMode> modes, DoubleSummaryStatistics headsM) {
        var yaml = new StringBuilder("pumps:\n  - count: 1\n");
        yaml.append("    max_head_m: %s # the highest measured; the lowest was %s\n    modes:\n"
                .formatted(formatNumber(headsM.getMax()), formatNumber(headsM.getMin())));
        for (PumpFit.FittedMode fittedMode : modes) {
            CurveMode mode = fittedMode.mode();
            yaml.append(String.format(
                    Locale.ROOT,
                    "      - {name: '%s', flow_m3s: %s, power_kw: %s} # %d points, off by %.2g m3/s and %.2g kW\n",
                    mode.name(),
                    formatCoefficients(mode.flowByHead()),
                    formatCoefficients(mode.powerByHead()),
                    fittedMode.points(),
                    fittedMode.flowErrorM3s(),
                    fittedMode.powerErrorKw()));
        }
        return yaml.toString();
    }

    private static String formatCoefficients(Quadratic curve) {
        return DoubleStream.of(curve.constant(), curve.linear(), curve.square())
                .limit(curve.square() == 0 ? 2 : 3)
                .mapToObj(PumpYaml::formatNumber)
                .collect(Collectors.joining(", ", "[", "]"));
    }

    private static String formatNumber(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(6))
                .stripTrailingZeros()
                .toPlainString();
    }
}
