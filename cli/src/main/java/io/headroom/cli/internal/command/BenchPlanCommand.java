package io.headroom.cli.internal.command;

import io.headroom.cli.internal.bench.basin.PlanBench;
import io.headroom.data.internal.formats.SeriesFiles;
import io.headroom.domain.internal.InputLimits;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.simulator.internal.world.SyntheticWetWeek;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

/** The {@code bench plan} command: times the basin planner against the reference MILP. */
@CommandLine.Command(
        name = "plan",
        description =
                "Time the basin planner against a MILP, on seven 48 h windows of the IJmuiden pumping station. The data comes "
                        + "from --series, or else from $HEADROOM_DATA/series/nl-2024.csv, or else is generated.")
final class BenchPlanCommand implements Runnable {
    @Mixin
    private final InputOptions inputs = new InputOptions();

    @Mixin
    private final CommandOutput output = new CommandOutput();

    @Override
    public void run() {
        FleetIndex reference = inputs.readFleet(InputOptions.shippedFleet("ijmuiden-reference.yaml"));
        FleetIndex full = inputs.readFleet(InputOptions.shippedFleet("ijmuiden.yaml"));
        SeriesSet data = loadSeries(inputs, reference);
        PrintWriter out = output.text();
        out.printf(
                "Data: %s%n%-10s %10s %14s %9s %-6s %12s %12s %14s%n",
                data.source(),
                "window",
                "planner ms",
                "with min run",
                "MILP ms",
                "",
                "planner EUR",
                "MILP EUR",
                "repaired EUR");
        PlanBench.Result result = PlanBench.run(
                reference,
                full,
                data,
                PlanBench.REFERENCE_WINDOWS,
                window -> out.printf(
                        "%-10.10s %10.2f %14.2f %9.1f %-6s %,12.0f %,12.0f %,14.0f%n",
                        window.start(),
                        window.plannerMs(),
                        window.withRunTimesMs(),
                        window.milpMs(),
                        window.backEnd(),
                        window.plannerEur(),
                        window.milpOwnEur(),
                        window.milpRepairedEur()));
        out.printf(
                "%-10s %10.2f %14.2f %9.1f %-6s %,12.0f %,12.0f %,14.0f%n",
                "all",
                result.plannerMs(),
                result.withRunTimesMs(),
                result.milpMs(),
                "",
                sum(result, PlanBench.Window::plannerEur),
                sum(result, PlanBench.Window::milpOwnEur),
                sum(result, PlanBench.Window::milpRepairedEur));
        out.printf("The MILP takes %.1f times as long as the planner.%n", result.ratio());
        Map<String, Object> fields = CommandOutput.fieldsOf(result);
        fields.put("data", data.source());
        output.printJson(fields);
    }

    /** The series from {@code --series}, or else those under {@code $HEADROOM_DATA}, or else generated ones. */
    static SeriesSet loadSeries(InputOptions inputs, FleetIndex fleet) {
        if (inputs.hasSeries()) {
            return inputs.readSeries(fleet);
        }
        String folder = System.getenv("HEADROOM_DATA");
        if (folder != null) {
            return SeriesFiles.read(
                    List.of(Path.of(folder, "series", "nl-2024.csv")),
                    fleet.market().zone());
        }
        List<Instant> starts = PlanBench.REFERENCE_WINDOWS;
        return new SeriesSet(
                "generated weather and prices, not the reference windows",
                SyntheticWetWeek.generate(
                                1,
                                Quarters.of(starts.get(0)),
                                Quarters.of(starts.get(starts.size() - 1)) + InputLimits.STEPS_PER_HORIZON)
                        .columns());
    }

    private static double sum(PlanBench.Result result, ToDoubleFunction<PlanBench.Window> eur) {
        return result.windows().stream().mapToDouble(eur).sum();
    }
}
