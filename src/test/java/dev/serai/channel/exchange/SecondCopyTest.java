package dev.serai.channel.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.channel.Backends;
import dev.serai.channel.Headers;
import dev.serai.channel.StoredHeaders;
import dev.serai.testing.RouteFixture;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A route that is retried after a send leaves a second copy in the next channel. */
class SecondCopyTest extends RouteFixture {
    private static final String SPLIT_IN_ORDER = """
            - from:
                uri: serai:parts
                steps:
                  - setHeader: {name: SeraiOrderKey, constant: all}
                  - split: {tokenize: {token: ","}, steps: [{to: "serai:out"}]}
            """;

    @Test
    void anOrderedChannelTakesTheFirstCopyOnlyButAllThatJustLooksLikeIt() {
        flaky.statuses(503, 200);
        gateway.set("serai.channels.out.ordered=true");
        gateway.routes(between(SPLIT_IN_ORDER + """
            - from: {uri: "serai:in", steps: [{to: "serai:parts"}, {to: "kamelet:serai-http-sink?url={{flaky}}"}]}
            - from:
                uri: kamelet:serai-http-source?path=/one-id
                steps: [{setHeader: {name: SeraiMessageId, constant: one}}, {to: "serai:parts"}]
            """)).start();

        post("/in", "a,b");
        flaky.awaitAccepted(1);
        awaitDrained("in", "parts");
        for (String body : List.of("c", "d")) {
            post("/one-id", body);
            awaitDrained("parts");
        }
        awaitDrained("out");

        assertThat(texts(rx.requests())).containsExactly("a", "b", "c", "d");
    }

    @Test
    void aMessageOfAnEarlierReleaseIsStillKnownByTheKeysThatItHadThere() {
        gateway.routes(between("")).start();
        Backends backends = Backends.of(gateway.context());
        Map<String, String> headers = Map.of(Headers.MESSAGE_ID, "m", StoredHeaders.HOPS, "1", StoredHeaders.DUE, "7");

        assertThat(new Attempt("parts", new StoredHeaders(headers), 1, backends))
                .satisfies(attempt -> assertThat(attempt.identity()).isEqualTo("parts/m/7"));
    }

    @Test
    void twoCopiesThatFailAreCompensatedUnderOneKeyAndAFailedReplayUnderAnother() {
        flaky.statuses(503, 200);
        rx.statuses(400);
        gateway.routes(between("""
            - from: {uri: "serai:in", steps: [{to: "serai:out"}, {to: "kamelet:serai-http-sink?url={{flaky}}"}]}
            - from: {uri: "kamelet:serai-dead-letter-source", steps: [{to: "serai:cancel"}]}
            - from: {uri: "serai:cancel", steps: [{to: "kamelet:serai-http-sink?url={{rx2}}"}]}
            """)).start();

        post("/in", "order");
        assertThat(byKey(rx2.awaitAccepted(2))).hasSize(1);
        gateway.awaitDeadLetters(2);
        gateway.admin(
                "/api/dead-letters/replay",
                "{\"ids\":[" + gateway.admin("/api/dead-letters").at("/items/0/id") + "]}");

        assertThat(byKey(rx2.awaitAccepted(3))).hasSize(2);
        assertThat(byKey(rx.requests())).hasSize(1);
    }

    private void awaitDrained(String... channels) {
        for (String channel : channels) {
            await().until(() -> Backends.of(gateway.context()).broker().isDrained(channel));
        }
    }
}
