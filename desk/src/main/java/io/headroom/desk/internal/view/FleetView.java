package io.headroom.desk.internal.view;

import io.headroom.desk.internal.readmodel.DeskReadModel;
import io.headroom.domain.internal.fleet.Asset;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * One page of the fleet's assets, worst first.
 *
 * @param matching how many assets the search finds
 * @param conditions how many assets of the whole fleet are in each condition
 * @param handedBack how many assets of the whole fleet have been handed back to local control
 */
public record FleetView(
        int total, int matching, Map<AssetRow.Condition, Integer> conditions, int handedBack, List<AssetRow> assets) {

    /**
     * Searches the fleet.
     *
     * @param search words that must all occur in an asset's id, name, owner, pool, mode or condition
     */
    public static FleetView of(DeskReadModel readModel, String search, int offset, int limit) {
        Instant now = readModel.now();
        Map<String, Integer> alarms = new HashMap<>();
        AlarmRow.unacknowledged(readModel).forEach(alarm -> alarms.merge(alarm.getSubject(), 1, Integer::sum));
        Map<AssetRow.Condition, Integer> conditions = new EnumMap<>(AssetRow.Condition.class);
        Arrays.stream(AssetRow.Condition.values()).forEach(condition -> conditions.put(condition, 0));
        List<String> words = List.of(normalise(search).strip().split("\\s+"));
        List<AssetRow> rows = new ArrayList<>();
        int handedBack = 0;
        for (Asset asset : readModel.fleet().definition().assets()) {
            var snapshot = new AssetSnapshot(readModel, asset, now);
            var row = AssetRow.of(readModel, snapshot, alarms.getOrDefault(asset.id(), 0));
            conditions.merge(row.condition(), 1, Integer::sum);
            handedBack += snapshot.control != null && snapshot.control.getHandedBack() ? 1 : 0;
            String text = search.isBlank()
                    ? ""
                    : normalise(String.join(
                            " ",
                            row.id(),
                            row.name(),
                            row.owner(),
                            row.pool(),
                            row.mode().name(),
                            row.condition().name()));
            if (words.stream().allMatch(text::contains)) {
                rows.add(row);
            }
        }
        return new FleetView(
                readModel.fleet().definition().assets().size(),
                rows.size(),
                conditions,
                handedBack,
                rows.stream()
                        .sorted(AssetRow.WORST_FIRST)
                        .skip(offset)
                        .limit(limit)
                        .toList());
    }

    private static String normalise(String text) {
        return text.toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
