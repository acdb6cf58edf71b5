package io.headroom.simulator.internal.plc;

import io.headroom.plant.Actuator;
import io.headroom.plant.PlantModel;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes the bridge's YAML configuration for simulated devices, as a user would for real ones. */
public final class SimulatedBridgeConfig {
    private static final String INDENT = "\n    ";

    private SimulatedBridgeConfig() {}

    /** Returns the entry for a device on the simulator's Modbus server. */
    public static String modbusEntry(SimulatedDevice device, int port, int unit) {
        return deviceEntry(
                device,
                "modbus: {host: 127.0.0.1, port: %d, unit: %d}".formatted(port, unit),
                point -> "{address: %d, type: %s, scale: %s%s}"
                        .formatted(
                                point.address(),
                                point.type().name().toLowerCase(Locale.ROOT),
                                point.scale(),
                                point.type() == DataPoint.DataType.INT16 ? ", invalid: " + DataPoint.INVALID : ""));
    }

    /** Returns the entry for a device on the simulator's OPC UA server. The security settings are given as YAML. */
    public static String opcUaEntry(SimulatedDevice device, int port, String security) {
        return deviceEntry(
                device,
                "opcua: {url: 'opc.tcp://127.0.0.1:%d', node_prefix: 'nsu=%s;s=%s.', %s}"
                        .formatted(port, OpcUaDeviceServer.NAMESPACE, device.id(), security),
                DataPoint::name);
    }

    /** Returns the whole bridge section: the general settings, followed by each device's entry. */
    public static String bridgeSection(String settings, Map<? extends SimulatedDevice, String> devices) {
        return settings
                + deviceList("plants", devices, SimulatedPlc.class)
                + deviceList("tso", devices, SimulatedTsoGateway.class);
    }

    /** Returns a device's entry for any protocol. The function gives the YAML that locates each data point. */
    public static String deviceEntry(SimulatedDevice device, String protocol, Function<DataPoint, String> place) {
        Map<String, String> places = new LinkedHashMap<>();
        device.points().forEach(point -> places.put(point.name(), place.apply(point)));
        StringBuilder yaml = new StringBuilder();
        if (device instanceof SimulatedPlc plc) {
            PlantModel model = plc.plant().asset().model();
            places.remove("remote");
            if (model.maxGateM3s() == 0) {
                places.remove(SimulatedPlc.GATE_COMMAND);
            }
            yaml.append("\n  - asset: '")
                    .append(plc.id())
                    .append('\'')
                    .append(INDENT)
                    .append(protocol)
                    .append(INDENT)
                    .append("tags:")
                    .append(INDENT)
                    .append("  " + model.gauge().actuatorNoun() + "s:");
            for (Actuator actuator : model.actuators()) {
                yaml.append(INDENT).append("    - {id: '").append(actuator.id()).append('\'');
                Stream.of("mode", "fault", "command")
                        .forEach(part -> yaml.append(", ")
                                .append(part)
                                .append(": ")
                                .append(places.remove(SimulatedPlc.pointName(actuator.id(), part))));
                yaml.append('}');
            }
        } else {
            yaml.append("\n  - pool: '")
                    .append(((SimulatedTsoGateway) device).poolId())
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

    private static String deviceList(
            String key, Map<? extends SimulatedDevice, String> devices, Class<? extends SimulatedDevice> kind) {
        return "\n" + key + ":"
                + devices.entrySet().stream()
                        .filter(device -> kind.isInstance(device.getKey()))
                        .map(Map.Entry::getValue)
                        .collect(Collectors.joining());
    }
}
