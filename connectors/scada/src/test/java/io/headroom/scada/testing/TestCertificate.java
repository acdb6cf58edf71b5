package io.headroom.scada.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.util.Base64;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateBuilder;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateGenerator;

/** A self-signed certificate for the loopback address and its key pair, in memory and as PEM files. */
public record TestCertificate(KeyPair keys, X509Certificate certificate, Path certificateFile, Path keyFile) {
    public static TestCertificate create(String name, Path dir) throws Exception {
        KeyPair keys = SelfSignedCertificateGenerator.generateRsaKeyPair(2048);
        X509Certificate certificate = new SelfSignedCertificateBuilder(keys)
                .setCommonName(name)
                .setApplicationUri("urn:" + name)
                .addIpAddress("127.0.0.1")
                .build();
        return new TestCertificate(
                keys,
                certificate,
                writePem(dir.resolve(name + ".crt"), "CERTIFICATE", certificate.getEncoded()),
                writePem(
                        dir.resolve(name + ".key"),
                        "PRIVATE KEY",
                        keys.getPrivate().getEncoded()));
    }

    private static Path writePem(Path file, String kind, byte[] bytes) throws IOException {
        return Files.writeString(
                file,
                "-----BEGIN %s-----\n%s\n-----END %s-----\n"
                        .formatted(
                                kind,
                                Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(bytes),
                                kind));
    }
}
