package io.headroom.settings.internal.fleet;

import io.headroom.domain.internal.BadInputException;
import io.headroom.settings.internal.basin.PumpListReader;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.InputNames;
import io.headroom.settings.internal.yaml.ExpandedSize;
import io.headroom.settings.internal.yaml.ShortForms;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlValue;
import io.headroom.settings.internal.yaml.YamlValue.Mapping;
import io.headroom.settings.internal.yaml.YamlValue.Scalar;
import io.headroom.settings.internal.yaml.YamlValue.Sequence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sets one value in a YAML tree by its dotted path, such as {@code assets.north.mode}. */
final class PathOverrides {
    /** Keys whose value is a list, even if the file gives a single item without list syntax. */
    private static final Set<String> LISTS =
            Set.of("assets", "pools", "connections", "pumps", "modes", "speed_ranges", "outages");

    private static final String WILDCARD = "*";

    private final YamlValue replacement;

    private PathOverrides(YamlValue replacement) {
        this.replacement = replacement;
    }

    static Mapping set(Mapping tree, String path, YamlValue value) {
        List<String> steps = splitPath(path);
        ExpandedSize.checkDepth(value.location(), steps.size());
        return new PathOverrides(value).setInMapping(tree, steps);
    }

    static List<String> splitPath(String path) {
        return Arrays.asList(path.strip().split("\\.", -1));
    }

    private Mapping setInMapping(Mapping mapping, List<String> steps) {
        String key = InputNames.normalise(steps.get(0));
        if (key.isEmpty()) {
            throw error("the path needs a key where it has " + InputLocation.quote(steps.get(0)));
        }
        return mapping.with(key, setInValue(key, mapping.get(key), steps.subList(1, steps.size())));
    }

    private YamlValue setInValue(String key, @Nullable YamlValue old, List<String> steps) {
        if (steps.isEmpty()) {
            return replacement;
        }
        if (LISTS.contains(key) || old instanceof Sequence || steps.get(0).equals(WILDCARD)) {
            if (old == null) {
                throw error("there are no " + key + " to set");
            }
            return setInList(new YamlField(key, old), steps);
        }
        if (old == null) {
            return setInMapping(Mapping.empty(replacement.location()), steps);
        }
        if (ShortForms.expand(key, old) instanceof Mapping mapping) {
            return setInMapping(mapping, steps);
        }
        throw error(key + " is a single value, so it has no " + InputLocation.quote(steps.get(0)));
    }

    private Sequence setInList(YamlField list, List<String> steps) {
        boolean isEvery = steps.get(0).equals(WILDCARD);
        // Split groups of identical pumps first, so that an override can change just one of them.
        List<YamlField> fields = list.name().equals("pumps") && !isEvery
                ? PumpListReader.splitGroups(list)
                : list.items(Integer.MAX_VALUE);
        List<YamlValue> items = fields.stream().map(YamlField::value).collect(Collectors.toCollection(ArrayList::new));
        if (isEvery) {
            items.replaceAll(item -> setInItem(list.name(), item, steps.subList(1, steps.size())));
            return Sequence.of(list.value().location(), items);
        }
        List<String> ids = items.stream().map(PathOverrides::idOf).toList();
        // An id may contain dots, so take the longest one that matches.
        for (int length = steps.size(); length > 0; length--) {
            int index = ids.indexOf(String.join(".", steps.subList(0, length)));
            if (index >= 0) {
                items.set(index, setInItem(list.name(), items.get(index), steps.subList(length, steps.size())));
                return Sequence.of(list.value().location(), items);
            }
        }
        throw error(list.name() + ": "
                + InputNames.describeUnknown(
                        "id",
                        steps.get(0),
                        Stream.concat(ids.stream().filter(id -> !id.isEmpty()), Stream.of(WILDCARD))
                                .toList()));
    }

    private YamlValue setInItem(String list, YamlValue item, List<String> steps) {
        return setInValue("an item of " + list, item, steps);
    }

    /** Returns what a path calls a list item: its id, the name of a mode, or the first day of a seasonal band. */
    private static String idOf(YamlValue item) {
        for (String key : List.of("id", "name", "from")) {
            if (item instanceof Mapping mapping && mapping.get(key) instanceof Scalar id) {
                return id.text();
            }
        }
        return "";
    }

    private BadInputException error(String cause) {
        return replacement.location().error(cause);
    }
}
