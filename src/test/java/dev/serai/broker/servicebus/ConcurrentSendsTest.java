package dev.serai.broker.servicebus;

import static dev.serai.broker.servicebus.BrokerRig.QUEUE;
import static dev.serai.broker.servicebus.BrokerRig.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.serai.broker.Envelope;
import dev.serai.channel.Headers;
import dev.serai.content.Content;
import dev.serai.testing.servicebus.EntityOptions;
import java.net.StandardSocketOptions;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The server holds its answers back, so that several requests are under way for certain. */
class ConcurrentSendsTest {
    @AutoClose
    private final BrokerRig rig = new BrokerRig();

    @BeforeEach
    void start() {
        rig.start(EntityOptions.CHANNEL, "timeout", "90s");
        rig.server.holdSends();
    }

    @Test
    void othersOvertakeAThrottledSendButNotThoseOfItsSessionOrOrderKey() {
        List<CompletableFuture<?>> sends = List.of(
                underWay(1, rig.send("session 1", "s")),
                underWay(2, withHeader("topic 1", Headers.ORDER_KEY, "t")),
                rig.send("session 2", "s"),
                withHeader("topic 2", Headers.ORDER_KEY, "t"),
                underWay(3, rig.send("other", null)));
        assertThat(sends).noneMatch(CompletableFuture::isDone);

        rig.server.throttle(2);
        rig.server.releaseSends();
        sends.forEach(CompletableFuture::join);
        assertThat(rig.stored())
                .hasSize(5)
                .startsWith("other")
                .containsSubsequence("session 1", "session 2")
                .containsSubsequence("topic 1", "topic 2");
    }

    @Test
    void whatWaitsBehindAFailedSendFailsWithItUntried() {
        rig.server.quota(QUEUE, 0);
        List<CompletableFuture<?>> sends =
                List.of(underWay(1, rig.send("1", "key")), rig.send("2", "key"), underWay(2, rig.send("other", null)));
        rig.server.releaseSends();
        sends.forEach(send -> assertThatThrownBy(send::join).hasMessageContaining("is full"));
        assertThat(rig.count("queue.full")).isEqualTo(2);
    }

    @Test
    void aBadOrOversizedMessageFailsAloneAndItsNeighboursKeepTheirOrder() {
        var unused = underWay(1, rig.send("1", "key"));
        var second = rig.send("2", "key");
        var bad = rig.broker.send(
                QUEUE, new Envelope(Map.of("h", "x".repeat(70_000)), Content.of(new byte[0]), null, null, "key"));
        var third = rig.send("3", "key");
        var oversized = rig.send("x".repeat(300_000), "key");
        var last = rig.send("4", "key");
        rig.server.releaseSends();

        CompletableFuture.allOf(second, third, last).join();
        assertThatThrownBy(bad::join).hasMessageContaining("refused");
        assertThatThrownBy(oversized::join).hasMessageContaining("refused");
        assertThat(rig.stored()).containsExactly("1", "2", "3", "4");
    }

    @Test
    void aStopWaitsForWhatIsUnderWayAndForWhatWaitsBehindIt() {
        List<CompletableFuture<?>> sends =
                List.of(underWay(1, rig.send("1", "key")), rig.send("2", "key"), underWay(2, rig.send("other", null)));
        CompletableFuture<Void> stop = CompletableFuture.runAsync(rig.broker::close, task -> new Thread(task).start());
        eventually(() -> rig.send("late", null).isCompletedExceptionally());
        rig.server.releaseSends();

        stop.join();
        sends.forEach(CompletableFuture::join);
        assertThat(rig.stored()).contains("other").containsSubsequence("1", "2");
    }

    @Test
    void aSmallRequestDoesNotWaitInTheSocketForTheOneBefore() {
        rig.server.releaseSends();
        rig.send("a");
        var socket = rig.broker.namespace().sender(QUEUE).socket().block();
        eventually(() -> socket.getOption(StandardSocketOptions.TCP_NODELAY));
    }

    private CompletableFuture<?> underWay(int requests, CompletableFuture<?> send) {
        eventually(() -> rig.server.heldSends() == requests);
        return send;
    }

    private CompletableFuture<?> withHeader(String text, String name, String value) {
        return rig.broker.send(QUEUE, new Envelope(Map.of(name, value), Content.of(text.getBytes(UTF_8))));
    }
}
