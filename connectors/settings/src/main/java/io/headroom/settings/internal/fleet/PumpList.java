package io.headroom.settings.internal.fleet;

import io.headroom.domain.internal.Limits;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.text.Place;
import io.headroom.settings.internal.yaml.Field;
import io.headroom.settings.internal.yaml.Section;
import io.headroom.settings.internal.yaml.Value.Mapping;
import io.headroom.settings.internal.yaml.Value.Scalar;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads a station's list of pumps, in which one entry may stand for several identical pumps. */
final class PumpList {
    private static final Pattern NUMBER = Pattern.compile("\\d{1,9}");

    private PumpList() {}

    static List<Pump> read(Field list, ZoneId zone) {
        List<Pump> pumps = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        for (Group group : groups(list)) {
            // Identical pumps share their list of modes, which saves memory in a large fleet.
            Pump like = PumpReader.read(group.section(), zone);
            for (Field id : group.ids()) {
                if (!seen.add(id.id())) {
                    throw id.error(Place.quote(id.text()) + " is that of two pumps");
                }
                pumps.add(new Pump(
                        id.text(), like.modes(), like.minHeadM(), like.maxHeadM(), like.rules(), like.outages()));
            }
        }
        // Sort numbered pumps, so that grouping 1 with 3 and 2 with 4 does not change their familiar order.
        if (pumps.stream().allMatch(pump -> NUMBER.matcher(pump.id()).matches())) {
            pumps.sort(Comparator.comparingInt(pump -> Integer.parseInt(pump.id())));
        }
        if (combinations(pumps) > Limits.COMBINATIONS_PER_STATION) {
            throw list.error(
                    "can run in %s combinations, over the limit of %d; use fewer modes or steps, or one curve for the station"
                            .formatted(Numbers.show(combinations(pumps)), Limits.COMBINATIONS_PER_STATION));
        }
        return pumps;
    }

    /** Splits the groups in the list, so that each pump has an entry with its own id. */
    static List<Field> oneByOne(Field list) {
        List<Field> pumps = new ArrayList<>();
        for (Group group : groups(list)) {
            Mapping common = group.section().mapping().without("ids", "count");
            group.ids().forEach(id -> pumps.add(new Field(list.name(), common.with("id", id.value()))));
        }
        return pumps;
    }

    private record Group(Section section, List<Field> ids) {}

    private static List<Group> groups(Field list) {
        List<Group> groups = new ArrayList<>();
        int count = 0;
        for (Field item : list.someItems()) {
            Section group = item.section(PumpReader.KEYS);
            List<Field> ids = switch (group.atMostOneOf("id", "ids", "count").orElse("count")) {
                case "id" -> List.of(group.get("id"));
                case "ids" -> group.get("ids").someItems();
                default -> positions(group, count);
            };
            count += ids.size();
            if (count > Limits.PUMPS_PER_STATION) {
                throw group.error("count", "the station is over the limit of " + Limits.PUMPS_PER_STATION + " pumps");
            }
            groups.add(new Group(group, ids));
        }
        return groups;
    }

    /** Numbers pumps that have no id by their position in the station. */
    private static List<Field> positions(Section group, int before) {
        return IntStream.rangeClosed(1, group.whole("count", 1, Integer.MAX_VALUE, 1))
                .limit(Limits.PUMPS_PER_STATION + 1L)
                .mapToObj(
                        number -> new Field("id", Scalar.of(group.mapping().place(), String.valueOf(before + number))))
                .toList();
    }

    /**
     * Counts the distinct ways to run the pumps. A group of identical pumps contributes the number of multisets of its
     * modes and "off", and the groups multiply.
     */
    static double combinations(List<Pump> pumps) {
        double product = 1;
        for (int i = 0; i < pumps.size(); i++) {
            Pump pump = pumps.get(i);
            long nth = 1 + pumps.subList(0, i).stream().filter(pump::isLike).count();
            product = product * (pump.modes().size() + nth) / nth;
        }
        return product;
    }
}
