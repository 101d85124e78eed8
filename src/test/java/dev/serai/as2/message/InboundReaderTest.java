package dev.serai.as2.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.serai.as2.As2Exception;
import dev.serai.as2.As2Exception.Reason;
import dev.serai.as2.partner.PartnerDirectory;
import dev.serai.content.Spool;
import dev.serai.payload.mime.MimeEntity;
import dev.serai.testing.as2.As2Message;
import dev.serai.testing.as2.Openssl;
import dev.serai.testing.as2.Party;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InboundReaderTest {
    private static final byte[] BODY = "UNB+UNOA:2+A+B'\r\n".repeat(40).getBytes(UTF_8);
    private static final byte[] PART = Openssl.entity(BODY, "Content-Type: application/edifact");
    private static final long LIMIT = 1 << 20;

    @TempDir
    static Path folder;

    private static Party us;
    private static Party them;
    private static Party other;
    private static PartnerDirectory strict;
    private static PartnerDirectory relaxed;

    @BeforeAll
    static void keys() {
        us = Party.rsa(folder, "main", "MAIN");
        them = Party.rsa(folder, "acme", "ACME");
        other = Party.rsa(folder, "other", "OTHER");
        strict = Party.parties(us.asStation(), them.asPartner());
        relaxed = Party.parties(us.asStation(), them.asPartner("require-signature=false", "require-encryption=false"));
    }

    @ParameterizedTest
    @CsvSource({
        "-md sha1, -des3",
        "-md sha512 -keyopt rsa_padding_mode:pss, -aes128 -keyopt rsa_padding_mode:oaep",
        "-md sha256 -noattr, -aes-256-gcm -keyopt rsa_padding_mode:oaep -keyopt rsa_oaep_md:sha256"
    })
    void javasOwnRsaReadsWhatTheNativeOneDoes(String signing, String encrypting) throws Exception {
        PartnerDirectory java =
                Party.parties(us.asStation(), them.asPartner(), new String[] {"serai.as2.native-crypto=false"});

        InboundMessage.Document document = (InboundMessage.Document)
                read(java, message(Openssl.encrypt(Openssl.sign(PART, them, signing), us, encrypting)));

        assertThat(java.usesNativeCrypto()).isFalse();
        assertThat(document.body().bytes()).isEqualTo(BODY);
        assertThat(Openssl.verify(mdn(document).smime(), us)).isNotEmpty();
    }

    @Test
    void theNativeRsaLoadsOnItsPlatformWithoutBeingRegistered() {
        boolean platform = System.getProperty("os.name").equals("Linux")
                && System.getProperty("os.arch").equals("amd64")
                && !Files.exists(Path.of("/etc/alpine-release"));

        assertThat(strict.usesNativeCrypto()).isEqualTo(platform);
        assertThat(java.security.Security.getProvider("AmazonCorrettoCryptoProvider"))
                .isNull();
    }

    @ParameterizedTest
    @ValueSource(strings = {"-aes256", "-aes256 -keyopt rsa_padding_mode:oaep", "-aes-128-gcm", "-des3"})
    void aBrokenKeyAndABrokenEndGetTheSameAnswer(String cipher) throws Exception {
        As2Message good = message(Openssl.encrypt(Openssl.sign(PART, them, ""), us, cipher));
        Set<String> answers = new HashSet<>();
        // The wrapped key takes 256 bytes, and begins before offset 170.
        for (int offset : IntStream.concat(
                        IntStream.range(170, 300), IntStream.range(good.body().length - 16, good.body().length))
                .toArray()) {
            InboundMessage.Refused refused =
                    (InboundMessage.Refused) read(strict, good.withBody(flip(good.body(), offset)));
            assertThat(refused.refusal().reason()).as("offset %d", offset).isEqualTo(Reason.DECRYPTION_FAILED);
            As2Message mdn = As2Message.of(
                    refused.answer().orElseThrow().negative(refused.refusal().reason(), Instant.EPOCH));
            answers.add(new String(mdn.body(), ISO_8859_1)
                    .replaceAll("serai-[-0-9a-f]+", "")
                    .replaceAll("(?s)smime.p7s.*", ""));
        }
        assertThat(answers).hasSize(1);
    }

    @Test
    void whetherCbcPaddingIsRightNeverShowsInTheAnswer() throws Exception {
        As2Message good = message(Openssl.encrypt(Openssl.sign(PART, them, ""), us, "-aes128 -stream"));
        byte[] der = good.body();
        int ends = der.length - 10;
        Set<Reason> reasons = new HashSet<>();
        // Two more blocks, as a last chunk; one value of this byte in 256 gives them valid padding.
        for (int value = 0; value < 256; value++) {
            byte[] chunk = Arrays.copyOf(new byte[] {4, 32}, 34);
            chunk[17] = (byte) value;
            byte[] longer = Openssl.join(Arrays.copyOf(der, ends), chunk, new byte[10]);
            reasons.add(refusal(strict, good.withBody(longer)).reason());
        }
        assertThat(read(strict, good)).isInstanceOf(InboundMessage.Document.class);
        assertThat(reasons).containsExactly(Reason.DECRYPTION_FAILED);
    }

    @Test
    void anUnsignedMessageWithBadPaddingIsNotDelivered() throws Exception {
        As2Message good = message(Openssl.encrypt(PART, us, "-aes128"));

        assertThat(refusal(relaxed, good.withBody(flip(good.body(), good.body().length - 17)))
                        .reason())
                .isEqualTo(Reason.DECRYPTION_FAILED);
    }

    @Test
    void aDamagedMessageIsRefusedOrGivesTheSignedBytesAndNeverThrows() throws Exception {
        PartnerDirectory signedOnly = Party.parties(us.asStation(), them.asPartner("require-encryption=false"));
        byte[] signed = Openssl.sign(PART, them, "");
        List<As2Message> originals = Stream.of(
                        signed,
                        Openssl.compress(signed),
                        Openssl.encrypt(signed, us, "-aes128 -stream"),
                        Openssl.encrypt(signed, us, "-aes-128-gcm"),
                        Openssl.entity(
                                Openssl.sign(PART, them, "-nodetach -outform DER"),
                                "Content-Type: application/pkcs7-mime"))
                .map(InboundReaderTest::message)
                .toList();
        Random random = new Random(4130);
        int refused = 0;
        for (int i = 0; i < 1500; i++) {
            As2Message original = originals.get(i % originals.size());
            byte[] body = original.body().clone();
            int at = random.nextInt(random.nextBoolean() ? 100 : body.length);
            body[at] = (byte) random.nextInt(256);
            InboundMessage arrival = read(signedOnly, original.withBody(i % 7 == 0 ? Arrays.copyOf(body, at) : body));
            if (arrival instanceof InboundMessage.Document document) {
                assertThat(document.body().bytes()).isEqualTo(BODY);
            } else {
                assertThat(arrival).isInstanceOf(InboundMessage.Refused.class);
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(750);
    }

    @Test
    void endlessNestingAndHugeLengthsAreRefused() throws Exception {
        String start = "308006092a864886f70d010703a08030800201003180";
        for (String rest : List.of("3080".repeat(100_000), "04847fffff00" + "00".repeat(300_000))) {
            As2Message message = message(
                    Openssl.entity(HexFormat.of().parseHex(start + rest), "Content-Type: application/pkcs7-mime"));

            assertThat(refusal(strict, message).reason()).isEqualTo(Reason.DECRYPTION_FAILED);
        }
    }

    @Test
    void inflatingStopsAtTheLimit() throws Exception {
        byte[] head = Openssl.entity(new byte[0], "Content-Type: text/plain");
        byte[] full = Arrays.copyOf(head, (int) LIMIT);

        assertThat(read(relaxed, message(Openssl.compress(full)))).isInstanceOf(InboundMessage.Document.class);
        assertThat(refusal(relaxed, message(Openssl.compress(Arrays.copyOf(full, full.length + 1)))))
                .hasMessageContaining("serai.limits.message-size")
                .returns(Reason.DECOMPRESSION_FAILED, As2Exception::reason);
    }

    @Test
    void aFailingDiskIsNeverBlamedOnTheMessage() {
        byte[] large = Openssl.entity(new byte[600_000], "Content-Type: text/plain");
        for (byte[] entity : List.of(
                Openssl.compress(large),
                Openssl.encrypt(large, us, "-aes128"),
                Openssl.encrypt(large, us, "-aes-128-gcm"))) {
            assertThatThrownBy(() -> new InboundReader(relaxed, LIMIT, Clock.systemUTC())
                            .read(message(entity).entity(), new Spool(folder.resolve("missing"))))
                    .isInstanceOf(IOException.class);
        }
    }

    @Test
    void bothCertificatesOfEitherSideWorkAndTheMdnUsesTheOneEncryptedTo() throws Exception {
        Party next = Party.rsa(folder, "branch", "MAIN");
        PartnerDirectory rolling = Party.parties(
                us.asStation("second-key=" + next.key(), "second-certificate=" + next.certificate()),
                them.asPartner("second-certificate=" + other.certificate()));
        for (Party signer : List.of(them, other)) {
            for (Party recipient : List.of(us, next)) {
                InboundMessage arrival =
                        read(rolling, message(Openssl.encrypt(Openssl.sign(PART, signer, ""), recipient, "-aes128")));

                assertThat(Openssl.verify(mdn((InboundMessage.Document) arrival).smime(), recipient))
                        .isNotEmpty();
            }
        }
    }

    @Test
    void anExpiredCertificateIsRefusedUnlessAllowed() throws Exception {
        MimeEntity message =
                As2Message.signedAndEncrypted(BODY, "text/plain", them, us).entity();
        Clock later = Clock.offset(Clock.systemUTC(), Duration.ofDays(400));

        InboundMessage refused = new InboundReader(strict, LIMIT, later).read(message, new Spool(folder));
        InboundMessage allowed = new InboundReader(
                        Party.parties(us.asStation(), them.asPartner("allow-expired=true")), LIMIT, later)
                .read(message, new Spool(folder));

        assertThat(((InboundMessage.Refused) refused).refusal())
                .hasMessageContaining("expired")
                .returns(Reason.AUTHENTICATION_FAILED, As2Exception::reason);
        assertThat(allowed).isInstanceOf(InboundMessage.Document.class);
    }

    @Test
    void aSignedFileInsideASignedMessageKeepsItsOwnSignature() throws Exception {
        byte[] invoice = Openssl.sign(BODY, other, "-nodetach -outform DER");

        InboundMessage arrival =
                read(strict, As2Message.signedAndEncrypted(invoice, "application/pkcs7-mime", them, us));

        assertThat(((InboundMessage.Document) arrival).body().bytes()).isEqualTo(invoice);
    }

    @Test
    void aPartnerReachesOnlyTheStationsThatItIsGiven() throws Exception {
        PartnerDirectory parties = Party.parties(us.asStation(), other.asStation(), them.asPartner("stations=other"));

        assertThat(refusal(parties, As2Message.signedAndEncrypted(BODY, "text/plain", them, us)))
                .hasMessageContaining("serai.as2.partners.acme.stations");
    }

    private static As2Message message(byte[] entity) {
        return As2Message.of(entity, them, us);
    }

    private static InboundMessage read(PartnerDirectory parties, As2Message message) throws IOException {
        return new InboundReader(parties, LIMIT, Clock.systemUTC()).read(message.entity(), new Spool(folder));
    }

    private static As2Exception refusal(PartnerDirectory parties, As2Message message) throws IOException {
        return ((InboundMessage.Refused) read(parties, message)).refusal();
    }

    private static As2Message mdn(InboundMessage.Document document) throws IOException {
        return As2Message.of(document.answer().orElseThrow().positive(document.mic(), false, Instant.now()));
    }

    private static byte[] flip(byte[] bytes, int offset) {
        byte[] changed = bytes.clone();
        changed[offset] ^= 0x55;
        return changed;
    }
}
