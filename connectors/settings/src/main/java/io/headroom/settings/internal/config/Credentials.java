package io.headroom.settings.internal.config;

import io.headroom.settings.internal.yaml.Secrets;
import io.headroom.settings.internal.yaml.YamlSection;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/**
 * The certificates, private key and login of one connection, read from PEM files and the environment. This class is
 * deliberately not a record, so that it has no {@code toString} that could put a secret in a log.
 */
public final class Credentials {
    public static final List<String> KEYS =
            List.of("trust_file", "certificate_file", "key_file", "user", "password_env", "password_file");

    /** The server's certificate, or the certificate of the authority that signed it. */
    public final List<X509Certificate> trusted;

    public final List<X509Certificate> chain;
    public final @Nullable PrivateKey key;
    public final String user;
    public final String password;

    public Credentials(YamlSection settings, Path folder) {
        trusted = settings.find("trust_file")
                .map(field -> PemFiles.readCertificates(field, folder))
                .orElse(List.of());
        chain = settings.has("certificate_file") || settings.has("key_file")
                ? PemFiles.readCertificates(settings.get("certificate_file"), folder)
                : List.of();
        key = chain.isEmpty()
                ? null
                : PemFiles.readPrivateKey(
                        settings.get("key_file"),
                        folder,
                        chain.get(0).getPublicKey().getAlgorithm());
        password = Secrets.find(settings, "password", folder).orElse("");
        user = password.isEmpty()
                ? settings.text("user", "")
                : settings.get("user").text();
    }

    public Optional<String> trustedPem() {
        return pem(trusted);
    }

    public Optional<String> chainPem() {
        return pem(chain);
    }

    public Optional<String> keyPem() {
        return Optional.ofNullable(key).map(PemFiles::format);
    }

    /**
     * Builds a TLS context from these certificates. Without a {@code trust_file}, it uses Java's default trust store.
     */
    public SSLContext createTlsContext() throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        for (X509Certificate certificate : trusted) {
            store.setCertificateEntry("trusted-" + store.size(), certificate);
        }
        var trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(trusted.isEmpty() ? null : store);
        // A key store needs a password even though this one is never written.
        char[] storePassword = "unsaved".toCharArray();
        if (key != null) {
            store.setKeyEntry("own", key, storePassword, chain.toArray(X509Certificate[]::new));
        }
        var identity = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        identity.init(store, storePassword);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(identity.getKeyManagers(), trust.getTrustManagers(), null);
        return context;
    }

    private static Optional<String> pem(List<X509Certificate> certificates) {
        return certificates.stream().map(PemFiles::format).reduce(String::concat);
    }
}
