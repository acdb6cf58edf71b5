package io.headroom.settings.internal.fleet;

import io.headroom.domain.internal.InputLimits;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Fleet;
import io.headroom.domain.internal.fleet.Pool;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.plant.PlantKind;
import io.headroom.settings.internal.basin.BasinKind;
import io.headroom.settings.internal.basin.NetworkReader;
import io.headroom.settings.internal.plant.PlantKinds;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.yaml.UniqueItems;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import io.headroom.settings.internal.yaml.YamlTree;
import io.headroom.settings.internal.yaml.YamlValue;
import io.headroom.settings.internal.yaml.YamlValue.Mapping;
import io.headroom.settings.internal.yaml.YamlValue.Scalar;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Reads a fleet file, as docs/fleets.md describes it. Every mistake in the file causes a {@code BadInputException} that
 * names the file and line.
 */
public final class FleetFile {
    private static final List<String> KEYS = List.of(
            "name", "market", "forecasts", "pools", "connections", "templates", "assets", "sluices", "linked_planning");
    private static final List<String> EXPANDED_KEYS =
            KEYS.stream().filter(key -> !key.equals("templates")).toList();

    private FleetFile() {}

    public static Fleet read(Path file) {
        return read(file, Map.of());
    }

    /**
     * Reads the file with some settings overridden.
     *
     * @param overrides YAML values by dotted path, such as {@code assets.*.planning.horizon_hours}. They are applied in
     *     the map's order, after templates and tables have been expanded.
     */
    public static Fleet read(Path file, Map<String, String> overrides) {
        return read(file, overrides, table -> {});
    }

    /**
     * Reads the file, and passes the path of each CSV table that it names to the listener before reading that table.
     */
    static Fleet read(Path file, Map<String, String> overrides, Consumer<Path> tableListener) {
        YamlValue root = YamlTree.read(file);
        YamlSection written = new YamlField("the fleet", root).section(KEYS);
        List<PlantKind> installed = PlantKinds.loadInstalled(PlantKind.class.getClassLoader());
        Mapping tree = written.mapping()
                .without("templates")
                .with("assets", AssetExpander.expand(file, written, AssetReader.allKeys(installed), tableListener));
        if (!written.has("pools")) {
            tree = tree.with("pools", Mapping.empty(root.location()).with("id", Scalar.of(root.location(), "main")));
        }
        for (Map.Entry<String, String> override : overrides.entrySet()) {
            var location = new InputLocation(
                    file + ": override " + InputLocation.quote(override.getKey() + "=" + override.getValue()), 0);
            tree = PathOverrides.set(tree, override.getKey(), YamlTree.parse(override.getValue(), line -> location));
        }
        return fleet(new YamlField("the fleet", tree).section(EXPANDED_KEYS), file, installed);
    }

    private static Fleet fleet(YamlSection fleet, Path file, List<PlantKind> installed) {
        String name = fleet.text("name", String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", ""));
        MarketRules market = MarketReader.read(fleet);
        Map<String, Pool> pools = byId(fleet.get("pools"), pool -> PoolReader.read(pool, market), Pool::id);
        var networkReader = new NetworkReader(fleet, market.zone());
        var kinds = new PlantKinds(new BasinKind(networkReader), installed);
        var reader = new AssetReader(name, market.zone(), pools.keySet(), new ConnectionReader(fleet), kinds);
        Map<String, Asset> assets = byId(fleet.get("assets"), reader::read, Asset::id);
        return new Fleet(
                name,
                market,
                ForecastingReader.read(fleet),
                List.copyOf(pools.values()),
                List.copyOf(assets.values()),
                networkReader.readNetworks(assets));
    }

    private static <T> Map<String, T> byId(YamlField list, Function<YamlField, T> reader, Function<T, String> idOf) {
        return UniqueItems.read(list.nonEmptyItems(InputLimits.ASSETS_PER_FLEET), reader, idOf);
    }
}
