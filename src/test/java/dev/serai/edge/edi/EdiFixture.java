package dev.serai.edge.edi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.serai.broker.Broker;
import dev.serai.channel.Backends;
import dev.serai.channel.Bodies;
import dev.serai.channel.Headers;
import dev.serai.channel.MessageIds;
import dev.serai.channel.TravellingHeaders;
import dev.serai.ledger.DeadLetter;
import dev.serai.ledger.DeadLetters;
import dev.serai.testing.GatewayClient;
import dev.serai.testing.TestGateway;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.camel.Processor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** One gateway for all tests of a class. Each test has an agreement of its own, by which it finds what came out. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class EdiFixture {
    private static final String ROUTES = """
            - from:
                uri: kamelet:serai-http-source?path=/edi&keepHeaders=as2partner,partner
                steps: [{to: "kamelet:serai-edi-receive-sink?channel=transactions"}]
            - from:
                uri: kamelet:serai-http-source?path=/as2-stand-in&keepHeaders=partner
                steps:
                  - setHeader: {name: SeraiSource, simple: "as2 ${header.SeraiMeta.partner}"}
                  - to: kamelet:serai-edi-receive-sink?channel=transactions
            - from:
                uri: kamelet:serai-http-source?path=/send&keepHeaders=partner
                steps: [{to: "serai:invoices"}]
            - from:
                uri: kamelet:serai-http-source?path=/one-id
                steps:
                  - setHeader: {name: SeraiDocumentId, constant: one}
                  - to: kamelet:serai-edi-receive-sink?channel=transactions
            - from:
                uri: kamelet:serai-http-source?path=/one-message&keepHeaders=partner
                steps:
                  - setHeader: {name: SeraiMessageId, simple: "${header.SeraiMeta.partner}"}
                  - to: kamelet:serai-edi-receive-sink?channel=transactions
            - from:
                uri: serai:invoices
                steps:
                  - setHeader: {name: SeraiEdiAgreement, simple: "${header.SeraiMeta.partner}"}
                  - to: kamelet:serai-edi-send-sink
            - from: {uri: "serai:transactions", steps: [{process: {ref: collect}}]}
            - from: {uri: "serai:test-transactions", steps: [{process: {ref: collect}}]}
            - from:
                uri: kamelet:serai-dead-letter-source
                steps: [{to: "kamelet:serai-dead-letter-sink"}, {to: "serai:reactions"}]
            - from: {uri: "serai:reactions", steps: [{process: {ref: collect}}]}
            - from: {uri: "serai:out", steps: [{process: {ref: collect}}]}
            """;

    TestGateway gateway;
    Path folder;
    private final Queue<Output> outputs = new ConcurrentLinkedQueue<>();

    record Output(Map<String, String> headers, String text) {
        String id() {
            return headers.get(Headers.DOCUMENT_ID);
        }
    }

    /** Adds the class's agreements. */
    abstract void configure() throws Exception;

    @BeforeAll
    void start(@TempDir Path temporary) throws Exception {
        folder = temporary;
        Processor collect = exchange -> {
            Map<String, String> headers = TravellingHeaders.of(exchange);
            headers.put(Headers.CHANNEL, EdiHeaders.text(exchange, Headers.CHANNEL));
            outputs.add(new Output(headers, new String(Bodies.read(exchange).bytes(), UTF_8)));
        };
        gateway = new TestGateway(folder).routes(ROUTES).bean("collect", collect);
        configure();
        gateway.start();
    }

    @AfterAll
    void stop() {
        gateway.close();
    }

    void agree(String name, String... settings) {
        gateway.set(X12Samples.agreement(name, "send-channel=out"));
        gateway.set(X12Samples.agreement(name, settings));
    }

    /** Posts, waits until all that follows from it has happened, and gives the message's id. */
    String post(String path, String body, String... headers) {
        HttpResponse<String> response = gateway.post(path, HttpRequest.BodyPublishers.ofString(body), headers);
        assertThat(response.statusCode()).as(response.body()).isEqualTo(202);
        rest();
        return GatewayClient.json(response).get("id").asText();
    }

    /** The channels are looked at in the order in which they feed each other. */
    void rest() {
        Broker broker = Backends.of(gateway.context()).broker();
        for (String channel : List.of(
                "invoices",
                "transactions-interchanges",
                "edi-awaited",
                "edi-outbound",
                "transactions",
                "test-transactions",
                "out",
                "reactions")) {
            await().atMost(Duration.ofSeconds(25))
                    .pollDelay(Duration.ZERO)
                    .pollInterval(Duration.ofMillis(5))
                    .until(() -> broker.isDrained(channel));
        }
    }

    List<Output> in(String channel, String agreement) {
        return outputs.stream()
                .filter(output -> channel.equals(output.headers().get(Headers.CHANNEL))
                        && agreement.equals(output.headers().get(EdiHeaders.AGREEMENT)))
                .toList();
    }

    List<String> sentTo(String agreement) {
        return in("out", agreement).stream().map(Output::text).toList();
    }

    /** Waits until a message has exactly this many dead letters. */
    List<JsonNode> letters(String messageId, int count) {
        return await().atMost(Duration.ofSeconds(20))
                .pollDelay(Duration.ZERO)
                .until(
                        () -> gateway.admin("/api/dead-letters?messageId=" + messageId)
                                .get("items")
                                .valueStream()
                                .toList(),
                        found -> found.size() == count);
    }

    JsonNode letter(String messageId, String reason) {
        JsonNode letter = letters(messageId, 1).get(0);
        assertThat(letter.get("reason").asText()).as(letter.toString()).isEqualTo(reason);
        return letter;
    }

    String body(JsonNode letter) {
        return gateway.admin("/api/dead-letters/" + letter.get("id").asText())
                .at("/preview/content")
                .asText();
    }

    void replay(JsonNode letter) {
        finish(letter, gateway.admin("/api/dead-letters/replay", "{\"ids\":[" + letter.get("id") + "]}"));
    }

    /** Adds the second letter that a crash leaves where the broker does not detect duplicates, and replays both. */
    void replayWithCopy(JsonNode letter) {
        DeadLetters letters = Backends.of(gateway.context()).ledger().deadLetters();
        DeadLetter first = letters.find(letter.get("id").asText()).orElseThrow();
        String id = MessageIds.of("copy of " + first.id());
        letters.add(new DeadLetter(
                id,
                first.messageId(),
                first.correlationId(),
                first.channel(),
                first.reason(),
                first.detail(),
                1,
                first.failedAt(),
                first.headers(),
                first.body(),
                null));
        replay(letter);
        replay(letter.<ObjectNode>deepCopy().put("id", id));
    }

    void edit(JsonNode letter, String body) {
        finish(letter, gateway.admin("/api/dead-letters/" + letter.get("id").asText() + "/edit", body));
    }

    JsonNode page(String agreement) {
        return gateway.admin("/api/edi/partners/" + agreement);
    }

    private void finish(JsonNode letter, JsonNode action) {
        String open = "/api/dead-letters?messageId=" + letter.get("messageId").asText();
        await(action.toString())
                .atMost(Duration.ofSeconds(20))
                .until(() -> !gateway.admin(open).get("items").findValues("id").contains(letter.get("id")));
        rest();
    }
}
