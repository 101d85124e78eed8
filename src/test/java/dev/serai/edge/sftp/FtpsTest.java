package dev.serai.edge.sftp;

import static dev.serai.channel.Headers.FILE_NAME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.edge.remote.Site;
import dev.serai.retry.Fault;
import dev.serai.testing.FtpServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FtpsTest extends FileServerContract {
    private FtpServer ftp;

    @Override
    protected Site newSite() throws Exception {
        ftp = new FtpServer("ftps", "TLSv1.3");
        return new Site.OnDisk(ftp);
    }

    @ParameterizedTest
    @CsvSource({"ftps,TLSv1.2", "ftps-implicit,TLSv1.3"})
    void otherKindsOfTlsCarryFilesBothWays(String protocol, String tls) throws Exception {
        try (FtpServer other = new FtpServer(protocol, tls)) {
            String login = login(other, protocol, "localhost", other.password) + "&trust=" + other.certificate();
            assertThat(send(sink(login), "1", "one", FILE_NAME, "a.xml")).isEmpty();
            source(login);

            assertThat(taken(1)).containsExactly("a.xml=one");
            removeRoutes();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"SIZE", "SIZE,MDTM"})
    void aServerThatRefusesSizeCarriesFilesBothWaysAndNoneIsReplaced(String denied) throws Exception {
        try (FtpServer other = new FtpServer("ftp", "TLSv1.3", "cmds_denied=" + denied)) {
            String login = login(other, "ftp", "localhost", other.password);
            String sink = sink(login + "&ifExists=fail");

            assertThat(send(sink, "1", "one", FILE_NAME, "a.xml")).isEmpty();
            assertThat(send(sink, "2", "two", FILE_NAME, "a.xml"))
                    .map(Fault::reason)
                    .contains("file-exists");
            source(login);

            assertThat(taken(1)).containsExactly("a.xml=one");
            await().until(() -> new Site.OnDisk(other).files(folder).isEmpty());
            removeRoutes();
        }
    }

    @Test
    void aCertificateMustBeTrustedAndNameTheHost() throws Exception {
        String unknown = login(ftp, "ftps", "localhost", ftp.password);
        String otherName = login(ftp, "ftps", "127.0.0.1", ftp.password) + "&trust=" + ftp.certificate();

        assertThat(send(sink(unknown), "1", "one").orElseThrow().detail()).contains("certification path", "trust");
        assertThat(send(sink(otherName), "1", "one").orElseThrow())
                .returns("tls-error", Fault::reason)
                .matches(fault -> fault.detail().contains("No subject alternative names matching"));
        assertThat(site.files(folder)).isEmpty();
    }

    @Test
    void aServerWithoutTlsGetsNoFile() throws Exception {
        try (FtpServer plain = new FtpServer("ftp", "TLSv1.3")) {
            String sink = sink(login(plain, "ftps", "localhost", plain.password));

            assertThat(send(sink, "1", "one").orElseThrow().reason()).isEqualTo("tls-error");
            assertThat(plain.home()).isEmptyDirectory();
        }
    }

    @Test
    void aRefusedLoginIsPermanent() throws Exception {
        String sink = sink(login(ftp, "ftps", "localhost", "not-this-one") + "&trust=" + ftp.certificate());

        assertThat(send(sink, "1", "one").orElseThrow())
                .returns("ftp-530", Fault::reason)
                .returns(true, Fault::permanent);
    }

    private static String login(FtpServer server, String protocol, String host, String password) {
        return "&protocol=%s&host=%s&port=%d&username=anonymous&password=RAW(%s)"
                .formatted(protocol, host, server.port, password);
    }
}
