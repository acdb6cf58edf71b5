package io.headroom.scada.internal.bridge;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.plant.Actuator;
import io.headroom.plant.Band;
import io.headroom.plant.Gauge;
import io.headroom.plant.PlantModel;
import io.headroom.scada.internal.protocol.Tag;
import io.headroom.scada.internal.station.TagNames;
import io.headroom.settings.internal.yaml.UniqueItems;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads a device's tag map: checks which tags are required and allowed, and notes the range that each must hold. */
final class TagMapReader {
    /** A tag map may list actuators of any kind under this key, in place of their own key such as "heaters". */
    private static final String PUMPS = "pumps";

    private final List<Tag> tags = new ArrayList<>();

    private TagMapReader(YamlSection map) {
        addRequired(map, Tag.OWNER, Tag.Use.WRITE, 0, Short.MAX_VALUE);
        addRequired(map, Tag.HEARTBEAT, Tag.Use.WRITE, 0, Short.MAX_VALUE);
    }

    static List<Tag> readPlantTags(YamlField field, Asset asset) {
        PlantModel model = asset.model();
        YamlSection map = field.section(Stream.concat(
                        Stream.of(
                                Tag.OWNER,
                                Tag.HEARTBEAT,
                                TagNames.OUTER_LEVEL,
                                TagNames.POWER,
                                TagNames.METER,
                                TagNames.GATE,
                                TagNames.MANUAL,
                                TagNames.GATE_COMMAND,
                                PUMPS,
                                TagNames.actuatorList(model.gauge())),
                        model.stateNames().stream())
                .distinct()
                .toList());
        Band band = model.bands().at(Instant.EPOCH);
        var reader = new TagMapReader(map);
        reader.addRequired(map, model.gauge().name(), Tag.Use.READ, band.low(), band.high());
        model.stateNames().stream()
                .skip(1)
                .forEach(name -> reader.addOptional(map, name, Tag.Use.READ, band.low(), band.high()));
        reader.addOptional(map, TagNames.OUTER_LEVEL, Tag.Use.READ, band.high(), band.high());
        reader.addOptional(map, TagNames.POWER, Tag.Use.READ, 0, model.nominalPowerKw());
        reader.addOptional(map, TagNames.METER, Tag.Use.READ, 0, 0);
        reader.addOptional(map, TagNames.GATE, Tag.Use.READ, 0, 0);
        reader.addOptional(map, TagNames.MANUAL, Tag.Use.EVENT, 0, 1);
        if (model.maxGateM3s() > 0) {
            reader.addRequired(
                    map,
                    TagNames.GATE_COMMAND,
                    Tag.Use.WRITE,
                    0,
                    Double.isFinite(model.maxGateM3s()) ? model.maxGateM3s() : 1);
        } else if (map.has(TagNames.GATE_COMMAND)) {
            throw map.error(TagNames.GATE_COMMAND, "tag " + TagNames.GATE_COMMAND + ": " + asset.id() + " has no gate");
        }
        reader.addActuators(map, asset);
        return reader.tags;
    }

    static List<Tag> readGatewayTags(YamlField field, List<Asset> members) {
        YamlSection map = field.section(
                Tag.OWNER, Tag.HEARTBEAT, TagNames.SETPOINT, TagNames.ALIVE, TagNames.BASELINE, TagNames.DELIVERED);
        double maxKw = members.stream()
                .mapToDouble(asset -> asset.model().nominalPowerKw())
                .sum();
        var reader = new TagMapReader(map);
        reader.addRequired(map, TagNames.SETPOINT, Tag.Use.EVENT, -maxKw, maxKw);
        reader.addOptional(map, TagNames.ALIVE, Tag.Use.READ, 0, 1);
        reader.addRequired(map, TagNames.BASELINE, Tag.Use.WRITE, 0, maxKw);
        reader.addRequired(map, TagNames.DELIVERED, Tag.Use.WRITE, -maxKw, maxKw);
        return reader.tags;
    }

    private void addActuators(YamlSection map, Asset asset) {
        PlantModel model = asset.model();
        Gauge gauge = model.gauge();
        String ownKey = TagNames.actuatorList(gauge);
        String key =
                ownKey.equals(PUMPS) ? PUMPS : map.atMostOneOf(ownKey, PUMPS).orElse(ownKey);
        Map<String, YamlSection> entries = UniqueItems.read(
                map.items(key),
                item -> item.section("id", TagNames.MODE, TagNames.FAULT, TagNames.COMMAND),
                entry -> entry.get("id").text());
        entries.forEach((id, entry) -> {
            if (model.actuators().stream().noneMatch(known -> known.id().equals(id))) {
                throw entry.error("tag %s.%s: %s has no such %s".formatted(key, id, asset.id(), gauge.actuatorNoun()));
            }
        });
        for (Actuator actuator : model.actuators()) {
            YamlSection entry = entries.get(actuator.id());
            for (String part : List.of(TagNames.MODE, TagNames.COMMAND)) {
                String name = TagNames.ofActuator(gauge, actuator, part);
                if (entry == null || !entry.has(part)) {
                    throw (entry == null ? map : entry).error("tag " + name + " is missing for " + asset.id());
                }
                Tag.Use use = part.equals(TagNames.MODE) ? Tag.Use.EVENT : Tag.Use.WRITE;
                tags.add(new Tag(name, use, entry.get(part), 0, actuator.modes().size()));
            }
            String faultName = TagNames.ofActuator(gauge, actuator, TagNames.FAULT);
            requireNonNull(entry)
                    .find(TagNames.FAULT)
                    .ifPresent(mapEntry -> tags.add(new Tag(faultName, Tag.Use.EVENT, mapEntry, 0, 1)));
        }
    }

    private void addRequired(YamlSection map, String name, Tag.Use use, double min, double max) {
        tags.add(new Tag(
                name, use, map.find(name).orElseThrow(() -> map.error("tag " + name + " is missing")), min, max));
    }

    private void addOptional(YamlSection map, String name, Tag.Use use, double min, double max) {
        if (map.has(name)) {
            addRequired(map, name, use, min, max);
        }
    }
}
