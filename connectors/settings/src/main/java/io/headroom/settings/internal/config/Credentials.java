package io.headroom.settings.internal.config;

import io.headroom.settings.internal.text.TextFiles;
import io.headroom.settings.internal.yaml.Secrets;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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

    private static final Pattern KEY = Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]+)-----END");

    /** The server's certificate, or the certificate of the authority that signed it. */
    public final List<X509Certificate> trusted;

    public final List<X509Certificate> chain;
    public final @Nullable PrivateKey key;
    public final String user;
    public final String password;

    public Credentials(YamlSection settings, Path folder) {
        trusted = settings.find("trust_file")
                .map(yamlField -> readCertificates(yamlField, folder))
                .orElse(List.of());
        chain = settings.has("certificate_file") || settings.has("key_file")
                ? readCertificates(settings.get("certificate_file"), folder)
                : List.of();
        key = chain.isEmpty()
                ? null
                : key(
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
        return Optional.ofNullable(key).map(own -> pem("PRIVATE KEY", own.getEncoded()));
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
        char[] inMemoryOnly = "unsaved".toCharArray();
        if (key != null) {
            store.setKeyEntry("own", key, inMemoryOnly, chain.toArray(X509Certificate[]::new));
        }
        var own = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        own.init(store, inMemoryOnly);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(own.getKeyManagers(), trust.getTrustManagers(), null);
        return context;
    }

    private static Optional<String> pem(List<X509Certificate> certificates) {
        return certificates.stream()
                .map(certificate -> {
                    try {
                        return pem("CERTIFICATE", certificate.getEncoded());
                    } catch (GeneralSecurityException e) {
                        throw new IllegalStateException(e);
                    }
                })
                .reduce(String::concat);
    }

    private static String pem(String kind, byte[] bytes) {
        return "-----BEGIN " + kind + "-----\n" + Base64.getEncoder().encodeToString(bytes) + "\n-----END " + kind
                + "-----\n";
    }

    private static List<X509Certificate> readCertificates(YamlField yamlField, Path folder) {
        try (InputStream in = Files.newInputStream(yamlField.existingFile(folder))) {
            List<X509Certificate> found = CertificateFactory.getInstance("X.509").generateCertificates(in).stream()
                    .map(X509Certificate.class::cast)
                    .toList();
            if (found.isEmpty()) {
                throw yamlField.error("holds no certificate");
            }
            return found;
        } catch (IOException | GeneralSecurityException e) {
            throw yamlField.error("is no certificate in PEM or DER: " + e.getMessage());
        }
    }

    private static PrivateKey key(YamlField yamlField, Path folder, String algorithm) {
        Matcher pem = KEY.matcher(TextFiles.read(yamlField.existingFile(folder)));
        try {
            return KeyFactory.getInstance(algorithm)
                    .generatePrivate(
                            new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(pem.find() ? pem.group(1) : "")));
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw yamlField.error(
                    "must be the certificate's key, in PEM that starts with BEGIN PRIVATE KEY; 'openssl pkcs8 -topk8 -nocrypt' makes that");
        }
    }
}
