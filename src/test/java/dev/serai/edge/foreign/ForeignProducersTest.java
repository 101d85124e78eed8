package dev.serai.edge.foreign;

import static java.net.http.HttpRequest.BodyPublishers.ofString;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.example.WireComponent;
import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.testing.Receiver;
import dev.serai.testing.Receiver.Answer;
import dev.serai.testing.Receiver.Request;
import dev.serai.testing.TestGateway;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a component that is not Serai's sends for a channel's route. */
class ForeignProducersTest {
    private static final String ROUTES = """
            - from: {uri: "platform-http:/to/{channel}", steps: [{toD: "serai:${header.channel}"}]}
            - from: {uri: "serai:plain", steps: [{to: "{{rx}}"}]}
            - from: {uri: "serai:dynamic", steps: [{toD: "{{rx}}/${body}"}]}
            - from: {uri: "serai:listed", steps: [{recipientList: {simple: "{{rx}}/${body}"}}]}
            - from: {uri: "serai:enriched", steps: [{enrich: {constant: "{{rx}}"}}]}
            - from: {uri: "serai:split", steps: [{split: {tokenize: ",", steps: [{to: "{{rx}}"}]}}]}
            - from:
                uri: serai:own-key
                steps:
                  - setHeader: {name: Idempotency-Key, simple: "${header.Idempotency-Key}"}
                  - setHeader: {name: Serai-Message-Id, constant: meant}
                  - to: "{{rx}}"
            - from:
                uri: serai:echoed
                steps:
                  - to: "{{rx}}/first"
                  - setHeader: {name: X-Attempt, simple: "${header.SeraiChannel} ${header.SeraiAttempt}"}
                  - setBody: {constant: "a,b"}
                  - to: serai:split
            - from: {uri: "serai:wire", steps: [{to: "wire:out"}]}
            - from:
                uri: serai:file
                steps:
                  - removeHeaders: {pattern: "*", excludePattern: "Serai*"}
                  - to: "file:{{serai.data.dir}}/named?fileName=${header.SeraiChannel}.txt"
            - from: {uri: "platform-http:/through", steps: [{to: "{{rx}}?bridgeEndpoint=true"}]}
            - from:
                uri: serai:oauth
                steps:
                  - toD: "{{rx}}/api/${body}?oauth2ClientId=me&oauth2ClientSecret=s&oauth2TokenEndpoint={{rx}}/token\\
                      &oauth2CacheTokens=true"
            """;

    private static final WireComponent WIRE = new WireComponent(Map.of());
    private static Receiver receiver;
    private static TestGateway gateway;

    @BeforeAll
    static void start(@TempDir Path folder) {
        receiver = new Receiver();
        gateway = new TestGateway(
                        folder,
                        "rx=" + receiver.url(),
                        "serai.retry.default.type=fixed",
                        "serai.retry.default.interval=50ms")
                .routes(ROUTES)
                .bean("wire", WIRE)
                .start();
    }

    @AfterAll
    static void stop() {
        gateway.close();
        receiver.close();
    }

    @BeforeEach
    void forget() {
        receiver.reset();
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain", "dynamic", "listed", "enriched"})
    void everyAttemptHasTheDocumentsKeyAndNoBookkeeping(String channel) {
        receiver.statuses(500, 200);
        String id = gateway.post("/to/" + channel, ofString("x"), "X-Tenant", "acme")
                .headers()
                .firstValue("SeraiMessageId")
                .orElseThrow();

        Request second = receiver.awaitAccepted(1).get(0);
        assertThat(second.header("Idempotency-Key")).startsWith(id);
        assertThat(keys(receiver.requests())).hasSize(2).containsOnly(second.header("Idempotency-Key"));
        assertThat(second.header("X-Tenant")).isEqualTo("acme");
        assertThat(second.headers().keySet()).noneMatch(name -> name.matches("(?i)(serai|camel|received).*"));
    }

    @Test
    void aSendersKeyIsNotSharedByTheDocumentsThatComeOfItsRequest() {
        gateway.post("/to/split", ofString("a,b"), "Idempotency-Key", "senders");

        assertThat(keys(receiver.awaitAccepted(2)))
                .doesNotHaveDuplicates()
                .doesNotContainNull()
                .doesNotContain("senders");
    }

    @Test
    void aKeyThatTheRouteSetsIsSent() {
        gateway.post("/to/own-key", ofString("x"), "Idempotency-Key", "chosen");

        Request request = receiver.awaitAccepted(1).get(0);
        assertThat(request.headers().get("Idempotency-Key")).containsExactly("chosen");
        assertThat(request.header("Serai-Message-Id")).isEqualTo("meant");
    }

    @Test
    void aRouteWithoutAChannelPassesTheSendersKeyOn() {
        gateway.post("/through", ofString("x"), "Idempotency-Key", "senders");

        assertThat(keys(receiver.accepted())).containsExactly("senders");
    }

    @Test
    void anAnswerChangesNeitherLaterKeysNorTheRoutesHeaders() {
        receiver.answer(request ->
                new Answer(200, "", "Idempotency-Key", "echo", "seraidelay", "300d", "SeraiChannel", "forged"));
        gateway.post("/to/echoed", ofString("x"));

        await().until(() -> receiver.accepted().size() == 3);
        assertThat(keys(receiver.accepted())).doesNotHaveDuplicates().doesNotContain("echo");
        assertThat(receiver.accepted().get(2).header("X-Attempt")).isEqualTo("echoed 1");
    }

    @Test
    void aComponentWithoutAFilterSendsNoBookkeepingAndNoSendersKey() {
        gateway.post("/to/wire", ofString("x"), "X-Tenant", "acme", "Idempotency-Key", "senders");

        await().until(() -> !WIRE.sent.isEmpty());
        assertThat(WIRE.sent.get(0)).containsEntry("X-Tenant", "acme").doesNotContainValue("senders");
        assertThat(WIRE.sent.get(0).keySet()).noneMatch(name -> name.startsWith("Serai"));
    }

    @Test
    void anEndpointsOptionStillReadsSeraisHeaders() {
        gateway.post("/to/file", ofString("x"));

        await().untilAsserted(() ->
                assertThat(gateway.data().resolve("named/file.txt")).hasContent("x"));
    }

    @Test
    void anAnswerIsClassifiedByItsStatusAndRetriedByTheChannelAlone() {
        receiver.statuses(503, 429, 422);
        gateway.post("/to/plain", ofString("x"));

        JsonNode letter = gateway.awaitDeadLetters(1).get(0);
        assertThat(letter.get("reason").asText()).isEqualTo("http-422");
        assertThat(letter.get("attempts").asInt())
                .isEqualTo(receiver.requests().size())
                .isEqualTo(3);
    }

    @Test
    void oneTokenServesEveryIdEvenAfterTheTokenEndpointHasFailed() {
        receiver.answer(request -> !request.uri().getPath().endsWith("/token")
                ? new Answer(200, "")
                : receiver.requests().size() == 1
                        ? new Answer(500, "")
                        : new Answer(200, "{\"access_token\":\"t\",\"expires_in\":\"3600\"}"));
        IntStream.range(0, 12).parallel().forEach(id -> gateway.post("/to/oauth", ofString("id" + id)));

        await().until(() -> receiver.accepted().size() >= 13);
        assertThat(receiver.accepted())
                .filteredOn(request -> "Bearer t".equals(request.header("Authorization")))
                .extracting(request -> request.uri().getPath())
                .containsExactlyInAnyOrderElementsOf(
                        IntStream.range(0, 12).mapToObj(id -> "/in/api/id" + id).toList());
        assertThat(receiver.accepted()).hasSize(13);
    }

    private static List<String> keys(List<Request> requests) {
        return requests.stream()
                .map(request -> request.header("Idempotency-Key"))
                .toList();
    }
}
