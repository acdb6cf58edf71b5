package io.headroom.settings.internal.fleet;

import io.headroom.domain.internal.BadInputException;
import io.headroom.settings.internal.text.Names;
import io.headroom.settings.internal.text.Place;
import io.headroom.settings.internal.yaml.Extent;
import io.headroom.settings.internal.yaml.Field;
import io.headroom.settings.internal.yaml.ShortForms;
import io.headroom.settings.internal.yaml.Value;
import io.headroom.settings.internal.yaml.Value.Mapping;
import io.headroom.settings.internal.yaml.Value.Scalar;
import io.headroom.settings.internal.yaml.Value.Sequence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sets one value in a YAML tree by its dotted path, such as {@code assets.north.mode}. */
final class Overrides {
    /** Keys whose value is a list, even if the file gives a single item without list syntax. */
    private static final Set<String> LISTS =
            Set.of("assets", "pools", "connections", "pumps", "modes", "speed_ranges", "outages");

    private static final String EVERY = "*";

    private final Value replacement;

    private Overrides(Value replacement) {
        this.replacement = replacement;
    }

    static Mapping set(Mapping tree, String path, Value value) {
        List<String> steps = steps(path);
        Extent.requireLevels(value.place(), steps.size());
        return new Overrides(value).inMapping(tree, steps);
    }

    static List<String> steps(String path) {
        return Arrays.asList(path.strip().split("\\.", -1));
    }

    private Mapping inMapping(Mapping mapping, List<String> steps) {
        String key = Names.normalise(steps.get(0));
        if (key.isEmpty()) {
            throw error("the path needs a key where it has " + Place.quote(steps.get(0)));
        }
        return mapping.with(key, inValue(key, mapping.get(key), steps.subList(1, steps.size())));
    }

    private Value inValue(String key, @Nullable Value old, List<String> steps) {
        if (steps.isEmpty()) {
            return replacement;
        }
        if (LISTS.contains(key) || old instanceof Sequence || steps.get(0).equals(EVERY)) {
            if (old == null) {
                throw error("there are no " + key + " to set");
            }
            return inList(new Field(key, old), steps);
        }
        if (old == null) {
            return inMapping(Mapping.empty(replacement.place()), steps);
        }
        if (ShortForms.expand(key, old) instanceof Mapping mapping) {
            return inMapping(mapping, steps);
        }
        throw error(key + " is a single value, so it has no " + Place.quote(steps.get(0)));
    }

    private Sequence inList(Field list, List<String> steps) {
        boolean isEvery = steps.get(0).equals(EVERY);
        // Split groups of identical pumps first, so that an override can change just one of them.
        List<Field> fields =
                list.name().equals("pumps") && !isEvery ? PumpList.oneByOne(list) : list.items(Integer.MAX_VALUE);
        List<Value> items = fields.stream().map(Field::value).collect(Collectors.toCollection(ArrayList::new));
        if (isEvery) {
            items.replaceAll(item -> inItem(list.name(), item, steps.subList(1, steps.size())));
            return Sequence.of(list.value().place(), items);
        }
        List<String> ids = items.stream().map(Overrides::idOf).toList();
        // An id may contain dots, so take the longest one that matches.
        for (int length = steps.size(); length > 0; length--) {
            int index = ids.indexOf(String.join(".", steps.subList(0, length)));
            if (index >= 0) {
                items.set(index, inItem(list.name(), items.get(index), steps.subList(length, steps.size())));
                return Sequence.of(list.value().place(), items);
            }
        }
        throw error(list.name() + ": "
                + Names.unknown(
                        "id",
                        steps.get(0),
                        Stream.concat(ids.stream().filter(id -> !id.isEmpty()), Stream.of(EVERY))
                                .toList()));
    }

    private Value inItem(String list, Value item, List<String> steps) {
        return inValue("an item of " + list, item, steps);
    }

    /** Returns what a path calls a list item: its id, the name of a mode, or the first day of a seasonal band. */
    private static String idOf(Value item) {
        for (String key : List.of("id", "name", "from")) {
            if (item instanceof Mapping mapping && mapping.get(key) instanceof Scalar id) {
                return id.text();
            }
        }
        return "";
    }

    private BadInputException error(String cause) {
        return replacement.place().error(cause);
    }
}
