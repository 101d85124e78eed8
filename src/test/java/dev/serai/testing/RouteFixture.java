package dev.serai.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A gateway with quick retries for routes that a user might write, and the receivers that they name. */
public abstract class RouteFixture {
    protected final Receiver rx = new Receiver();
    protected final Receiver rx2 = new Receiver();
    protected final Receiver flaky = new Receiver();
    protected TestGateway gateway;

    @TempDir
    protected Path folder;

    @BeforeEach
    void makeGateway() {
        gateway = new TestGateway(folder, settings());
    }

    @AfterEach
    void closeAll() {
        gateway.close();
        List.of(rx, rx2, flaky).forEach(Receiver::close);
    }

    protected String[] settings() {
        return new String[] {
            "rx=" + rx.url(),
            "rx2=" + rx2.url(),
            "flaky=" + flaky.url(),
            "serai.retry.default.type=fixed",
            "serai.retry.default.interval=30ms",
            "serai.retry.default.count=4"
        };
    }

    /** The text of a route in {@code src/test/resources/faults}. */
    protected static String fault(String name) {
        try (InputStream in = RouteFixture.class.getResourceAsStream("/faults/" + name + ".camel.yaml")) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Routes in which what is posted to {@code /in} goes to the channel {@code in}, and {@code out} to {@code rx}. */
    protected static String between(String routes) {
        return """
            - from: {uri: "kamelet:serai-http-source?path=/in", steps: [{to: "serai:in"}]}
            - from: {uri: "serai:out", steps: [{to: "kamelet:serai-http-sink?url={{rx}}"}]}
            """ + routes;
    }

    protected String post(String path, String body, String... headers) {
        return post(gateway, path, body, headers);
    }

    protected static String post(GatewayClient to, String path, String body, String... headers) {
        HttpResponse<String> response = to.post(path, HttpRequest.BodyPublishers.ofString(body), headers);
        assertThat(response.statusCode()).as(response.body()).isEqualTo(202);
        return GatewayClient.json(response).get("id").asText();
    }

    protected void replayAll() {
        gateway.admin("/api/dead-letters/replay", "{\"all\":true}");
    }

    protected void awaitOutcome(String id, String outcome) {
        await().ignoreExceptionsInstanceOf(AssertionError.class)
                .untilAsserted(() -> assertThat(gateway.admin("/api/messages/" + id)
                                .get("outcome")
                                .asText())
                        .isEqualTo(outcome));
    }

    /** The bodies that came under each idempotency key. */
    protected static Map<String, Set<String>> byKey(List<Receiver.Request> requests) {
        return requests.stream()
                .collect(Collectors.groupingBy(
                        request -> request.header("Idempotency-Key"),
                        Collectors.mapping(Receiver.Request::text, Collectors.toSet())));
    }

    protected static List<String> texts(List<Receiver.Request> requests) {
        return requests.stream().map(Receiver.Request::text).toList();
    }
}
