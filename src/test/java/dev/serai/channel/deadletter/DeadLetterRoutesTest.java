package dev.serai.channel.deadletter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.channel.Backends;
import dev.serai.channel.component.Channels;
import dev.serai.channel.registry.ChannelStatus;
import dev.serai.testing.Receiver;
import dev.serai.testing.RouteFixture;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a dead letter holds, and what a reaction to one can do. */
class DeadLetterRoutesTest extends RouteFixture {
    private static final String LARGE = "x".repeat(300_000);

    @ParameterizedTest
    @ValueSource(ints = {5, 300_000})
    void camelsDeadLetterChannelKeepsTheBodyAsItWasReceived(int size) {
        rx.statuses(503, 200);
        gateway.routes(fault("dlc-body")).start();
        String id = post("/in", "x".repeat(size));

        gateway.awaitDeadLetters(1);
        replayAll();

        rx.awaitAccepted(1);
        assertThat(texts(rx.requests())).containsOnly("<envelope>" + "x".repeat(size) + "</envelope>");
        assertThat(byKey(rx.requests())).containsOnlyKeys(id);
    }

    @Test
    void aHandlerInASplitGivesUpOnTheMessageAndItsReplayRepeatsTheKeys() {
        rx.answer(request -> new Receiver.Answer(request.text().equals("<a>") ? 200 : 400, ""));
        gateway.routes(fault("dlc-body").replaceFirst("(?s)        - setBody.*", "") + """
                    - split:
                        tokenize: {token: ","}
                        steps:
                          - setBody: {simple: "<${body}>"}
                          - to: kamelet:serai-http-sink?url={{rx}}
            """)
                .start();
        awaitOutcome(post("/in", "a,b,c"), "dead-lettered");
        await().until(() -> rx.requests().size() == 3);

        rx.statuses(200);
        gateway.awaitDeadLetters(1);
        replayAll();

        rx.awaitAccepted(4);
        assertThat(byKey(rx.requests()).values())
                .map(List::copyOf)
                .containsExactlyInAnyOrder(List.of("<a>"), List.of("<b>"), List.of("<c>"));
    }

    @Test
    void aCatchThatMakesALetterKeepsTheBodyAsItWasReceived() {
        rx.statuses(400, 200);
        gateway.routes(between("""
            - from:
                uri: serai:in
                steps:
                  - doTry:
                      steps:
                        - setBody: {simple: "<${bodyAs(String)}>"}
                        - to: kamelet:serai-http-sink?url={{rx}}
                      doCatch:
                        - {exception: [java.lang.Exception], steps: [{to: "kamelet:serai-dead-letter-sink"}]}
            """)).start();
        post("/in", "a");

        gateway.awaitDeadLetters(1);
        replayAll();

        assertThat(texts(rx.awaitAccepted(1))).containsExactly("<a>");
    }

    @Test
    void aChangedBodyThatARouteRejectsIsReplayedAsADocumentOfItsOwn() {
        gateway.routes(between("""
            - from:
                uri: serai:in
                steps:
                  - to: serai:out
                  - filter:
                      simple: ${bodyAs(String)} == 'order'
                      steps: [{setBody: {constant: attachment}}, {to: "serai:dead-letters"}]
            """)).start();
        String id = post("/in", "order");

        gateway.awaitDeadLetters(1);
        replayAll();

        assertThat(byKey(rx.awaitAccepted(2))).hasSize(2);
        awaitOutcome(id, "delivered");
    }

    @Test
    void aReactionWaitsForABodyThatIsOutOfReach() throws IOException {
        Path payloads = gateway.data().resolve("payloads");
        Path away = folder.resolve("away");
        rx.answer(request -> {
            Files.move(payloads, away);
            return new Receiver.Answer(400, "");
        });
        gateway.routes(fault("empty-compensation")).start();
        String id = post("/pay", LARGE);

        gateway.awaitDeadLetters(1);
        await().pollDelay(java.time.Duration.ofMillis(500)).until(() -> true);
        Files.move(away, payloads);

        assertThat(texts(rx2.awaitAccepted(1))).containsExactly(LARGE);
        assertThat(rx2.requests().get(0).header("Idempotency-Key"))
                .as("a compensation is no repeat of what it undoes")
                .startsWith(id + "_");
    }

    @Test
    void aReactionNeverGetsAnEmptyBodyForOneThatIsLost() {
        rx.answer(request -> {
            for (Path payload : gateway.files("payloads/pay")) {
                Files.delete(payload);
            }
            return new Receiver.Answer(400, "");
        });
        gateway.routes(fault("empty-compensation")).start();
        post("/pay", LARGE);

        gateway.awaitDeadLetters(1);

        awaitRest("pay", "cancel");
        assertThat(rx2.requests()).isEmpty();
    }

    @Test
    void aFailingReactionBreedsNoLetters() {
        rx.statuses(404);
        gateway.routes(fault("dead-letter-loop")).start();

        post("/in", "order");

        assertLettersIn("in", "notify");
    }

    @Test
    void norDoesOneThatFansOutAndPassesManyChannelsAndAnAggregate() {
        rx.statuses(404);
        gateway.routes(between("""
            - from: {uri: "serai:in", steps: [{to: "kamelet:serai-http-sink?url={{rx}}"}]}
            - from:
                uri: kamelet:serai-dead-letter-source
                steps:
                  - removeHeaders: "*"
                  - multicast: {steps: [{to: "serai:a"}, {to: "serai:b"}]}
            - from: {uri: "serai:a", steps: [{removeHeaders: "*"}, {to: "serai:out"}]}
            - from:
                uri: serai:b
                steps:
                  - aggregate:
                      correlationExpression: {constant: all}
                      completionSize: 1
                      aggregationStrategy: "#class:org.apache.camel.processor.aggregate.UseLatestAggregationStrategy"
                      steps: [{to: "kamelet:serai-http-sink?url={{rx}}"}]
            """)).start();

        post("/in", "order");

        assertLettersIn("in", "out", "b-aggregate");
    }

    @Test
    void aFailedCompensationCanStillBeEscalated() {
        rx.statuses(404);
        gateway.routes(between("""
            - from: {uri: "serai:in", steps: [{to: "kamelet:serai-http-sink?url={{rx}}"}]}
            - from:
                uri: kamelet:serai-dead-letter-source
                steps:
                  - to: serai:out
                  - filter: {simple: "${header.SeraiChannel} == 'out'", steps: [{to: "serai:page"}]}
            - from: {uri: "serai:page", steps: [{to: "kamelet:serai-http-sink?url={{rx2}}"}]}
            """)).start();

        post("/in", "order");

        assertThat(texts(rx2.awaitAccepted(1))).containsExactly("order");
        assertLettersIn("in", "out");
    }

    private void assertLettersIn(String... channels) {
        gateway.awaitDeadLetters(channels.length);
        awaitRest(Channels.of(gateway.context()).status().stream()
                .map(ChannelStatus::name)
                .toArray(String[]::new));
        assertThat(gateway.admin("/api/dead-letters").get("items").findValuesAsText("channel"))
                .containsExactlyInAnyOrder(channels);
    }

    private void awaitRest(String... channels) {
        await().during(java.time.Duration.ofMillis(300))
                .until(() -> List.of(channels).stream()
                        .allMatch(Backends.of(gateway.context()).broker()::isDrained));
    }
}
