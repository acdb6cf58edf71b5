package io.headroom.cli.internal.command;

import io.headroom.cli.internal.bench.KindsBench;
import io.headroom.cli.internal.bench.PlanBench;
import io.headroom.domain.internal.fleet.Roster;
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
    private final Inputs inputs = new Inputs();

    @Mixin
    private final Output output = new Output();

    @Override
    public void run() {
        List<Map<String, Object>> rows = new ArrayList<>();
        String source = "";
        for (String file : List.of("dairy-boiler.yaml", "lake-toke.yaml", "three-lakes.yaml", "polder-canal.yaml")) {
            Roster roster = inputs.fleet(Inputs.example(file));
            SeriesSet data = BenchPlanCommand.data(inputs, roster);
            KindsBench.Result result = KindsBench.run(roster, data, PlanBench.REFERENCE_WINDOWS);
            output.words()
                    .printf(
                            "%-22s %3d h: median %7.2f ms, slowest window %7.2f ms%n",
                            result.fleet(), result.hours(), result.medianMs(), result.slowestWindowMs());
            rows.add(Output.fieldsOf(result));
            source = data.source();
        }
        output.words().println("On " + source);
        output.result(Map.of("plans", rows, "data", source));
    }
}
