package dev.serai.as2.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.serai.as2.Mic;
import dev.serai.as2.crypto.GeneratedKey;
import dev.serai.as2.partner.PartnerDirectory;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.retry.FaultException;
import dev.serai.testing.as2.As2Message;
import dev.serai.testing.as2.Openssl;
import dev.serai.testing.as2.Party;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What Serai writes, judged by openssl. */
class OutboundWriterTest {
    private static final byte[] BODY = "UNB+\0\n\r\u00ff'\r\n\n".repeat(500).getBytes(ISO_8859_1);

    @TempDir
    static Path folder;

    private static Party us;
    private static Party them;

    @BeforeAll
    static void keys() {
        us = Party.rsa(folder, "main", "MAIN STATION");
        them = Party.rsa(folder, "acme", "ACME");
    }

    @ParameterizedTest
    @CsvSource({
        "true,  sha1,   pkcs1, 3des,       pkcs1,       des-ede3-cbc",
        "true,  sha224, pss,   aes128-cbc, oaep-sha1,   aes-128-cbc",
        "true,  sha256, pkcs1, aes256-gcm, oaep-sha256, aes-256-gcm",
        "true,  sha384, pss,   aes192-cbc, pkcs1,       aes-192-cbc",
        "false, sha512, pss,   aes128-gcm, oaep-sha1,   aes-128-gcm",
        "false, sha256, pkcs1, aes256-cbc, pkcs1,       aes-256-cbc",
        "false, sha1,   pss,   aes192-gcm, oaep-sha256, aes-192-gcm"
    })
    void opensslOpensEachAlgorithmAndAgreesOnTheMic(
            String fast, String digest, String padding, String cipher, String transport, String opensslCipher)
            throws Exception {
        OutboundWriter.Packed packed = pack(
                Party.parties(
                        us.asStation(),
                        partner(
                                "sign=" + digest,
                                "signature-padding=" + padding,
                                "encrypt=" + cipher,
                                "key-transport=" + transport),
                        new String[] {"serai.as2.native-crypto=" + fast}),
                "order.edi");
        byte[] der = packed.request().body().bytes();

        byte[] signed = Openssl.decrypt(der, them);
        byte[] part = Openssl.verify(signed, us);

        assertThat(As2Message.split(part).body()).isEqualTo(BODY);
        assertThat(packed.mics()).extracting(Mic::value).containsExactly(Openssl.digest(digest, part));
        assertThat(new String(Openssl.run(der, "cms -cmsout -print -inform DER"), UTF_8))
                .contains(opensslCipher, transport.equals("pkcs1") ? "rsaEncryption" : "rsaesOaep");
        assertThat(new String(Openssl.run(signed, "cms -cmsout -print"), UTF_8).contains("rsassaPss"))
                .isEqualTo(padding.equals("pss"));
    }

    @Test
    void aStationWithAnEcKeySignsWithEcdsa() throws Exception {
        Party curve = Party.ec(folder, "curve", "CURVE");
        As2Message message = As2Message.of(pack(Party.parties(curve.asStation(), partner("encrypt=none")), "a")
                .request());

        assertThat(As2Message.split(Openssl.verify(message.smime(), curve)).body())
                .isEqualTo(BODY);
    }

    @ParameterizedTest
    @CsvSource({"usual, sha1, sha1", "usual, sha256, sha-256", "hyphen, sha1, sha-1", "no-hyphen, sha256, sha256"})
    void theDigestIsSpelledAsThePartnerNeeds(String style, String digest, String written) throws Exception {
        As2Message message = As2Message.of(pack(
                        Party.parties(
                                us.asStation(), partner("encrypt=none", "sign=" + digest, "micalg-spelling=" + style)),
                        "a")
                .request());

        assertThat(message.headers().get("Content-Type")).contains("micalg=" + written + ";");
        assertThat(message.headers().get("Disposition-Notification-Options")).endsWith(" " + written);
        assertThat(message.headers())
                .containsEntry("AS2-From", "\"MAIN STATION\"")
                .containsEntry("AS2-To", "ACME");
    }

    @Test
    void aFileNameCannotAddAHeaderOrNameAFolder() throws Exception {
        PartnerDirectory parties = Party.parties(us.asStation(), partner("encrypt=none", "sign=none"));

        assertThat(pack(parties, "../a\r\nAS2-To: \"x\"").request().headers().get("Content-Disposition"))
                .contains("attachment; filename=\"a  AS2-To: \\\"x\\\"\"");
        assertThat(pack(parties, "Größe 1*.xml").request().headers().fileName()).contains("Größe 1*.xml");
    }

    @Test
    void anExpiredCertificateGivesWayToTheSecondAndAloneIsAPermanentFault() throws Exception {
        GeneratedKey old = GeneratedKey.generate(
                "old", 2048, Instant.parse("2001-01-01T00:00:00Z"), Instant.parse("2002-01-01T00:00:00Z"));
        String expired = "certificate=" + Files.writeString(folder.resolve("old.crt"), old.certificate());

        OutboundWriter.Packed packed =
                pack(Party.parties(us.asStation(), partner(expired, "second-certificate=" + them.certificate())), "a");

        assertThat(Openssl.decrypt(packed.request().body().bytes(), them)).isNotEmpty();
        assertThatThrownBy(() -> pack(Party.parties(us.asStation(), partner(expired)), "a"))
                .isInstanceOfSatisfying(
                        FaultException.class,
                        e -> assertThat(e.fault().reason()).isEqualTo("as2-certificate-expired"));
    }

    private static String[] partner(String... settings) {
        return them.asPartner(settings);
    }

    private static OutboundWriter.Packed pack(PartnerDirectory parties, String fileName) throws IOException {
        OutboundWriter outbound =
                new OutboundWriter(parties.stations().get(0), parties.partnerNamed("acme"), Clock.systemUTC());
        return outbound.pack(
                new OutboundWriter.Document(
                        "<1@test>", Content.of(BODY), "application/edifact", Optional.of(fileName), "Order"),
                new Spool(folder));
    }
}
