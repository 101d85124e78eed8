package dev.serai.as2.partner;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.serai.settings.SetupException;
import dev.serai.testing.as2.Openssl;
import dev.serai.testing.as2.Party;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PartnerDirectoryTest {
    @TempDir
    static Path folder;

    private static Party us;
    private static Party them;

    @BeforeAll
    static void keys() {
        us = Party.rsa(folder, "main", "MAIN");
        them = Party.rsa(folder, "acme", "ACME");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "rsa -traditional",
                "rsa -traditional -aes128 -passout pass:secret",
                "pkcs8 -topk8 -passout pass:secret"
            })
    void aPemKeyIsReadInEachForm(String conversion) throws IOException {
        Path key = convert(us.key(), conversion);

        assertThat(subject(Party.parties(us.asStation("key=" + key, "password=secret"))))
                .isEqualTo("CN=main");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "-legacy"})
    void aPkcs12FileBringsItsCertificateAndAWrongPasswordIsNamedButNotShown(String flavour) throws IOException {
        Path file = Files.write(
                folder.resolve("main.p12"),
                Openssl.run(
                        new byte[0],
                        "pkcs12 -export -passout pass:secret " + flavour,
                        "-inkey",
                        us.key(),
                        "-in",
                        us.certificate()));

        assertThat(subject(Party.parties(us.asStation("key=" + file, "certificate=", "password=secret"))))
                .isEqualTo("CN=main");
        assertThat(subject(Party.parties(us.asStation("key=" + file, "certificate=" + file, "password=secret"))))
                .isEqualTo("CN=main");
        assertThatThrownBy(() -> Party.parties(us.asStation("key=" + file, "password=guess")))
                .hasMessageContainingAll("serai.as2.stations.main.key", "password is missing or wrong")
                .hasMessageNotContaining("guess");
    }

    @Test
    void aCertificateIsReadInEachFormThatPartnersSend() throws IOException {
        String pem = Files.readString(them.certificate());
        byte[] issued =
                Openssl.run(Files.readAllBytes(them.certificate()), "x509 -CA", us.certificate(), "-CAkey", us.key());
        List<byte[]> forms = List.of(
                Openssl.run(pem.getBytes(UTF_8), "x509 -outform DER"),
                Openssl.run(pem.getBytes(UTF_8), "x509 -text"),
                Openssl.run(new byte[0], "crl2pkcs7 -nocrl -certfile", them.certificate()),
                Openssl.run(new byte[0], "crl2pkcs7 -nocrl -outform DER -certfile", them.certificate()),
                ("\uFEFF" + pem.replace("\n", " \r\n")).getBytes(UTF_8),
                pem.getBytes(StandardCharsets.UTF_16),
                Openssl.join(Files.readAllBytes(us.certificate()), issued));
        for (byte[] form : forms) {
            PartnerDirectory parties = Party.parties(
                    us.asStation(), them.asPartner("certificate=" + Files.write(folder.resolve("given.cer"), form)));

            assertThat(parties.partnerNamed("acme").credentials().get(0).subject())
                    .isEqualTo("CN=acme");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "stations.main.key=$/acme.key         | it is not the key of serai.as2.stations.main.certificate",
                "stations.main.key=$/main.crt         | it holds no private key",
                "stations.main.key=$/none.key         | there is no such file",
                "stations.main.certificate=           | Missing setting serai.as2.stations.main.certificate",
                "partners.acme.certificate=$/acme.key | it holds no certificate",
                "partners.acme.certificate=           | serai.as2.partners.acme.certificate: verifying signatures needs",
                "partners.acme.stations=mian          | no AS2 station named mian",
                "partners.acme.sign-with=second       | none of its stations has a second key",
                "partners.acme.url=                   | serai.as2.partners.acme.url: sending needs",
                "partners.acme.mdn=async              | serai.as2.stations.main.url: asynchronous MDNs",
                "partners.acme.user=me                | Missing setting serai.as2.partners.acme.password"
            })
    void aSettingThatCannotWorkIsNamed(String setting, String message) {
        assertThatThrownBy(() -> {
                    PartnerDirectory parties =
                            Party.parties(us.asStation(), them.asPartner("url=http://127.0.0.1/as2"), new String[] {
                                "serai.as2." + setting.replace("$", folder.toString())
                            });
                    parties.sender(parties.partnerNamed("acme"), Optional.empty());
                })
                .isInstanceOf(SetupException.class)
                .hasMessageContaining(message);
    }

    @Test
    void twoPartnersCannotShareAnId() {
        assertThatThrownBy(() -> Party.parties(
                        us.asStation(),
                        them.asPartner(),
                        them.named("twin", "ACME").asPartner()))
                .hasMessageContaining("another partner has the id ACME");
    }

    private static Path convert(Path file, String conversion) throws IOException {
        return Files.write(folder.resolve("converted"), Openssl.run(new byte[0], conversion, "-in", file));
    }

    private static String subject(PartnerDirectory parties) {
        return parties.stationNamed("main").credentials().get(0).subject();
    }
}
