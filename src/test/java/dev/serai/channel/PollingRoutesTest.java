package dev.serai.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.serai.channel.component.PollingRoutePolicyFactory;
import dev.serai.channel.exchange.Attempt;
import java.io.InputStream;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.camel.ConsumerTemplate;
import org.apache.camel.Exchange;
import org.apache.camel.builder.LambdaRouteBuilder;
import org.apache.camel.builder.RouteBuilder;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A polled message is settled with the whole run of the route that polled. */
class PollingRoutesTest extends ChannelFixture {
    private static final long PATIENT = 30_000;

    private final List<String> seen = new CopyOnWriteArrayList<>();
    private final AtomicBoolean failing = new AtomicBoolean(true);

    @BeforeEach
    void start() {
        gateway.set(
                "serai.retry.default.type=fixed", "serai.retry.default.interval=10ms", "serai.retry.default.count=2");
        gateway.bean("polls", new PollingRoutePolicyFactory());
        gateway.routes("""
                - from:
                    uri: direct:take
                    steps:
                      - pollEnrich:
                          expression: {constant: "serai:parked"}
                          timeout: 30000
                """).start();
    }

    @Test
    void aPolledChannelCountsAsReadWhileItsRouteRuns() throws Exception {
        assertThat(status("parked").consumed()).isTrue();
        gateway.context().getRouteController().stopAllRoutes();
        await().until(() -> !status("parked").consumed());
    }

    @Test
    void whatPartsAndCopiesPolledComesBackWhenTheRunFailsLater() throws Exception {
        add(routes -> {
            routes.from("direct:run")
                    .split(routes.body())
                    .to("direct:note")
                    .end()
                    .multicast()
                    .to("direct:note")
                    .end()
                    .enrich("direct:note")
                    .recipientList(routes.constant("direct:note"))
                    .end()
                    .loop(2)
                    .to("direct:note")
                    .end()
                    .process(this::failOnce);
            routes.from("direct:note").to("direct:take").process(this::note);
        });
        List<String> all = List.of("a", "b", "c", "d", "e", "f", "g");
        all.forEach(body -> store("parked", body));

        assertThat(run(List.of(1, 2)).getException()).hasMessage("once");
        await().until(() -> status("parked").retried() == all.size());
        assertThat(status("parked").completed()).isZero();

        seen.clear();
        assertThat(run(List.of(1, 2)).getException()).isNull();
        assertThat(seen).containsExactlyInAnyOrderElementsOf(all);
        await().until(() -> status("parked").completed() == all.size());
    }

    @Test
    void aChannelsRouteKeepsItsOwnAttemptAndSettlesItsOwnMessageFirst() throws Exception {
        add(routes -> routes.from("serai:trigger")
                .to("direct:take")
                .process(exchange -> seen.add(Attempt.of(exchange).channel + " "
                        + Bodies.read(exchange).size()))
                .process(this::failOnce));
        store("parked", new byte[400_000]);
        store("trigger", "go");

        await().until(() -> status("parked").completed() == 1);
        assertThat(status("trigger").completed()).isEqualTo(1);
        assertThat(seen).containsExactly("trigger 400000", "trigger 400000");
        await().until(() -> gateway.files("payloads/parked").isEmpty()
                && gateway.files("scratch").isEmpty());
    }

    @Test
    void aPoisonMessageEndsAsADeadLetterEvenUnderADeadLetterChannel() throws Exception {
        add(routes -> routes.from("timer:next?period=10&delay=0")
                .errorHandler(routes.deadLetterChannel("serai:dead-letters"))
                .poll("serai:parked", 100)
                .filter(routes.body().isNotNull())
                .process(this::note)
                .validate(routes.bodyAs(String.class).isEqualTo("good")));
        store("parked", "poison");
        store("parked", "good");

        assertThat(gateway.awaitDeadLetters(1).findValuesAsText("reason")).containsExactly("validation-failed");
        await().until(() -> status("parked").completed() == 1);
        assertThat(seen).containsExactlyInAnyOrder("poison", "poison", "poison", "good");
    }

    @Test
    void aRunTakesAThousandAtMost() throws Exception {
        add(routes -> routes.from("direct:run")
                .loopDoWhile(routes.body().isNotNull())
                .pollEnrich("serai:parked", PATIENT)
                .end());
        java.util.stream.IntStream.range(0, 1001).parallel().forEach(n -> store("parked", "m" + n));
        assertThat(run("go").getException()).isNull();
        await().until(() ->
                status("parked").completed() == 1000 && status("parked").inFlight() == 0);
        assertThat(status("parked").depth().waiting()).isEqualTo(1);
    }

    @Test
    void aPollRespectsAPauseAndATimeToLive() throws Exception {
        try (ConsumerTemplate template = gateway.context().createConsumerTemplate()) {
            assertThat(template.receiveNoWait("serai:parked")).isNull();
            store("parked", "one");
            channels().pause("parked", true);
            assertThat(template.receive("serai:parked", 100)).isNull();
            channels().pause("parked", false);
            assertThat(template.receiveBodyNoWait("serai:parked", String.class)).isEqualTo("one");

            store("parked", "stale");
            Thread.sleep(20);
            assertThat(template.receive("serai:parked?timeToLive=1ms", 100)).isNull();
            assertThat(gateway.awaitDeadLetters(1).findValuesAsText("reason")).containsExactly("expired");
        }
    }

    @Test
    void aTemplatesLargeBodyCanBeReadAfterItsMessageIsSettled() throws Exception {
        store("parked", new byte[400_000]);
        try (ConsumerTemplate template = gateway.context().createConsumerTemplate();
                InputStream body = (InputStream) template.receiveBody("serai:parked")) {
            await().until(() -> gateway.files("payloads/parked").isEmpty());
            assertThat(body.readAllBytes()).hasSize(400_000);
        }
    }

    @Test
    void aStopEndsAPollWithoutATimeOutAndCostsThePollersMessageNoAttempt() throws Exception {
        add(routes -> routes.from("serai:trigger").process(this::note).pollEnrich("serai:parked"));
        store("trigger", "go");
        await().until(() -> !seen.isEmpty());
        ConsumerTemplate template = gateway.context().createConsumerTemplate();
        CompletableFuture<Exchange> waiting = CompletableFuture.supplyAsync(() -> template.receive("serai:other"));
        await().until(() ->
                channels().status().stream().anyMatch(status -> status.name().equals("other") && status.consumed()));
        gateway.close();
        assertThatThrownBy(waiting::join).hasRootCauseInstanceOf(RejectedExecutionException.class);

        gateway.start();
        Exchange again = gateway.context().createConsumerTemplate().receive("serai:trigger", PATIENT);
        assertThat(again.getMessage().getHeader(Headers.ATTEMPT)).isEqualTo("1");
        gateway.context().createConsumerTemplate().doneUoW(again);
    }

    @Test
    void theDeadLettersCannotBePolled() {
        assertThatThrownBy(() -> gateway.context().createConsumerTemplate().receiveNoWait("serai:dead-letters"))
                .hasMessageContaining("cannot be polled");
    }

    private void add(LambdaRouteBuilder routes) throws Exception {
        RouteBuilder.addRoutes(gateway.context(), routes);
    }

    private Exchange run(Object body) {
        return gateway.context()
                .createProducerTemplate()
                .send("direct:run", exchange -> exchange.getMessage().setBody(body));
    }

    private void note(Exchange exchange) {
        seen.add(exchange.getMessage().getBody(String.class));
    }

    private void failOnce(Exchange exchange) {
        if (failing.getAndSet(false)) {
            throw new IllegalStateException("once");
        }
    }
}
