package io.headroom.settings.internal.config;

import io.headroom.domain.internal.BadInputException;
import io.headroom.settings.internal.text.TextFiles;
import io.headroom.settings.internal.yaml.YamlField;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.cert.CertificateEncodingException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.List;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.pkcs.RSAPrivateKey;
import org.bouncycastle.asn1.sec.ECPrivateKey;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemReader;
import org.bouncycastle.util.io.pem.PemWriter;

/**
 * Reads and writes certificates and private keys as PEM. Bouncy Castle only parses the format, and the JDK builds the
 * keys. Keep to Bouncy Castle's {@code asn1} and {@code util} packages: the Flink jar leaves out the rest of it.
 */
final class PemFiles {
    private PemFiles() {}

    /** Reads the certificates in the file that the field names, which may be PEM or DER. */
    static List<X509Certificate> readCertificates(YamlField field, Path folder) {
        try (InputStream in = Files.newInputStream(field.existingFile(folder))) {
            List<X509Certificate> found = CertificateFactory.getInstance("X.509").generateCertificates(in).stream()
                    .map(X509Certificate.class::cast)
                    .toList();
            if (found.isEmpty()) {
                throw field.error("holds no certificate");
            }
            return found;
        } catch (IOException | GeneralSecurityException e) {
            throw field.error("is not a certificate in PEM or DER format: " + e.getMessage());
        }
    }

    /**
     * Reads the first private key in the file that the field names. The key may be in PKCS #8, PKCS #1 (RSA) or SEC 1
     * (elliptic curve) format. An encrypted key is refused. No error message repeats the file's contents.
     *
     * @param algorithm the algorithm of the certificate that the key belongs to
     */
    static PrivateKey readPrivateKey(YamlField field, Path folder, String algorithm) {
        byte[] pkcs8 = readAsPkcs8(field, TextFiles.read(field.existingFile(folder)));
        try {
            return KeyFactory.getInstance(algorithm).generatePrivate(new PKCS8EncodedKeySpec(pkcs8));
        } catch (GeneralSecurityException e) {
            throw field.error("does not hold a valid " + algorithm + " key, which the certificate needs");
        }
    }

    static String format(X509Certificate certificate) {
        try {
            return format(new PemObject("CERTIFICATE", certificate.getEncoded()));
        } catch (CertificateEncodingException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Formats the key as PKCS #8, which is the only format that Kafka's clients accept. */
    static String format(PrivateKey key) {
        return format(new PemObject("PRIVATE KEY", key.getEncoded()));
    }

    private static String format(PemObject block) {
        var text = new StringWriter();
        try (var writer = new PemWriter(text)) {
            writer.writeObject(block);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    private static byte[] readAsPkcs8(YamlField field, String text) {
        // A key that was pasted through a secret store may be indented, or joined into one line.
        String withMarkersOnOwnLines = text.replaceAll("-----(BEGIN|END) [A-Z0-9 ]+-----", "\n$0\n");
        try (var reader = new PemReader(new StringReader(withMarkersOnOwnLines))) {
            PemObject block = reader.readPemObject();
            // The file may also hold certificates or curve parameters, which are skipped.
            while (block != null && !block.getType().endsWith("PRIVATE KEY")) {
                block = reader.readPemObject();
            }
            if (block == null) {
                throw field.error("holds no private key in PEM format");
            }
            // A key in PKCS #1 or SEC 1 format only has headers if it is encrypted.
            if (block.getType().startsWith("ENCRYPTED") || !block.getHeaders().isEmpty()) {
                throw field.error("holds an encrypted key; decrypt it with 'openssl pkey -in OLD -out NEW'");
            }
            return toPkcs8(block).getEncoded();
        } catch (BadInputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            // Bouncy Castle reports malformed ASN.1 with many types of unchecked exception.
            throw field.error("is damaged, or is not a PEM key in PKCS #8, PKCS #1 or SEC 1 format");
        }
    }

    private static PrivateKeyInfo toPkcs8(PemObject block) throws IOException {
        return switch (block.getType()) {
            case "PRIVATE KEY" -> PrivateKeyInfo.getInstance(block.getContent());
            case "RSA PRIVATE KEY" ->
                new PrivateKeyInfo(
                        new AlgorithmIdentifier(PKCSObjectIdentifiers.rsaEncryption, DERNull.INSTANCE),
                        RSAPrivateKey.getInstance(block.getContent()));
            case "EC PRIVATE KEY" -> {
                ECPrivateKey key = ECPrivateKey.getInstance(block.getContent());
                yield new PrivateKeyInfo(
                        new AlgorithmIdentifier(X9ObjectIdentifiers.id_ecPublicKey, key.getParametersObject()), key);
            }
            default -> throw new IOException("unsupported type of key");
        };
    }
}
