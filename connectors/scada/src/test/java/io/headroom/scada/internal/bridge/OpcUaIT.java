package io.headroom.scada.internal.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.engine.testing.TestPorts;
import io.headroom.scada.testing.BridgeFixture;
import io.headroom.scada.testing.DeviceSpy;
import io.headroom.scada.testing.TestCertificate;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Telemetry;
import io.headroom.simulator.internal.plc.OpcUaDeviceServer;
import io.headroom.simulator.internal.plc.SimulatedBridgeConfig;
import io.headroom.simulator.internal.plc.SimulatedPlc;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.identity.UsernameIdentityValidator;
import org.eclipse.milo.opcua.stack.core.security.DefaultApplicationGroup;
import org.eclipse.milo.opcua.stack.core.security.DefaultCertificateManager;
import org.eclipse.milo.opcua.stack.core.security.DefaultServerCertificateValidator;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateStore;
import org.eclipse.milo.opcua.stack.core.security.MemoryTrustListManager;
import org.eclipse.milo.opcua.stack.core.security.RsaSha256CertificateFactory;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvSource;

/** The bridge over OPC UA, signed and encrypted, with a login. */
class OpcUaIT {
    @TempDir
    Path dir;

    private final BridgeFixture fixture = new BridgeFixture();
    private final int port = TestPorts.free();
    private final SimulatedPlc plc = fixture.plc("s01");
    private final DeviceSpy spy = new DeviceSpy(plc);
    private TestCertificate server;
    private TestCertificate client;

    @BeforeEach
    void start() throws Exception {
        server = TestCertificate.create("plant", dir);
        client = TestCertificate.create("bridge", dir);
        Files.writeString(dir.resolve("password"), "open sesame\n");
    }

    @AfterEach
    void stop() throws Exception {
        fixture.close();
    }

    @Test
    void theBridgeSteersReportsABadStatusAndReconnectsAfterTheServerRestarts() throws Exception {
        OpcUaDeviceServer first = serve();
        Bridge bridge = fixture.startBridge(Map.of(plc, map()), dir);
        bridge.route(fixture.command("s01", "on", "off"));
        fixture.awaitReading(reading -> reading.getLevelM() != null
                && reading.getPumps().get(0).getMode().equals("on"));

        spy.overrides().put("level_m", Double.NaN);
        fixture.awaitReading(reading -> reading.getLevelM() == null
                && reading.getFaults().equals(List.of("level_m has the status Bad_SensorFailure")));
        BridgeFixture.awaitUntil(() -> plc.read().get("heartbeat") == 0);
        spy.overrides().clear();

        first.close();
        fixture.awaitAlarm(AlarmKind.DEVICE_LOST, "");
        fixture.closeLater(serve());
        bridge.route(fixture.command("s01", "off", "on"));
        BridgeFixture.awaitUntil(
                () -> plc.read().get("pumps.1.mode") == 0 && plc.read().get("remote") == 1);
    }

    @Test
    void aSubscriptionReportsTheManualSwitchBetweenPolls() throws Exception {
        fixture.closeLater(serve());
        long startNanos = System.nanoTime();
        String yaml = SimulatedBridgeConfig.bridgeSection("poll_s: 5", Map.of(plc, map()));
        fixture.startBridge(BridgeSettings.parse(yaml, BridgeFixture.FLEET, dir), dir)
                .pollAll();

        // A poll sees one change at most, so any changes beyond the number of polls came through the subscription.
        BridgeFixture.awaitUntil(() -> {
            List<Telemetry> readings = fixture.sent(Telemetry.class);
            plc.write(Map.of("manual", readings.get(readings.size() - 1).getManual() ? 0.0 : 1.0));
            long changesSeen =
                    2 * readings.stream().filter(Telemetry::getManual).count() - 1;
            long maxPolls = 2 + Duration.ofNanos(System.nanoTime() - startNanos).toSeconds() / 5;
            return changesSeen >= maxPolls + 15;
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        user: operator         | user: stranger                 | Bad_UserAccessDenied|Bad_IdentityToken
        trust_file: plant.crt  | trust_file: bridge.crt         | (?i)cert|trust|Bad_Security
        security: sign-and-encrypt | security: sign             | (?i)endpoint
        level_m: level_m       | level_m: depth                 | tag level_m has the status Bad_NodeIdUnknown
        """)
    void aWrongLoginServerOrNodeAlarmsAndNothingIsWritten(ArgumentsAccessor row) throws Exception {
        fixture.closeLater(serve());
        fixture.startBridge(Map.of(plc, map().replace(row.getString(0), row.getString(1))), dir);
        fixture.awaitAlarm(
                AlarmKind.DEVICE_LOST,
                IntStream.range(2, row.size()).mapToObj(row::getString).collect(Collectors.joining("|")));
        assertThat(spy.writes()).isEmpty();
    }

    private String map() {
        return SimulatedBridgeConfig.opcUaEntry(
                plc,
                port,
                "security: sign-and-encrypt, trust_file: plant.crt, certificate_file: bridge.crt, key_file: bridge.key, user: operator, password_file: password");
    }

    private OpcUaDeviceServer serve() throws Exception {
        var trusted = new MemoryTrustListManager();
        trusted.addTrustedCertificate(client.certificate());
        var quarantine = new MemoryCertificateQuarantine();
        var own = new RsaSha256CertificateFactory() {
            @Override
            protected KeyPair createRsaSha256KeyPair() {
                return server.keys();
            }

            @Override
            protected X509Certificate[] createRsaSha256CertificateChain(KeyPair keys) {
                return new X509Certificate[] {server.certificate()};
            }
        };
        return new OpcUaDeviceServer(
                List.of(spy),
                OpcUaServerConfig.builder()
                        .setApplicationUri("urn:plant")
                        .setCertificateManager(new DefaultCertificateManager(
                                quarantine,
                                DefaultApplicationGroup.createAndInitialize(
                                        trusted,
                                        new MemoryCertificateStore(),
                                        own,
                                        new DefaultServerCertificateValidator(trusted, quarantine))))
                        .setIdentityValidator(new UsernameIdentityValidator(
                                login -> login.getUsername().equals("operator")
                                        && login.getPassword().equals("open sesame")))
                        .setEndpoints(Set.of(OpcUaDeviceServer.endpoint(port)
                                .setCertificate(server.certificate())
                                .setSecurityPolicy(SecurityPolicy.Basic256Sha256)
                                .setSecurityMode(MessageSecurityMode.SignAndEncrypt)
                                .addTokenPolicy(OpcUaServerConfig.USER_TOKEN_POLICY_USERNAME)
                                .build())));
    }
}
