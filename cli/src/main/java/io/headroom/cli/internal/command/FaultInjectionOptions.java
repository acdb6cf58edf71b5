package io.headroom.cli.internal.command;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.schemas.BalanceDelta;
import io.headroom.simulator.internal.world.InjectedFaults;
import io.headroom.simulator.internal.world.Scenario;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import picocli.CommandLine.Option;

/** The options that seed a simulation, and inject equipment failures, forecast errors and sensor faults into it. */
final class FaultInjectionOptions {
    @Option(names = "--seed", paramLabel = "N", description = "The seed of all simulated noise. Default: 1.")
    private long seed = 1;

    @Option(
            names = "--failures",
            paramLabel = "SHARE",
            description = "The share of the plants that are broken at any time, such as 0.05. Default: 0.")
    private double failingShare;

    @Option(
            names = "--inflow-error",
            paramLabel = "FACTOR",
            description =
                    "A factor on the error of inflow forecasts, which normally grows from 3%% to 20%% over two days. Default: 1.")
    private double inflowError = 1;

    @Option(
            names = "--inflow-bias",
            paramLabel = "SHARE",
            description =
                    "The share by which the true inflow, or a boiler's draw, exceeds its series, such as 0.15. Default: 0.")
    private double inflowBias;

    @Option(
            names = "--sensor",
            paramLabel = "FAULT",
            description = "A fault to inject into every gauge: stuck, drift or jump.")
    private InjectedFaults.SensorFault sensorFault = InjectedFaults.SensorFault.SOUND;

    @Option(
            names = "--sensor-after",
            paramLabel = "HOURS",
            description = "How many hours into the run the --sensor fault begins. Default: 24.")
    private double sensorAfterHours = 24;

    long seed() {
        return seed;
    }

    /** A copy of these options, with the overrides that name one of them applied. */
    FaultInjectionOptions withOverrides(Map<String, String> overrides) {
        var changed = new FaultInjectionOptions();
        changed.seed = overridden(overrides, "seed", Long::valueOf, seed);
        changed.failingShare = overridden(overrides, "failures", Double::valueOf, failingShare);
        changed.inflowError = overridden(overrides, "inflow-error", Double::valueOf, inflowError);
        changed.inflowBias = overridden(overrides, "inflow-bias", Double::valueOf, inflowBias);
        changed.sensorFault = sensorFault;
        changed.sensorAfterHours = sensorAfterHours;
        return changed;
    }

    private static <T> T overridden(Map<String, String> overrides, String name, Function<String, T> parser, T given) {
        String text = overrides.get(name);
        try {
            return text == null ? given : parser.apply(text);
        } catch (NumberFormatException e) {
            throw new BadInputException("--" + name + ": '" + text + "' is not a valid number for this option");
        }
    }

    Scenario scenario(
            SeriesSet data,
            List<BalanceDelta> recordedBalanceDelta,
            long firstQuarter,
            long endQuarter,
            boolean perfectForesight) {
        if (!(failingShare >= 0 && failingShare <= 1)) {
            throw new BadInputException("--failures: " + failingShare + " is not a share from 0 to 1");
        }
        if (!(inflowError >= 0 && inflowError <= 10)) {
            throw new BadInputException("--inflow-error: " + inflowError + " is not a factor from 0 to 10");
        }
        if (!(inflowBias >= -1 && inflowBias <= 10)) {
            throw new BadInputException("--inflow-bias: " + inflowBias + " is not a share from -1 to 10");
        }
        if (!(sensorAfterHours >= 0)) {
            throw new BadInputException("--sensor-after: " + sensorAfterHours + " is not zero or more hours");
        }
        if (endQuarter <= firstQuarter) {
            throw new BadInputException("%s: the period from %s to %s is empty"
                    .formatted(data.source(), Quarters.start(firstQuarter), Quarters.start(endQuarter)));
        }
        return new Scenario(
                data,
                firstQuarter,
                endQuarter,
                perfectForesight,
                seed,
                failingShare,
                inflowError,
                recordedBalanceDelta,
                new InjectedFaults(inflowBias, sensorFault, sensorAfterHours));
    }
}
