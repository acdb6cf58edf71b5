package io.headroom.settings.internal.basin;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.InputLimits;
import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.basin.Gate;
import io.headroom.domain.internal.basin.network.BasinNetwork;
import io.headroom.domain.internal.basin.network.Sluice;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.plant.Band;
import io.headroom.plant.Gauge;
import io.headroom.schemas.internal.records.ValueKeys;
import io.headroom.settings.internal.plant.BandReader;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.InputNames;
import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.yaml.UniqueItems;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads the sluices and discharges that link basins into networks. It refuses a link to an unknown basin, and a link
 * through which no water could ever flow.
 */
public final class NetworkReader {
    static final String DISCHARGES_TO = "discharges_to";

    private static final List<String> SLUICE_KEYS = Stream.concat(
                    Stream.of("id", "from", "to", "both_ways", "from_wind", "to_wind"), BasinKind.GATE_KEYS.stream())
            .toList();

    private final YamlSection fleet;
    private final ZoneId zone;
    private final Map<String, YamlSection> assetSections = new LinkedHashMap<>();
    private final Map<String, YamlSection> sluices;

    public NetworkReader(YamlSection fleet, ZoneId zone) {
        this.fleet = fleet;
        this.zone = zone;
        for (YamlField item : fleet.get("assets").items(InputLimits.ASSETS_PER_FLEET)) {
            var asset = new YamlSection("asset", item.mapping());
            asset.find("id").ifPresent(id -> assetSections.putIfAbsent(id.text(), asset));
        }
        sluices = UniqueItems.read(
                fleet.items("sluices"),
                item -> item.section(SLUICE_KEYS),
                sluice -> sluice.get("id").id());
    }

    /** Whether water can leave the basin through a sluice, in which case it needs no pumps or gate of its own. */
    boolean hasSluiceFrom(String id) {
        return sluices.values().stream()
                .anyMatch(sluice -> sluice.get("from").text().equals(id)
                        || (sluice.flag("both_ways", false)
                                && sluice.get("to").text().equals(id)));
    }

    /**
     * Returns the target level of the receiving basin. It serves as the outer level wherever that basin's actual level
     * is not available.
     */
    double receiverTargetM(YamlField receiver) {
        return BandReader.readBands(linkedBasin(receiver).get("band"), zone)
                .at(Instant.EPOCH)
                .target();
    }

    public List<BasinNetwork> readNetworks(Map<String, Asset> assets) {
        Map<String, String> receivers = new LinkedHashMap<>();
        Map<String, Set<String>> groups = new HashMap<>();
        assetSections.forEach((id, asset) -> asset.find(DISCHARGES_TO).ifPresent(receiver -> {
            receivers.put(id, receiver.text());
            mergeNetworks(
                    groups, requireNonNull(assets.get(id)), requireNonNull(assets.get(receiver.text())), receiver);
            requireDischargePossible(
                    requireNonNull(assets.get(id)), requireNonNull(assets.get(receiver.text())), receiver);
        }));
        List<Sluice> all = sluices.values().stream()
                .map(sluice -> readSluice(sluice, assets, groups))
                .toList();
        boolean isJoint = fleet.find("linked_planning")
                .map(how -> how.choice(List.of("joint", "one-by-one")))
                .orElse("joint")
                .equals("joint");
        return assetSections.keySet().stream()
                .filter(groups::containsKey)
                .map(groups::get)
                .distinct()
                .map(group -> new BasinNetwork(
                        assetSections.keySet().stream()
                                .filter(group::contains)
                                .sorted(Comparator.comparingInt(id -> -countLinksDownstream(id, receivers)))
                                .toList(),
                        group.stream()
                                .filter(receivers::containsKey)
                                .collect(Collectors.toMap(id -> id, receivers::get)),
                        all.stream()
                                .filter(sluice -> group.contains(sluice.from()))
                                .toList(),
                        isJoint))
                .toList();
    }

    private YamlSection linkedBasin(YamlField link) {
        YamlSection asset = assetSections.get(link.text());
        if (asset == null) {
            throw link.value()
                    .location()
                    .error(link.name() + ": "
                            + InputNames.describeUnknown("asset", link.text(), assetSections.keySet()));
        }
        if (!asset.text("kind", BasinKind.NAME).equalsIgnoreCase(BasinKind.NAME)) {
            throw link.error(InputLocation.quote(link.text()) + " is not a basin; only basins can be linked");
        }
        return asset;
    }

    private Sluice readSluice(YamlSection given, Map<String, Asset> assets, Map<String, Set<String>> groups) {
        String id = given.get("id").id();
        try {
            Asset from = requireNonNull(
                    assets.get(linkedBasin(given.get("from")).get("id").text()));
            Asset to = requireNonNull(
                    assets.get(linkedBasin(given.get("to")).get("id").text()));
            mergeNetworks(groups, from, to, given.get("to"));
            var sluice = new Sluice(
                    id,
                    from.id(),
                    to.id(),
                    BasinKind.gate(given),
                    given.flag("both_ways", false),
                    given.find("from_wind").map(BoundarySourcesReader::wind).orElse(null),
                    given.find("to_wind").map(BoundarySourcesReader::wind).orElse(null));
            if (Stream.of(SeriesNames.INFLOW, ValueKeys.GATE_FLOW).anyMatch(sluice.flowName()::equals)) {
                throw given.get("id")
                        .error(InputLocation.quote(id)
                                + " is reserved, because a basin's own inflow or gate flow has that name");
            }
            if (!canFlow(sluice.gate(), from, to) && !(sluice.bothWays() && canFlow(sluice.gate(), to, from))) {
                throw given.error(
                        "no water can flow from %s to %s while both are in their bands".formatted(from.id(), to.id()));
            }
            return sluice;
        } catch (BadInputException e) {
            throw new BadInputException(e.getMessage() + " (sluice " + id + ")", e);
        }
    }

    /** Merges the networks of two linked basins. */
    private static void mergeNetworks(Map<String, Set<String>> groups, Asset one, Asset other, YamlField link) {
        if (one.id().equals(other.id())) {
            throw link.error("links " + one.id() + " to itself");
        }
        if (!one.poolId().equals(other.poolId())
                || one.planning().horizonHours() != other.planning().horizonHours()) {
            throw link.error(
                    "links %s to %s, but linked basins must be in the same pool and have the same horizon_hours"
                            .formatted(one.id(), other.id()));
        }
        Set<String> group = new HashSet<>(groups.getOrDefault(one.id(), Set.of(one.id())));
        group.addAll(groups.getOrDefault(other.id(), Set.of(other.id())));
        if (group.size() > InputLimits.BASINS_PER_NETWORK) {
            throw link.error("would make the network of %s exceed the limit of %d basins"
                    .formatted(other.id(), InputLimits.BASINS_PER_NETWORK));
        }
        group.forEach(id -> groups.put(id, group));
    }

    /** Refuses a discharge that neither a pump nor the gate can make while both basins are in their bands. */
    private static void requireDischargePossible(Asset from, Asset to, YamlField link) {
        Basin basin = from.modelAs(Basin.class);
        double minHeadM = basin.headM(highestLevelM(from), new BoundaryConditions(0, lowestLevelM(to), 0));
        double maxHeadM = basin.headM(lowestLevelM(from), new BoundaryConditions(0, highestLevelM(to), 0));
        boolean lifts = basin.pumps().stream()
                .anyMatch(pump -> pump.minHeadM() <= maxHeadM
                        && IntStream.range(0, pump.modes().size())
                                .anyMatch(mode -> pump.canRun(mode, Math.max(minHeadM, pump.minHeadM()))));
        if (!lifts && (basin.gate() == null || !canFlow(basin.gate(), from, to))) {
            throw link.error("%s cannot receive water from %s: at a head of %s to %s m no pump runs and no gate opens"
                    .formatted(
                            InputLocation.quote(to.id()),
                            from.id(),
                            Numbers.format(Math.rint(100 * minHeadM) / 100),
                            Numbers.format(Math.rint(100 * maxHeadM) / 100)));
        }
    }

    /** Whether water can flow through the gate at some levels inside the two basins' bands. */
    private static boolean canFlow(Gate gate, Asset from, Asset to) {
        double lowerM =
                Math.min(highestLevelM(to), Math.max(lowestLevelM(to), gate.sillM() + Gauge.WATER_LEVEL.tolerance()));
        return gate.capacityM3s(highestLevelM(from) - lowerM, lowerM, false) > 0;
    }

    /** Counts the discharges between a basin and the outside world, and refuses a cycle. */
    private int countLinksDownstream(String id, Map<String, String> receivers) {
        List<String> path = new ArrayList<>(List.of(id));
        for (String next = receivers.get(id); next != null; next = receivers.get(next)) {
            boolean isCycle = path.contains(next);
            path.add(next);
            if (isCycle) {
                throw requireNonNull(assetSections.get(id))
                        .get(DISCHARGES_TO)
                        .error("forms a cycle: " + String.join(" to ", path));
            }
        }
        return path.size() - 1;
    }

    private static double highestLevelM(Asset asset) {
        return asset.model().bands().bandsFrom().values().stream()
                .mapToDouble(Band::high)
                .max()
                .orElseThrow();
    }

    private static double lowestLevelM(Asset asset) {
        return asset.model().bands().bandsFrom().values().stream()
                .mapToDouble(Band::low)
                .min()
                .orElseThrow();
    }
}
