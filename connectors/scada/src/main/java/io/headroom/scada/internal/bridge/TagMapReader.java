package io.headroom.scada.internal.bridge;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.plant.Actuator;
import io.headroom.plant.Band;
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
                                "pumps"),
                        model.stateNames().stream())
                .toList());
        Band band = model.bands().at(Instant.EPOCH);
        var maps = new TagMapReader(map);
        maps.addRequired(map, model.gauge().name(), Tag.Use.READ, band.low(), band.high());
        model.stateNames().stream()
                .skip(1)
                .forEach(name -> maps.addOptional(map, name, Tag.Use.READ, band.low(), band.high()));
        maps.addOptional(map, TagNames.OUTER_LEVEL, Tag.Use.READ, band.high(), band.high());
        maps.addOptional(map, TagNames.POWER, Tag.Use.READ, 0, model.nominalPowerKw());
        maps.addOptional(map, TagNames.METER, Tag.Use.READ, 0, 0);
        maps.addOptional(map, TagNames.GATE, Tag.Use.READ, 0, 0);
        maps.addOptional(map, TagNames.MANUAL, Tag.Use.EVENT, 0, 1);
        if (model.maxGateM3s() > 0) {
            maps.addRequired(
                    map,
                    TagNames.GATE_COMMAND,
                    Tag.Use.WRITE,
                    0,
                    Double.isFinite(model.maxGateM3s()) ? model.maxGateM3s() : 1);
        } else if (map.has(TagNames.GATE_COMMAND)) {
            throw map.error(TagNames.GATE_COMMAND, "tag " + TagNames.GATE_COMMAND + ": " + asset.id() + " has no gate");
        }
        Map<String, YamlSection> pumps = UniqueItems.read(
                map.items("pumps"),
                item -> item.section("id", TagNames.MODE, TagNames.FAULT, TagNames.COMMAND),
                pump -> pump.get("id").text());
        pumps.forEach((id, pump) -> {
            if (model.actuators().stream().noneMatch(known -> known.id().equals(id))) {
                throw pump.error("tag pumps." + id + ": " + asset.id() + " has no such pump");
            }
        });
        for (Actuator actuator : model.actuators()) {
            YamlSection given = pumps.get(actuator.id());
            for (String part : List.of(TagNames.MODE, TagNames.COMMAND)) {
                if (given == null || !given.has(part)) {
                    throw (given == null ? map : given)
                            .error("tag " + TagNames.ofActuator(actuator, part) + " is missing for " + asset.id());
                }
                maps.tags.add(new Tag(
                        TagNames.ofActuator(actuator, part),
                        part.equals(TagNames.MODE) ? Tag.Use.EVENT : Tag.Use.WRITE,
                        given.get(part),
                        0,
                        actuator.modes().size()));
            }
            requireNonNull(given)
                    .find(TagNames.FAULT)
                    .ifPresent(place -> maps.tags.add(
                            new Tag(TagNames.ofActuator(actuator, TagNames.FAULT), Tag.Use.EVENT, place, 0, 1)));
        }
        return maps.tags;
    }

    static List<Tag> readGatewayTags(YamlField field, List<Asset> members) {
        YamlSection map = field.section(
                Tag.OWNER, Tag.HEARTBEAT, TagNames.SETPOINT, TagNames.ALIVE, TagNames.BASELINE, TagNames.DELIVERED);
        double mostKw = members.stream()
                .mapToDouble(asset -> asset.model().nominalPowerKw())
                .sum();
        var maps = new TagMapReader(map);
        maps.addRequired(map, TagNames.SETPOINT, Tag.Use.EVENT, -mostKw, mostKw);
        maps.addOptional(map, TagNames.ALIVE, Tag.Use.READ, 0, 1);
        maps.addRequired(map, TagNames.BASELINE, Tag.Use.WRITE, 0, mostKw);
        maps.addRequired(map, TagNames.DELIVERED, Tag.Use.WRITE, -mostKw, mostKw);
        return maps.tags;
    }

    private void addRequired(YamlSection map, String name, Tag.Use use, double least, double most) {
        tags.add(new Tag(
                name, use, map.find(name).orElseThrow(() -> map.error("tag " + name + " is missing")), least, most));
    }

    private void addOptional(YamlSection map, String name, Tag.Use use, double least, double most) {
        if (map.has(name)) {
            addRequired(map, name, use, least, most);
        }
    }
}
