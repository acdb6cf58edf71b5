package io.headroom.settings.internal.fleet;

import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.InputNames;
import io.headroom.settings.internal.yaml.ExpandedSize;
import io.headroom.settings.internal.yaml.ShortForms;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlValue;
import io.headroom.settings.internal.yaml.YamlValue.Entry;
import io.headroom.settings.internal.yaml.YamlValue.Mapping;
import io.headroom.settings.internal.yaml.YamlValue.Scalar;
import io.headroom.settings.internal.yaml.YamlValue.Sequence;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The templates of a fleet file, which assets and other templates inherit settings from. */
final class AssetTemplates {
    static final String PARAMETERS = "parameters";
    private static final String TEMPLATE = "template";
    private static final Pattern REFERENCE = Pattern.compile("\\$[A-Za-z_]\\w*");

    private final Mapping definitions;
    private final Map<String, Mapping> resolved = new HashMap<>();
    private long resolvedValueCount;

    AssetTemplates(Mapping definitions) {
        this.definitions = definitions;
        definitions.entries().forEach((name, entry) -> resolve(name, entry.location(), List.of()));
    }

    /** Merges the asset's settings over those of its template. Parameters are not substituted yet. */
    Mapping inherit(Mapping asset) {
        return inherit(asset, List.of());
    }

    static Mapping parametersOf(Mapping asset) {
        YamlValue parameters = asset.get(PARAMETERS);
        return parameters == null ? Mapping.empty(asset.location()) : new YamlField(PARAMETERS, parameters).mapping();
    }

    /** Replaces each {@code $name} in the asset by the value of that parameter. */
    static Mapping substituteParameters(Mapping asset, Mapping parameters) {
        return (Mapping) substitute(asset.without(PARAMETERS), parameters);
    }

    private Mapping inherit(Mapping own, List<String> chain) {
        YamlValue reference = own.get(TEMPLATE);
        if (reference == null) {
            return own.without(TEMPLATE);
        }
        Mapping base =
                resolve(InputNames.normalise(new YamlField(TEMPLATE, reference).text()), reference.location(), chain);
        if (chain.isEmpty()) {
            // Refuse unknown parameters: a misspelt one would silently leave the template's default in force.
            new YamlField(PARAMETERS, parametersOf(own))
                    .section(List.copyOf(parametersOf(base).entries().keySet()));
        }
        return merge(base, own.without(TEMPLATE));
    }

    private Mapping resolve(String name, InputLocation usedAt, List<String> chain) {
        Mapping known = resolved.get(name);
        if (known != null) {
            return known;
        }
        List<String> longer = Stream.concat(chain.stream(), Stream.of(name)).toList();
        if (chain.contains(name)) {
            throw usedAt.error("templates inherit from each other in a cycle: " + String.join(" -> ", longer));
        }
        ExpandedSize.checkDepth(usedAt, longer.size());
        Entry entry = definitions.entries().get(name);
        if (entry == null) {
            throw usedAt.error(InputNames.describeUnknown(
                    TEMPLATE, name, definitions.entries().keySet()));
        }
        Mapping template = inherit(new YamlField("template " + name, entry.value()).mapping(), longer);
        resolvedValueCount += template.expandedSize().values();
        ExpandedSize.checkValueCount(entry.location(), resolvedValueCount);
        resolved.put(name, template);
        return template;
    }

    /** Merges nested mappings key by key. A list or a single value replaces the inherited value. */
    private static Mapping merge(Mapping base, Mapping own) {
        Map<String, Entry> entries = new LinkedHashMap<>(base.entries());
        own.entries()
                .forEach((key, entry) -> entries.merge(
                        key,
                        entry,
                        (under, over) -> ShortForms.expand(key, under.value()) instanceof Mapping lower
                                        && over.value() instanceof Mapping upper
                                ? new Entry(over.location(), merge(lower, upper))
                                : over));
        return Mapping.of(own.location(), entries);
    }

    private static YamlValue substitute(YamlValue value, Mapping parameters) {
        // Subtrees without parameters stay shared, which saves memory and time for a large table.
        if (!value.expandedSize().hasParameters()) {
            return value;
        }
        if (value instanceof Sequence list) {
            return Sequence.of(
                    list.location(),
                    list.items().stream()
                            .map(item -> substitute(item, parameters))
                            .toList());
        }
        if (value instanceof Mapping mapping) {
            Map<String, Entry> entries = new LinkedHashMap<>(mapping.entries());
            entries.replaceAll((key, entry) -> {
                YamlValue filled = substitute(entry.value(), parameters);
                return entry.value().expandedSize().hasParameters() ? new Entry(entry.location(), filled) : entry;
            });
            return Mapping.of(mapping.location(), entries);
        }
        String text = ((Scalar) value).text();
        if (!REFERENCE.matcher(text).matches()) {
            return value;
        }
        String name = InputNames.normalise(text.substring(1));
        if (!parameters.entries().containsKey(name)) {
            throw value.location()
                    .error(InputNames.describeUnknown(
                            "parameter", name, parameters.entries().keySet()));
        }
        YamlValue given = parameters.get(name);
        if (given == null) {
            throw parameters.location().error("the parameter " + name + " has no value");
        }
        return given;
    }
}
