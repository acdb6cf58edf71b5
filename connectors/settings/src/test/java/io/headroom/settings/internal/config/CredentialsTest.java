package io.headroom.settings.internal.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlTree;
import io.headroom.settings.testing.ReaderFixtures;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.Signature;
import java.time.Instant;
import java.util.Date;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.bouncycastle.asn1.sec.SECObjectIdentifiers;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.openssl.PKCS8Generator;
import org.bouncycastle.openssl.jcajce.JcaMiscPEMGenerator;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.bouncycastle.openssl.jcajce.JceOpenSSLPKCS8EncryptorBuilder;
import org.bouncycastle.openssl.jcajce.JcePEMEncryptorBuilder;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.util.io.pem.PemObject;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Reads freshly generated keys in every PEM format. */
class CredentialsTest {
    /** Unlike the JDK, this provider names the curve inside a SEC 1 key, as OpenSSL does. */
    private static final Provider BOUNCY_CASTLE = new BouncyCastleProvider();

    private static final String FILES = "certificate_file: own.crt\nkey_file: own.key\n";

    private static Identity rsa;
    private static Identity ec;

    @TempDir
    Path folder;

    /** A private key and its self-signed certificate. */
    private record Identity(PrivateKey key, String certificatePem, String signatureAlgorithm) {
        static Identity generate(KeyPairGenerator generator, int bits, String signatureAlgorithm) throws Exception {
            generator.initialize(bits);
            KeyPair pair = generator.generateKeyPair();
            var name = new X500Name("CN=test");
            var certificate = new JcaX509v3CertificateBuilder(
                            name,
                            BigInteger.ONE,
                            Date.from(Instant.EPOCH),
                            Date.from(Instant.parse("2100-01-01T00:00:00Z")),
                            name,
                            pair.getPublic())
                    .build(new JcaContentSignerBuilder(signatureAlgorithm).build(pair.getPrivate()));
            return new Identity(pair.getPrivate(), pem(certificate), signatureAlgorithm);
        }

        String pkcs8() throws IOException {
            return pem(new JcaPKCS8Generator(key, null));
        }

        /** PKCS #1 for an RSA key, and SEC 1 for an elliptic curve key. */
        String traditional() throws IOException {
            return pem(key);
        }
    }

    @BeforeAll
    static void generateKeys() throws Exception {
        rsa = Identity.generate(KeyPairGenerator.getInstance("RSA"), 2048, "SHA256withRSA");
        ec = Identity.generate(KeyPairGenerator.getInstance("EC", BOUNCY_CASTLE), 256, "SHA256withECDSA");
    }

    static Stream<Arguments> validKeys() throws IOException {
        String curve = pem(new PemObject("EC PARAMETERS", SECObjectIdentifiers.secp256r1.getEncoded()));
        return Stream.of(
                Arguments.argumentSet("RSA in PKCS #8", rsa, "BEGIN PRIVATE KEY", rsa.pkcs8()),
                Arguments.argumentSet("RSA in PKCS #1", rsa, "BEGIN RSA PRIVATE KEY", rsa.traditional()),
                Arguments.argumentSet("EC in PKCS #8", ec, "BEGIN PRIVATE KEY", ec.pkcs8()),
                Arguments.argumentSet("EC in SEC 1", ec, "BEGIN EC PRIVATE KEY", ec.traditional()),
                Arguments.argumentSet("after curve parameters", ec, "BEGIN EC PARAMETERS", curve + ec.traditional()),
                Arguments.argumentSet("after a certificate", rsa, "CERTIFICATE", rsa.certificatePem + rsa.pkcs8()),
                Arguments.argumentSet("CR LF", rsa, "\r\n", rsa.pkcs8().replace("\n", "\r\n")),
                Arguments.argumentSet("indented", rsa, "    -----", rsa.pkcs8().indent(4)),
                Arguments.argumentSet("on one line", rsa, "----- M", rsa.pkcs8().replace('\n', ' ')));
    }

    @ParameterizedTest
    @MethodSource("validKeys")
    void readsAKeyWhoseSignatureTheCertificateVerifies(Identity identity, String marker, String keyPem)
            throws Exception {
        assertThat(keyPem).as("the generated file has the intended format").contains(marker);
        Credentials credentials = read(identity.certificatePem, keyPem);

        byte[] message = "open the gate".getBytes(StandardCharsets.UTF_8);
        Signature signer = Signature.getInstance(identity.signatureAlgorithm);
        signer.initSign(credentials.key);
        signer.update(message);
        Signature verifier = Signature.getInstance(identity.signatureAlgorithm);
        verifier.initVerify(credentials.chain.get(0));
        verifier.update(message);
        assertThat(verifier.verify(signer.sign())).isTrue();
    }

    static Stream<Arguments> invalidKeys() throws Exception {
        char[] password = "secret".toCharArray();
        String encryptedPkcs8 = pem(new JcaPKCS8Generator(
                rsa.key,
                new JceOpenSSLPKCS8EncryptorBuilder(PKCS8Generator.AES_256_CBC)
                        .setProvider(BOUNCY_CASTLE)
                        .setPassword(password)
                        .build()));
        String encryptedPkcs1 = pem(new JcaMiscPEMGenerator(
                rsa.key,
                new JcePEMEncryptorBuilder("AES-256-CBC")
                        .setProvider(BOUNCY_CASTLE)
                        .build(password)));
        return Stream.of(
                Arguments.argumentSet("encrypted PKCS #8", encryptedPkcs8, "holds an encrypted key"),
                Arguments.argumentSet("encrypted PKCS #1", encryptedPkcs1, "holds an encrypted key"),
                Arguments.argumentSet("another algorithm", ec.pkcs8(), "does not hold a valid RSA key"),
                Arguments.argumentSet("only a certificate", rsa.certificatePem, "holds no private key"),
                Arguments.argumentSet("empty", "", "holds no private key"),
                Arguments.argumentSet("cut short", rsa.pkcs8().substring(0, 500), "is damaged"),
                Arguments.argumentSet("a line missing", rsa.traditional().replaceFirst("\n.{64}", ""), "is damaged"),
                Arguments.argumentSet("not Base64", rsa.pkcs8().replace('M', '?'), "is damaged"),
                Arguments.argumentSet(
                        "an SSH key", rsa.pkcs8().replace("PRIVATE", "OPENSSH PRIVATE"), "not a PEM key"));
    }

    @ParameterizedTest
    @MethodSource("invalidKeys")
    void refusesAnUnusableKeyAtItsLine(String keyPem, String cause) {
        ReaderFixtures.assertRefused(() -> read(rsa.certificatePem, keyPem), folder.resolve("tls.yaml"), 2, cause);
    }

    @Test
    void refusesAKeyInPlaceOfTheCertificate() throws IOException {
        String keyPem = rsa.pkcs8();
        ReaderFixtures.assertRefused(
                () -> read(keyPem, keyPem), folder.resolve("tls.yaml"), 1, "certificate_file is not a certificate");
    }

    @Test
    void kafkaAcceptsATraditionalKeyOnceItIsConverted() throws Exception {
        for (Identity identity : new Identity[] {rsa, ec}) {
            ReaderFixtures.write(folder, "own.crt", identity.certificatePem);
            ReaderFixtures.write(folder, "own.key", identity.traditional());
            Path file = ReaderFixtures.write(
                    folder, "kafka.yaml", "bootstrap_servers: 127.0.0.1:9093\ntls:\n" + FILES.indent(2));
            Map<String, String> security = KafkaConfigReader.read(
                            new YamlField("kafka", YamlTree.read(file)).section("bootstrap_servers", "tls"), "", folder)
                    .security();

            try (var kafkaTls = new DefaultSslEngineFactory()) {
                kafkaTls.configure(new ConfigDef().withClientSslSupport().parse(security));
                assertThat(kafkaTls.keystore().isKeyEntry("kafka")).isTrue();
            }
        }
    }

    private Credentials read(String certificatePem, String keyPem) {
        ReaderFixtures.write(folder, "own.crt", certificatePem);
        ReaderFixtures.write(folder, "own.key", keyPem);
        Path file = ReaderFixtures.write(folder, "tls.yaml", FILES);
        return new Credentials(new YamlField("tls", YamlTree.read(file)).section(Credentials.KEYS), folder);
    }

    private static String pem(Object object) throws IOException {
        var text = new StringWriter();
        try (var writer = new JcaPEMWriter(text)) {
            writer.writeObject(object);
        }
        return text.toString();
    }
}
