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
        description = "Plan one asset for the lowest day-ahead cost, with perfect foresight of prices and weather.")
final class PlanCommand implements Runnable {
    @Parameters(paramLabel = "FLEET", description = "The fleet file.")
    private Path fleetFile = Path.of("");

    @Option(
            names = "--asset",
            paramLabel = "ID",
            description =
                    "The asset to plan, if the fleet has several. If the fleet is one network of basins, the default is its last basin.")
    private @Nullable String assetId;

    @Option(
            names = "--from",
            paramLabel = "T",
            required = true,
            description = "The start, as an ISO instant or a local date.")
    private String from = "";

    @Option(
            names = "--hours",
            paramLabel = "N",
            description = "How many hours to plan. Default: the asset's planning horizon.")
    private @Nullable Double hours;

    @Option(
            names = "--start",
            paramLabel = "VALUE",
            description =
                    "The water level in m, or the boiler's temperature, at the start. Default: the band's target.")
    private @Nullable Double startValue;

    @Option(
            names = "--end",
            paramLabel = "VALUE",
            description =
                    "The highest water level, or the lowest boiler temperature, at the end. Default: no limit; the plan weighs the later cost of the water or heat that it leaves.")
    private @Nullable Double endValue;

    @Option(names = "--pi-xml", paramLabel = "F.xml", description = "Also write the plan as PI XML, for Delft-FEWS.")
    private @Nullable Path piFile;

    @Mixin
    private final InputOptions inputs = new InputOptions();

    @Mixin
    private final CommandOutput output = new CommandOutput();

    @Override
    public void run() {
        FleetIndex fleet = inputs.readFleet(fleetFile);
        Asset asset = asset(fleet);
        long first = InputOptions.parseQuarter("--from", from, fleet);
        int steps = InputOptions.hoursToQuarters(
                "--hours", hours == null ? asset.planning().horizonHours() : hours);
        if (steps > InputLimits.STEPS_PER_HORIZON) {
            throw new BadInputException("--hours: a horizon may have at most %,d steps, and this one has %,d"
                    .formatted(InputLimits.STEPS_PER_HORIZON, steps));
        }
        SeriesSet data = inputs.readSeries(fleet);
        double start = startValue == null
                ? asset.model().bands().at(Quarters.start(first)).target()
                : requirePlausible("--start", startValue);
        List<Plan> plans = new SinglePlanRequest(
                        fleet,
                        asset,
                        data,
                        first,
                        steps,
                        start,
                        endValue == null ? null : requirePlausible("--end", endValue))
                .solve();
        Map<String, PlanView> views = new LinkedHashMap<>();
        plans.forEach(plan -> views.put(
                plan.getAssetId(),
                new PlanView(new KnownHorizon(fleet, fleet.asset(plan.getAssetId()), data, first, steps), plan)));
        PlanView view = requireNonNull(views.get(asset.id()));
        if (!output.isJson()) {
            view.printSteps(output.text());
        }
        views.forEach((id, each) -> each.printTotals(output.text(), id.equals(asset.id()) ? endValue : null));
        if (piFile != null) {
            OutputFile.checked("--pi-xml", piFile, inputs.seriesFiles()).write(PlanXml.toXml(plans), output);
        }
        Map<String, Object> fields = view.totals();
        if (views.size() > 1) {
            fields.put("network", views.values().stream().map(PlanView::totals).toList());
        }
        fields.put("steps", view.steps());
        output.printJson(fields);
    }

    private Asset asset(FleetIndex fleet) {
        List<Asset> assets = fleet.definition().assets();
        List<String> linked =
                fleet.networkOf(assets.get(0).id()).map(BasinNetwork::members).orElse(List.of());
        if (assetId == null && linked.size() == assets.size()) {
            return fleet.asset(linked.get(linked.size() - 1));
        }
        if (assetId == null && assets.size() > 1) {
            throw new BadInputException("%s: the fleet has %d assets; pick one with --asset, such as %s"
                    .formatted(fleetFile, assets.size(), assets.get(0).id()));
        }
        return assetId == null ? assets.get(0) : fleet.asset(assetId);
    }

    private static double requirePlausible(String option, double value) {
        if (!(Math.abs(value) < 10_000)) {
            throw new BadInputException(option + ": " + value + " is not a plausible gauge reading");
        }
        return value;
    }
}
