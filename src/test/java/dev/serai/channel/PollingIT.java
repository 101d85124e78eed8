package dev.serai.channel;

import static java.net.http.HttpRequest.BodyPublishers.ofString;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.broker.Delivery;
import dev.serai.broker.Subscription;
import dev.serai.testing.GatewayProcess;
import dev.serai.testing.Receiver;
import dev.serai.testing.TestGateway;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Polls on each broker, and through a kill. */
class PollingIT extends ChannelFixture {
    private static final String ROUTES = """
            - from:
                uri: kamelet:serai-http-source?path=/parked
                steps:
                  - to: serai:parked
            - from:
                uri: kamelet:serai-http-source?path=/next
                steps:
                  - pollEnrich:
                      expression: {constant: "serai:parked"}
                      timeout: 10000
                  - to: serai:out
            - from:
                uri: serai:out
                steps:
                  - to: kamelet:serai-http-sink?url={{rx}}
            """;

    @ParameterizedTest
    @EnumSource
    void aPollTakesOneMessageAndLeavesTheRest(EachBroker broker) throws Exception {
        use(broker);
        gateway.set(
                "serai.retry.default.type=fixed", "serai.retry.default.interval=10ms", "serai.retry.default.count=1");
        gateway.routes(ROUTES).start();
        for (int n = 0; n < 50; n++) {
            store("parked", "m" + n);
        }
        String id = TestGateway.json(gateway.post("/next", ofString("go")))
                .get("id")
                .asText();
        receiver.awaitAccepted(1);
        await().untilAsserted(
                        () -> assertThat(gateway.admin("/api/messages/" + id).findValuesAsText("channel"))
                                .contains("parked", "out"));
        assertThat(accepted()).containsExactly("m0");
        assertThat(status("parked").completed()).isEqualTo(1);
        assertFree("parked", 49);

        pollsAnOrderedChannelByKey();

        gateway.close();
        gateway.start();
        await().until(() -> status("parked").depth().waiting() == 49);
    }

    @Test
    void aPolledMessageComesBackAfterAKill(@TempDir Path folder) {
        CountDownLatch killed = new CountDownLatch(1);
        receiver.answer(request -> {
            killed.await();
            return new Receiver.Answer(200, "");
        });
        try (GatewayProcess process = new GatewayProcess(folder, "rx=" + receiver.url()).routes("""
                - from:
                    uri: kamelet:serai-http-source
                    steps:
                      - to: serai:parked
                - from:
                    uri: timer:next?period=100
                    steps:
                      - poll: serai:parked
                      - to: kamelet:serai-http-sink?url={{rx}}
                """)) {
            String large = "x".repeat(400_000);
            process.start().send(large);
            await().until(() -> receiver.requests().size() == 1);
            process.kill();
            killed.countDown();
            process.start();
            await().until(() -> receiver.requests().size() == 2);
            assertThat(receiver.requests()).allMatch(request -> request.text().equals(large));
            assertThat(receiver.requests().get(1).header("Idempotency-Key"))
                    .isNotNull()
                    .isEqualTo(receiver.requests().get(0).header("Idempotency-Key"));
            await().until(() -> process.files("payloads/parked").isEmpty());
        }
    }

    /** The attempts at a poison message are counted although the subscription ends between them. */
    private void pollsAnOrderedChannelByKey() throws Exception {
        List.of("poison", "second", "third").forEach(body -> store("ordered", body, Map.of(Headers.ORDER_KEY, "k")));
        try (var template = gateway.context().createConsumerTemplate()) {
            for (int attempt = 1; attempt <= 2; attempt++) {
                var polled = template.receive("serai:ordered", 30_000);
                assertThat(polled.getMessage().getBody(String.class)).isEqualTo("poison");
                assertThat(polled.getMessage().getHeader(Headers.ATTEMPT)).isEqualTo("" + attempt);
                assertThat(template.receive("serai:ordered", 100)).isNull();
                polled.setException(new IllegalStateException("poison"));
                template.doneUoW(polled);
                assertFree("ordered", 1);
            }
            assertThat(gateway.awaitDeadLetters(1).findValuesAsText("channel")).containsExactly("ordered");
            assertThat(template.receiveBody("serai:ordered", 30_000, String.class))
                    .isEqualTo("second");
            assertThat(template.receiveBody("serai:ordered", 30_000, String.class))
                    .isEqualTo("third");
        }
    }

    /** Another reader can have this many messages, so the poller does not hold them. */
    private void assertFree(String channel, int count) {
        var broker = channels().backends().broker();
        await().until(() -> status(channel).inFlight() == 0);
        List<Delivery> taken = new CopyOnWriteArrayList<>();
        try (Subscription other = channel.equals("ordered")
                ? broker.subscribeInOrder(channel, taken::add)
                : broker.subscribe(channel, taken::add)) {
            other.window(count);
            await().atMost(Duration.ofSeconds(30)).until(() -> taken.size() == count);
        }
    }
}
