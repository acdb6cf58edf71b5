package io.headroom.settings.internal.yaml;

import io.headroom.settings.internal.text.DecimalMark;
import io.headroom.settings.internal.text.Names;
import io.headroom.settings.internal.text.Place;
import io.headroom.settings.internal.text.TextFiles;
import io.headroom.settings.internal.yaml.Value.Entry;
import io.headroom.settings.internal.yaml.Value.Mapping;
import io.headroom.settings.internal.yaml.Value.Scalar;
import io.headroom.settings.internal.yaml.Value.Sequence;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/**
 * Parses YAML into a tree of {@link Value}s. It normalises keys, shares aliased values and applies {@code <<} merges.
 */
public final class YamlTree {
    private static final Set<String> NULLS = Set.of("~", "null", "Null", "NULL");
    private static final Pattern WHOLE = Pattern.compile("[-+\u2212]?\\d+");
    private static final Pattern DECIMALS = Pattern.compile("\\d+([eE][-+]?\\d+)?");
    private static final String MERGE = "<<";

    private final IntFunction<Place> places;
    private final IdentityHashMap<Node, Value> anchored = new IdentityHashMap<>();
    private long aliasedValues;

    private YamlTree(IntFunction<Place> places) {
        this.places = places;
    }

    /** Parses a text. The function maps a line number to its location. */
    public static Value parse(String text, IntFunction<Place> places) {
        var tree = new YamlTree(places);
        return YamlSyntax.parse(text, places)
                .map(node -> tree.convert(node, tree.placeOf(node), 0))
                .orElseGet(() -> Scalar.of(places.apply(1), ""));
    }

    private Value convert(Node node, Place place, int depth) {
        Value value = anchored.get(node);
        if (value != null) {
            aliasedValues += value.extent().values();
            Extent.requireValues(place, aliasedValues);
            return value;
        }
        // This check also stops an alias that refers to its own anchor.
        Extent.requireLevels(place, depth);
        if (node instanceof MappingNode mapping) {
            value = mapping(mapping.getValue(), place, depth + 1);
        } else if (node instanceof SequenceNode sequence) {
            value = sequence(sequence.getValue(), place, depth + 1);
        } else {
            value = Scalar.of(place, textOf(node));
        }
        if (node.getAnchor().isPresent()) {
            anchored.put(node, value);
        }
        return value;
    }

    private Sequence sequence(List<Node> nodes, Place place, int depth) {
        List<Value> items = new ArrayList<>();
        for (int i = 0; i < nodes.size(); i++) {
            Node node = nodes.get(i);
            items.add(
                    i > 0 && isSplitNumber(nodes.get(i - 1), node)
                            ? new Scalar(placeOf(node), textOf(node), DecimalMark.POINT_BY_DEFAULT, true)
                            : convert(node, placeOf(node), depth));
        }
        return Sequence.of(place, items);
    }

    private Mapping mapping(List<NodeTuple> pairs, Place place, int depth) {
        Map<String, Entry> entries = new LinkedHashMap<>();
        Iterator<NodeTuple> ahead = pairs.iterator();
        NodeTuple next = ahead.hasNext() ? ahead.next() : null;
        while (next != null) {
            NodeTuple pair = next;
            next = ahead.hasNext() ? ahead.next() : null;
            Place at = placeOf(pair.getKeyNode());
            Value value = convert(pair.getValueNode(), at, depth);
            // YAML parses {low_m: -0,5} as two keys, of which the second is 5 and has no value. Join them again.
            if (next != null && isSplitNumber(pair.getValueNode(), next.getKeyNode()) && isBlank(next.getValueNode())) {
                value = Scalar.of(at, textOf(pair.getValueNode()) + "," + textOf(next.getKeyNode()));
                next = ahead.hasNext() ? ahead.next() : null;
            }
            String key = keyOf(pair.getKeyNode());
            Entry earlier = entries.put(key, new Entry(at, value));
            if (earlier != null) {
                throw at.error("the key " + Place.quote(key) + " is repeated; it is also on line "
                        + earlier.place().line());
            }
        }
        Entry merged = entries.remove(MERGE);
        if (merged != null) {
            for (Field base : new Field(MERGE, merged.value()).items()) {
                base.mapping().entries().forEach(entries::putIfAbsent);
            }
        }
        return Mapping.of(place, entries);
    }

    private String keyOf(Node node) {
        if (!(node instanceof ScalarNode scalar)) {
            throw placeOf(node).error("a key must be a word, not a list or a mapping");
        }
        String key = scalar.getValue();
        if (key.contains(":")) {
            throw placeOf(node).error("put a space after the colon in " + Place.quote(key));
        }
        return key.chars().anyMatch(Character::isLetter) ? Names.normalise(key) : key;
    }

    /**
     * Whether two nodes are really one number with a decimal comma: an integer and more digits, with only a comma
     * between them.
     */
    private static boolean isSplitNumber(Node left, Node right) {
        return left instanceof ScalarNode whole
                && right instanceof ScalarNode decimals
                && whole.isPlain()
                && decimals.isPlain()
                && left.getEndMark().orElseThrow().getIndex() + 1
                        == right.getStartMark().orElseThrow().getIndex()
                && left.getEndMark().orElseThrow().getLine()
                        == right.getStartMark().orElseThrow().getLine()
                && WHOLE.matcher(whole.getValue()).matches()
                && DECIMALS.matcher(decimals.getValue()).matches();
    }

    private static boolean isBlank(Node node) {
        return node instanceof ScalarNode scalar && scalar.getValue().isEmpty();
    }

    private static String textOf(Node node) {
        var scalar = (ScalarNode) node;
        return scalar.isPlain() && NULLS.contains(scalar.getValue())
                ? ""
                : scalar.getValue().strip();
    }

    private Place placeOf(Node node) {
        return places.apply(YamlSyntax.lineOf(node.getStartMark()));
    }

    /** Reads a whole file, and refuses one that is empty. */
    public static Value read(Path file) {
        Value root = parse(TextFiles.read(file), Place.of(file)::atLine);
        if (root.isNull()) {
            throw root.place().error("the file is empty");
        }
        return root;
    }
}
