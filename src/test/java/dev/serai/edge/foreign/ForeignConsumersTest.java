package dev.serai.edge.foreign;

import static java.net.http.HttpRequest.BodyPublishers.ofString;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.example.WireComponent;
import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.GreenMailUtil;
import com.icegreen.greenmail.util.ServerSetup;
import dev.serai.testing.Receiver;
import dev.serai.testing.TestGateway;
import dev.serai.testing.servicebus.EntityOptions;
import dev.serai.testing.servicebus.ServiceBusServer;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.camel.Processor;
import org.apache.camel.http.base.HttpHeaderFilterStrategy;
import org.apache.camel.util.CaseInsensitiveMap;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What comes in through a component that is not Serai's cannot set Serai's or Camel's headers. */
class ForeignConsumersTest {
    private static final String ROUTES = """
            - from: {uri: "platform-http:/own", steps: [{to: "serai:in"}]}
            - from: {uri: "serai:in", steps: [{to: "kamelet:serai-http-sink?url=RAW({{rx}})"}]}
            - from: {uri: "platform-http:/seen", steps: [{process: {ref: see}}, {setBody: {constant: ok}}]}
            - from:
                uri: "platform-http:/lenient?headerFilterStrategy=#lenient"
                steps: [{process: {ref: see}}, {setBody: {constant: ok}}]
            - rest: {path: /api, post: [{path: "/{SeraiDelay}/{CamelFileName}/{id}", to: "direct:rest"}]}
            - from: {uri: "direct:rest", steps: [{process: {ref: see}}]}
            - route:
                errorHandler: {deadLetterChannel: {deadLetterUri: "direct:see", useOriginalMessage: true}}
                from:
                  uri: platform-http:/failing
                  steps: [{throwException: {exceptionType: java.lang.IllegalStateException, message: no}}]
            - from: {uri: "wire:in", steps: [{process: {ref: see}}]}
            - from:
                uri: "imap://127.0.0.1:{{imap}}?username=in&password=in&delay=50&initialDelay=0"
                steps: [{process: {ref: see}}]
            - from: {uri: "azure-servicebus:in?connectionString=RAW({{bus}})", steps: [{process: {ref: see}}]}
            - from: {uri: "direct:see", steps: [{process: {ref: see}}]}
            - from: {uri: "direct:poll", steps: [{poll: "wire:polled"}, {process: {ref: see}}]}
            - from:
                uri: direct:poll-enrich
                steps: [{pollEnrich: {simple: "wire:${body}", cacheSize: -1}}, {process: {ref: see}}]
            - from: {uri: "direct:answer", steps: [{to: "wire:out"}, {process: {ref: see}}]}
            - from:
                uri: direct:mime
                steps: [{unmarshal: {mimeMultipart: {headersInline: true}}}, {process: {ref: see}}]
            - from:
                uri: platform-http:/inside
                steps:
                  - setHeader: {name: SeraiOrderKey, constant: routes}
                  - to: "seda:parked?exchangePattern=InOnly"
            - from: {uri: "direct:unpark", steps: [{poll: "seda:parked"}, {to: "seda:next"}]}
            - from: {uri: "seda:next", steps: [{to: "kamelet:serai-unwrap-action"}, {to: "direct:see"}]}
            """;

    private static final BlockingQueue<Map<String, Object>> SEEN = new LinkedBlockingQueue<>();
    private static final WireComponent WIRE =
            new WireComponent(Map.of("seraiDocumentID", "forged", "SERAIDELAY", "forged", "Plain", "kept"));
    private static Receiver receiver;
    private static GreenMail mail;
    private static ServiceBusServer bus;
    private static TestGateway gateway;

    @BeforeAll
    static void start(@TempDir Path folder) {
        receiver = new Receiver();
        mail = new GreenMail(new ServerSetup(0, "127.0.0.1", "imap").dynamicPort());
        mail.start();
        mail.setUser("in@example.com", "in", "in");
        bus = ServiceBusServer.start().queue("in", EntityOptions.AZURE_DEFAULTS);
        HttpHeaderFilterStrategy lenient = new HttpHeaderFilterStrategy();
        lenient.setInFilterStartsWith();
        gateway = new TestGateway(
                        folder,
                        "rx=" + receiver.url(),
                        "imap=" + mail.getImap().getPort(),
                        "bus=" + bus.connectionString())
                .routes(ROUTES)
                .bean("wire", WIRE)
                .bean("lenient", lenient)
                .bean("see", (Processor) exchange ->
                        SEEN.add(new CaseInsensitiveMap(exchange.getMessage().getHeaders())))
                .start();
    }

    @AfterAll
    static void stop() {
        gateway.close();
        bus.close();
        mail.stop();
        receiver.close();
    }

    @BeforeEach
    void forget() {
        SEEN.clear();
        receiver.reset();
    }

    @Test
    void aSenderNeitherChoosesTheKeyNorParksItsMessageNorDropsAnother() {
        gateway.post("/own?SeraiDocumentId=x", ofString("1"));
        gateway.post("/own?SeraiDelay=300d", ofString("2"));
        gateway.post("/own", ofString("3"), "SeraiDuplicateKey", "same");
        gateway.post("/own", ofString("4"), "SeraiDuplicateKey", "same");

        org.awaitility.Awaitility.await().until(() -> receiver.accepted().size() == 4);
        assertThat(receiver.accepted())
                .extracting(request -> request.header("Idempotency-Key"))
                .doesNotHaveDuplicates()
                .doesNotContain("x");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/seen", "/lenient"})
    void headersQueryAndFormFieldsAreFilteredInAnyCase(String path) throws Exception {
        gateway.post(
                path + "?sErAiDelay=forged&%C5%BFeraiOrderKey=forged&cAMELFileName=forged&q=kept",
                ofString("SeraiMessageId=forged&CamelHttpUri=forged&field=kept"),
                "Content-Type",
                "application/x-www-form-urlencoded",
                "SERAICLAIM",
                "forged",
                "camelhttpmethod",
                "forged",
                "ReceivedIdempotencyKey",
                "forged");

        assertThat(seenUnforged())
                .containsEntry("q", "kept")
                .containsEntry("field", "kept")
                .containsEntry("CamelHttpMethod", "POST");
    }

    @Test
    void pathParametersAreFiltered() throws Exception {
        gateway.post("/api/forged/forged/7?SeraiWay=forged", ofString("x"));

        assertThat(seenUnforged()).containsEntry("id", "7").containsKey("CamelHttpPath");
    }

    @Test
    void theOriginalMessageOfAnErrorHandlerIsFilteredToo() throws Exception {
        gateway.post("/failing?SeraiDelay=forged&q=kept", ofString("x"));

        assertThat(seenUnforged()).containsEntry("q", "kept");
    }

    @Test
    void mailIsFiltered() throws Exception {
        mail.getUserManager()
                .getUser("in")
                .deliver(GreenMailUtil.newMimeMessage(
                        "Subject: kept\r\nSeraiDelay: forged\r\ncamelFileName: forged\r\n\r\nbody"));

        assertThat(seenUnforged()).containsEntry("Subject", "kept");
    }

    @Test
    void serviceBusIsFiltered() throws Exception {
        bus.send(
                "in",
                ServiceBusServer.message(
                        "x".getBytes(UTF_8), Map.of("SeraiDelay", "forged", "CAMELX", "forged", "tenant", "kept")));

        assertThat(seenUnforged()).containsEntry("tenant", "kept").containsKey("CamelAzureServiceBusLockToken");
    }

    @Test
    void aComponentWithoutAFilterIsFiltered() throws Exception {
        WIRE.receive();

        assertThat(seenUnforged()).containsEntry("Plain", "kept").containsEntry("CamelWireOffset", 7);
    }

    @ParameterizedTest
    @ValueSource(strings = {"direct:poll", "direct:poll-enrich", "direct:answer"})
    void aPollOrAnAnswerLeavesTheRoutesHeadersAsTheyWere(String route) throws Exception {
        gateway.context().createProducerTemplate().sendBodyAndHeader(route, "x", "SeraiDocumentId", "own");

        assertThat(seenUnforged()).containsEntry("SeraiDocumentId", "own").containsEntry("Plain", "kept");
    }

    @Test
    void mimeHeadersInABodyAreFiltered() throws Exception {
        String mime = "Content-Type: multipart/mixed; boundary=b\r\nSeraiDelay: forged\r\nCamelFileName: forged\r\n"
                + "Plain: kept\r\n\r\n--b\r\n\r\nbody\r\n--b--\r\n";
        gateway.context().createProducerTemplate().sendBody("direct:mime", mime);

        assertThat(seenUnforged()).containsEntry("Plain", "kept");
    }

    @Test
    void headersThatARouteSetCrossEndpointsInsideTheProcess() throws Exception {
        gateway.post("/inside", ofString("{}"), "Content-Type", "application/json");
        gateway.context().createProducerTemplate().sendBodyAndHeader("direct:unpark", "", "SeraiTrack.a", "templates");

        assertThat(SEEN.poll(60, TimeUnit.SECONDS))
                .containsEntry("SeraiOrderKey", "routes")
                .containsEntry("SeraiTrack.a", "templates");
    }

    private static Map<String, Object> seenUnforged() throws InterruptedException {
        Map<String, Object> headers = SEEN.poll(60, TimeUnit.SECONDS);
        assertThat(headers)
                .noneSatisfy((name, value) -> assertThat(String.valueOf(value).toLowerCase(Locale.ROOT))
                        .matches("forged|\\[.*forged.*"));
        return headers;
    }
}
