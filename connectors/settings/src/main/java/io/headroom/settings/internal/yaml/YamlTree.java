package io.headroom.settings.internal.yaml;

import io.headroom.settings.internal.text.DecimalMark;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.InputNames;
import io.headroom.settings.internal.text.TextFiles;
import io.headroom.settings.internal.yaml.YamlValue.Entry;
import io.headroom.settings.internal.yaml.YamlValue.Mapping;
import io.headroom.settings.internal.yaml.YamlValue.Scalar;
import io.headroom.settings.internal.yaml.YamlValue.Sequence;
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
 * Parses YAML into a tree of {@link YamlValue}s. It normalises keys, shares aliased values and applies {@code <<}
 * merges.
 */
public final class YamlTree {
    private static final Set<String> NULLS = Set.of("~", "null", "Null", "NULL");
    private static final Pattern INTEGER = Pattern.compile("[-+\u2212]?\\d+");
    private static final Pattern DECIMALS = Pattern.compile("\\d+([eE][-+]?\\d+)?");
    private static final String MERGE = "<<";

    private final IntFunction<InputLocation> locationOfLine;
    private final IdentityHashMap<Node, YamlValue> anchored = new IdentityHashMap<>();
    private long aliasedValues;

    private YamlTree(IntFunction<InputLocation> locationOfLine) {
        this.locationOfLine = locationOfLine;
    }

    /** Parses a text. The function maps a line number to its location. */
    public static YamlValue parse(String text, IntFunction<InputLocation> locationOfLine) {
        var tree = new YamlTree(locationOfLine);
        return YamlSyntax.parse(text, locationOfLine)
                .map(node -> tree.convert(node, tree.locationOf(node), 0))
                .orElseGet(() -> Scalar.of(locationOfLine.apply(1), ""));
    }

    private YamlValue convert(Node node, InputLocation location, int depth) {
        YamlValue value = anchored.get(node);
        if (value != null) {
            aliasedValues += value.expandedSize().values();
            ExpandedSize.checkValueCount(location, aliasedValues);
            return value;
        }
        // This check also stops an alias that refers to its own anchor.
        ExpandedSize.checkDepth(location, depth);
        if (node instanceof MappingNode mapping) {
            value = mapping(mapping.getValue(), location, depth + 1);
        } else if (node instanceof SequenceNode sequence) {
            value = sequence(sequence.getValue(), location, depth + 1);
        } else {
            value = Scalar.of(location, textOf(node));
        }
        if (node.getAnchor().isPresent()) {
            anchored.put(node, value);
        }
        return value;
    }

    private Sequence sequence(List<Node> nodes, InputLocation location, int depth) {
        List<YamlValue> items = new ArrayList<>();
        for (int i = 0; i < nodes.size(); i++) {
            Node node = nodes.get(i);
            items.add(
                    i > 0 && isSplitNumber(nodes.get(i - 1), node)
                            ? new Scalar(locationOf(node), textOf(node), DecimalMark.POINT_BY_DEFAULT, true)
                            : convert(node, locationOf(node), depth));
        }
        return Sequence.of(location, items);
    }

    private Mapping mapping(List<NodeTuple> pairs, InputLocation location, int depth) {
        Map<String, Entry> entries = new LinkedHashMap<>();
        Iterator<NodeTuple> ahead = pairs.iterator();
        NodeTuple next = ahead.hasNext() ? ahead.next() : null;
        while (next != null) {
            NodeTuple pair = next;
            next = ahead.hasNext() ? ahead.next() : null;
            InputLocation at = locationOf(pair.getKeyNode());
            YamlValue value = convert(pair.getValueNode(), at, depth);
            // YAML parses {low_m: -0,5} as two keys, of which the second is 5 and has no value. Join them again.
            if (next != null && isSplitNumber(pair.getValueNode(), next.getKeyNode()) && isBlank(next.getValueNode())) {
                value = Scalar.of(at, textOf(pair.getValueNode()) + "," + textOf(next.getKeyNode()));
                next = ahead.hasNext() ? ahead.next() : null;
            }
            String key = keyOf(pair.getKeyNode());
            Entry earlier = entries.put(key, new Entry(at, value));
            if (earlier != null) {
                throw at.error("the key " + InputLocation.quote(key) + " is repeated; it is also on line "
                        + earlier.location().line());
            }
        }
        Entry merged = entries.remove(MERGE);
        if (merged != null) {
            for (YamlField base : new YamlField(MERGE, merged.value()).items()) {
                base.mapping().entries().forEach(entries::putIfAbsent);
            }
        }
        return Mapping.of(location, entries);
    }

    private String keyOf(Node node) {
        if (!(node instanceof ScalarNode scalar)) {
            throw locationOf(node).error("a key must be a word, not a list or a mapping");
        }
        String key = scalar.getValue();
        if (key.contains(":")) {
            throw locationOf(node).error("put a space after the colon in " + InputLocation.quote(key));
        }
        return key.chars().anyMatch(Character::isLetter) ? InputNames.normalise(key) : key;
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
                && INTEGER.matcher(whole.getValue()).matches()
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

    private InputLocation locationOf(Node node) {
        return locationOfLine.apply(YamlSyntax.lineOf(node.getStartMark()));
    }

    /** Reads a whole file, and refuses one that is empty. */
    public static YamlValue read(Path file) {
        YamlValue root = parse(TextFiles.read(file), InputLocation.of(file)::atLine);
        if (root.isNull()) {
            throw root.location().error("the file is empty");
        }
        return root;
    }
}
