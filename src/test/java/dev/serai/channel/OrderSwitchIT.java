package dev.serai.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.testing.Receiver;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** {@code ordered} changes over a backlog. A Service Bus queue cannot change whether it has sessions. */
class OrderSwitchIT extends ChannelFixture {
    private static final int BACKLOG = 20;
    private static final Map<String, Object> ONE_KEY = Map.of(Headers.ORDER_KEY, "k");

    @BeforeEach
    void routes() {
        gateway.routes("""
                - from:
                    uri: serai:a
                    steps:
                      - to: kamelet:serai-http-sink?url={{rx}}
                - from:
                    uri: serai:b
                    steps:
                      - to: kamelet:serai-http-sink?url={{rx}}
                """);
    }

    @ParameterizedTest
    @EnumSource(names = {"EMBEDDED", "ARTEMIS"})
    void aBacklogKeepsItsOrderAndItsDelays(EachBroker broker) {
        use(broker);
        gateway.set("serai.channels.b.ordered=true");
        gateway.start();
        for (String channel : List.of("a", "b")) {
            channels().pause(channel, true);
            backlog(channel).forEach(body -> store(channel, body, ONE_KEY));
        }
        Instant soon = Instant.now().plusSeconds(4);
        store("b", "tomorrow", Map.of(Headers.DELAY, "24h"));
        store("b", "soon", Map.of(Headers.DELAY, soon.toString()));

        restart("serai.channels.a.ordered=true", "serai.channels.b.ordered=false");
        channels().pause("a", false);
        channels().pause("b", false);

        await().until(() -> accepted().contains("soon") && accepted().size() > 2 * BACKLOG);
        assertThat(accepted()).doesNotContain("tomorrow");
        assertThat(receiver.accepted())
                .filteredOn(request -> request.text().equals("soon"))
                .allSatisfy(request -> assertThat(request.at()).isAfter(soon.minusMillis(1)));
        assertThat(accepted()).filteredOn(body -> body.startsWith("a")).isEqualTo(backlog("a"));
        assertThat(accepted()).filteredOn(body -> body.startsWith("b")).isEqualTo(backlog("b"));
        await().until(() -> status("b").depth().scheduled() == 1);
    }

    @ParameterizedTest
    @EnumSource(names = {"EMBEDDED", "ARTEMIS"})
    void retriesThatWereScheduledGetTheirPlaceBack(EachBroker broker) throws InterruptedException {
        use(broker);
        receiver.statuses(503);
        gateway.set("serai.retry.default.interval=5s", "serai.retry.default.min-interval=3s");
        gateway.start();
        for (String body : backlog("a")) {
            store("a", body, ONE_KEY);
            // They are sorted by the millisecond in which they were stored.
            Thread.sleep(2);
        }
        await().until(() -> status("a").retried() >= BACKLOG);

        restart("serai.channels.a.ordered=true");
        store("a", "later", ONE_KEY);

        receiver.awaitAccepted(BACKLOG + 1);
        assertThat(accepted()).startsWith(backlog("a").toArray(String[]::new)).endsWith("later");
    }

    @Test
    void aLongDelayFromBeforeHoldsTheChannelUpOnlyUntilTheTimeOut() {
        gateway.start();
        store("a", "tomorrow", Map.of(Headers.DELAY, "24h"));
        restart("serai.channels.a.ordered=true", "serai.channels.a.resequence-timeout=300ms");
        store("a", "today");
        receiver.awaitAccepted(1);
        assertThat(accepted()).containsExactly("today");
    }

    /** From here on the receiver takes its time, so that messages which run side by side overtake each other. */
    private void restart(String... settings) {
        gateway.close();
        receiver.answer(request -> {
            Thread.sleep(ThreadLocalRandom.current().nextInt(20));
            return new Receiver.Answer(200, "");
        });
        gateway.set(settings);
        gateway.start();
    }

    private static List<String> backlog(String channel) {
        return IntStream.range(0, BACKLOG).mapToObj(n -> channel + n).toList();
    }
}
