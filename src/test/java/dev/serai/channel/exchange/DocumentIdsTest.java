package dev.serai.channel.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.testing.Receiver;
import dev.serai.testing.RouteFixture;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.camel.Processor;
import org.apache.camel.ProducerTemplate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two documents never share a key, and every attempt at one has the same. */
class DocumentIdsTest extends RouteFixture {
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRetriedMulticastDropsNoBranch(boolean ordered) {
        flaky.statuses(503, 200);
        gateway.set("serai.channels.out.ordered=" + ordered);
        gateway.routes(fault("send-order-ids")).start();

        awaitOutcome(post("/in", "order"), "delivered");

        assertEachHasOneKeyOfItsOwn("INVOICE", "SHIPPING");
        if (ordered) {
            assertThat(rx.requests()).hasSize(2);
        }
    }

    @Test
    void theSidesOfADiamondAndTheTurnsOfALoopHaveKeysOfTheirOwn() {
        gateway.routes(fault("shared-key")).start();

        post("/in", "order");
        post("/loop", "order");

        assertEachHasOneKeyOfItsOwn("INVOICE", "SHIPPING", "page 0", "page 1", "page 2");
    }

    @Test
    void aRetryKeepsItsKeyWhenTheBodyHasTheTimeInIt() {
        rx.statuses(503, 503, 200);
        start("""
            - to: serai:unread
            - setBody: {simple: "${date:now:ss.SSS} ${uuid}"}
            - to: kamelet:serai-http-sink?url={{rx}}
            """);

        post("/in", "order");

        rx.awaitAccepted(1);
        assertThat(byKey(rx.requests()).values()).singleElement().matches(bodies -> bodies.size() == 3);
    }

    @Test
    void aDocumentThatGoesOneWayKeepsItsId() {
        start("""
            - to: log:seen?level=OFF
            - choice:
                when:
                  - {constant: "false", steps: [{to: "serai:other"}]}
                otherwise: {steps: [{to: "serai:out"}]}
            """);

        String id = post("/in", "order");

        assertThat(byKey(rx.awaitAccepted(1))).containsOnlyKeys(id);
    }

    @Test
    void aStepThatARetrySkipsDoesNotLeaveItsKeyToTheNext() {
        flaky.statuses(503, 200);
        start("""
            - filter:
                simple: ${header.SeraiAttempt} == 1
                steps: [{setBody: {constant: first}}, {to: "serai:out"}]
            - to: kamelet:serai-http-sink?url={{flaky}}
            - setBody: {constant: second}
            - to: serai:out
            """);

        post("/in", "order");

        assertEachHasOneKeyOfItsOwn("first", "second");
    }

    @Test
    void branchesThatSendToOneChannelDoNotShareAKey() {
        flaky.statuses(503, 200);
        start("""
            - choice:
                when:
                  - simple: ${header.SeraiAttempt} == 1
                    steps: [{setBody: {constant: refused}}, {to: "serai:out"}]
                otherwise:
                  steps: [{setBody: {constant: approved}}, {to: "serai:out"}]
            - to: kamelet:serai-http-sink?url={{flaky}}
            """);

        post("/in", "order");

        assertEachHasOneKeyOfItsOwn("refused", "approved");
    }

    @Test
    void eachRoundThroughOneChannelHasItsOwnKey() {
        start("""
            - setBody: {simple: "${bodyAs(String)}+"}
            - filter: {simple: "${body.length()} < 4", steps: [{to: "serai:in"}]}
            - to: serai:out
            """);

        post("/in", "p");

        assertEachHasOneKeyOfItsOwn("p+", "p++", "p+++");
    }

    @ParameterizedTest
    @ValueSource(strings = {"routingSlip", "recipientList"})
    void aListThatNamesOneEndpointTwiceMakesTwoDocuments(String step) {
        flaky.statuses(503, 200);
        gateway.routes(between("""
            - from:
                uri: serai:in
                steps:
                  - %s: {constant: "direct:send,direct:send"}
                  - to: kamelet:serai-http-sink?url={{flaky}}
            - from:
                uri: direct:send
                steps:
                  - setBody: {simple: "${bodyAs(String)}+${exchangeProperty.CamelMulticastIndex}"}
                  - to: serai:out
            """.formatted(step))).start();

        awaitOutcome(post("/in", "p"), "delivered");

        rx.awaitAccepted(4);
        assertThat(byKey(rx.requests()).values()).hasSize(2).allMatch(bodies -> bodies.size() == 1);
    }

    @Test
    void nestedLoopsAndSplitsNumberEveryTurn() {
        start("""
            - loop:
                constant: 2
                steps:
                  - setVariable: {name: outer, simple: "${exchangeProperty.CamelLoopIndex}"}
                  - loop:
                      constant: 2
                      steps:
                        - setBody: {simple: "a${variable.outer}${exchangeProperty.CamelLoopIndex}"}
                        - split: {tokenize: {token: ","}, steps: [{to: "serai:out"}]}
                  - setBody: {simple: "b${variable.outer}"}
                  - to: serai:out
            """);

        post("/in", "p");

        assertEachHasOneKeyOfItsOwn("a00", "a01", "a10", "a11", "b0", "b1");
    }

    @Test
    void theReportsOfTwoFailuresAndTheDocumentItselfAreThreeDocuments() {
        gateway.routes(between("""
            - routeConfiguration:
                id: report
                onException:
                  - onException:
                      exception: [java.lang.IllegalStateException]
                      continued: {constant: "true"}
                      steps: [{setBody: {simple: "${exception.message}"}}, {to: "serai:out"}]
            - route:
                routeConfigurationId: report
                from:
                  uri: serai:in
                  steps:
                    - throwException: {exceptionType: java.lang.IllegalStateException, message: one}
                    - throwException: {exceptionType: java.lang.IllegalStateException, message: two}
                    - setBody: {constant: itself}
                    - to: serai:out
            """)).start();

        String id = post("/in", "p");

        assertEachHasOneKeyOfItsOwn("one", "two", "itself");
        assertThat(byKey(rx.requests())).containsEntry(id, Set.of("itself"));
    }

    @Test
    void catchesCompletionsAndInterceptorsSendDocumentsOfTheirOwn() {
        gateway.routes(between("""
            - routeConfiguration:
                id: watched
                interceptSendToEndpoint:
                  - interceptSendToEndpoint:
                      uri: "log:*"
                      steps: [{setBody: {simple: "${bodyAs(String)}+"}}, {to: "serai:out"}]
                onCompletion:
                  - onCompletion: {steps: [{setBody: {constant: done}}, {to: "serai:out"}]}
            - route:
                routeConfigurationId: watched
                from:
                  uri: serai:in
                  steps:
                    - to: log:a?level=OFF
                    - to: log:a?level=OFF
                    - doTry:
                        steps: [{throwException: {exceptionType: java.lang.IllegalStateException, message: one}}]
                        doCatch:
                          - exception: [java.lang.Exception]
                            steps:
                              - setBody: {constant: a}
                              - to: serai:out
                              - setBody: {constant: b}
                              - to: serai:out
                        doFinally: {steps: [{setBody: {constant: c}}, {to: "serai:out"}]}
            """)).start();

        post("/in", "p");

        assertEachHasOneKeyOfItsOwn("p+", "p++", "a", "b", "c", "done");
    }

    @Test
    void codeThatSendsManyTimesFromOneStepMakesManyDocuments() {
        Processor sender = exchange -> {
            try (ProducerTemplate template = exchange.getContext().createProducerTemplate()) {
                for (String target : List.of("serai:out 1", "serai:out 2", "direct:send 3", "direct:send 4")) {
                    exchange.getMessage().setBody(target.split(" ")[1]);
                    template.send(target.split(" ")[0], exchange);
                }
            }
        };
        gateway.bean("sender", sender).routes(between("""
            - from: {uri: "serai:in", steps: [{process: {ref: sender}}]}
            - from: {uri: "direct:send", steps: [{to: "serai:out"}]}
            """)).start();

        post("/in", "p");

        assertEachHasOneKeyOfItsOwn("1", "2", "3", "4");
    }

    @Test
    void aLoadBalancerSendsOneDocumentWhicheverItPicks() {
        rx.statuses(503);
        start("""
            - loadBalance:
                roundRobinLoadBalancer: {}
                steps:
                  - to: kamelet:serai-http-sink?url={{rx}}
                  - to: kamelet:serai-http-sink?url={{rx2}}
            """);

        String id = post("/in", "p");

        assertThat(byKey(rx2.awaitAccepted(1))).isEqualTo(byKey(rx.requests())).containsOnlyKeys(id);
    }

    @Test
    void anIdThatTheRouteSetsIsSentAsItIs() {
        start("""
            - to: serai:unread
            - setHeader: {name: SeraiDocumentId, constant: PO-7}
            - to: kamelet:serai-http-sink?url={{rx}}
            """);

        post("/in", "p");

        assertThat(byKey(rx.awaitAccepted(1))).containsOnlyKeys("PO-7");
    }

    @Test
    void aSenderWhoRepeatsAHalfStoredRequestLosesNoBranch() {
        flaky.statuses(503, 200);
        gateway.routes(fault("send-order-ids")
                        .replace("      - to: serai:in\n", "      - to: direct:in\n")
                        .replace("uri: serai:in", "uri: direct:in"))
                .start();

        gateway.post("/in", java.net.http.HttpRequest.BodyPublishers.ofString("p"), "Idempotency-Key", "k");
        post("/in", "p", "Idempotency-Key", "k");

        assertEachHasOneKeyOfItsOwn("INVOICE", "SHIPPING");
        assertThat(rx.requests()).hasSize(2);
    }

    private void start(String steps) {
        gateway.routes(between("- from:\n    uri: serai:in\n    steps:\n" + steps.indent(6)))
                .start();
    }

    private void assertEachHasOneKeyOfItsOwn(String... bodies) {
        await().untilAsserted(() -> assertThat(texts(rx.accepted())).contains(bodies));
        List<Receiver.Request> requests = rx.requests();
        Map<String, Set<String>> keys = byKey(requests);
        assertThat(keys.values())
                .containsExactlyInAnyOrderElementsOf(
                        java.util.Arrays.stream(bodies).map(Set::of).toList());
    }
}
