package dev.serai.group;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.channel.Backends;
import dev.serai.testing.GatewayClient;
import dev.serai.testing.RouteFixture;
import dev.serai.testing.servicebus.EntityOptions;
import dev.serai.testing.servicebus.ServiceBusServer;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.apache.camel.AggregationStrategy;
import org.apache.camel.Exchange;
import org.junit.jupiter.api.Test;

/** Camel's {@code aggregate}, as users write it, on durable groups. */
class AggregateTest extends RouteFixture {
    private static final String CAMELS = "#class:org.apache.camel.processor.aggregate.";
    private static final String JOIN = "aggregationStrategy: '" + CAMELS + "StringAggregationStrategy'\n";
    private static final String ONE_KEY = "correlationExpression: {constant: all}\n";
    private static final String BY_SENDER = "correlationExpression: {header: SeraiCorrelationId}\n";

    /** Joins text, refuses "bad", and ends a group at "last". */
    private static class Picky implements AggregationStrategy {
        @Override
        public Exchange aggregate(Exchange sum, Exchange next) {
            String text = next.getMessage().getBody(String.class);
            if (text.equals("bad")) {
                throw new IllegalArgumentException("That does not fit.");
            }
            next.getMessage().setBody(sum == null ? text : sum.getMessage().getBody(String.class) + "," + text);
            next.setProperty(Exchange.AGGREGATION_COMPLETE_CURRENT_GROUP, text.equals("last"));
            return next;
        }
    }

    @Test
    void aGroupThatFailsIsRetriedDeadLetteredAndReplayedAndItsMembersSaySo() {
        rx.statuses(503);
        gateway.routes(fault("aggregate")).start();
        List<String> ids =
                Stream.of("a", "b", "c").map(body -> join("/agg", body)).toList();

        JsonNode letter = gateway.awaitDeadLetters(1).get(0);
        assertThat(letter.get("channel").asText()).isEqualTo("agg-aggregate");
        ids.forEach(id -> awaitOutcome(id, "dead-lettered"));
        JsonNode first = gateway.admin("/api/messages/" + ids.get(0));
        assertThat(first.get("deadLetters").findValues("id")).containsExactly(letter.get("id"));
        assertThat(first.get("correlationId").asText()).isEqualTo(ids.get(0));
        rx.statuses(200);
        replayAll();

        rx.awaitAccepted(1);
        assertThat(rx.requests()).hasSize(6);
        assertThat(byKey(rx.requests()).values()).containsExactly(java.util.Set.of("abc"));
        ids.forEach(id -> awaitOutcome(id, "delivered"));
    }

    @Test
    void whatWaitsSaysSoAndOutlivesAStop() {
        gateway.routes(fault("aggregate")).start();
        String id = join("/agg", "a");
        awaitOutcome(id, "waiting");
        assertThat(gateway.admin("/api/messages?outcome=waiting").findValuesAsText("id"))
                .containsExactly(id);
        assertThat(gateway.admin("/api/messages?outcome=delivered").get("items"))
                .isEmpty();

        gateway.close();
        gateway.start();
        join("/agg", "b");
        post("/agg", "c");

        assertThat(texts(rx.awaitAccepted(1))).containsExactly("abc");
    }

    @Test
    void aTimeOutThatPassesDuringAStopCompletesTheGroupWithItsLargeBodies() {
        String large = "x".repeat(400_000);
        gateway.set("serai.claim-check.sweep-interval=50ms");
        start(
                ONE_KEY + JOIN + "completionTimeout: 3000",
                "- setBody: {simple: '${exchangeProperty.CamelAggregatedCompletedBy} ${body}'}");
        join("/in", large);
        join("/in", "y");

        gateway.close();
        gateway.start();

        assertThat(texts(rx.awaitAccepted(1))).containsExactly("timeout " + large + "y");
        await().until(() -> gateway.files("payloads").stream()
                .allMatch(file -> file.toFile().length() < 1000));
        assertThat(gateway.admin("/api/messages?channel=in-aggregate-timers").get("items"))
                .isEmpty();
    }

    @Test
    void aMemberThatIsRetriedJoinsOnceEvenAfterItsGroupHasGone() {
        flaky.statuses(503, 503, 503, 200);
        gateway.routes(between("""
            - from:
                uri: serai:in
                steps:
                  - split:
                      tokenize: {token: ","}
                      steps:
                        - aggregate:
                            correlationExpression: {constant: all}
                            completionSize: 2
                            aggregationStrategy: "%sStringAggregationStrategy"
                            steps: [{to: "serai:out"}]
                  - to: kamelet:serai-http-sink?url={{flaky}}
            """.formatted(CAMELS))).start();

        post("/in", "a,a,b");
        flaky.awaitAccepted(1);
        post("/in", "c");

        assertThat(texts(rx.awaitAccepted(2))).containsExactlyInAnyOrder("aa", "bc");
        assertThat(waiting()).isEmpty();
    }

    @Test
    void aSourceCanAggregateWithNoChannelBeforeIt() {
        gateway.routes("""
            - from:
                uri: kamelet:serai-http-source?path=/in
                steps:
                  - aggregate:
                      correlationExpression: {constant: all}
                      completionSize: 2
                      aggregationStrategy: "%sStringAggregationStrategy"
                      steps: [{to: "kamelet:serai-http-sink?url={{rx}}"}]
            """.formatted(CAMELS)).start();

        String id = post("/in", "a", "Idempotency-Key", "k");
        gateway.close();
        gateway.start();
        assertThat(post("/in", "a", "Idempotency-Key", "k")).isEqualTo(id);
        post("/in", "b");

        assertThat(texts(rx.awaitAccepted(1))).containsExactly("ab");
    }

    @Test
    void aStrategyOfTheUsersOwnRefusesOneMemberAndEndsTheGroup() {
        gateway.set("serai.retry.default.count=1");
        gateway.bean("picky", new Picky());
        start(ONE_KEY + "aggregationStrategy: picky\ncompletionSize: 9", "");
        join("/in", "a");
        post("/in", "bad");
        assertThat(gateway.awaitDeadLetters(1).findValuesAsText("channel")).containsExactly("in");

        gateway.close();
        gateway.start();
        join("/in", "b");
        post("/in", "last");

        assertThat(texts(rx.awaitAccepted(1))).containsExactly("a,b,last");
    }

    @Test
    void aStrategyMayCompleteAGroupBeforeAMemberJoins() {
        gateway.bean("picky", new Picky() {
            @Override
            public boolean canPreComplete() {
                return true;
            }

            @Override
            public boolean preComplete(Exchange sum, Exchange next) {
                return next.getMessage().getBody(String.class).startsWith("head");
            }
        });
        start(ONE_KEY + "aggregationStrategy: picky", "");

        Stream.of("head1", "a", "head2", "b", "head3").forEach(body -> join("/in", body));

        assertThat(texts(rx.awaitAccepted(2))).containsExactlyInAnyOrder("head1,a", "head2,b");
    }

    @Test
    void aPredicateSeesTheResultOrWhenEagerTheMember() {
        gateway.routes(between("""
            - from:
                uri: serai:in
                steps:
                  - convertBodyTo: {type: String}
                  - aggregate:
                      correlationExpression: {constant: all}
                      completionPredicate: {simple: "${exchangeProperty.CamelAggregatedSize} == 3"}
                      aggregationStrategy: "%1$sStringAggregationStrategy"
                      steps: [{to: "serai:out"}]
                  - aggregate:
                      correlationExpression: {constant: all}
                      eagerCheckCompletion: true
                      completionPredicate: {simple: "${body} == 'b'"}
                      aggregationStrategy: "%1$sStringAggregationStrategy"
                      steps: [{to: "serai:out"}]
            """.formatted(CAMELS))).start();

        for (String body : List.of("a", "b", "c")) {
            String id = post("/in", body);
            await().ignoreExceptionsInstanceOf(AssertionError.class)
                    .until(() -> gateway.admin("/api/messages/" + id).toString().contains("in-2-aggregate"));
        }

        assertThat(texts(rx.awaitAccepted(2))).containsExactlyInAnyOrder("ab", "abc");
    }

    @Test
    void listsMapsAndVariablesKeepTheirTypes() {
        gateway.routes(between("""
            - from:
                uri: serai:in
                steps:
                  - unmarshal: {json: {}}
                  - setVariable: {name: n, simple: {expression: "41", resultType: java.lang.Integer}}
                  - aggregate:
                      correlationExpression: {constant: all}
                      completionSize: 2
                      aggregationStrategy: "%sGroupedBodyAggregationStrategy"
                      steps:
                        - marshal: {json: {}}
                        - setBody: {simple: "${variable.n.getClass().getSimpleName()} ${bodyAs(String)}"}
                        - to: serai:out
            """.formatted(CAMELS))).start();

        join("/in", "{\"n\":1,\"tags\":[true,null]}");
        post("/in", "{\"n\":2.5}");

        assertThat(texts(rx.awaitAccepted(1))).containsExactly("Integer [{\"n\":1,\"tags\":[true,null]},{\"n\":2.5}]");
    }

    @Test
    void groupedExchangesCanBeSplitAgainEachUnderItsOwnKey() {
        gateway.routes(between("""
            - from:
                uri: serai:in
                steps:
                  - split:
                      tokenize: {token: ","}
                      steps:
                        - aggregate:
                            correlationExpression: {constant: all}
                            completionSize: 2
                            aggregationStrategy: "%sGroupedMessageAggregationStrategy"
                            steps:
                              - split: {simple: "${body}", steps: [{to: "serai:out"}]}
            """.formatted(CAMELS))).start();

        post("/in", "a,b,c,d");

        assertThat(byKey(rx.awaitAccepted(4))).hasSize(4);
        assertThat(texts(rx.accepted())).containsExactlyInAnyOrder("a", "b", "c", "d");
    }

    @Test
    void anIntervalCompletesEveryKey() {
        start(BY_SENDER + JOIN + "completionInterval: 300", "");

        post("/in", "a", "X-Correlation-Id", "1");
        post("/in", "b", "X-Correlation-Id", "2");

        assertThat(texts(rx.awaitAccepted(2))).containsExactlyInAnyOrder("a", "b");
    }

    @Test
    void aGroupThatTheRouteDiscardsSaysSo() {
        start(ONE_KEY + JOIN + "completionSize: 2\ncompletionTimeout: 100\ndiscardOnCompletionTimeout: true", "");

        awaitOutcome(post("/in", "a"), "discarded");

        assertThat(rx.requests()).isEmpty();
        await().until(() -> waiting().isEmpty());
    }

    @Test
    void aClosedKeyTakesNoLateMember() {
        start(BY_SENDER + JOIN + "completionSize: 1\ncloseCorrelationKeyOnCompletion: 10", "");
        awaitOutcome(post("/in", "a", "X-Correlation-Id", "1"), "delivered");

        post("/in", "late", "X-Correlation-Id", "1");

        assertThat(gateway.awaitDeadLetters(1).findValuesAsText("reason")).containsExactly("group-closed");
    }

    @Test
    void aGroupThatIsForcedToCompleteAtAStopGoesOnAfterTheStart() {
        start(ONE_KEY + JOIN + "completionSize: 9\nforceCompletionOnStop: true", "");
        join("/in", "a");

        gateway.close();
        gateway.start();

        assertThat(texts(rx.awaitAccepted(1))).containsExactly("a");
    }

    @Test
    void aMemberWhosePayloadIsLostIsADeadLetterAndTheOthersGoOn() throws IOException {
        start(ONE_KEY + JOIN + "completionSize: 2", "");
        String id = join("/in", "x".repeat(300_000));
        Files.delete(gateway.files("payloads/in-aggregate").get(0));

        post("/in", "b");

        assertThat(texts(rx.awaitAccepted(1))).containsExactly("b");
        assertThat(gateway.awaitDeadLetters(1).findValuesAsText("reason")).containsExactly("payload-missing");
        awaitOutcome(id, "dead-lettered");
    }

    @Test
    void aGroupThatCannotBeAssembledIsKeptUntilItCan() {
        AtomicBoolean broken = new AtomicBoolean(true);
        gateway.bean("picky", new Picky() {
            @Override
            public void onCompletion(Exchange sum) {
                if (broken.get()) {
                    throw new IllegalStateException("not yet");
                }
            }
        });
        start(ONE_KEY + "aggregationStrategy: picky\ncompletionSize: 1", "");
        post("/in", "a");
        JsonNode letter = gateway.awaitDeadLetters(1).get(0);
        assertThat(letter.get("reason").asText()).isEqualTo("aggregation-failed");

        broken.set(false);
        replayAll();

        assertThat(texts(rx.awaitAccepted(1))).containsExactly("a");
    }

    @Test
    void groupsWhoseStepHasLeftTheRoutesShowInTheMetricsAndAnIdTakesThemUp() {
        start(ONE_KEY + JOIN + "completionSize: 2", "");
        join("/in", "a");
        gateway.close();

        start("id: renamed\n" + ONE_KEY + JOIN + "completionSize: 2", "");
        assertThat(GatewayClient.call(HttpRequest.newBuilder(gateway.adminUrl("/metrics"))
                                .header("Authorization", "Bearer " + GatewayClient.TOKEN))
                        .body())
                .contains("serai_group_members{aggregated=\"false\",channel=\"in-aggregate\"} 1.0");
        gateway.close();

        start("id: in\n" + ONE_KEY + JOIN + "completionSize: 2", "");
        post("/in", "b");
        assertThat(texts(rx.awaitAccepted(1))).containsExactly("ab");
    }

    @Test
    void onServiceBusATimerCompletesTheGroupAfterAStop() throws Exception {
        try (ServiceBusServer bus = ServiceBusServer.start().queuesOnDemand(name -> EntityOptions.CHANNEL)) {
            bus.brokerSettings().forEach((key, value) -> gateway.set(key + "=" + value));
            start(ONE_KEY + JOIN + "completionTimeout: 3000", "");
            join("/in", "a");
            join("/in", "b");

            gateway.close();
            gateway.start();

            assertThat(texts(rx.awaitAccepted(1))).containsExactly("ab");
            gateway.close();
        }
    }

    @Test
    void aWorkspaceWhoseServiceBusLacksTheQueuesStillRuns() throws Exception {
        try (ServiceBusServer bus = ServiceBusServer.start()
                .queuesOnDemand(name -> name.contains("aggregate") ? null : EntityOptions.CHANNEL)) {
            bus.brokerSettings().forEach((key, value) -> gateway.set(key + "=" + value));
            start(ONE_KEY + JOIN + "completionSize: 2", "");

            post("/in", "a");
            post("/in", "a");

            assertThat(texts(rx.awaitAccepted(1))).containsExactly("aa");
            gateway.close();
        }
    }

    @Test
    void eachUseOfAKameletHasGroupsUnderTheIdThatItsPropertiesGive() throws IOException {
        Files.writeString(
                Files.createDirectories(folder.resolve("kamelets")).resolve("pair-sink.kamelet.yaml"),
                """
                apiVersion: camel.apache.org/v1
                kind: Kamelet
                metadata: {name: pair-sink}
                spec:
                  definition: {title: Pair, required: [name], properties: {name: {type: string}}}
                  template:
                    from:
                      uri: kamelet:source
                      steps:
                        - aggregate:
                            id: "{{name}}"
                            correlationExpression: {constant: all}
                            completionSize: 2
                            aggregationStrategy: "%sStringAggregationStrategy"
                            steps: [{to: "serai:out"}]
                """.formatted(CAMELS));
        gateway.routes(between("""
            - from: {uri: "serai:in", steps: [{to: "kamelet:pair-sink?name=left"}, {to: "kamelet:pair-sink?name=right"}]}
            """)).start();
        join("/in", "a");
        assertThat(waiting()).containsOnlyKeys("left-aggregate", "right-aggregate");

        gateway.close();
        gateway.start();
        post("/in", "b");

        assertThat(byKey(rx.awaitAccepted(2)).values()).hasSize(2).containsOnly(java.util.Set.of("ab"));
    }

    private void start(String options, String firstStep) {
        gateway.routes(between("- from:\n    uri: serai:in\n    steps:\n      - aggregate:\n" + options.indent(10)
                        + ("steps:\n" + (firstStep + "\n- to: serai:out").indent(2)).indent(10)))
                .start();
    }

    /** Posts, and waits until the message is in its group. */
    private String join(String path, String body) {
        String id = post(path, body);
        await().ignoreExceptionsInstanceOf(AssertionError.class)
                .until(() -> gateway.admin("/api/messages/" + id)
                        .findValuesAsText("kind")
                        .containsAll(List.of("waiting", "completed")));
        return id;
    }

    private Map<String, Long> waiting() {
        return Backends.of(gateway.context()).ledger().groups().waiting();
    }
}
