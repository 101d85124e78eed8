package dev.serai.edge.as2;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.ledger.history.Step;
import dev.serai.testing.Receiver;
import dev.serai.testing.TestGateway;
import dev.serai.testing.as2.As2Message;
import dev.serai.testing.as2.Openssl;
import dev.serai.testing.as2.Party;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Messages built by openssl go through the shipped flow: each gives the exact bytes, the right MIC and a verifiable MDN. */
class As2MatrixTest {
    private static final byte[] BINARY =
            "\0\u0001bare\nline\r\0ends\r\n\u00ff\u00fe--\n\n".repeat(30).getBytes(ISO_8859_1);
    private static final byte[] BINARY_PART =
            Openssl.entity(BINARY, "Content-Type: application/octet-stream", "Content-Transfer-Encoding: binary");

    @TempDir
    static Path folder;

    private static Party us;
    private static Party them;
    private static Party curve;
    private static Party relaxed;
    private static Receiver receiver;
    private static TestGateway gateway;

    @BeforeAll
    static void start() {
        us = Party.rsa(folder, "main", "Main Station");
        them = Party.rsa(folder, "acme", "ACME Corp");
        curve = Party.ec(folder, "curve", "CURVE");
        relaxed = them.named("relaxed", "RELAXED");
        receiver = new Receiver();
        gateway = new TestGateway(folder, "serai.deliver.url=" + receiver.url());
        Stream.of(
                        us.asStation(),
                        them.asPartner(),
                        curve.asPartner(),
                        relaxed.asPartner("require-signature=false", "require-encryption=false"))
                .forEach(gateway::set);
        gateway.start();
    }

    @AfterAll
    static void stop() {
        gateway.close();
        receiver.close();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-des3",
                "-aes128",
                "-aes192",
                "-aes256",
                "-aes-128-gcm",
                "-aes-192-gcm",
                "-aes-256-gcm",
                "-aes256 -stream",
                "-aes-256-gcm -stream",
                "-aes256 -keyid",
                "-aes256 -keyopt rsa_padding_mode:oaep",
                "-aes128 -keyopt rsa_padding_mode:oaep -keyopt rsa_oaep_md:sha256",
                "-aes128 -keyopt rsa_padding_mode:oaep -keyopt rsa_oaep_md:sha256 -keyopt rsa_mgf1_md:sha1",
                "-aes128 -keyopt rsa_padding_mode:oaep -keyopt rsa_oaep_label:0102",
                "-aes-256-gcm -keyopt rsa_padding_mode:oaep -keyopt rsa_oaep_md:sha512"
            })
    void eachCipherAndKeyTransportIsDecrypted(String options) {
        expect(
                As2Message.of(Openssl.encrypt(Openssl.sign(BINARY_PART, them, ""), us, options), them, us),
                BINARY,
                BINARY_PART);
    }

    @ParameterizedTest
    @CsvSource({
        "sha1, sha1, ''",
        "sha1, SHA-1, -crlfeol",
        "sha224, sha-224, ''",
        "sha256, sha256, -nocerts",
        "sha384, sha-384, -keyid",
        "sha512, sha-512, -stream",
        "sha256, sha-256, -noattr",
        "sha256, sha-256, -nodetach",
        "sha256, sha-256, -nodetach -stream",
        "sha256, sha-256, -keyopt rsa_padding_mode:pss",
        "sha512, sha512, -keyopt rsa_padding_mode:pss -keyopt rsa_pss_saltlen:digest",
        "sha1, sha1, -keyopt rsa_padding_mode:pss -keyopt rsa_pss_saltlen:20"
    })
    void eachRsaSignatureIsVerifiedAndTheMicIsSpelledAsAsked(String digest, String spelling, String options) {
        As2Message message = sealed(Openssl.sign(BINARY_PART, them, "-md " + digest + " " + options), them)
                .with(
                        "Disposition-Notification-Options",
                        "signed-receipt-protocol=required,pkcs7-signature;signed-receipt-micalg=required,md5,"
                                + spelling);

        As2Message mdn = message.post(gateway.url("/as2"));

        check(message, mdn, Openssl.digest(digest, BINARY_PART) + ", " + spelling, BINARY);
        assertThat(mdn.headers().get("Content-Type")).contains("micalg=" + spelling + ";");
    }

    @ParameterizedTest
    @ValueSource(strings = {"sha1", "sha256", "sha384", "sha512"})
    void ecdsaIsVerifiedAndTheMicUsesTheSignaturesDigest(String digest) {
        As2Message message = sealed(Openssl.sign(BINARY_PART, curve, "-md " + digest), curve);

        As2Message mdn = message.post(gateway.url("/as2"));

        check(
                message,
                mdn,
                Openssl.digest(digest, BINARY_PART) + ", " + digest.replaceAll("sha(\\d{3})", "sha-$1"),
                BINARY);
    }

    /** The layers, innermost first: compress, sign, encrypt. */
    @ParameterizedTest
    @ValueSource(strings = {"", "s", "e", "c", "se", "ce", "cs", "sc", "cse", "sce", "csce"})
    void eachLayoutGivesTheMicOfItsRfc(String layers) {
        byte[] entity = BINARY_PART;
        byte[] covered = layers.isEmpty() ? BINARY : BINARY_PART;
        for (char layer : layers.toCharArray()) {
            covered = layer == 's' ? entity : covered;
            entity = switch (layer) {
                case 'c' -> Openssl.compress(entity);
                case 's' -> Openssl.sign(entity, relaxed, "-crlfeol");
                default -> Openssl.encrypt(entity, us, "-aes128");
            };
        }
        expect(As2Message.of(entity, relaxed, us), BINARY, covered);
    }

    @Test
    void quotedPrintableUtf8XmlIsDecoded() {
        String encoded =
                "<?xml version=3D\"1.0\" encoding=3D\"UTF-8\"?>\r\n<order city=3D\"K=C3=B6ln\">=E2=82=AC 1=\r\n00=20\r\n</order>";
        byte[] part = Openssl.entity(
                encoded.getBytes(UTF_8),
                "Content-Type: application/xml; charset=utf-8",
                "Content-Transfer-Encoding: quoted-printable");

        expectPart(
                part,
                "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\r\n<order city=\"Köln\">€ 100 \r\n</order>"
                        .getBytes(UTF_8));
    }

    @ParameterizedTest
    @ValueSource(ints = {64, 76, 100_000})
    void base64IsDecodedHoweverItIsWrapped(int width) {
        byte[] pdf = Openssl.join("%PDF-1.7\n".getBytes(UTF_8), BINARY);

        expectPart(
                Openssl.entity(
                        Base64.getMimeEncoder(width, new byte[] {'\r', '\n'}).encode(pdf),
                        "Content-Type: application/pdf",
                        "Content-Transfer-Encoding: BASE64"),
                pdf);
    }

    @Test
    void aPartWithNoTransferEncodingIsBinaryAndItsHeadersCountAsFolded() {
        expectPart(Openssl.entity(BINARY, "content-type:   application/octet-stream;", "\t  name=a.bin "), BINARY);
    }

    @Test
    void jsonIsTaken() {
        byte[] json = "{\"total\": 1.10, \"to\": \"Zürich\"}\n".getBytes(UTF_8);

        expectPart(Openssl.entity(json, "Content-Type: application/json", "Content-Transfer-Encoding: 8bit"), json);
    }

    @Test
    void crlfEdifactOfManySizesKeepsItsBytes() {
        IntStream edges =
                IntStream.of(4096, 8192, 65_536, 262_144).flatMap(edge -> IntStream.of(edge - 1, edge, edge + 1));
        // Consecutive sizes put a line end on each position of any buffer's edge.
        IntStream.concat(edges, IntStream.range(100_000, 100_017)).forEach(size -> {
            String head = "UNB+UNOA:2+A+B+260101:1200+1'\r\nFTX+" + "X".repeat(size % 17) + "'\r\n";
            byte[] edifact = (head + "QTY+21:1234567'\r\n".repeat(size / 17))
                    .substring(0, size)
                    .getBytes(UTF_8);
            expectPart(Openssl.entity(edifact, "Content-Type: application/EDIFACT"), edifact);
        });
    }

    @Test
    void aChunkedRequestGetsAnMdnWithAContentLength() {
        As2Message message = sealed(Openssl.sign(BINARY_PART, them, ""), them);

        As2Message mdn = message.postChunked(gateway.url("/as2"));

        check(message, mdn, Openssl.digest("sha256", BINARY_PART) + ", sha-256", BINARY);
        assertThat(mdn.headers()).containsEntry("Content-Length", String.valueOf(mdn.body().length));
    }

    @Test
    void oneOfSeveralRecipientsIsEnough() {
        byte[] entity = Openssl.encrypt(
                Openssl.sign(BINARY_PART, them, ""),
                them,
                "-aes128 -recip",
                us.certificate(),
                "-recip",
                curve.certificate());

        expect(As2Message.of(entity, them, us), BINARY, BINARY_PART);
    }

    @Test
    void cmsIsReadAsBase64OrBinaryWhateverItsHeaderSays() {
        As2Message binary =
                sealed(Openssl.sign(BINARY_PART, them, ""), them).with("Content-Type", "application/x-pkcs7-mime");
        As2Message text = binary.withBody(Base64.getMimeEncoder().encode(binary.body()));

        Stream.of(
                        text.with("Content-Transfer-Encoding", "base64"),
                        text,
                        binary.with("Content-Transfer-Encoding", "base64"))
                .forEach(message -> expect(message.withNewId(), BINARY, BINARY_PART));
    }

    @Test
    void aMessageIdWithoutBracketsIsEchoedWithoutThem() {
        expect(
                sealed(Openssl.sign(BINARY_PART, them, ""), them).with("Message-ID", "plain-id@example.org"),
                BINARY,
                BINARY_PART);
    }

    @Test
    void attachmentsBecomeDocumentsWithTheirFileNames() {
        String related =
                "--b\r\nContent-Type: application/xml\r\nContent-Disposition: attachment; filename=\"order 1.xml\"\r\n\r\n<order/>\r\n"
                        + "--b\r\nContent-Type: application/octet-stream; name=scan.bin\r\nContent-Transfer-Encoding: base64\r\n\r\n"
                        + Base64.getMimeEncoder().encodeToString(BINARY) + "\r\n--b--\r\n";
        byte[] part = Openssl.entity(
                related.getBytes(UTF_8), "Content-Type: multipart/related; type=\"application/xml\"; boundary=b");
        As2Message message = sealed(Openssl.sign(part, them, ""), them);

        check(
                message,
                message.post(gateway.url("/as2")),
                Openssl.digest("sha256", part) + ", sha-256",
                "<order/>".getBytes(UTF_8),
                BINARY);

        await().untilAsserted(() ->
                assertThat(steps(message).toString()).contains("order 1.xml", "scan.bin", "as2-encrypted,as2-signed,"));
    }

    @Test
    void theFileNameOfASingleDocumentIsKept() {
        byte[] part = Openssl.entity(
                BINARY,
                "Content-Type: application/octet-stream",
                "Content-Disposition: attachment; filename*=UTF-8''Gr%C3%B6%C3%9Fe.bin");
        As2Message message = sealed(Openssl.sign(part, them, ""), them)
                .with("Content-Disposition", "attachment; filename=smime.p7m");

        expect(message, BINARY, part);

        await().untilAsserted(() -> assertThat(steps(message))
                .filteredOn(step -> step.channel().equals("binary") && step.kind() == Step.Kind.QUEUED)
                .singleElement()
                .satisfies(step -> assertThat(step.facts()).containsEntry(Step.FILE_NAME, "Größe.bin")));
    }

    private static List<Step> steps(As2Message message) {
        return Stations.steps(gateway, message.id());
    }

    private static As2Message sealed(byte[] entity, Party from) {
        return As2Message.of(Openssl.encrypt(entity, us, "-aes256"), from, us);
    }

    private static void expectPart(byte[] part, byte[] delivered) {
        expect(sealed(Openssl.sign(part, them, "-crlfeol"), them), delivered, part);
    }

    private static void expect(As2Message message, byte[] delivered, byte[] covered) {
        check(message, message.post(gateway.url("/as2")), Openssl.digest("sha256", covered) + ", sha-256", delivered);
    }

    private static void check(As2Message message, As2Message mdn, String mic, byte[]... delivered) {
        As2Message verified = As2Message.split(Openssl.verify(mdn.smime(), us));
        assertThat(verified.disposition()).isEqualTo("processed");
        assertThat(verified.field("Received-Content-MIC")).isEqualTo(mic);
        assertThat(verified.field("Original-Message-ID"))
                .isEqualTo(message.headers().get("Message-ID"));
        assertThat(mdn.headers())
                .containsEntry("AS2-From", message.headers().get("AS2-To"))
                .containsEntry("AS2-To", message.headers().get("AS2-From"));
        assertThat(await().pollInterval(Duration.ofMillis(5))
                        .until(
                                () -> Stations.delivered(receiver, message.id()),
                                found -> found.size() == delivered.length))
                .containsExactlyInAnyOrder(delivered);
    }
}
