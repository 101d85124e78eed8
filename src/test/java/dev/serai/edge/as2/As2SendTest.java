package dev.serai.edge.as2;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.serai.channel.Backends;
import dev.serai.ledger.history.Step;
import dev.serai.settings.SetupException;
import dev.serai.testing.Receiver;
import dev.serai.testing.TestGateway;
import dev.serai.testing.as2.As2Message;
import dev.serai.testing.as2.Openssl;
import dev.serai.testing.as2.Party;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hc.core5.ssl.SSLContexts;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The sink against a partner that openssl plays, and that misbehaves on demand. */
class As2SendTest {
    private static final byte[] ORDER = "UNB+UNOA:2+A+B'\n".getBytes(UTF_8);

    @TempDir
    static Path folder;

    private static Party us;
    private static Party them;
    private static Party stranger;
    private static Receiver partner;
    private static HttpsServer secure;
    private static ServerSocket mute;
    private static TestGateway gateway;

    @BeforeAll
    static void start() throws Exception {
        us = Party.rsa(folder, "main", "MAIN");
        them = Party.rsa(folder, "acme", "acme");
        stranger = Party.rsa(folder, "other", "OTHER");
        partner = new Receiver();
        secure = secureServer();
        mute = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
        String url = "url=" + partner.url();
        String https = "url=https://127.0.0.1:" + secure.getAddress().getPort() + "/";
        Map<String, String[]> partners = Map.of(
                "acme", new String[] {url},
                "chunky", new String[] {url, "chunked=true", "mdn=none", "user=me", "password=secret"},
                "slow", new String[] {"url=http://127.0.0.1:" + mute.getLocalPort(), "timeout=200ms"},
                "patient", new String[] {url, "mdn=async"},
                "silent", new String[] {url, "mdn=async", "mdn-timeout=200ms", "resends=2"},
                "trusted", new String[] {https, "mdn=none", "trust-store=" + them.certificate()},
                "untrusted", new String[] {https, "mdn=none"});
        gateway = new TestGateway(
                folder,
                "serai.retry.default.type=fixed",
                "serai.retry.default.interval=50ms",
                "serai.retry.default.count=2");
        gateway.set(us.asStation("url=" + gateway.url("/as2")));
        partners.forEach((name, settings) -> gateway.set(them.named(name, name).asPartner(settings)));
        String twice = """
                - route:
                    from:
                      uri: serai:twice
                      steps:
                        - to: kamelet:serai-as2-sink?partner=acme&station=main&subject=First
                        - setBody: {constant: second}
                        - to: kamelet:serai-as2-sink?partner=acme
                """;
        gateway.routes(Stations.sendingTo(partners.keySet().toArray(String[]::new)) + twice, "as2")
                .start();
    }

    @AfterAll
    static void stop() throws IOException {
        mute.close();
        gateway.close();
        partner.close();
        secure.stop(0);
    }

    @BeforeEach
    void forget() {
        partner.reset();
    }

    @Test
    void anOutageIsRetriedUnderOneMessageIdAndTheMdnIsKept() throws IOException {
        partner.answer(request -> switch (partner.requests().size()) {
            case 1 -> new Receiver.Answer(503, "busy");
            case 2 -> new Receiver.Answer(200, "<html>Welcome</html>");
            default -> inResponse(mdn(request, "good"));
        });

        As2Evidence evidence = Stations.awaitConfirmed(gateway, "acme", send("acme"));

        assertThat(partner.requests()).hasSize(3).allSatisfy(request -> {
            assertThat(request.header("Message-ID")).isEqualTo(evidence.messageId());
            assertThat(request.header("Content-Length")).isEqualTo("" + request.size());
        });
        assertThat(Openssl.verify(evidence.mdn().bytes(), them))
                .asString()
                .contains(evidence.expected().get(0).value());
    }

    @ParameterizedTest
    @CsvSource({
        "negative, as2-negative-mdn",
        "unsigned negative, as2-negative-mdn",
        "wrong mic, as2-mic-mismatch",
        "no mic, as2-mic-missing",
        "unsigned, as2-mdn-signature",
        "stranger, as2-mdn-signature",
        "wrong id, as2-wrong-mdn"
    })
    void anMdnThatProvesNothingIsADeadLetterAtOnce(String flaw, String reason) {
        partner.answer(request -> inResponse(mdn(request, flaw)));

        JsonNode letter = Stations.deadLetter(gateway, send("acme"));

        assertThat(letter.get("reason").asText()).isEqualTo(reason);
        assertThat(partner.requests()).hasSize(1);
    }

    @Test
    void aRedirectIsNotFollowed() {
        partner.answer(request -> new Receiver.Answer(307, "", "Location", partner.url() + "/moved"));

        assertThat(Stations.deadLetter(gateway, send("acme")).get("reason").asText())
                .isEqualTo("http-307");
        assertThat(partner.requests()).hasSize(1);
    }

    @Test
    void aPartnerThatNeverAnswersTimesOut() {

        JsonNode letter = Stations.deadLetter(gateway, send("slow"));

        assertThat(letter.get("reason").asText()).isEqualTo("timeout");
    }

    @Test
    void chunkingCredentialsAndTheWishForAnMdnFollowTheSettings() {
        send("chunky");

        Receiver.Request request = partner.awaitAccepted(1).get(0);
        assertThat(request.header("Transfer-Encoding")).isEqualTo("chunked");
        assertThat(request.header("Authorization")).isEqualTo("Basic bWU6c2VjcmV0");
        assertThat(request.headers().keySet())
                .noneMatch(name -> name.matches("(?i)disposition-notif.*|serai.*|camel.*"));
    }

    @Test
    void httpsNeedsTheServerInTheTrustStore() {
        String trusted = send("trusted");
        String untrusted = send("untrusted");

        assertThat(Stations.deadLetter(gateway, untrusted).get("detail").asText())
                .contains("serai.as2.partners.untrusted.trust-store");
        await().until(() -> Stations.evidence(gateway, "trusted", trusted)
                .filter(As2Evidence::settled)
                .isPresent());
    }

    @Test
    void twoDocumentsMadeFromOneGetTwoMessageIds() throws IOException {
        partner.answer(request -> inResponse(mdn(request, "good")));

        try (var producer = gateway.context().createProducerTemplate()) {
            producer.sendBody("serai:twice", ORDER);
        }

        assertThat(partner.awaitAccepted(2))
                .extracting(request -> request.header("Message-ID"))
                .doesNotHaveDuplicates();
        assertThat(partner.accepted())
                .extracting(request -> request.header("Subject"))
                .containsExactly("First", "AS2 message");
    }

    @Test
    void anAsynchronousMdnIsMatchedAfterARestartAndOnlyFromItsSigner() {
        String id = send("patient");
        Receiver.Request request = partner.awaitAccepted(1).get(0);
        await().until(() -> Stations.steps(gateway, id).stream().anyMatch(step -> step.kind() == Step.Kind.COMPLETED));
        gateway.close();
        gateway.start();
        URI back = URI.create(request.header("Receipt-Delivery-Option"));

        assertThat(Stream.of("unsigned", "stranger", "unsigned negative")
                        .map(flaw -> mdn(request, flaw).send(back).statusCode()))
                .containsOnly(403);
        mdn(request, "good").with("AS2-From", "acme").post(back);
        assertThat(Stations.evidence(gateway, "patient", id).orElseThrow().state())
                .isEqualTo(As2Evidence.State.WAITING);
        mdn(request, "good").post(back);

        Stations.awaitConfirmed(gateway, "patient", id);
        assertThat(partner.requests()).hasSize(1);
    }

    @Test
    void anMdnThatOvertakesTheResponseIsMatched() {
        partner.answer(request -> {
            mdn(request, "good").post(gateway.url("/as2"));
            return new Receiver.Answer(200, "");
        });

        Stations.awaitConfirmed(gateway, "patient", send("patient"));
    }

    @Test
    void aNegativeAsynchronousMdnIsADeadLetterAndAReplaySendsAgain() {
        String id = send("patient");
        mdn(partner.awaitAccepted(1).get(0), "negative").post(gateway.url("/as2"));

        JsonNode letter = Stations.deadLetter(gateway, id);

        assertThat(letter.get("reason").asText()).isEqualTo("as2-negative-mdn");
        assertThat(letter.get("detail").asText()).contains("decryption-failed", "A word for people");
        Stations.replay(gateway, letter);
        await().until(() -> Stations.steps(gateway, id).stream().anyMatch(step -> step.kind() == Step.Kind.REPLAYED));
        mdn(partner.awaitAccepted(2).get(1), "good").post(gateway.url("/as2"));
        Stations.awaitConfirmed(gateway, "patient", id);
    }

    @Test
    void withoutAnMdnTheMessageIsResentUnderItsIdAndAtLastADeadLetterWithItsBody() {
        JsonNode letter = Stations.deadLetter(gateway, send("silent"));

        assertThat(letter.get("reason").asText()).isEqualTo("as2-mdn-timeout");
        assertThat(partner.requests())
                .hasSize(3)
                .extracting(request -> request.header("Message-ID"))
                .containsOnly(partner.requests().get(0).header("Message-ID"));
        assertThat(As2Message.split(opened(partner.requests().get(2))).body()).isEqualTo(ORDER);
        assertThat(opened(partner.requests().get(2))).asString().contains("filename=\"order.edi\"");
        assertThat(Backends.of(gateway.context())
                        .ledger()
                        .deadLetters()
                        .find(letter.get("id").asText())
                        .orElseThrow()
                        .body()
                        .size())
                .isEqualTo(ORDER.length);
    }

    @Test
    void aSinkForAnUnknownPartnerStopsTheStart() {
        try (TestGateway wrong =
                new TestGateway(folder.resolve("wrong"), us.asStation()).routes(Stations.sendingTo("nobody"))) {
            assertThatThrownBy(wrong::start)
                    .isInstanceOf(SetupException.class)
                    .hasMessageContaining("no AS2 partner named nobody");
        }
    }

    private static String send(String name) {
        return Stations.send(gateway, name, ORDER, "order.edi");
    }

    private static byte[] opened(Receiver.Request request) {
        return Openssl.verify(Openssl.decrypt(request.body(), them), us);
    }

    private static As2Message mdn(Receiver.Request request, String flaw) {
        String mic = Openssl.digest("sha256", flaw.equals("wrong mic") ? ORDER : opened(request));
        String report = "--r\r\n\r\nA word for people\r\n--r\r\nContent-Type: message/disposition-notification\r\n\r\n"
                + "Original-Message-ID: "
                + (flaw.equals("wrong id")
                        ? "<another>"
                        : request.header("Message-ID").replaceAll("[<>]", "")) + "\r\n"
                + (flaw.equals("no mic") ? "" : "Received-Content-MIC: " + mic + ", sha256\r\n")
                + "Disposition: automatic-action/MDN-sent-automatically; processed"
                + (flaw.endsWith("negative") ? "/error: decryption-failed" : "") + "\r\n\r\n--r--\r\n";
        byte[] entity = Openssl.entity(
                report.getBytes(UTF_8),
                "Content-Type: multipart/report; report-type=disposition-notification; boundary=r");
        byte[] sent = flaw.startsWith("unsigned")
                ? entity
                : Openssl.sign(entity, flaw.equals("stranger") ? stranger : them, "-crlfeol");
        return As2Message.split(sent).with("AS2-From", request.header("AS2-To")).with("AS2-To", us.id());
    }

    private static Receiver.Answer inResponse(As2Message mdn) {
        return new Receiver.Answer(
                200,
                new String(mdn.body(), UTF_8),
                "Content-Type",
                mdn.headers().get("Content-Type"));
    }

    private static HttpsServer secureServer() throws Exception {
        char[] password = Party.STORE_PASSWORD.toCharArray();
        KeyStore keys = KeyStore.getInstance(
                them.keyStore(folder.resolve("tls.p12"), us).toFile(), password);
        HttpsServer server = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setHttpsConfigurator(new HttpsConfigurator(
                SSLContexts.custom().loadKeyMaterial(keys, password).build()));
        server.createContext("/", exchange -> {
            try (exchange) {
                exchange.getRequestBody().readAllBytes();
                exchange.sendResponseHeaders(200, -1);
            }
        });
        server.start();
        return server;
    }
}
