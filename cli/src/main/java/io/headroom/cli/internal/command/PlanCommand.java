package io.headroom.cli.internal.command;

import static java.util.Objects.requireNonNull;

import io.headroom.data.internal.export.PlanXml;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.InputLimits;
import io.headroom.domain.internal.basin.network.BasinNetwork;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.schemas.Plan;
import io.headroom.worker.internal.planning.KnownHorizon;
import io.headroom.worker.internal.planning.SinglePlanRequest;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code plan} command: plans one asset once, with perfect foresight of the given series. */
@CommandLine.Command(
        name = "plan",
        description = "Plan one asset at least day-ahead cost, with prices and weather known.")
final class PlanCommand implements Runnable {
    @Parameters(paramLabel = "FLEET")
    private Path fleetFile = Path.of("");

    @Option(
            names = "--asset",
            paramLabel = "ID",
            description = "Which asset, if the fleet has several. Of one network, the last basin is the default.")
    private @Nullable String assetId;

    @Option(
            names = "--from",
            paramLabel = "T",
            required = true,
            description = "An ISO instant, or a date at local midnight.")
    private String from = "";

    @Option(names = "--hours", paramLabel = "N", description = "The horizon. Default: the asset's own.")
    private @Nullable Double hours;

    @Option(
            names = "--start",
            paramLabel = "LEVEL",
            description = "The level to start at, in m, or a boiler's temperature. Default: the target.")
    private @Nullable Double startValue;

    @Option(
            names = "--end",
            paramLabel = "LEVEL",
            description =
                    "The highest level to end at, or a boiler's lowest temperature. Default: what is left is given a value.")
    private @Nullable Double endValue;

    @Option(names = "--pi-xml", paramLabel = "F.xml", description = "Also write the plan for Delft-FEWS.")
    private @Nullable Path piFile;

    @Mixin
    private final InputOptions inputOptions = new InputOptions();

    @Mixin
    private final CommandOutput commandOutput = new CommandOutput();

    @Override
    public void run() {
        FleetIndex fleet = inputOptions.readFleet(fleetFile);
        Asset asset = asset(fleet);
        long first = InputOptions.parseQuarter("--from", from, fleet);
        int steps = InputOptions.hoursToQuarters(
                "--hours", hours == null ? asset.planningSettings().horizonHours() : hours);
        if (steps > InputLimits.STEPS_PER_HORIZON) {
            throw new BadInputException("--hours: a horizon may have %,d steps, and this has %,d"
                    .formatted(InputLimits.STEPS_PER_HORIZON, steps));
        }
        SeriesSet data = inputOptions.readSeries(fleet);
        double level = startValue == null
                ? asset.model().bands().at(Quarters.start(first)).target()
                : requirePlausible("--start", startValue);
        List<Plan> plans = new SinglePlanRequest(
                        fleet,
                        asset,
                        data,
                        first,
                        steps,
                        level,
                        endValue == null ? null : requirePlausible("--end", endValue))
                .solve();
        Map<String, PlanView> views = new LinkedHashMap<>();
        plans.forEach(plan -> views.put(
                plan.getAssetId(),
                new PlanView(new KnownHorizon(fleet, fleet.asset(plan.getAssetId()), data, first, steps), plan)));
        PlanView view = requireNonNull(views.get(asset.id()));
        if (!commandOutput.isJson()) {
            view.printSteps(commandOutput.text());
        }
        views.forEach((id, each) -> each.printTotals(commandOutput.text(), id.equals(asset.id()) ? endValue : null));
        if (piFile != null) {
            OutputFile.checked("--pi-xml", piFile, inputOptions.seriesFiles())
                    .write(PlanXml.toXml(plans), commandOutput);
        }
        Map<String, Object> fields = view.totals();
        if (views.size() > 1) {
            fields.put("network", views.values().stream().map(PlanView::totals).toList());
        }
        fields.put("steps", view.steps());
        commandOutput.printJson(fields);
    }

    private Asset asset(FleetIndex fleet) {
        List<Asset> assets = fleet.definition().assets();
        List<String> linked =
                fleet.networkOf(assets.get(0).id()).map(BasinNetwork::members).orElse(List.of());
        if (assetId == null && linked.size() == assets.size()) {
            return fleet.asset(linked.get(linked.size() - 1));
        }
        if (assetId == null && assets.size() > 1) {
            throw new BadInputException("%s: it has %d assets; pick one with --asset, such as %s"
                    .formatted(fleetFile, assets.size(), assets.get(0).id()));
        }
        return assetId == null ? assets.get(0) : fleet.asset(assetId);
    }

    private static double requirePlausible(String option, double levelM) {
        if (!(Math.abs(levelM) < 10_000)) {
            throw new BadInputException(option + ": " + levelM + " is not a level");
        }
        return levelM;
    }
}
