package io.headroom.cli.internal.command;

import io.headroom.cli.internal.bench.KindsBench;
import io.headroom.cli.internal.bench.basin.PlanBench;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.time.SeriesSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

/** The {@code bench kinds} command: times the plans of a boiler, a reservoir and linked basins. */
@CommandLine.Command(
        name = "kinds",
        description =
                "Time the plans of the boiler, the reservoir and the linked basins, on the windows of bench plan.")
final class BenchKindsCommand implements Runnable {
    @Mixin
    private final InputOptions inputOptions = new InputOptions();

    @Mixin
    private final CommandOutput commandOutput = new CommandOutput();

    @Override
    public void run() {
        List<Map<String, Object>> rows = new ArrayList<>();
        String source = "";
        for (String file : List.of("dairy-boiler.yaml", "lake-toke.yaml", "three-lakes.yaml", "polder-canal.yaml")) {
            FleetIndex fleet = inputOptions.readFleet(InputOptions.shippedFleet(file));
            SeriesSet data = BenchPlanCommand.loadSeries(inputOptions, fleet);
            KindsBench.Result result = KindsBench.run(fleet, data, PlanBench.REFERENCE_WINDOWS);
            commandOutput
                    .text()
                    .printf(
                            "%-22s %3d h: median %7.2f ms, slowest window %7.2f ms%n",
                            result.fleet(), result.hours(), result.medianMs(), result.slowestWindowMs());
            rows.add(CommandOutput.fieldsOf(result));
            source = data.source();
        }
        commandOutput.text().println("On " + source);
        commandOutput.printJson(Map.of("plans", rows, "data", source));
    }
}
