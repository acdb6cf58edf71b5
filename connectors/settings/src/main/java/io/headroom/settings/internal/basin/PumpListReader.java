package io.headroom.settings.internal.basin;

import io.headroom.domain.internal.InputLimits;
import io.headroom.plant.Actuator;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import io.headroom.settings.internal.yaml.YamlValue.Mapping;
import io.headroom.settings.internal.yaml.YamlValue.Scalar;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads a station's list of pumps, in which one entry may stand for several identical pumps. */
public final class PumpListReader {
    private static final Pattern NUMBER = Pattern.compile("\\d{1,9}");

    private PumpListReader() {}

    static List<Actuator> read(YamlField list, ZoneId zone) {
        List<Actuator> pumps = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        for (Group group : groups(list)) {
            // Identical pumps share their list of modes, which saves memory in a large fleet.
            Actuator like = PumpReader.read(group.section(), zone);
            for (YamlField id : group.ids()) {
                if (!seen.add(id.id())) {
                    throw id.error(InputLocation.quote(id.text()) + " is used for two pumps");
                }
                pumps.add(new Actuator(
                        id.text(), like.modes(), like.minHeadM(), like.maxHeadM(), like.rules(), like.outages()));
            }
        }
        // Sort numbered pumps, so that grouping 1 with 3 and 2 with 4 does not change their familiar order.
        if (pumps.stream().allMatch(actuator -> NUMBER.matcher(actuator.id()).matches())) {
            pumps.sort(Comparator.comparingInt(actuator -> Integer.parseInt(actuator.id())));
        }
        if (countCombinations(pumps) > InputLimits.COMBINATIONS_PER_STATION) {
            throw list.error(
                    "can run in %s combinations, over the limit of %d; use fewer modes or steps, or one curve for the station"
                            .formatted(Numbers.format(countCombinations(pumps)), InputLimits.COMBINATIONS_PER_STATION));
        }
        return pumps;
    }

    /** Splits the groups in the list, so that each pump has an entry with its own id. */
    public static List<YamlField> splitGroups(YamlField list) {
        List<YamlField> pumps = new ArrayList<>();
        for (Group group : groups(list)) {
            Mapping common = group.section().mapping().without("ids", "count");
            group.ids().forEach(id -> pumps.add(new YamlField(list.name(), common.with("id", id.value()))));
        }
        return pumps;
    }

    private record Group(YamlSection section, List<YamlField> ids) {}

    private static List<Group> groups(YamlField list) {
        List<Group> groups = new ArrayList<>();
        int count = 0;
        for (YamlField item : list.nonEmptyItems()) {
            YamlSection group = item.section(PumpReader.KEYS);
            List<YamlField> ids =
                    switch (group.atMostOneOf("id", "ids", "count").orElse("count")) {
                        case "id" -> List.of(group.get("id"));
                        case "ids" -> group.get("ids").nonEmptyItems();
                        default -> idsByPosition(group, count);
                    };
            count += ids.size();
            if (count > InputLimits.PUMPS_PER_STATION) {
                throw group.error(
                        "count", "the station is over the limit of " + InputLimits.PUMPS_PER_STATION + " pumps");
            }
            groups.add(new Group(group, ids));
        }
        return groups;
    }

    /** Numbers pumps that have no id by their position in the station. */
    private static List<YamlField> idsByPosition(YamlSection group, int before) {
        return IntStream.rangeClosed(1, group.integer("count", 1, Integer.MAX_VALUE, 1))
                .limit(InputLimits.PUMPS_PER_STATION + 1L)
                .mapToObj(number ->
                        new YamlField("id", Scalar.of(group.mapping().location(), String.valueOf(before + number))))
                .toList();
    }

    /**
     * Counts the distinct ways to run the pumps. A group of identical pumps contributes the number of multisets of its
     * modes and "off", and the groups multiply.
     */
    public static double countCombinations(List<Actuator> pumps) {
        double product = 1;
        for (int i = 0; i < pumps.size(); i++) {
            Actuator actuator = pumps.get(i);
            long nth = 1
                    + pumps.subList(0, i).stream()
                            .filter(actuator::isInterchangeableWith)
                            .count();
            product = product * (actuator.modes().size() + nth) / nth;
        }
        return product;
    }
}
