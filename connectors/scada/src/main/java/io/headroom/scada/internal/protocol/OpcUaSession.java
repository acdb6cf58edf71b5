package io.headroom.scada.internal.protocol;

import io.headroom.settings.internal.config.Credentials;
import io.headroom.settings.internal.yaml.YamlSection;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.OpcUaClientConfigBuilder;
import org.eclipse.milo.opcua.sdk.client.identity.UsernameProvider;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaSubscription;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.DefaultClientCertificateValidator;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.security.MemoryTrustListManager;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.util.CertificateUtil;
import org.eclipse.milo.opcua.stack.core.util.EndpointUtil;
import org.eclipse.milo.opcua.stack.core.util.validation.ValidationCheck;
import org.jspecify.annotations.Nullable;

/**
 * One session and one subscription on a server. All devices on that server share them, since servers allow few of
 * either.
 */
final class OpcUaSession {
    static final double SAMPLING_MS = 100;

    /** A connected session. The device that finds it broken closes it, and the next device to ask gets a new one. */
    record Connected(OpcUaClient client, OpcUaSubscription subscription) {}

    private final String url;
    private final MessageSecurityMode mode;
    private final Credentials credentials;
    private @Nullable Connected connected;
    private int users;

    OpcUaSession(YamlSection settings, Path folder) {
        url = settings.get("url").text();
        if (!url.matches("opc\\.tcp://[^/]+(/.*)?")) {
            throw settings.get("url").error("must be written like opc.tcp://plc:4840");
        }
        mode = switch (settings.find("security")
                .map(field -> field.choice(List.of("none", "sign", "sign-and-encrypt")))
                .orElse("")) {
            case "none" -> MessageSecurityMode.None;
            case "sign" -> MessageSecurityMode.Sign;
            default -> MessageSecurityMode.SignAndEncrypt;
        };
        credentials = new Credentials(settings, folder);
        if (mode == MessageSecurityMode.None && !credentials.password.isEmpty()) {
            throw settings.error("security", "a password needs security; without it the server is not checked");
        }
        if (mode != MessageSecurityMode.None && (credentials.trusted.isEmpty() || credentials.chain.isEmpty())) {
            throw settings.error("opcua needs trust_file, certificate_file and key_file, or else 'security: none'");
        }
        if (mode != MessageSecurityMode.None
                && CertificateUtil.getSanUri(credentials.chain.get(0)).isEmpty()) {
            throw settings.get("certificate_file")
                    .error("needs an application URI among its subject's alternative names");
        }
    }

    String url() {
        return url;
    }

    synchronized Connected acquire() throws UaException {
        if (connected == null) {
            connected = connect();
            users = 0;
        }
        users++;
        return connected;
    }

    void release(Connected joined, boolean isBroken) {
        synchronized (this) {
            if (!joined.equals(connected) || (--users > 0 && !isBroken)) {
                return;
            }
            connected = null;
        }
        disconnect(joined.client);
    }

    private Connected connect() throws UaException {
        OpcUaClient client = OpcUaClient.create(
                url,
                this::chooseEndpoint,
                transport -> transport.setConnectTimeout(UInteger.valueOf(EndpointFactory.TIMEOUT.toMillis())),
                this::configure);
        try {
            client.connect();
            var subscription = new OpcUaSubscription(client, SAMPLING_MS);
            subscription.create();
            return new Connected(client, subscription);
        } catch (UaException e) {
            disconnect(client);
            throw e;
        }
    }

    /**
     * Chooses an endpoint with exactly the configured security mode. Its host and port are replaced by the configured
     * ones, because servers often advertise a host name that only their own network can resolve.
     */
    private Optional<EndpointDescription> chooseEndpoint(List<EndpointDescription> offered) {
        List<String> policies = (mode == MessageSecurityMode.None
                        ? Stream.of(SecurityPolicy.None)
                        : Stream.of(
                                SecurityPolicy.Basic256Sha256,
                                SecurityPolicy.Aes128_Sha256_RsaOaep,
                                SecurityPolicy.Aes256_Sha256_RsaPss))
                .map(SecurityPolicy::getUri)
                .toList();
        return offered.stream()
                .filter(endpoint ->
                        endpoint.getSecurityMode() == mode && policies.contains(endpoint.getSecurityPolicyUri()))
                .findFirst()
                .map(endpoint ->
                        EndpointUtil.updateUrl(endpoint, EndpointUtil.getHost(url), EndpointUtil.getPort(url)));
    }

    private void configure(OpcUaClientConfigBuilder config) {
        config.setApplicationName(LocalizedText.english("Headroom bridge"))
                .setApplicationUri("urn:headroom:bridge")
                .setRequestTimeout(UInteger.valueOf(EndpointFactory.TIMEOUT.toMillis()));
        if (mode != MessageSecurityMode.None) {
            var trusted = new MemoryTrustListManager();
            trusted.setTrustedCertificates(credentials.trusted);
            var validator = new DefaultClientCertificateValidator(
                    trusted,
                    Set.of(ValidationCheck.VALIDITY, ValidationCheck.APPLICATION_URI),
                    new MemoryCertificateQuarantine());
            X509Certificate own = credentials.chain.get(0);
            config.setApplicationUri(CertificateUtil.getSanUri(own).orElseThrow())
                    .setCertificate(own)
                    .setCertificateChain(credentials.chain.toArray(X509Certificate[]::new))
                    .setKeyPair(new KeyPair(own.getPublicKey(), credentials.key))
                    .setCertificateValidator(validator);
            if (!credentials.user.isEmpty()) {
                config.setIdentityProvider(new UsernameProvider(credentials.user, credentials.password, validator));
            }
        }
    }

    private static void disconnect(OpcUaClient client) {
        client.disconnectAsync()
                .exceptionally(failure -> client)
                .completeOnTimeout(client, 1, TimeUnit.SECONDS)
                .join();
    }
}
