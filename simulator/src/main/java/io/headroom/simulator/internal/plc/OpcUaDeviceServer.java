package io.headroom.simulator.internal.plc;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.milo.opcua.sdk.core.AccessLevel;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.server.EndpointConfig;
import org.eclipse.milo.opcua.sdk.server.ManagedNamespaceWithLifecycle;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfigBuilder;
import org.eclipse.milo.opcua.sdk.server.identity.AnonymousIdentityValidator;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.sdk.server.nodes.UaFolderNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.sdk.server.nodes.filters.AttributeFilters;
import org.eclipse.milo.opcua.sdk.server.util.SubscriptionModel;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.security.DefaultCertificateManager;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransport;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransportConfig;

/**
 * An OPC UA server on loopback, with a folder for each simulated device and a node {@code ID.POINT} for each of its
 * data points.
 */
public final class OpcUaDeviceServer implements AutoCloseable {
    public static final String NAMESPACE = "urn:headroom:simulator:plants";

    private final OpcUaServer server;
    private final Nodes nodes;

    /** Starts a server without security, open to anyone on this machine. */
    public OpcUaDeviceServer(int port, List<? extends SimulatedDevice> devices) {
        this(
                devices,
                OpcUaServerConfig.builder()
                        .setApplicationUri("urn:headroom:simulator")
                        .setIdentityValidator(AnonymousIdentityValidator.INSTANCE)
                        .setCertificateManager(new DefaultCertificateManager(new MemoryCertificateQuarantine()))
                        .setEndpoints(Set.of(endpoint(port)
                                .setSecurityPolicy(SecurityPolicy.None)
                                .setSecurityMode(MessageSecurityMode.None)
                                .addTokenPolicy(OpcUaServerConfig.USER_TOKEN_POLICY_ANONYMOUS)
                                .build())));
    }

    /** Starts a server with the caller's endpoints, certificates and users. */
    public OpcUaDeviceServer(List<? extends SimulatedDevice> devices, OpcUaServerConfigBuilder config) {
        server = new OpcUaServer(
                config.setApplicationName(LocalizedText.english("Headroom's simulated plants"))
                        .setProductUri("urn:headroom")
                        .build(),
                profile -> new OpcTcpServerTransport(
                        OpcTcpServerTransportConfig.newBuilder().build()));
        nodes = new Nodes(server);
        nodes.startup();
        devices.forEach(nodes::add);
        server.startup().join();
    }

    public static EndpointConfig.Builder endpoint(int port) {
        return EndpointConfig.newBuilder()
                .setBindAddress("127.0.0.1")
                .setHostname("127.0.0.1")
                .setBindPort(port)
                .setPath("");
    }

    @Override
    public void close() {
        nodes.shutdown();
        server.shutdown().join();
    }

    private static final class Nodes extends ManagedNamespaceWithLifecycle {
        private final SubscriptionModel subscriptions;

        Nodes(OpcUaServer server) {
            super(server, NAMESPACE);
            subscriptions = new SubscriptionModel(server, this);
            getLifecycleManager().addLifecycle(subscriptions);
        }

        @Override
        public void onDataItemsCreated(List<DataItem> items) {
            subscriptions.onDataItemsCreated(items);
        }

        @Override
        public void onDataItemsModified(List<DataItem> items) {
            subscriptions.onDataItemsModified(items);
        }

        @Override
        public void onDataItemsDeleted(List<DataItem> items) {
            subscriptions.onDataItemsDeleted(items);
        }

        @Override
        public void onMonitoringModeChanged(List<MonitoredItem> items) {
            subscriptions.onMonitoringModeChanged(items);
        }

        private void add(SimulatedDevice device) {
            var folder = new UaFolderNode(
                    getNodeContext(),
                    newNodeId(device.id()),
                    newQualifiedName(device.id()),
                    LocalizedText.english(device.id()));
            getNodeManager().addNode(folder);
            folder.addReference(
                    new Reference(folder.getNodeId(), NodeIds.Organizes, NodeIds.ObjectsFolder.expanded(), false));
            for (DataPoint point : device.points()) {
                boolean isWord = point.type() == DataPoint.DataType.INT16 && point.scale() == 1;
                Set<AccessLevel> access = point.isWritable() ? AccessLevel.READ_WRITE : AccessLevel.READ_ONLY;
                UaVariableNode node = new UaVariableNode.UaVariableNodeBuilder(getNodeContext())
                        .setNodeId(newNodeId(device.id() + "." + point.name()))
                        .setBrowseName(newQualifiedName(point.name()))
                        .setDisplayName(LocalizedText.english(point.name()))
                        .setAccessLevel(access)
                        .setUserAccessLevel(access)
                        .setDataType(isWord ? NodeIds.Int16 : NodeIds.Double)
                        .setTypeDefinition(NodeIds.BaseDataVariableType)
                        .build();
                node.getFilterChain().addLast(AttributeFilters.getValue(context -> {
                    double value = device.read().getOrDefault(point.name(), Double.NaN);
                    return Double.isNaN(value)
                            ? new DataValue(StatusCodes.Bad_SensorFailure)
                            : new DataValue(new Variant(isWord ? (Object) (short) value : (Object) value));
                }));
                if (point.isWritable()) {
                    node.getFilterChain().addLast(AttributeFilters.setValue((context, written) -> {
                        if (written.value().value() instanceof Number number) {
                            device.write(Map.of(point.name(), number.doubleValue()));
                        }
                    }));
                }
                getNodeManager().addNode(node);
                folder.addOrganizes(node);
            }
        }
    }
}
