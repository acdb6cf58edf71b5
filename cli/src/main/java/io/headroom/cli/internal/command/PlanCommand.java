package io.headroom.cli.internal.command;

import static java.util.Objects.requireNonNull;

import io.headroom.data.internal.export.PlanXml;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.Limits;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.network.Network;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.schemas.Plan;
import io.headroom.worker.internal.planning.KnownPlans;
import io.headroom.worker.internal.planning.KnownWindow;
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
    private @Nullable Double startM;

    @Option(
            names = "--end",
            paramLabel = "LEVEL",
            description =
                    "The highest level to end at, or a boiler's lowest temperature. Default: what is left is given a value.")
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
        SeriesSet data = inputs.series(roster);
        double level =
                startM == null ? asset.model().bands().at(Quarters.start(first)).targetM() : level("--start", startM);
        List<Plan> plans = new KnownPlans(
                        roster, asset, data, first, steps, level, endM == null ? null : level("--end", endM))
                .solve();
        Map<String, PlanView> views = new LinkedHashMap<>();
        plans.forEach(plan -> views.put(
                plan.getAssetId(),
                new PlanView(new KnownWindow(roster, roster.asset(plan.getAssetId()), data, first, steps), plan)));
        PlanView view = requireNonNull(views.get(asset.id()));
        if (!output.isJson()) {
            view.printSteps(output.words());
        }
        views.forEach((id, each) -> each.printTotals(output.words(), id.equals(asset.id()) ? endM : null));
        if (piFile != null) {
            OutputFile.checked("--pi-xml", piFile, inputs.seriesFiles()).write(PlanXml.of(plans), output);
        }
        Map<String, Object> fields = view.totals();
        if (views.size() > 1) {
            fields.put("network", views.values().stream().map(PlanView::totals).toList());
        }
        fields.put("steps", view.steps());
        output.result(fields);
    }

    private Asset asset(Roster roster) {
        List<Asset> assets = roster.fleet().assets();
        List<String> linked =
                roster.networkOf(assets.get(0).id()).map(Network::members).orElse(List.of());
        if (assetId == null && linked.size() == assets.size()) {
            return roster.asset(linked.get(linked.size() - 1));
        }
        if (assetId == null && assets.size() > 1) {
            throw new BadInputException("%s: it has %d assets; pick one with --asset, such as %s"
                    .formatted(fleetFile, assets.size(), assets.get(0).id()));
        }
        return assetId == null ? assets.get(0) : roster.asset(assetId);
    }

    private static double level(String option, double levelM) {
        if (!(Math.abs(levelM) < 10_000)) {
            throw new BadInputException(option + ": " + levelM + " is not a level");
        }
        return levelM;
    }
}
