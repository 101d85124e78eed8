package dev.serai.edge.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.jwt.SignedJWT;
import dev.serai.channel.Backends;
import dev.serai.channel.Headers;
import dev.serai.settings.Settings;
import dev.serai.testing.Outside;
import dev.serai.testing.Receiver;
import dev.serai.testing.TestGateway;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.apache.camel.Exchange;
import org.apache.camel.component.mock.MockEndpoint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IntakeTest {
    private static final String ROUTES = """
            - from:
                uri: kamelet:serai-http-source?keepHeaders=X-Tenant
                steps:
                  - to: mock:route
                  - to: serai:unread
            - from:
                uri: kamelet:serai-http-source?path=/forgetful
                steps:
                  - to: mock:elsewhere
            - from:
                uri: kamelet:serai-http-source?path=/swallowing
                steps:
                  - doTry:
                      steps:
                        - to: serai:unread
                      doCatch:
                        - exception: [java.lang.Exception]
                          steps:
                            - to: mock:elsewhere
            - from:
                uri: platform-http:/echo
                steps:
                  - delay:
                      constant: "{{echo.delay:0}}"
                  - setBody:
                      simple: "got ${body}"
            """;

    @TempDir
    Path folder;

    @Test
    void onlyAllowListedHeadersReachTheRoute() {
        try (TestGateway gateway = start()) {
            gateway.post(
                    "/messages?tenant=q",
                    BodyPublishers.ofString("x"),
                    "CamelFileName",
                    "a",
                    "Authorization",
                    "b",
                    "Cookie",
                    "c",
                    "SeraiDelay",
                    "1h",
                    "x-tenant",
                    "t",
                    "X-Correlation-Id",
                    "c1");
            Exchange seen = gateway.context()
                    .getEndpoint("mock:route", MockEndpoint.class)
                    .getExchanges()
                    .get(0);
            assertThat(seen.getIn().getHeaders())
                    .containsOnlyKeys(Headers.SOURCE, Headers.CORRELATION_ID, "SeraiMeta.x-tenant");

            assertThat(gateway.post("/forgetful", BodyPublishers.ofString("x")).statusCode())
                    .as("nothing was stored")
                    .isEqualTo(422);
            assertThat(gateway.post("/messages", BodyPublishers.ofString("x"), "X-Correlation-Id", "c".repeat(2000))
                            .statusCode())
                    .isEqualTo(400);
            assertThat(gateway.post("/messages", BodyPublishers.ofString("x"), "X-Big", "c".repeat(20_000))
                            .statusCode())
                    .isEqualTo(431);
            assertThat(gateway.post("/echo", BodyPublishers.ofString("it"), "Content-Type", "text/plain")
                            .body())
                    .as("platform-http shares the port")
                    .isEqualTo("got it");
        }
    }

    @Test
    void aStoreThatCannotWriteGets503EvenIfTheRouteSwallowsTheFailure() {
        try (TestGateway gateway = start("serai.limits.disk-reserve=1000000GB")) {
            for (String path : List.of("/messages", "/swallowing")) {
                for (int size : new int[] {10, 400_000}) {
                    HttpResponse<String> response = gateway.post(path, BodyPublishers.ofByteArray(new byte[size]));
                    assertThat(response.statusCode()).isEqualTo(503);
                    assertThat(response.headers().firstValue("Retry-After")).isPresent();
                }
            }
        }
    }

    @Test
    void stalledSendersNeitherStarveOthersNorStayForEver() throws IOException {
        List<Socket> stalled = new ArrayList<>();
        try (TestGateway gateway = start("serai.http.max-connections=50", "serai.http.idle-timeout=2s")) {
            for (int i = 0; i < 80; i++) {
                Socket socket = new Socket(
                        InetAddress.getLoopbackAddress(), gateway.url("").getPort());
                socket.getOutputStream()
                        .write("POST /messages HTTP/1.1\r\nHost: x\r\nContent-Length: 9\r\n\r\nhalf".getBytes(UTF_8));
                stalled.add(socket);
            }
            gateway.send("x");
            Socket last = stalled.get(stalled.size() - 1);
            last.setSoTimeout(30_000);
            assertThat(last.getInputStream().read()).isEqualTo(-1);
            assertThat(Backends.of(gateway.context()).broker().depth("unread").waiting())
                    .as("half a body is never stored")
                    .isOne();
        } finally {
            for (Socket socket : stalled) {
                socket.close();
            }
        }
    }

    @Test
    void aSenderThatWaitsForASlowRouteIsNotIdle() {
        try (TestGateway gateway = start("serai.http.idle-timeout=1s", "echo.delay=2000")) {
            assertThat(gateway.post("/echo", BodyPublishers.ofString("it"), "Content-Type", "text/plain")
                            .body())
                    .isEqualTo("got it");
            await().until(Intake.of(gateway.context())::isIdle);
        }
    }

    @Test
    void aTokenNeedsTheRightSignatureIssuerAudienceAndExpiry() throws JOSEException {
        RSAKey key = new RSAKeyGenerator(2048).keyID("k").generate();
        try (Receiver issuer = new Receiver()
                        .answer(request -> new Receiver.Answer(200, new JWKSet(key.toPublicJWK()).toString()));
                TestGateway gateway = start(
                        "serai.http.jwt.issuer=them",
                        "serai.http.jwt.audience=us",
                        "serai.http.jwt.jwks-url=" + issuer.url())) {
            gateway.send("x", "Authorization", "Bearer " + sign(key, claims()));
            List<String> bad = List.of(
                    sign(new RSAKeyGenerator(2048).keyID("k").generate(), claims()),
                    sign(key, claims().issuer("others")),
                    sign(key, claims().audience("others")),
                    sign(key, claims().expirationTime(Date.from(Instant.now().minusSeconds(600)))),
                    sign(key, claims().expirationTime(null)),
                    new PlainJWT(claims().build()).serialize(),
                    "nonsense");
            assertThat(bad)
                    .map(token -> gateway.post(
                                    "/messages", BodyPublishers.ofString("x"), "Authorization", "Bearer " + token)
                            .statusCode())
                    .containsOnly(401);
            assertThat(gateway.post("/echo", BodyPublishers.ofString("x")).statusCode())
                    .isEqualTo(401);
        }
    }

    @Test
    void anOpenPortNeedsKeysOrAnOptOut() {
        assertThatThrownBy(() -> HttpSettings.check(new Settings(Map.of("serai.http.host", "0.0.0.0"))))
                .hasMessageContainingAll("serai.http.api-keys", "allow-anonymous");
        assertThatThrownBy(() ->
                        HttpSettings.check(new Settings(Map.of("serai.http.host", "::", "serai.http.api-keys", ","))))
                .hasMessageContaining("would let anyone");
        assertThatThrownBy(() -> HttpSettings.check(new Settings(Map.of("serai.http.jwt.issuer", "x"))))
                .hasMessageContaining("serai.http.jwt.audience");
    }

    @Test
    void bothPortsSpeakTls() throws Exception {
        String key = folder.resolve("key.pem").toString();
        String certificate = folder.resolve("certificate.pem").toString();
        new ProcessBuilder(
                        Outside.program("openssl").toString(),
                        "req",
                        "-x509",
                        "-newkey",
                        "rsa:2048",
                        "-nodes",
                        "-keyout",
                        key,
                        "-out",
                        certificate,
                        "-subj",
                        "/CN=test",
                        "-addext",
                        "subjectAltName=IP:127.0.0.1")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start()
                .waitFor();
        try (TestGateway gateway = start(
                "serai.http.tls.key=" + key,
                "serai.http.tls.certificate=" + certificate,
                "serai.admin.tls.key=" + key,
                "serai.admin.tls.certificate=" + certificate)) {
            HttpClient client =
                    HttpClient.newBuilder().sslContext(trusting(certificate)).build();
            HttpRequest post = HttpRequest.newBuilder(secure(gateway.url("/messages")))
                    .POST(BodyPublishers.ofString("x"))
                    .build();
            assertThat(client.send(post, HttpResponse.BodyHandlers.discarding()).statusCode())
                    .isEqualTo(202);
            HttpRequest health = HttpRequest.newBuilder(secure(gateway.adminUrl("/health/ready")))
                    .build();
            assertThat(client.send(health, HttpResponse.BodyHandlers.discarding())
                            .statusCode())
                    .isEqualTo(200);
        }
    }

    private TestGateway start(String... settings) {
        return new TestGateway(folder, settings).routes(ROUTES).start();
    }

    private static URI secure(URI url) {
        return URI.create(url.toString().replace("http:", "https:"));
    }

    private static SSLContext trusting(String certificate) throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        store.setCertificateEntry(
                "test",
                CertificateFactory.getInstance("X.509")
                        .generateCertificate(new ByteArrayInputStream(Files.readAllBytes(Path.of(certificate)))));
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, trust.getTrustManagers(), null);
        return context;
    }

    private static JWTClaimsSet.Builder claims() {
        return new JWTClaimsSet.Builder()
                .issuer("them")
                .audience("us")
                .subject("partner")
                .expirationTime(Date.from(Instant.now().plusSeconds(600)));
    }

    private static String sign(RSAKey key, JWTClaimsSet.Builder claims) throws JOSEException {
        SignedJWT token = new SignedJWT(
                new JWSHeader.Builder(JWSAlgorithm.RS256).keyID("k").build(), claims.build());
        token.sign(new RSASSASigner(key));
        return token.serialize();
    }
}
