package dev.serai.channel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.serai.broker.Envelope;
import dev.serai.channel.component.Channels;
import dev.serai.channel.exchange.SendResults;
import dev.serai.content.Content;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultClassifier;
import dev.serai.retry.RetryPolicy;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.RoutesBuilder;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.mock.MockEndpoint;
import org.apache.camel.test.junit5.CamelTestSupport;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Channels as a plain Camel application uses them. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ChannelRoutesTest extends CamelTestSupport {
    private static final byte[] LARGE = new byte[300_000];

    @TempDir
    static Path data;

    private final List<String> seen = new CopyOnWriteArrayList<>();
    private final CountDownLatch slowMayFinish = new CountDownLatch(1);

    @Override
    protected CamelContext createCamelContext() throws Exception {
        CamelContext created = super.createCamelContext();
        Map.of(
                        "serai.data.dir",
                        data.toString(),
                        "serai.retry.default.interval",
                        "10ms",
                        "serai.claim-check.sweep-interval",
                        "100ms",
                        "serai.channels.limited.rate-limit",
                        "10/s",
                        "serai.channels.sorted.ordered",
                        "true")
                .forEach(created.getPropertiesComponent()::addInitialProperty);
        RetryPolicy never = (failure, random) ->
                new RetryPolicy.GiveUp("by-bean", failure.fault().reason());
        FaultClassifier custom = failure ->
                Optional.of(Fault.temporary("custom", "")).filter(fault -> failure instanceof ArithmeticException);
        created.getRegistry().bind("never", never);
        created.getRegistry().bind("custom", custom);
        return created;
    }

    @Override
    protected RoutesBuilder createRouteBuilder() {
        return new RouteBuilder() {
            @Override
            public void configure() {
                from("serai:dead-letters")
                        .to("serai:dead-letters")
                        .choice()
                        .when(header(Headers.CHANNEL).isEqualTo("unlucky"))
                        .to("mock:reaction")
                        .throwException(new IOException("down"))
                        .otherwise()
                        .to("mock:dead");
                from("serai:unlucky?retry=never").throwException(new IOException("first"));
                from("direct:twice")
                        .to("serai:plain")
                        .setBody(constant("other"))
                        .to("serai:plain");
                from("direct:lossy")
                        .split(body().convertToString().tokenize(","))
                        .setHeader(Headers.DELAY, body())
                        .doTry()
                        .to("serai:unread")
                        .doCatch(Exception.class)
                        .to("mock:caught");
                from("serai:tapped").wireTap("direct:tap");
                from("direct:tap")
                        .process(exchange ->
                                await().until(() -> payloads("tapped").isEmpty()))
                        .convertBodyTo(byte[].class)
                        .to("mock:plain");
                from("serai:sorted").to("mock:plain");
                from("serai:resplit")
                        .split(body().convertToString().tokenize(","))
                        .to("serai:sorted")
                        .end()
                        .filter(header(Headers.ATTEMPT).isEqualTo("1"))
                        .throwException(new IOException("once"))
                        .end()
                        .setBody(constant("end"))
                        .to("serai:sorted");
                from("serai:plain").to("mock:plain");
                from("serai:nested")
                        .split(body().convertToString().tokenize(";"))
                        .split(body().tokenize(","))
                        .to("serai:plain");
                from("serai:twice").to("serai:plain").setBody(constant("other")).to("serai:plain");
                from("serai:fan").to("serai:plain").to("serai:slow");
                from("serai:slow").process(exchange -> slowMayFinish.await()).to("mock:slow");
                from("serai:changing?retry=never")
                        .setBody(constant("changed"))
                        .throwException(new ArithmeticException());
                from("serai:flaky")
                        .process(exchange -> seen.add(exchange.getIn().getHeader(Headers.ATTEMPT, String.class)))
                        .throwException(new IllegalStateException("odd"));
                from("serai:brief?timeToLive=50ms").to("mock:plain");
                from("serai:held").to("mock:plain");
                from("serai:limited").to("mock:plain");
                from("serai:declared")
                        .errorHandler(deadLetterChannel("serai:dead-letters"))
                        .throwException(new IllegalStateException("declared"));
            }
        };
    }

    @BeforeEach
    void forget() {
        MockEndpoint.resetMocks(context);
    }

    @Test
    void simpleHeadersTravelButCamelsAndCredentialsDoNot() {
        template.sendBodyAndHeaders(
                "serai:plain", "ü", Map.of("tenant", 7, "CamelHttpUri", "x", "authorization", "x", "SeraiClaim", "x"));
        Exchange received = received("plain", 1).get(0);
        assertThat(received.getIn().getBody()).isEqualTo("ü".getBytes(UTF_8));
        assertThat(received.getIn().getHeaders()).containsEntry("tenant", "7").doesNotContainValue("x");
    }

    @Test
    void everyPartOfANestedSplitHasAnIdOfItsOwn() {
        template.sendBodyAndHeader("serai:nested", "a,a;a,a", Headers.MESSAGE_ID, "m");
        assertThat(documentIds(4)).containsExactlyInAnyOrder("m-0-0", "m-0-1", "m-1-0", "m-1-1");
    }

    @Test
    void aSecondSendToOneChannelHasAnIdOfItsOwn() {
        template.sendBodyAndHeader("serai:twice", "first", Headers.MESSAGE_ID, "m");
        // Receivers remember this id, so the rule that makes it must never change.
        assertThat(documentIds(2)).containsExactlyInAnyOrder("m", "m_2e0259187a1b9bcf");
    }

    @Test
    void aSourcesSecondSendIsNoDuplicateOfItsFirst() {
        template.sendBodyAndHeader("direct:twice", "first", Headers.DUPLICATE_KEY, "key");
        assertThat(documentIds(2))
                .containsExactlyInAnyOrder(MessageIds.of("key"), MessageIds.of("key") + "_8c8234e72528d123");
    }

    @Test
    void aStoredPartDoesNotMakeUpForOneThatFailed() {
        Exchange done = template.send("direct:lossy", exchange -> {
            SendResults.ask(exchange);
            exchange.getIn().setBody("never,0");
        });
        assertThat(done.getException()).isNull();
        assertThat(SendResults.of(done).messageId()).isNotNull();
        assertThat(SendResults.of(done).failure()).hasMessageContaining("never");
    }

    @Test
    void aWireTapKeepsALargeBodyAfterItsMessageIsSettled() {
        template.sendBody("serai:tapped", LARGE);
        assertThat(received("plain", 1).get(0).getIn().getBody()).isEqualTo(LARGE);
    }

    @Test
    void delayedMessagesOfOneKeyKeepTheirOrder() {
        Instant sent = Instant.now();
        List.of("300ms", "100ms", "0")
                .forEach(delay -> template.sendBodyAndHeaders(
                        "serai:sorted", delay, Map.of(Headers.DELAY, delay, Headers.ORDER_KEY, "k")));
        assertThat(bodies(3)).containsExactly("300ms", "100ms", "0");
        assertThat(Instant.now()).isAfter(sent.plusMillis(290));
    }

    @Test
    void aSplitThatRunsAgainRepeatsNoPartInAnOrderedChannel() {
        template.sendBody("serai:resplit", "a,b");
        assertThat(bodies(3)).containsExactly("a", "b", "end");
    }

    @Test
    void aReactionThatKeepsFailingDoesNotHoldItsDeadLetterForEver() {
        template.sendBody("serai:unlucky", "x");
        received("reaction", 3);
        await().until(() -> Backends.of(context).broker().isDrained("unlucky"));
    }

    @Test
    void aPayloadLivesUntilTheLastBranchOfAFanOutIsDoneAndAnOrphanDoesNot() throws IOException {
        template.sendBody("serai:fan", LARGE);
        received("plain", 1);
        Path orphan = Files.write(data.resolve("payloads/plain/" + UUID.randomUUID()), LARGE);
        await().until(() -> Files.notExists(orphan));
        assertThat(payloads("slow")).hasSize(1);
        slowMayFinish.countDown();
        received("slow", 1);
        await().until(() -> Stream.of("fan", "plain", "slow")
                .allMatch(channel -> payloads(channel).isEmpty()));
    }

    @Test
    void aDeadLetterHasTheBodyAsItsChannelReceivedItAndBeansDecide() {
        template.sendBody("serai:changing", "original");
        Exchange dead = received("dead", 1).get(0);
        assertThat(dead.getIn().getBody(String.class)).isEqualTo("original");
        assertThat(dead.getIn().getHeaders())
                .containsEntry(Headers.FAULT_REASON, "by-bean")
                .containsEntry(Headers.FAULT_DETAIL, "custom")
                .containsEntry(Headers.CHANNEL, "changing");
    }

    @Test
    void anUnknownExceptionIsRetriedEvenWhenTheCountIsGarbled() {
        Backends.of(context)
                .broker()
                .send("flaky", new Envelope(Map.of(StoredHeaders.FAILURES, "many"), Content.of(new byte[1])))
                .join();
        received("dead", 1);
        assertThat(seen).containsExactly("1", "2", "3", "4", "5");
    }

    @Test
    void anAlteredOrMissingPayloadIsADeadLetterThatSaysSo() throws IOException {
        Channels.of(context).pause("held", true);
        template.sendBody("serai:held", LARGE);
        template.sendBody("serai:held", LARGE);
        Files.delete(payloads("held").get(0));
        byte[] altered = LARGE.clone();
        altered[9] = 1;
        Path kept = Files.write(payloads("held").get(0), altered);
        Channels.of(context).pause("held", false);
        assertThat(received("dead", 2))
                .extracting(dead -> dead.getIn().getHeader(Headers.FAULT_REASON))
                .containsExactlyInAnyOrder("payload-missing", "payload-altered");

        Path foreign = Files.write(data.resolve("payloads/held/notes"), LARGE);
        Path orphan = Files.write(data.resolve("payloads/held/" + UUID.randomUUID()), LARGE);
        await().until(() -> Files.notExists(orphan));
        assertThat(kept).as("the sweep spares a dead letter's payload").exists();
        assertThat(foreign).as("and what Serai did not write").exists();
    }

    @Test
    void aMessagePastItsTimeToLiveIsADeadLetter() {
        Channels.of(context).pause("brief", true);
        template.sendBody("serai:brief", "late");
        await().pollDelay(Duration.ofMillis(100))
                .until(() -> Channels.of(context).pause("brief", false));
        assertThat(received("dead", 1).get(0).getIn().getHeader(Headers.FAULT_REASON))
                .isEqualTo("expired");
    }

    @Test
    void aDelayedMessageIsNeverEarly() {
        Instant sent = Instant.now();
        template.sendBodyAndHeader("serai:plain", "later", Headers.DELAY, "400ms");
        received("plain", 1);
        assertThat(Instant.now()).isAfter(sent.plusMillis(390));
    }

    @Test
    void aRateLimitSpacesTheAttempts() {
        Instant sent = Instant.now();
        IntStream.range(0, 6).forEach(n -> template.sendBody("serai:limited", "n"));
        received("plain", 6);
        assertThat(Instant.now()).isAfter(sent.plusMillis(490));
    }

    @Test
    void camelsOwnDeadLetterChannelEndsInTheLedger() {
        template.sendBody("serai:declared", LARGE);
        await().until(() -> Backends.of(context).broker().isDrained("declared")
                && payloads("declared").size() == 1);
        assertThat(Backends.of(context)
                        .ledger()
                        .deadLetters()
                        .holds("declared/" + payloads("declared").get(0).getFileName()))
                .isTrue();
    }

    @Test
    void headersThatWouldNotFitABrokerAreRefusedByName() {
        assertThatThrownBy(() -> template.sendBodyAndHeader("serai:plain", "x", "huge", "x".repeat(60_000)))
                .rootCause()
                .hasMessageContaining("The largest is huge");
    }

    private List<String> bodies(int count) {
        return received("plain", count).stream()
                .map(exchange -> exchange.getIn().getBody(String.class))
                .toList();
    }

    private List<Object> documentIds(int count) {
        return received("plain", count).stream()
                .map(exchange -> exchange.getIn().getHeader(Headers.DOCUMENT_ID))
                .toList();
    }

    private List<Exchange> received(String mock, int count) {
        return await().atMost(Duration.ofSeconds(60))
                .until(() -> getMockEndpoint("mock:" + mock).getReceivedExchanges(), all -> all.size() == count);
    }

    private static List<Path> payloads(String channel) {
        return Stream.of(data.resolve("payloads").resolve(channel).toFile().listFiles())
                .map(File::toPath)
                .toList();
    }
}
