package io.headroom.cli.internal.command;

import io.headroom.connectors.internal.export.PlanXml;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.Limits;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.Pump;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.schemas.Plan;
import io.headroom.schemas.PlanStep;
import io.headroom.worker.internal.planner.PlannedStep;
import io.headroom.worker.internal.planner.Problem;
import io.headroom.worker.internal.planning.KnownWindow;
import io.headroom.worker.internal.planning.Plans;
import io.headroom.worker.internal.planning.PumpStatuses;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Plans one asset once, on series that are taken as known. */
@CommandLine.Command(
        name = "plan",
        description = "Plan one asset at least day-ahead cost, with prices and weather known.")
final class PlanCommand implements Runnable {
    @Parameters(paramLabel = "FLEET")
    private Path fleetFile = Path.of("");

    @Option(names = "--asset", paramLabel = "ID", description = "Which asset, if the fleet has several.")
    private @Nullable String assetId;

    @Option(
            names = "--from",
            paramLabel = "T",
            required = true,
            description = "An ISO instant, or a date at local midnight.")
    private String from = "";

    @Option(names = "--hours", paramLabel = "N", description = "The horizon. Default: the asset's own.")
    private @Nullable Double hours;

    @Option(names = "--start", paramLabel = "LEVEL", description = "The level to start at, in m. Default: the target.")
    private @Nullable Double startM;

    @Option(
            names = "--end",
            paramLabel = "LEVEL",
            description = "The highest level to end at, in m. Default: the water that is left is given a value.")
    private @Nullable Double endM;

    @Option(names = "--pi-xml", paramLabel = "F.xml", description = "Also write the plan for Delft-FEWS.")
    private @Nullable Path piFile;

    @Mixin
    private final Inputs inputs = new Inputs();

    @Mixin
    private final Output output = new Output();

    @Override
    public void run() {
        Roster roster = inputs.fleet(fleetFile);
        Asset asset = asset(roster);
        long first = Inputs.quarter("--from", from, roster);
        int steps = Inputs.quarters("--hours", hours == null ? asset.planning().horizonHours() : hours);
        if (steps > Limits.STEPS_PER_HORIZON) {
            throw new BadInputException("--hours: a horizon may have %,d steps, and this has %,d"
                    .formatted(Limits.STEPS_PER_HORIZON, steps));
        }
        var window = new KnownWindow(asset, inputs.series(roster), first, steps);
        Problem problem =
                window.problem(endM == null ? OptionalDouble.empty() : OptionalDouble.of(level("--end", endM)));
        double levelM =
                startM == null ? asset.basin().bands().at(problem.start()).targetM() : level("--start", startM);
        List<PlannedStep> plan = Plans.checked(problem, BasinState.atRest(asset.basin(), levelM));
        var view = new PlanView(asset, window, plan, roster.market().zone());
        if (!output.isJson()) {
            view.printSteps(output.words());
        }
        view.printTotals(output.words(), problem.endAtMostM());
        if (piFile != null) {
            List<PlanStep> moves = plan.stream()
                    .map(planned -> new PlanStep(
                            planned.step().start(),
                            planned.step().endLevelM(),
                            planned.step().powerKw(),
                            planned.step().gateM3s(),
                            PumpStatuses.names(asset.basin(), planned.step().modes()),
                            Double.NaN,
                            1000 * planned.waterEurM3(),
                            planned.limit()))
                    .toList();
            OutputFile.checked("--pi-xml", piFile, inputs.seriesFiles())
                    .write(
                            PlanXml.of(List.of(new Plan(
                                    asset.id(),
                                    0L,
                                    problem.start(),
                                    levelM,
                                    asset.basin().pumps().stream().map(Pump::id).toList(),
                                    moves,
                                    0.0))),
                            output);
        }
        output.result(view.fields());
    }

    private Asset asset(Roster roster) {
        List<Asset> assets = roster.fleet().assets();
        if (assetId == null && assets.size() > 1) {
            throw new BadInputException("%s: it has %d assets; pick one with --asset, such as %s"
                    .formatted(fleetFile, assets.size(), assets.get(0).id()));
        }
        return assetId == null ? assets.get(0) : roster.asset(assetId);
    }

    private static double level(String option, double levelM) {
        if (!(Math.abs(levelM) < 10_000)) {
            throw new BadInputException(option + ": " + levelM + " is not a level in metres");
        }
        return levelM;
    }
}
