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
                "Time the planning of a boiler, a reservoir and linked basins, on the same windows as bench plan.")
final class BenchKindsCommand implements Runnable {
    @Mixin
    private final InputOptions inputs = new InputOptions();

    @Mixin
    private final CommandOutput output = new CommandOutput();

    @Override
    public void run() {
        List<Map<String, Object>> rows = new ArrayList<>();
        String source = "";
        for (String file : List.of("dairy-boiler.yaml", "lake-toke.yaml", "three-lakes.yaml", "polder-canal.yaml")) {
            FleetIndex fleet = inputs.readFleet(InputOptions.shippedFleet(file));
            SeriesSet data = BenchPlanCommand.loadSeries(inputs, fleet);
            KindsBench.Result result = KindsBench.run(fleet, data, PlanBench.REFERENCE_WINDOWS);
            output.text()
                    .printf(
                            "%-22s %3d h: median %7.2f ms, slowest window %7.2f ms%n",
                            result.fleet(), result.hours(), result.medianMs(), result.slowestWindowMs());
            rows.add(CommandOutput.fieldsOf(result));
            source = data.source();
        }
        output.text().println("Data: " + source);
        output.printJson(Map.of("plans", rows, "data", source));
    }
}
