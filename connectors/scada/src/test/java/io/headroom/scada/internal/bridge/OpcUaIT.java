package io.headroom.scada.internal.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.headroom.engine.testing.TestPorts;
import io.headroom.scada.testing.Identity;
import io.headroom.scada.testing.Site;
import io.headroom.scada.testing.Spy;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Telemetry;
import io.headroom.simulator.internal.plc.OpcUaPanels;
import io.headroom.simulator.internal.plc.PanelMaps;
import io.headroom.simulator.internal.plc.Plc;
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

    private final int port = TestPorts.free();
    private final Plc plc = Site.plc("s01");
    private final Spy spy = new Spy(plc);
    private Site site;
    private Identity server;
    private Identity client;

    @BeforeEach
    void start() throws Exception {
        site = new Site(dir);
        server = Identity.named("plant", dir);
        client = Identity.named("bridge", dir);
        Files.writeString(dir.resolve("password"), "open sesame\n");
    }

    @AfterEach
    void stop() throws Exception {
        site.close();
    }

    @Test
    void itSteersMarksABadStatusAndOutlivesTheServer() throws Exception {
        OpcUaPanels first = serve();
        Bridge bridge = site.bridge(Map.of(plc, map()));
        bridge.take(site.command("s01", "on", "off"));
        site.awaitReading(reading -> reading.getLevelM() != null
                && reading.getPumps().get(0).getMode().equals("on"));

        spy.shown().put("level_m", Double.NaN);
        site.awaitReading(reading -> reading.getLevelM() == null
                && reading.getFaults().equals(List.of("level_m has the status Bad_SensorFailure")));
        Site.soon(() -> plc.read().get("heartbeat") == 0);
        spy.shown().clear();

        first.close();
        site.awaitAlarm(AlarmKind.DEVICE_LOST, "");
        site.keep(serve());
        bridge.take(site.command("s01", "off", "on"));
        Site.soon(() -> plc.read().get("pumps.1.mode") == 0 && plc.read().get("remote") == 1);
    }

    @Test
    void aSubscriptionTellsOfTheManualSwitchBetweenPolls() throws Exception {
        site.keep(serve());
        site.bridge("poll_s: 5", Map.of(plc, map())).pollAll();
        // Polling alone cannot see thirty changes, since at most twelve polls fit in the timeout.
        await().atMost(Duration.ofSeconds(60))
                .pollInterval(Duration.ofMillis(20))
                .until(() -> {
                    List<Telemetry> readings = site.sent(Telemetry.class);
                    plc.write(Map.of("manual", readings.get(readings.size() - 1).getManual() ? 0.0 : 1.0));
                    return readings.stream().filter(Telemetry::getManual).count() >= 15;
                });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        user: operator         | user: stranger                 | Bad_UserAccessDenied|Bad_IdentityToken
        trust_file: plant.crt  | trust_file: bridge.crt         | (?i)cert|trust|Bad_Security
        security: sign-and-encrypt | security: sign             | (?i)endpoint
        level_m: level_m       | level_m: depth                 | tag level_m gets Bad_NodeIdUnknown
        """)
    void aWrongLoginServerOrNodeAlarmsAndNothingIsWritten(ArgumentsAccessor row) throws Exception {
        site.keep(serve());
        site.bridge(Map.of(plc, map().replace(row.getString(0), row.getString(1))));
        site.awaitAlarm(
                AlarmKind.DEVICE_LOST,
                IntStream.range(2, row.size()).mapToObj(row::getString).collect(Collectors.joining("|")));
        assertThat(spy.writes()).isEmpty();
    }

    private String map() {
        return PanelMaps.opcUa(
                plc,
                port,
                "security: sign-and-encrypt, trust_file: plant.crt, certificate_file: bridge.crt, key_file: bridge.key, user: operator, password_file: password");
    }

    private OpcUaPanels serve() throws Exception {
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
        return new OpcUaPanels(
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
                        .setEndpoints(Set.of(OpcUaPanels.endpoint(port)
                                .setCertificate(server.certificate())
                                .setSecurityPolicy(SecurityPolicy.Basic256Sha256)
                                .setSecurityMode(MessageSecurityMode.SignAndEncrypt)
                                .addTokenPolicy(OpcUaServerConfig.USER_TOKEN_POLICY_USERNAME)
                                .build())));
    }
}
