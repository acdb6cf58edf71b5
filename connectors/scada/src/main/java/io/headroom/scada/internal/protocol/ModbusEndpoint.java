package io.headroom.scada.internal.protocol;

import static java.util.Objects.requireNonNull;

import com.digitalpetri.modbus.client.ModbusTcpClient;
import com.digitalpetri.modbus.exceptions.ModbusException;
import com.digitalpetri.modbus.exceptions.ModbusResponseException;
import com.digitalpetri.modbus.pdu.ReadCoilsRequest;
import com.digitalpetri.modbus.pdu.ReadDiscreteInputsRequest;
import com.digitalpetri.modbus.pdu.ReadHoldingRegistersRequest;
import com.digitalpetri.modbus.pdu.ReadInputRegistersRequest;
import com.digitalpetri.modbus.pdu.WriteMultipleRegistersRequest;
import com.digitalpetri.modbus.pdu.WriteSingleCoilRequest;
import com.digitalpetri.modbus.tcp.client.NettyTcpClientTransport;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A Modbus TCP unit. Adjacent tags share a request, but no request touches an address that is not in the tag map. */
final class ModbusEndpoint implements DeviceEndpoint {
    private static final int MAX_REQUEST_REGISTERS = 120;
    private static final int ILLEGAL_FUNCTION = 1;
    private static final int ILLEGAL_ADDRESS = 2;

    private final String host;
    private final int port;
    private final int unit;
    private final List<ModbusRegister> registers;

    ModbusEndpoint(YamlField field, List<Tag> tags) {
        YamlSection settings = field.section("host", "port", "unit");
        host = settings.get("host").text();
        port = settings.integer("port", 1, 0xffff, 502);
        unit = settings.integer("unit", 0, 255, 1);
        registers = tags.stream()
                .map(ModbusRegister::of)
                .sorted(Comparator.comparing(ModbusRegister::area).thenComparingInt(ModbusRegister::address))
                .toList();
        Map<String, Tag> taken = new HashMap<>();
        registers.forEach(register ->
                register.occupiedBits().forEach(place -> EndpointFactory.reserveAddress(taken, place, register.tag())));
    }

    @Override
    public Map<String, Tag> writtenAddresses() {
        return registers.stream()
                .filter(register -> register.tag().use() == Tag.Use.WRITE)
                .collect(Collectors.toMap(
                        register -> "%s:%d unit %d %s"
                                .formatted(
                                        host,
                                        port,
                                        unit,
                                        register.occupiedBits().findFirst().orElseThrow()),
                        ModbusRegister::tag));
    }

    @Override
    public DeviceConnection connect(Runnable onEvent) throws IOException {
        // No automatic reconnection: the bridge has its own back-off, and a write must never be queued until the
        // connection returns.
        var transport = NettyTcpClientTransport.create(config -> config.setHostname(host)
                .setPort(port)
                .setConnectTimeout(EndpointFactory.TIMEOUT)
                .setConnectPersistent(false)
                .setReconnectLazy(true));
        var connection = new ModbusConnection(
                ModbusTcpClient.create(transport, config -> config.setRequestTimeout(EndpointFactory.TIMEOUT)));
        try {
            connection.client.connect();
        } catch (ModbusException e) {
            connection.close();
            throw EndpointFactory.asIoException(e);
        }
        return connection;
    }

    private static List<List<ModbusRegister>> groupIntoRequests(Stream<ModbusRegister> inOrder) {
        List<List<ModbusRegister>> requests = new ArrayList<>();
        inOrder.forEachOrdered(register -> {
            List<ModbusRegister> last = requests.isEmpty() ? null : requests.get(requests.size() - 1);
            if (last != null
                    && last.get(0).area() == register.area()
                    && register.address() <= last.get(last.size() - 1).end()
                    && register.end() - last.get(0).address() <= MAX_REQUEST_REGISTERS) {
                last.add(register);
            } else {
                requests.add(new ArrayList<>(List.of(register)));
            }
        });
        return requests;
    }

    private final class ModbusConnection implements DeviceConnection {
        private final ModbusTcpClient client;

        ModbusConnection(ModbusTcpClient client) {
            this.client = client;
        }

        @Override
        public Map<String, TagSample> read() throws IOException {
            Map<String, TagSample> samples = new HashMap<>();
            for (List<ModbusRegister> request : groupIntoRequests(registers.stream())) {
                read(request, samples);
            }
            return samples;
        }

        @Override
        public void write(Map<String, Double> values) throws IOException {
            List<List<ModbusRegister>> requests = groupIntoRequests(registers.stream()
                    .filter(register -> values.containsKey(register.tag().name())));
            requests.sort(Comparator.comparing(request ->
                    request.stream().anyMatch(register -> register.tag().name().equals(Tag.HEARTBEAT))));
            for (List<ModbusRegister> request : requests) {
                try {
                    requireConnected();
                    write(request, values);
                } catch (ModbusResponseException e) {
                    throw new IOException(
                            "the device refuses a write to tag "
                                    + request.stream()
                                            .map(register -> register.tag().name())
                                            .collect(Collectors.joining(" or "))
                                    + ": " + e.getMessage(),
                            e);
                } catch (ModbusException e) {
                    throw EndpointFactory.asIoException(e);
                }
            }
        }

        @Override
        public void close() {
            client.disconnectAsync()
                    .toCompletableFuture()
                    .exceptionally(failure -> null)
                    .completeOnTimeout(null, 1, TimeUnit.SECONDS)
                    .join();
        }

        private void read(List<ModbusRegister> request, Map<String, TagSample> samples) throws IOException {
            int from = request.get(0).address();
            int count = request.get(request.size() - 1).end() - from;
            ModbusRegister.Area area = request.get(0).area();
            try {
                requireConnected();
                byte[] answer = switch (area) {
                    case HOLDING ->
                        client.readHoldingRegisters(unit, new ReadHoldingRegistersRequest(from, count))
                                .registers();
                    case INPUT ->
                        client.readInputRegisters(unit, new ReadInputRegistersRequest(from, count))
                                .registers();
                    case COIL ->
                        client.readCoils(unit, new ReadCoilsRequest(from, count))
                                .coils();
                    case DISCRETE ->
                        client.readDiscreteInputs(unit, new ReadDiscreteInputsRequest(from, count))
                                .inputs();
                };
                if (answer.length != (area.holdsBits() ? (count + 7) / 8 : 2 * count)) {
                    throw new IOException("the answer for address " + from + " has the wrong length");
                }
                request.forEach(register -> samples.put(register.tag().name(), register.decode(answer, from)));
            } catch (ModbusResponseException e) {
                if (e.getExceptionCode() != ILLEGAL_ADDRESS && e.getExceptionCode() != ILLEGAL_FUNCTION) {
                    throw EndpointFactory.asIoException(e);
                }
                if (request.size() == 1) {
                    throw new IOException(
                            "the map is wrong: the device has no "
                                    + request.get(0).occupiedBits().findFirst().orElseThrow() + " for tag "
                                    + request.get(0).tag().name(),
                            e);
                }
                // Read the tags one by one, to find the one whose address the device lacks.
                for (ModbusRegister register : request) {
                    read(List.of(register), samples);
                }
            } catch (ModbusException e) {
                throw EndpointFactory.asIoException(e);
            }
        }

        private void write(List<ModbusRegister> request, Map<String, Double> values) throws ModbusException {
            int from = request.get(0).address();
            ByteBuffer words =
                    ByteBuffer.allocate(2 * (request.get(request.size() - 1).end() - from));
            request.forEach(register ->
                    register.encode(requireNonNull(values.get(register.tag().name())), words));
            if (request.get(0).area() == ModbusRegister.Area.HOLDING) {
                client.writeMultipleRegisters(
                        unit, new WriteMultipleRegistersRequest(from, words.capacity() / 2, words.array()));
                return;
            }
            for (int i = 0; i < request.size(); i++) {
                client.writeSingleCoil(unit, new WriteSingleCoilRequest(from + i, words.getShort(2 * i) != 0));
            }
        }

        private void requireConnected() throws IOException {
            if (!client.isConnected()) {
                throw new IOException("the connection has closed");
            }
        }
    }
}
