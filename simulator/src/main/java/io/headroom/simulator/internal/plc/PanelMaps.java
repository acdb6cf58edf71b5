package io.headroom.simulator.internal.plc;

import io.headroom.domain.internal.plant.PlantModel;
import io.headroom.domain.internal.plant.Pump;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes the bridge's YAML configuration for simulated devices, as a user would for real ones. */
public final class PanelMaps {
    private static final String INDENT = "\n    ";

    private PanelMaps() {}

    /** Returns the entry for a device on the simulator's Modbus server. */
    public static String modbus(Panel panel, int port, int unit) {
        return device(
                panel,
                "modbus: {host: 127.0.0.1, port: %d, unit: %d}".formatted(port, unit),
                point -> "{address: %d, type: %s, scale: %s%s}"
                        .formatted(
                                point.address(),
                                point.kind().name().toLowerCase(Locale.ROOT),
                                point.scale(),
                                point.kind() == Point.Kind.INT16 ? ", invalid: " + Point.INVALID : ""));
    }

    /** Returns the entry for a device on the simulator's OPC UA server. The security settings are given as YAML. */
    public static String opcUa(Panel panel, int port, String security) {
        return device(
                panel,
                "opcua: {url: 'opc.tcp://127.0.0.1:%d', node_prefix: 'nsu=%s;s=%s.', %s}"
                        .formatted(port, OpcUaPanels.NAMESPACE, panel.id(), security),
                Point::name);
    }

    /** Returns the whole bridge section: the general settings, followed by each device's entry. */
    public static String bridge(String settings, Map<? extends Panel, String> devices) {
        return settings + list("plants", devices, Plc.class) + list("tso", devices, TsoPanel.class);
    }

    /** Returns a device's entry for any protocol. The function gives the YAML that locates each data point. */
    public static String device(Panel panel, String protocol, Function<Point, String> place) {
        Map<String, String> places = new LinkedHashMap<>();
        panel.points().forEach(point -> places.put(point.name(), place.apply(point)));
        StringBuilder yaml = new StringBuilder();
        if (panel instanceof Plc plc) {
            PlantModel model = plc.plant().asset().model();
            places.remove("remote");
            if (model.mostGateM3s() == 0) {
                places.remove(Plc.GATE_COMMAND);
            }
            yaml.append("\n  - asset: '")
                    .append(plc.id())
                    .append('\'')
                    .append(INDENT)
                    .append(protocol)
                    .append(INDENT)
                    .append("tags:")
                    .append(INDENT)
                    .append("  pumps:");
            for (Pump pump : model.pumps()) {
                yaml.append(INDENT).append("    - {id: '").append(pump.id()).append('\'');
                Stream.of("mode", "fault", "command")
                        .forEach(part -> yaml.append(", ")
                                .append(part)
                                .append(": ")
                                .append(places.remove(Plc.point(pump.id(), part))));
                yaml.append('}');
            }
        } else {
            yaml.append("\n  - pool: '")
                    .append(((TsoPanel) panel).poolId())
                    .append('\'')
                    .append(INDENT)
                    .append(protocol)
                    .append(INDENT)
                    .append("tags:");
        }
        places.forEach((name, text) ->
                yaml.append(INDENT).append("  ").append(name).append(": ").append(text));
        return yaml.toString();
    }

    private static String list(String key, Map<? extends Panel, String> devices, Class<? extends Panel> kind) {
        return "\n" + key + ":"
                + devices.entrySet().stream()
                        .filter(device -> kind.isInstance(device.getKey()))
                        .map(Map.Entry::getValue)
                        .collect(Collectors.joining());
    }
}
