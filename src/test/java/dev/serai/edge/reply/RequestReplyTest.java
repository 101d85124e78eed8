package dev.serai.edge.reply;

import static dev.serai.edge.connect.ConnectorTests.breakStore;
import static dev.serai.edge.connect.ConnectorTests.documented;
import static dev.serai.edge.connect.ConnectorTests.large;
import static dev.serai.edge.connect.ConnectorTests.tapped;
import static dev.serai.testing.GatewayClient.call;
import static java.net.http.HttpRequest.BodyPublishers.ofString;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.edge.connect.ConnectorTests.Taken;
import dev.serai.edge.connect.ConnectorTests.Tap;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import dev.serai.testing.GatewayClient;
import dev.serai.testing.Postgres;
import dev.serai.testing.TestGateway;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.camel.Processor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs serai-request-source and serai-reply-sink as the manual shows them. */
class RequestReplyTest {
    private static final String KEY = "the-first-callers-api-key";
    private static final String OTHER_KEY = "the-second-callers-api-key";
    private static final String ECHO = """
            - route:
                from:
                  uri: direct:work-out-quote
                  steps:
                    - process: {ref: work}
            - route:
                from:
                  uri: kamelet:serai-request-source?path=/by-hand&maxWait=1m
                  steps:
                    - to: serai:inbox
            """;
    private static final Tap TAP = new Tap();
    private static final AtomicBoolean FAILING = new AtomicBoolean();
    private static final AtomicInteger WORKED = new AtomicInteger();

    @TempDir
    static Path folder;

    private static TestGateway gateway;

    @BeforeAll
    static void start() throws IOException {
        gateway = node(folder);
        breakStore(gateway);
        gateway.start();
    }

    @AfterAll
    static void stop() {
        gateway.close();
    }

    @Test
    void theAnswerComesInTheRequestsFormatUnlessAcceptAsksOtherwise() {
        assertThat(ask("/quotes", "{\"price\":1.10}").body()).isEqualTo("{\"price\":1.10}");
        HttpResponse<String> xml = ask("/quotes", "<price>1.10</price>");
        assertThat(xml.headers().firstValue("Content-Type")).hasValue("application/xml");
        assertThat(xml.body()).contains("<price>1.10</price>");
        assertThat(ask("/quotes", "<price>1.10</price>", "Accept", "application/xml;q=0.1, application/json")
                        .body())
                .isEqualTo("{\"price\":\"1.10\"}");
        assertThat(ask("/quotes", "{\"a\":1,\"b\":2}", "Accept", "text/xml").body())
                .contains("<reply><a>1</a><b>2</b></reply>");
    }

    @Test
    void anUnacceptableRequestIsNotStoredAndARepeatIsWorkedOnOnce() {
        int before = WORKED.get();
        assertThat(ask("/quotes", "{}", "Accept", "text/html").statusCode()).isEqualTo(406);
        for (int i = 0; i < 2; i++) {
            assertThat(ask("/quotes", "[1]", "Idempotency-Key", "k").body()).isEqualTo("[1]");
        }
        assertThat(WORKED).hasValue(before + 1);
    }

    @Test
    void aLateAnswerOutlivesARestartAndIsForItsCallerAlone() {
        HttpResponse<String> pending = ask("/by-hand", "<q/>", "Prefer", "wait=1");
        assertThat(pending.statusCode()).isEqualTo(202);
        String location = pending.headers().firstValue("Location").orElseThrow();
        Taken request = TAP.next();
        gateway.close();
        gateway.start();
        assertThat(poll(location, KEY).statusCode()).isEqualTo(202);
        answer(gateway, request, "{\"late\":1}");
        answer(gateway, request, "{\"second\":1}");
        assertThat(poll(location, KEY).body()).contains("<late>1</late>");
        assertThat(poll(location, OTHER_KEY).statusCode()).isEqualTo(404);
        assertThat(poll(location.replace("by-hand", "quotes"), KEY).statusCode())
                .isEqualTo(404);
    }

    @Test
    void aStopGivesWaitingCallersTheirLocation() {
        CompletableFuture<HttpResponse<String>> caller = askLater(gateway, "{}");
        Taken request = TAP.next();
        gateway.close();
        gateway.start();
        assertThat(caller.join().statusCode()).isEqualTo(202);
        assertThat(caller.join().headers().firstValue("Location"))
                .hasValue("/by-hand?id=" + request.headers().get(PendingReplies.REQUEST_ID));
    }

    @Test
    void aDeadLetterIsAProblemUntilItIsReplayed() {
        FAILING.set(true);
        HttpResponse<String> failed = ask("/quotes", "{\"n\":1}");
        FAILING.set(false);
        assertThat(failed.statusCode()).isEqualTo(502);
        assertThat(failed.body()).contains("no-stock").doesNotContain("internal");
        gateway.admin("/api/dead-letters/replay", "{\"all\":true}");
        String location = failed.headers().firstValue("Location").orElseThrow();
        await().until(() -> poll(location, KEY).body(), "{\"n\":1}"::equals);
    }

    @Test
    void aFailingStoreIsReportedAtOnceAndPromisesNothing() {
        HttpResponse<String> refused = ask("/by-hand", large(1));
        assertThat(refused.statusCode()).isEqualTo(503);
        assertThat(refused.headers().firstValue("Location")).isEmpty();
    }

    @Test
    void waitingCallersHoldNoThreadAndEachGetsItsOwnAnswer() {
        List<CompletableFuture<HttpResponse<String>>> callers = new ArrayList<>();
        List<Taken> requests = new ArrayList<>();
        for (int i = 0; i < 30; i++) {
            callers.add(askLater(gateway, "[" + i + "]"));
        }
        callers.forEach(caller -> requests.add(TAP.next()));
        await().until(() -> Thread.getAllStackTraces().values().stream()
                .flatMap(Stream::of)
                .noneMatch(frame -> frame.getClassName().endsWith(".HttpConsumer")));
        assertThat(callers).noneMatch(CompletableFuture::isDone);
        requests.forEach(request -> answer(gateway, request, request.text()));
        for (int i = 0; i < callers.size(); i++) {
            assertThat(callers.get(i).join().body()).isEqualTo("[" + i + "]");
        }
    }

    @Test
    void oneNodeAnswersTheCallerOfAnother(@TempDir Path data) throws Exception {
        try (Postgres postgres = new Postgres()) {
            String[] ledger = postgres.newLedger().entrySet().stream()
                    .map(Object::toString)
                    .toArray(String[]::new);
            try (TestGateway asked = node(data.resolve("a"), ledger).start();
                    TestGateway answering = node(data.resolve("b"), ledger).start()) {
                CompletableFuture<HttpResponse<String>> caller = askLater(asked, "{}");
                answer(answering, TAP.next(), "[42]");
                assertThat(caller.join().body()).isEqualTo("[42]");
                String location =
                        caller.join().headers().firstValue("Content-Location").orElseThrow();
                assertThat(call(HttpRequest.newBuilder(answering.url(location)).header("X-API-Key", KEY))
                                .body())
                        .isEqualTo("[42]");
            }
        }
    }

    private static TestGateway node(Path data, String... settings) throws IOException {
        Processor work = exchange -> {
            WORKED.incrementAndGet();
            if (FAILING.get()) {
                throw new FaultException(Fault.permanent("no-stock", "an internal detail"));
            }
        };
        TestGateway node = new TestGateway(data, settings);
        node.set("serai.http.api-keys=" + KEY + "," + OTHER_KEY);
        return node.routes(documented("quotes") + ECHO + tapped("inbox"))
                .bean("work", work)
                .bean("tap", TAP);
    }

    private static CompletableFuture<HttpResponse<String>> askLater(TestGateway node, String body) {
        return GatewayClient.HTTP.sendAsync(
                HttpRequest.newBuilder(node.url("/by-hand"))
                        .header("X-API-Key", KEY)
                        .POST(ofString(body))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
    }

    private static void answer(TestGateway node, Taken request, String body) {
        node.context()
                .createProducerTemplate()
                .sendBodyAndHeader(
                        "serai:quotes",
                        body,
                        PendingReplies.REQUEST_ID,
                        request.headers().get(PendingReplies.REQUEST_ID));
        String id = request.headers().get(PendingReplies.REQUEST_ID).toString();
        await().until(() -> PendingReplies.of(node.context()).answer(id).isPresent());
    }

    private static HttpResponse<String> ask(String path, String body, String... headers) {
        return gateway.post(
                path,
                ofString(body),
                Stream.concat(Stream.of("X-API-Key", KEY), Stream.of(headers)).toArray(String[]::new));
    }

    private static HttpResponse<String> poll(String location, String key) {
        return call(HttpRequest.newBuilder(gateway.url(location)).header("X-API-Key", key));
    }
}
