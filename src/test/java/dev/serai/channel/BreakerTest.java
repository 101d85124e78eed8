package dev.serai.channel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.broker.Broker;
import dev.serai.broker.Envelope;
import dev.serai.channel.component.Channels;
import dev.serai.channel.registry.BreakerState;
import dev.serai.channel.registry.ChannelStatus;
import dev.serai.content.Content;
import dev.serai.testing.Receiver;
import dev.serai.testing.TestGateway;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.camel.CamelContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BreakerTest {
    private static final String ROUTES = """
            - from:
                uri: serai:failing
                steps:
                  - to: kamelet:serai-http-sink?url={{failing}}
            - from:
                uri: serai:healthy
                steps:
                  - to: kamelet:serai-http-sink?url={{healthy}}
            """;

    @Test
    void anOutageLongerThanTheRetryScheduleCostsOnlyProbes(@TempDir Path folder) throws InterruptedException {
        int backlog = 10_000;
        try (Receiver failing = new Receiver().statuses(503);
                Receiver healthy = new Receiver();
                TestGateway gateway = new TestGateway(folder, "failing=" + failing.url(), "healthy=" + healthy.url())
                        .routes(ROUTES)) {
            gateway.set(
                    "serai.retry.default.type=fixed",
                    "serai.retry.default.interval=50ms",
                    "serai.retry.default.count=3");
            gateway.set("serai.channels.default.breaker.probe-interval=200ms");
            CamelContext context = gateway.start().context();
            Channels channels = Channels.of(context);
            channels.pause("failing", true);
            fill(context, "failing", backlog);
            channels.pause("failing", false);
            await().until(() -> status(channels).breaker() != BreakerState.CLOSED
                    && status(channels).inFlight() == 0);
            int tripped = failing.requests().size();

            fill(context, "healthy", 100);
            healthy.awaitAccepted(100);
            await().until(() -> failing.requests().size() >= tripped + 10);
            List<Receiver.Request> probes =
                    failing.requests().stream().skip(tripped + 4).toList();
            assertThat(tripped).isLessThan(100);
            for (int i = 1; i < probes.size(); i++) {
                assertThat(Duration.between(
                                probes.get(i - 1).at(), probes.get(i).at()))
                        .isGreaterThanOrEqualTo(Duration.ofMillis(200));
            }

            failing.statuses(200);
            assertThat(failing.awaitAccepted(backlog).stream()
                            .map(Receiver.Request::text)
                            .distinct())
                    .hasSize(backlog);
            assertThat(status(channels).deadLettered()).isZero();
            assertThat(status(channels).breaker()).isEqualTo(BreakerState.CLOSED);
        }
    }

    @Test
    void anOutageThatLooksLikeBadMessagesCostsOnlyProbesAsWell(@TempDir Path folder) {
        try (Receiver receiver = new Receiver().statuses(500);
                TestGateway gateway = new TestGateway(folder, "failing=" + receiver.url(), "healthy=" + receiver.url())
                        .routes(ROUTES)) {
            gateway.set("serai.retry.default.interval=50ms", "serai.retry.default.count=3");
            Channels channels = Channels.of(gateway.start().context());
            channels.pause("failing", true);
            fill(gateway.context(), "failing", 2000);
            channels.pause("failing", false);
            await().until(() -> status(channels).breaker() != BreakerState.CLOSED
                    && status(channels).inFlight() == 0);
            int tripped = receiver.requests().size();
            await().until(() -> receiver.requests().size() > tripped + 8);
            List<Receiver.Request> probes = receiver.requests().subList(tripped, tripped + 8);
            for (int i = 1; i < probes.size(); i++) {
                assertThat(Duration.between(
                                probes.get(i - 1).at(), probes.get(i).at()))
                        .isGreaterThanOrEqualTo(Duration.ofMillis(50L * i));
            }

            receiver.statuses(200);
            assertThat(receiver.awaitAccepted(2000))
                    .extracting(Receiver.Request::text)
                    .doesNotHaveDuplicates();
            assertThat(status(channels).deadLettered()).isZero();
        }
    }

    @Test
    void aGoodMessageIsFoundBehindMoreBadOnesThanAreReadAhead(@TempDir Path folder) {
        try (Receiver receiver = new Receiver();
                TestGateway gateway = new TestGateway(folder, "failing=" + receiver.url(), "healthy=" + receiver.url())
                        .routes(ROUTES)) {
            receiver.answer(request -> new Receiver.Answer(request.text().equals("m1499") ? 200 : 500, ""));
            gateway.set("serai.channels.default.breaker.probe-interval=400ms");
            fill(gateway.start().context(), "failing", 1500);
            assertThat(await().until(receiver::accepted, found -> !found.isEmpty())
                            .get(0)
                            .text())
                    .isEqualTo("m1499");
            assertThat(receiver.requests()).hasSizeLessThan(1000);
        }
    }

    @Test
    void manyBadMessagesEndAsDeadLettersOnceThePatienceIsUp(@TempDir Path folder) {
        try (Receiver receiver = new Receiver().statuses(500);
                TestGateway gateway = new TestGateway(folder, "failing=" + receiver.url(), "healthy=" + receiver.url())
                        .routes(ROUTES)) {
            gateway.set("serai.retry.default.interval=10ms", "serai.channels.default.breaker.threshold=2");
            gateway.set(
                    "serai.channels.default.breaker.probe-interval=10ms",
                    "serai.channels.default.breaker.patience=500ms");
            fill(gateway.start().context(), "failing", 4);
            assertThat(gateway.awaitDeadLetters(4).findValuesAsText("reason")).containsOnly("http-500");
        }
    }

    @Test
    void aPauseOutlivesARestart(@TempDir Path folder) {
        try (Receiver receiver = new Receiver();
                TestGateway gateway = new TestGateway(folder, "failing=" + receiver.url(), "healthy=" + receiver.url())
                        .routes(ROUTES)) {
            Channels.of(gateway.start().context()).pause("failing", true);
            fill(gateway.context(), "failing", 3);
            gateway.close();
            fill(gateway.start().context(), "healthy", 1);
            receiver.awaitAccepted(1);
            assertThat(status(Channels.of(gateway.context())).depth().waiting()).isEqualTo(3);
            Channels.of(gateway.context()).pause("failing", false);
            assertThat(receiver.awaitAccepted(4)).hasSize(4);
        }
    }

    private static ChannelStatus status(Channels channels) {
        return channels.status().get(0);
    }

    private static void fill(CamelContext context, String channel, int count) {
        Broker broker = Backends.of(context).broker();
        IntStream.range(0, count)
                .mapToObj(n -> broker.send(
                        channel,
                        new Envelope(
                                Map.of(Headers.MESSAGE_ID, channel + n, StoredHeaders.DUE, "" + n),
                                Content.of(("m" + n).getBytes(UTF_8)))))
                .toList()
                .forEach(CompletableFuture::join);
    }
}
