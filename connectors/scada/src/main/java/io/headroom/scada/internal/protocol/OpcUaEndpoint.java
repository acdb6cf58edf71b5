package io.headroom.scada.internal.protocol;

import static java.util.Objects.requireNonNull;

import io.headroom.settings.internal.config.Credentials;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExpandedNodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UByte;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.ULong;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;

/**
 * A device on an OPC UA server. A subscription reports changes of event tags at once. Each poll reads all tags, which
 * also tests the connection.
 */
final class OpcUaEndpoint implements DeviceEndpoint {
    /**
     * Converts a raw value to each built-in data type, keyed by the type's OPC UA id. A value out of range throws, and
     * never wraps round.
     */
    private static final Map<Integer, DoubleFunction<Object>> CONVERTERS = Map.ofEntries(
            Map.entry(1, raw -> raw != 0),
            Map.entry(2, raw -> rounded(raw).byteValueExact()),
            Map.entry(3, raw -> UByte.valueOf(Math.round(raw))),
            Map.entry(4, raw -> rounded(raw).shortValueExact()),
            Map.entry(5, raw -> UShort.valueOf(rounded(raw).intValueExact())),
            Map.entry(6, raw -> rounded(raw).intValueExact()),
            Map.entry(7, raw -> UInteger.valueOf(Math.round(raw))),
            Map.entry(8, raw -> Math.round(raw)),
            Map.entry(9, raw -> ULong.valueOf(rounded(raw))),
            Map.entry(10, raw -> (float) raw),
            Map.entry(11, raw -> raw));

    private record Node(Tag tag, ExpandedNodeId id, TagScaling scaling) {}

    private final OpcUaSession session;
    private final List<Node> nodes;
    private final Map<String, Tag> writtenAddresses = new LinkedHashMap<>();

    OpcUaEndpoint(YamlField field, List<Tag> tags, Path folder, Map<List<String>, OpcUaSession> sessions) {
        List<String> shared = Stream.concat(Stream.of("url", "security"), Credentials.KEYS.stream())
                .toList();
        YamlSection settings = field.section(
                Stream.concat(shared.stream(), Stream.of("node_prefix")).toList());
        session = sessions.computeIfAbsent(
                shared.stream().map(key -> settings.text(key, "")).toList(),
                same -> new OpcUaSession(settings, folder));
        nodes = tags.stream()
                .map(tag -> tag.parse(
                        section -> {
                            String text = settings.text("node_prefix", "")
                                    + section.get("node").text();
                            EndpointFactory.reserveAddress(writtenAddresses, session.url() + " node " + text, tag);
                            return new Node(tag, parseNodeId(text, tag), TagScaling.of(section));
                        },
                        "node",
                        "scale",
                        "offset"))
                .toList();
        writtenAddresses.values().removeIf(tag -> tag.use() != Tag.Use.WRITE);
    }

    @Override
    public Map<String, Tag> writtenAddresses() {
        return writtenAddresses;
    }

    @Override
    public DeviceConnection connect(Runnable onEvent) throws IOException {
        OpcUaConnection connection;
        try {
            connection = new OpcUaConnection(session.acquire());
        } catch (UaException e) {
            throw EndpointFactory.asIoException(e);
        }
        try {
            connection.resolveAndSubscribe(onEvent);
        } catch (IOException e) {
            connection.close();
            throw e;
        }
        return connection;
    }

    private static ExpandedNodeId parseNodeId(String text, Tag tag) {
        try {
            return ExpandedNodeId.parse(text);
        } catch (RuntimeException e) {
            throw tag.error(
                    InputLocation.quote(text) + " is not a node id, such as ns=2;s=North.Level or nsu=urn:plc;i=1001");
        }
    }

    private static BigInteger rounded(double raw) {
        return BigInteger.valueOf(Math.round(raw));
    }

    private static String statusName(StatusCode status) {
        return StatusCodes.lookup(status.value()).map(about -> about[0]).orElse(status.toString());
    }

    private final class OpcUaConnection implements DeviceConnection {
        private final OpcUaSession.Connected shared;
        private final List<NodeId> ids = new ArrayList<>();
        private final List<DoubleFunction<Object>> converters = new ArrayList<>();
        private final List<OpcUaMonitoredItem> items = new ArrayList<>();
        private boolean isBroken;

        OpcUaConnection(OpcUaSession.Connected shared) {
            this.shared = shared;
        }

        @Override
        public Map<String, TagSample> read() throws IOException {
            List<DataValue> values = request(() -> shared.client().readValues(0, TimestampsToReturn.Neither, ids));
            Map<String, TagSample> samples = new HashMap<>();
            for (int i = 0; i < ids.size(); i++) {
                Object value = values.get(i).value().value();
                StatusCode status = values.get(i).statusCode();
                double raw = value instanceof Number number
                        ? number.doubleValue()
                        : value instanceof Boolean flag ? flag ? 1 : 0 : Double.NaN;
                // A value with the status Uncertain is not good enough to steer by.
                samples.put(
                        nodes.get(i).tag.name(),
                        status.isGood()
                                ? nodes.get(i).scaling.toSample(raw)
                                : TagSample.bad("has the status " + statusName(status)));
            }
            return samples;
        }

        /**
         * The heartbeat has a request of its own, because a server may apply the writes of one request in any order.
         */
        @Override
        public void write(Map<String, Double> values) throws IOException {
            for (boolean isHeartbeat : new boolean[] {false, true}) {
                List<Integer> chosen = IntStream.range(0, ids.size())
                        .boxed()
                        .filter(i -> values.containsKey(nodes.get(i).tag.name())
                                && nodes.get(i).tag.name().equals(Tag.HEARTBEAT) == isHeartbeat)
                        .toList();
                List<DataValue> typed = new ArrayList<>();
                for (int i : chosen) {
                    typed.add(toDataValue(
                            i, requireNonNull(values.get(nodes.get(i).tag.name()))));
                }
                List<StatusCode> results = chosen.isEmpty()
                        ? List.of()
                        : request(() -> shared.client()
                                .writeValues(chosen.stream().map(ids::get).toList(), typed));
                for (int i = 0; i < results.size(); i++) {
                    if (!results.get(i).isGood()) {
                        throw new IOException("the device refuses a write to tag "
                                + nodes.get(chosen.get(i)).tag.name() + ": " + statusName(results.get(i)));
                    }
                }
            }
        }

        @Override
        public void close() {
            if (!isBroken && !items.isEmpty()) {
                synchronized (shared) {
                    shared.subscription().removeMonitoredItems(items);
                    shared.subscription().deleteMonitoredItems();
                }
            }
            session.release(shared, isBroken);
        }

        private void resolveAndSubscribe(Runnable onEvent) throws IOException {
            for (Node node : nodes) {
                ids.add(node.id
                        .toNodeId(shared.client().getNamespaceTable())
                        .orElseThrow(() -> new IOException(
                                "the map is wrong: the server lacks the namespace of tag " + node.tag.name())));
            }
            DataValue[] found = request(() -> shared.client()
                    .read(
                            0,
                            TimestampsToReturn.Neither,
                            ids.stream()
                                    .map(id -> new ReadValueId(
                                            id, AttributeId.DataType.uid(), null, QualifiedName.NULL_VALUE))
                                    .toList())
                    .getResults());
            for (int i = 0; i < ids.size(); i++) {
                Tag tag = nodes.get(i).tag;
                DoubleFunction<Object> type = found[i].value().value() instanceof NodeId id
                                && id.getNamespaceIndex().intValue() == 0
                                && id.getIdentifier() instanceof Number number
                        ? CONVERTERS.get(number.intValue())
                        : null;
                if (!found[i].statusCode().isGood() || (type == null && tag.use() == Tag.Use.WRITE)) {
                    throw new IOException("the map is wrong: tag " + tag.name()
                            + (found[i].statusCode().isGood()
                                    ? " does not have a numeric or boolean data type"
                                    : " has the status " + statusName(found[i].statusCode())));
                }
                converters.add(type == null ? raw -> raw : type);
                if (tag.use() == Tag.Use.EVENT) {
                    OpcUaMonitoredItem item = OpcUaMonitoredItem.newDataItem(ids.get(i));
                    item.setSamplingInterval(OpcUaSession.SAMPLING_MS);
                    item.setDataValueListener((changed, value) -> onEvent.run());
                    items.add(item);
                }
            }
            // If the server refuses to monitor an item, the next poll still picks up its changes.
            synchronized (shared) {
                shared.subscription().addMonitoredItems(items);
                shared.subscription().createMonitoredItems();
            }
        }

        private DataValue toDataValue(int index, double value) throws IOException {
            Node node = nodes.get(index);
            try {
                return DataValue.valueOnly(new Variant(converters.get(index).apply(node.scaling.toRaw(value))));
            } catch (ArithmeticException | NumberFormatException e) {
                throw new IOException(
                        "the map is wrong: tag " + node.tag.name() + " cannot hold " + Numbers.format(value), e);
            }
        }

        /**
         * Makes a request, or fails at once if the session is down. Milo would hold the request until it has a new
         * session, and by then a write could be stale.
         */
        private <T> T request(Callable<T> request) throws IOException {
            try {
                if (shared.client().getSessionAsync().getNow(null) == null) {
                    throw new IOException("the session has closed");
                }
                return request.call();
            } catch (Exception e) {
                isBroken = true;
                throw EndpointFactory.asIoException(e);
            }
        }
    }
}
