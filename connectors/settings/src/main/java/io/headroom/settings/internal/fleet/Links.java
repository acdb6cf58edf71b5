package io.headroom.settings.internal.fleet;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.Limits;
import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.Gate;
import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.network.Network;
import io.headroom.domain.internal.network.Sluice;
import io.headroom.domain.internal.plant.Band;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.schemas.internal.records.Gaps;
import io.headroom.settings.internal.text.Names;
import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.text.Place;
import io.headroom.settings.internal.yaml.Field;
import io.headroom.settings.internal.yaml.Section;
import io.headroom.settings.internal.yaml.Unique;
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
final class Links {
    static final String DISCHARGES_TO = "discharges_to";

    private static final List<String> SLUICE_KEYS = Stream.concat(
                    Stream.of("id", "from", "to", "both_ways", "from_wind", "to_wind"), BasinReader.GATE_KEYS.stream())
            .toList();

    private final Section fleet;
    private final ZoneId zone;
    private final Map<String, Section> written = new LinkedHashMap<>();
    private final Map<String, Section> sluices;

    Links(Section fleet, ZoneId zone) {
        this.fleet = fleet;
        this.zone = zone;
        for (Field item : fleet.get("assets").items(Limits.ASSETS_PER_FLEET)) {
            var asset = new Section("asset", item.mapping());
            asset.find("id").ifPresent(id -> written.putIfAbsent(id.text(), asset));
        }
        sluices = Unique.read(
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
    double targetM(Field receiver) {
        return BandReader.bands(basin(receiver).get("band"), zone)
                .at(Instant.EPOCH)
                .targetM();
    }

    List<Network> networks(Map<String, Asset> assets) {
        Map<String, String> receivers = new LinkedHashMap<>();
        Map<String, Set<String>> groups = new HashMap<>();
        written.forEach((id, asset) -> asset.find(DISCHARGES_TO).ifPresent(receiver -> {
            receivers.put(id, receiver.text());
            join(groups, requireNonNull(assets.get(id)), requireNonNull(assets.get(receiver.text())), receiver);
            requireLift(requireNonNull(assets.get(id)), requireNonNull(assets.get(receiver.text())), receiver);
        }));
        List<Sluice> all = sluices.values().stream()
                .map(sluice -> sluice(sluice, assets, groups))
                .toList();
        boolean isJoint = fleet.find("linked_planning")
                .map(how -> how.choice(List.of("joint", "one-by-one")))
                .orElse("joint")
                .equals("joint");
        return written.keySet().stream()
                .filter(groups::containsKey)
                .map(groups::get)
                .distinct()
                .map(group -> new Network(
                        written.keySet().stream()
                                .filter(group::contains)
                                .sorted(Comparator.comparingInt(id -> -linksBelow(id, receivers)))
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

    private Section basin(Field link) {
        Section asset = written.get(link.text());
        if (asset == null) {
            throw link.value()
                    .place()
                    .error(link.name() + ": " + Names.unknown("asset", link.text(), written.keySet()));
        }
        if (AssetReader.kindOf(asset.mapping()).isPresent()) {
            throw link.error(Place.quote(link.text()) + " is no basin, and only basins can be linked");
        }
        return asset;
    }

    private Sluice sluice(Section given, Map<String, Asset> assets, Map<String, Set<String>> groups) {
        String id = given.get("id").id();
        try {
            Asset from =
                    requireNonNull(assets.get(basin(given.get("from")).get("id").text()));
            Asset to =
                    requireNonNull(assets.get(basin(given.get("to")).get("id").text()));
            join(groups, from, to, given.get("to"));
            var sluice = new Sluice(
                    id,
                    from.id(),
                    to.id(),
                    BasinReader.gate(given),
                    given.flag("both_ways", false),
                    given.find("from_wind").map(SurroundingsReader::wind).orElse(null),
                    given.find("to_wind").map(SurroundingsReader::wind).orElse(null));
            if (Stream.of(SeriesNames.INFLOW, Gaps.GATE).anyMatch(sluice.flowName()::equals)) {
                throw given.get("id").error(Place.quote(id) + " is taken by a basin's own flow");
            }
            if (!passes(sluice.gate(), from, to) && !(sluice.bothWays() && passes(sluice.gate(), to, from))) {
                throw given.error(
                        "no water can fall from %s to %s while both are in their bands".formatted(from.id(), to.id()));
            }
            return sluice;
        } catch (BadInputException e) {
            throw new BadInputException(e.getMessage() + " (sluice " + id + ")", e);
        }
    }

    /** Merges the networks of two linked basins. */
    private static void join(Map<String, Set<String>> groups, Asset one, Asset other, Field link) {
        if (one.id().equals(other.id())) {
            throw link.error("links " + one.id() + " to itself");
        }
        if (!one.poolId().equals(other.poolId())
                || one.planning().horizonHours() != other.planning().horizonHours()) {
            throw link.error(
                    "links %s to %s, but linked basins need one pool and one horizon".formatted(one.id(), other.id()));
        }
        Set<String> group = new HashSet<>(groups.getOrDefault(one.id(), Set.of(one.id())));
        group.addAll(groups.getOrDefault(other.id(), Set.of(other.id())));
        if (group.size() > Limits.BASINS_PER_NETWORK) {
            throw link.error("takes the network of %s over the limit of %d basins"
                    .formatted(other.id(), Limits.BASINS_PER_NETWORK));
        }
        group.forEach(id -> groups.put(id, group));
    }

    /** Refuses a discharge that neither a pump nor the gate can make while both basins are in their bands. */
    private static void requireLift(Asset from, Asset to, Field link) {
        Basin basin = from.basin();
        double leastHeadM = basin.headM(highestM(from), new Weather(0, lowestM(to), 0));
        double mostHeadM = basin.headM(lowestM(from), new Weather(0, highestM(to), 0));
        boolean lifts = basin.pumps().stream()
                .anyMatch(pump -> pump.minHeadM() <= mostHeadM
                        && IntStream.range(0, pump.modes().size())
                                .anyMatch(mode -> pump.canRun(mode, Math.max(leastHeadM, pump.minHeadM()))));
        if (!lifts && (basin.gate() == null || !passes(basin.gate(), from, to))) {
            throw link.error("%s cannot take the water of %s: at a head of %s to %s m no pump runs and no gate opens"
                    .formatted(
                            Place.quote(to.id()),
                            from.id(),
                            Numbers.show(Math.rint(100 * leastHeadM) / 100),
                            Numbers.show(Math.rint(100 * mostHeadM) / 100)));
        }
    }

    /** Whether water can flow through the gate at some levels inside the two basins' bands. */
    private static boolean passes(Gate gate, Asset from, Asset to) {
        double lowerM = Math.min(highestM(to), Math.max(lowestM(to), gate.sillM() + Band.TOLERANCE_M));
        return gate.capacityM3s(highestM(from) - lowerM, lowerM, false) > 0;
    }

    /** Counts the discharges between a basin and the outside world, and refuses a cycle. */
    private int linksBelow(String id, Map<String, String> receivers) {
        List<String> way = new ArrayList<>(List.of(id));
        for (String next = receivers.get(id); next != null; next = receivers.get(next)) {
            boolean isRing = way.contains(next);
            way.add(next);
            if (isRing) {
                throw requireNonNull(written.get(id))
                        .get(DISCHARGES_TO)
                        .error("leads in a ring: " + String.join(" to ", way));
            }
        }
        return way.size() - 1;
    }

    private static double highestM(Asset asset) {
        return asset.model().bands().bandsFrom().values().stream()
                .mapToDouble(Band::highM)
                .max()
                .orElseThrow();
    }

    private static double lowestM(Asset asset) {
        return asset.model().bands().bandsFrom().values().stream()
                .mapToDouble(Band::lowM)
                .min()
                .orElseThrow();
    }
}
