package com.example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import dev.serai.app.LibraryComponent;
import dev.serai.testing.Receiver;
import dev.serai.testing.servicebus.EntityOptions;
import dev.serai.testing.servicebus.ServiceBusServer;
import jakarta.mail.Header;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.Properties;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.mock.MockEndpoint;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServer;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServerConfiguration;
import org.apache.camel.test.junit5.CamelTestSupport;
import org.apache.qpid.proton.message.Message;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the flow does in either DSL, with real channels, and HTTP, mail and Service Bus servers on loopback. */
abstract class OrderFlowContract extends CamelTestSupport {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final String JSON = "{\"number\":\"PO-4711\",\"buyer\":\"Müller GmbH\",\"total\":\"4.50\"}";

    @TempDir
    static Path folder;

    private static Receiver erp;
    private static GreenMail mail;
    private static ServiceBusServer bus;

    private String queue;
    private int port;

    abstract void addFlow(CamelContext camel) throws Exception;

    @BeforeAll
    static void startServers() {
        erp = new Receiver();
        mail = new GreenMail(new ServerSetup(0, "127.0.0.1", "smtp").dynamicPort());
        mail.start();
        bus = ServiceBusServer.start();
    }

    @AfterAll
    static void stopServers() {
        bus.close();
        mail.stop();
        erp.close();
    }

    @Override
    protected CamelContext createCamelContext() throws Exception {
        Path data = Files.createTempDirectory(folder, "orders");
        queue = data.getFileName().toString();
        bus.queue(queue, EntityOptions.AZURE_DEFAULTS);
        erp.reset();
        mail.purgeEmailFromAllMailboxes();

        CamelContext camel = super.createCamelContext();
        camel.getPropertiesComponent().setInitialProperties(settings(data));
        LibraryComponent.prepare(camel);
        camel.addService(httpServer());
        addFlow(camel);
        RouteBuilder.addRoutes(
                camel,
                routes -> routes.from("serai:dead-letters")
                        .to("serai:dead-letters")
                        .to("mock:dead"));
        return camel;
    }

    @Test
    void anOrderReachesAllThreeReceiversWithoutBookkeeping() throws Exception {
        assertThat(post(sample()).statusCode()).isEqualTo(202);

        Receiver.Request request = erp.awaitAccepted(1).get(0);
        assertThat(request.method() + " " + request.uri()).isEqualTo("PUT /in/PO-4711");
        assertThat(request.text()).isEqualTo(JSON);
        assertThat(request.header("Idempotency-Key")).isNotBlank();
        assertThat(request.headers().keySet()).noneMatch(OrderFlowContract::isBookkeeping);

        Message event = awaitEvent();
        assertThat(new String(ServiceBusServer.body(event), UTF_8)).isEqualTo(JSON);
        assertThat(event.getApplicationProperties().getValue().keySet())
                .contains("Idempotency-Key")
                .noneMatch(OrderFlowContract::isBookkeeping);

        MimeMessage notice = awaitNotice();
        assertThat(notice.getSubject()).isEqualTo("New order");
        assertThat(notice.getContent().toString()).contains("Order PO-4711 from Müller GmbH has arrived.");
        assertThat(Collections.list(notice.getAllHeaders()))
                .extracting(Header::getName)
                .noneMatch(OrderFlowContract::isBookkeeping);
    }

    @Test
    void aReceiverThatFailsIsRetriedAloneAndUnderOneKey() throws Exception {
        erp.statuses(503, 503, 200);
        post(sample());

        String key = erp.awaitAccepted(1).get(0).header("Idempotency-Key");
        assertThat(erp.requests())
                .extracting(request -> request.header("Idempotency-Key"))
                .containsExactly(key, key, key)
                .doesNotContainNull();
        awaitEvent();
        awaitNotice();
        assertThat(bus.messages(queue)).hasSize(1);
        assertThat(mail.getReceivedMessages()).hasSize(1);
    }

    @Test
    void anOrderThatTheErpRefusesBecomesADeadLetter() throws Exception {
        erp.statuses(422);
        post(sample());

        awaitDeadLetter("http-422");
        assertThat(erp.requests()).hasSize(1);
        awaitEvent();
        awaitNotice();
    }

    @Test
    void anOrderWithoutANumberGoesNowhere() throws Exception {
        post("<order><buyer>Nobody</buyer></order>");

        awaitDeadLetter("validation-failed");
        assertThat(erp.requests()).isEmpty();
    }

    private Properties settings(Path data) {
        Properties settings = new Properties();
        settings.setProperty("serai.data.dir", data.toString());
        settings.setProperty("serai.retry.default.type", "fixed");
        settings.setProperty("serai.retry.default.interval", "100ms");
        settings.setProperty("erp.url", erp.url());
        settings.setProperty("mail.server", "127.0.0.1:" + mail.getSmtp().getPort());
        settings.setProperty("mail.from", "gateway@example.com");
        settings.setProperty("mail.to", "sales@example.com");
        settings.setProperty("bus.connection-string", bus.connectionString());
        settings.setProperty("bus.queue", queue);
        return settings;
    }

    /** The gateway brings a server for platform-http; a plain application adds its own. */
    private VertxPlatformHttpServer httpServer() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        VertxPlatformHttpServerConfiguration configuration = new VertxPlatformHttpServerConfiguration();
        configuration.setBindHost("127.0.0.1");
        configuration.setBindPort(port);
        return new VertxPlatformHttpServer(configuration);
    }

    private HttpResponse<String> post(String xml) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/orders"))
                .version(HttpClient.Version.HTTP_1_1)
                .header("Content-Type", "application/xml")
                .POST(HttpRequest.BodyPublishers.ofString(xml))
                .build();
        return HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
    }

    private Message awaitEvent() {
        return await().atMost(PATIENCE)
                .until(() -> bus.messages(queue), all -> !all.isEmpty())
                .get(0);
    }

    private static MimeMessage awaitNotice() {
        assertThat(mail.waitForIncomingEmail(PATIENCE.toMillis(), 1)).isTrue();
        return mail.getReceivedMessages()[0];
    }

    private void awaitDeadLetter(String reason) throws InterruptedException {
        MockEndpoint dead = getMockEndpoint("mock:dead");
        await().atMost(PATIENCE).until(() -> dead.getReceivedCounter() > 0);
        dead.expectedHeaderReceived("SeraiFaultReason", reason);
        dead.assertIsSatisfied();
    }

    private static String sample() throws IOException {
        return Files.readString(Path.of("samples/order.xml"));
    }

    private static boolean isBookkeeping(String name) {
        return name.matches("(?i)(serai|camel).*");
    }
}
