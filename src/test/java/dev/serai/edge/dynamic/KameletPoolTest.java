package dev.serai.edge.dynamic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.testing.Receiver;
import dev.serai.testing.TestGateway;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.Route;
import org.apache.camel.model.ModelCamelContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KameletPoolTest {
    private static final int KEPT = 3;
    private static final String ROUTES = """
            - from: {uri: "direct:fixed", steps: [{to: "kamelet:serai-http-sink?url=RAW({{rx}}/1)"}]}
            - from: {uri: "direct:path", steps: [{toD: "kamelet:serai-http-sink?url=RAW({{rx}}/${body})"}]}
            - from: {uri: "direct:nested", steps: [{recipientList: {simple: "kamelet:erp?id=${body}"}}]}
            - from: {uri: "serai:retried", steps: [{to: "direct:nested"}]}
            - from:
                uri: direct:client
                steps: [{toD: "kamelet:serai-http-sink?url=RAW({{rx}}/${body})&connectTimeout=1${body}s"}]
            """;
    private static final String ERP = """
            apiVersion: camel.apache.org/v1
            kind: Kamelet
            metadata: {name: erp}
            spec:
              definition: {title: ERP, properties: {id: {type: string}}}
              template:
                from:
                  uri: kamelet:source
                  steps:
                    - to: "log:erp-{{id}}?level=OFF"
                    - to: "kamelet:serai-http-sink?url=RAW({{rx}}/{{id}})"
            """;

    private static Receiver receiver;
    private static TestGateway gateway;
    private static ProducerTemplate template;

    @BeforeAll
    static void start(@TempDir Path folder) throws Exception {
        receiver = new Receiver();
        gateway =
                new TestGateway(folder, "rx=" + receiver.url(), "serai.limits.dynamic-kamelets=" + KEPT).routes(ROUTES);
        gateway.set("serai.retry.default.type=fixed", "serai.retry.default.interval=1s");
        Files.writeString(folder.resolve("routes/erp.kamelet.yaml"), ERP);
        template = gateway.start().context().createProducerTemplate();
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
    @ValueSource(strings = {"path", "nested", "client"})
    void moreIdsTakeNoMoreRoutesEndpointsOrServices(String route) {
        sendEach(route, 0, 10);
        List<Integer> before = sizes();
        WeakReference<Route> last = new WeakReference<>(gateway.context().getRoutes().stream()
                .reduce((earlier, later) -> later)
                .orElseThrow());

        sendEach(route, 10, 30);

        assertThat(sizes()).isEqualTo(before);
        assertThat(receiver.accepted())
                .extracting(request -> request.uri().getPath())
                .isEqualTo(IntStream.range(0, 30).mapToObj(id -> "/in/" + id).toList());
        await("the route and its beans are garbage").until(() -> {
            System.gc();
            return last.get() == null;
        });
        assertThat(send("fixed", "").getException()).isNull();
    }

    @Test
    void aRetryKeepsItsKeyWhenItsKameletHasBeenBuiltAgain() {
        receiver.answer(request -> new Receiver.Answer(receiver.requests().size() == 1 ? 503 : 200, ""));
        template.sendBody("serai:retried", "77");
        await().until(() -> receiver.requests().size() == 1);

        sendEach("nested", 0, 2 * KEPT);

        receiver.awaitAccepted(2 * KEPT + 1);
        assertThat(receiver.requests())
                .filteredOn(request -> request.uri().getPath().equals("/in/77"))
                .extracting(request -> request.header("Idempotency-Key"))
                .hasSize(2)
                .doesNotContainNull()
                .containsOnly(receiver.requests().get(0).header("Idempotency-Key"));
    }

    @Test
    void kameletsThatFailToStartLeaveNothing() {
        assertThat(send("client", "x").getException()).isNotNull();
        List<Integer> before = sizes();

        IntStream.range(0, 5)
                .forEach(id ->
                        assertThat(send("client", "x" + id).getException()).isNotNull());

        assertThat(sizes()).isEqualTo(before);
    }

    @Test
    void aSendInFlightOutlastsEviction() throws Exception {
        CountDownLatch answer = new CountDownLatch(1);
        receiver.answer(request -> {
            if (request.uri().getPath().endsWith("/999")) {
                answer.await();
            }
            return new Receiver.Answer(200, "");
        });
        CompletableFuture<Exchange> slow = CompletableFuture.supplyAsync(() -> send("client", "999"));
        await().until(() -> receiver.requests().size() == 1);

        sendEach("client", 0, 4 * KEPT);
        answer.countDown();

        assertThat(slow.get().getException()).isNull();
    }

    @Test
    void manyThreadsLoseNothingWhileKameletsComeAndGo() {
        IntStream.range(0, 8)
                .mapToObj(thread -> CompletableFuture.runAsync(
                        () -> sendEach(thread % 2 == 0 ? "path" : "nested", thread, thread + 10),
                        work -> new Thread(work).start()))
                .toList()
                .forEach(CompletableFuture::join);

        assertThat(receiver.accepted()).hasSize(80);
    }

    private static List<Integer> sizes() {
        CamelContext context = gateway.context();
        return List.of(
                context.getRoutesSize(),
                ((ModelCamelContext) context).getRouteDefinitions().size(),
                context.getEndpoints().size(),
                context.getCamelContextExtension().getServices().size());
    }

    private static void sendEach(String route, int first, int end) {
        for (int id = first; id < end; id++) {
            assertThat(send(route, String.valueOf(id)).getException()).isNull();
        }
    }

    private static Exchange send(String route, String id) {
        return template.send(
                "direct:" + route, exchange -> exchange.getMessage().setBody(id));
    }
}
