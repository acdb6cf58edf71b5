package io.headroom.scada.internal.bridge;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.plant.Band;
import io.headroom.domain.internal.plant.PlantModel;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.scada.internal.link.Tag;
import io.headroom.scada.internal.station.Tags;
import io.headroom.settings.internal.yaml.Field;
import io.headroom.settings.internal.yaml.Section;
import io.headroom.settings.internal.yaml.Unique;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads a device's tag map: checks which tags are required and allowed, and notes the range that each must hold. */
final class TagMaps {
    private final List<Tag> tags = new ArrayList<>();

    private TagMaps(Section map) {
        add(map, Tag.OWNER, Tag.Use.WRITE, 0, Short.MAX_VALUE);
        add(map, Tag.HEARTBEAT, Tag.Use.WRITE, 0, Short.MAX_VALUE);
    }

    static List<Tag> ofPlant(Field field, Asset asset) {
        PlantModel model = asset.model();
        Section map = field.section(Stream.concat(
                        Stream.of(
                                Tag.OWNER,
                                Tag.HEARTBEAT,
                                Tags.OUTER_LEVEL,
                                Tags.POWER,
                                Tags.METER,
                                Tags.GATE,
                                Tags.MANUAL,
                                Tags.GATE_COMMAND,
                                "pumps"),
                        model.stateNames().stream())
                .toList());
        Band band = model.bands().at(Instant.EPOCH);
        var maps = new TagMaps(map);
        maps.add(map, model.gauge().name(), Tag.Use.READ, band.lowM(), band.highM());
        model.stateNames().stream()
                .skip(1)
                .forEach(name -> maps.addIfGiven(map, name, Tag.Use.READ, band.lowM(), band.highM()));
        maps.addIfGiven(map, Tags.OUTER_LEVEL, Tag.Use.READ, band.highM(), band.highM());
        maps.addIfGiven(map, Tags.POWER, Tag.Use.READ, 0, model.usualPowerKw());
        maps.addIfGiven(map, Tags.METER, Tag.Use.READ, 0, 0);
        maps.addIfGiven(map, Tags.GATE, Tag.Use.READ, 0, 0);
        maps.addIfGiven(map, Tags.MANUAL, Tag.Use.EVENT, 0, 1);
        if (model.mostGateM3s() > 0) {
            maps.add(
                    map,
                    Tags.GATE_COMMAND,
                    Tag.Use.WRITE,
                    0,
                    Double.isFinite(model.mostGateM3s()) ? model.mostGateM3s() : 1);
        } else if (map.has(Tags.GATE_COMMAND)) {
            throw map.error(Tags.GATE_COMMAND, "tag " + Tags.GATE_COMMAND + ": " + asset.id() + " has no gate");
        }
        Map<String, Section> pumps = Unique.read(
                map.items("pumps"),
                item -> item.section("id", Tags.MODE, Tags.FAULT, Tags.COMMAND),
                pump -> pump.get("id").text());
        pumps.forEach((id, pump) -> {
            if (model.pumps().stream().noneMatch(known -> known.id().equals(id))) {
                throw pump.error("tag pumps." + id + ": " + asset.id() + " has no such pump");
            }
        });
        for (Pump pump : model.pumps()) {
            Section given = pumps.get(pump.id());
            for (String part : List.of(Tags.MODE, Tags.COMMAND)) {
                if (given == null || !given.has(part)) {
                    throw (given == null ? map : given)
                            .error("tag " + Tags.of(pump, part) + " is missing for " + asset.id());
                }
                maps.tags.add(new Tag(
                        Tags.of(pump, part),
                        part.equals(Tags.MODE) ? Tag.Use.EVENT : Tag.Use.WRITE,
                        given.get(part),
                        0,
                        pump.modes().size()));
            }
            requireNonNull(given)
                    .find(Tags.FAULT)
                    .ifPresent(place -> maps.tags.add(new Tag(Tags.of(pump, Tags.FAULT), Tag.Use.EVENT, place, 0, 1)));
        }
        return maps.tags;
    }

    static List<Tag> ofGateway(Field field, List<Asset> members) {
        Section map = field.section(Tag.OWNER, Tag.HEARTBEAT, Tags.SETPOINT, Tags.ALIVE, Tags.BASELINE, Tags.DELIVERED);
        double mostKw = members.stream()
                .mapToDouble(asset -> asset.model().usualPowerKw())
                .sum();
        var maps = new TagMaps(map);
        maps.add(map, Tags.SETPOINT, Tag.Use.EVENT, -mostKw, mostKw);
        maps.addIfGiven(map, Tags.ALIVE, Tag.Use.READ, 0, 1);
        maps.add(map, Tags.BASELINE, Tag.Use.WRITE, 0, mostKw);
        maps.add(map, Tags.DELIVERED, Tag.Use.WRITE, -mostKw, mostKw);
        return maps.tags;
    }

    private void add(Section map, String name, Tag.Use use, double least, double most) {
        tags.add(new Tag(
                name, use, map.find(name).orElseThrow(() -> map.error("tag " + name + " is missing")), least, most));
    }

    private void addIfGiven(Section map, String name, Tag.Use use, double least, double most) {
        if (map.has(name)) {
            add(map, name, use, least, most);
        }
    }
}
