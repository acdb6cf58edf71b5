package io.headroom.settings.internal.fleet;

import io.headroom.settings.internal.text.Names;
import io.headroom.settings.internal.text.Place;
import io.headroom.settings.internal.yaml.Extent;
import io.headroom.settings.internal.yaml.Field;
import io.headroom.settings.internal.yaml.ShortForms;
import io.headroom.settings.internal.yaml.Value;
import io.headroom.settings.internal.yaml.Value.Entry;
import io.headroom.settings.internal.yaml.Value.Mapping;
import io.headroom.settings.internal.yaml.Value.Scalar;
import io.headroom.settings.internal.yaml.Value.Sequence;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The templates of a fleet file, which assets and other templates inherit settings from. */
final class Templates {
    static final String PARAMETERS = "parameters";
    private static final String TEMPLATE = "template";
    private static final Pattern REFERENCE = Pattern.compile("\\$[A-Za-z_]\\w*");

    private final Mapping written;
    private final Map<String, Mapping> resolved = new HashMap<>();
    private long resolvedValues;

    Templates(Mapping written) {
        this.written = written;
        written.entries().forEach((name, entry) -> resolve(name, entry.place(), List.of()));
    }

    /** Merges the asset's settings over those of its template. Parameters are not substituted yet. */
    Mapping inherit(Mapping asset) {
        return inherit(asset, List.of());
    }

    static Mapping parametersOf(Mapping asset) {
        Value parameters = asset.get(PARAMETERS);
        return parameters == null ? Mapping.empty(asset.place()) : new Field(PARAMETERS, parameters).mapping();
    }

    /** Replaces each {@code $name} in the asset by the value of that parameter. */
    static Mapping fill(Mapping asset, Mapping parameters) {
        return (Mapping) substitute(asset.without(PARAMETERS), parameters);
    }

    private Mapping inherit(Mapping own, List<String> chain) {
        Value reference = own.get(TEMPLATE);
        if (reference == null) {
            return own.without(TEMPLATE);
        }
        Mapping base = resolve(Names.normalise(new Field(TEMPLATE, reference).text()), reference.place(), chain);
        if (chain.isEmpty()) {
            // Refuse unknown parameters: a misspelt one would silently leave the template's default in force.
            new Field(PARAMETERS, parametersOf(own))
                    .section(List.copyOf(parametersOf(base).entries().keySet()));
        }
        return merge(base, own.without(TEMPLATE));
    }

    private Mapping resolve(String name, Place usedAt, List<String> chain) {
        Mapping known = resolved.get(name);
        if (known != null) {
            return known;
        }
        List<String> longer = Stream.concat(chain.stream(), Stream.of(name)).toList();
        if (chain.contains(name)) {
            throw usedAt.error("templates build on each other in a circle: " + String.join(" -> ", longer));
        }
        Extent.requireLevels(usedAt, longer.size());
        Entry entry = written.entries().get(name);
        if (entry == null) {
            throw usedAt.error(Names.unknown(TEMPLATE, name, written.entries().keySet()));
        }
        Mapping template = inherit(new Field("template " + name, entry.value()).mapping(), longer);
        resolvedValues += template.extent().values();
        Extent.requireValues(entry.place(), resolvedValues);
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
                                ? new Entry(over.place(), merge(lower, upper))
                                : over));
        return Mapping.of(own.place(), entries);
    }

    private static Value substitute(Value value, Mapping parameters) {
        // Subtrees without parameters stay shared, which saves memory and time for a large table.
        if (!value.extent().hasParameters()) {
            return value;
        }
        if (value instanceof Sequence list) {
            return Sequence.of(
                    list.place(),
                    list.items().stream()
                            .map(item -> substitute(item, parameters))
                            .toList());
        }
        if (value instanceof Mapping mapping) {
            Map<String, Entry> entries = new LinkedHashMap<>(mapping.entries());
            entries.replaceAll((key, entry) -> {
                Value filled = substitute(entry.value(), parameters);
                return entry.value().extent().hasParameters() ? new Entry(entry.place(), filled) : entry;
            });
            return Mapping.of(mapping.place(), entries);
        }
        String text = ((Scalar) value).text();
        if (!REFERENCE.matcher(text).matches()) {
            return value;
        }
        String name = Names.normalise(text.substring(1));
        if (!parameters.entries().containsKey(name)) {
            throw value.place()
                    .error(Names.unknown("parameter", name, parameters.entries().keySet()));
        }
        Value given = parameters.get(name);
        if (given == null) {
            throw parameters.place().error("the parameter " + name + " has no value");
        }
        return given;
    }
}
