package dev.serai.broker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.content.Content;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What every broker must do. Each test has a channel of its own. */
public abstract class BrokerContract {
    protected static final String NEVER_MADE = "never-made";

    private final String channel = "c" + UUID.randomUUID().toString().substring(0, 8);
    private final BlockingQueue<Delivery> received = new LinkedBlockingQueue<>();
    private Broker broker;

    /** Connects to the broker under test; a second call, after the first is closed, finds the same queues. */
    protected abstract Broker open() throws Exception;

    /** Makes a channel's queues, with duplicate detection, on a broker that cannot make them itself. */
    protected void provide(String name, boolean ordered) throws Exception {}

    @AfterEach
    void closeBroker() {
        if (broker != null) {
            broker.close();
        }
    }

    @Test
    void headersAndBytesComeBackAsTheyWereSent() throws Exception {
        start(false);
        byte[] body = new byte[150_000];
        new Random(1).nextBytes(body);
        Map<String, String> headers = Map.of("Content-Type", "a/b", "SeraiMeta.ünï code", "日本語\r\n", "empty", "");
        broker.send(channel, new Envelope(headers, Content.of(body))).join();
        broker.send(channel, new Envelope(Map.of(), Content.of(new byte[0]))).join();
        subscribe(1);

        Delivery first = next();
        assertThat(first.envelope().headers()).isEqualTo(headers);
        assertThat(first.envelope().body().bytes()).isEqualTo(body);
        assertThat(first.redelivered()).isFalse();
        first.complete().join();
        assertThat(next().envelope().body().size()).isZero();
    }

    @Test
    void aMessageAtTheSizeLimitCanBeDeadLettered() throws Exception {
        start(false);
        broker.send(channel, new Envelope(Map.of(), Content.of(new byte[broker.sizeLimit()])))
                .join();
        subscribe(1);
        next().deadLetter("why", "é".repeat(4000), Map.of("SeraiAttempt", "5")).join();
        broker.subscribeToDead(channel, received::add).window(1);
        assertThat(next().envelope().body().size()).isEqualTo(broker.sizeLimit());
    }

    @Test
    void theWindowBoundsWhatIsUnsettled() throws Exception {
        start(false);
        send("a", "b", "c", "d");
        Subscription subscription = subscribe(2);
        Delivery first = next();
        Delivery second = next();
        assertNothingComes();
        first.complete().join();
        Delivery third = next();
        subscription.window(0);
        second.complete().join();
        third.complete().join();
        assertNothingComes();
        subscription.window(1);
        assertThat(text(next())).isEqualTo("d");
    }

    @Test
    void aRetryComesWhenItIsDueWithItsNewHeaders() throws Exception {
        start(false);
        broker.send(channel, new Envelope(Map.of("n", "1"), bytes("a"), "key", null, null))
                .join();
        subscribe(1);
        Delivery first = next();
        Instant due = Instant.now().plusMillis(1500);
        first.retry(Map.of("n", "2"), due).join();
        assertThat(broker.isDrained(channel)).isFalse();

        Delivery again = next();
        assertThat(Instant.now()).isAfter(due.minusMillis(20));
        assertThat(again.envelope().headers()).isEqualTo(Map.of("n", "2"));
        again.retry(Map.of("n", "2"), Instant.now()).join();
        Delivery last = next();
        assertThat(text(last)).isEqualTo("a");
        last.complete().join();
        await().until(() -> broker.isDrained(channel));
    }

    @Test
    void aDelayedMessageIsCountedAsScheduledAndOvertaken() throws Exception {
        start(false);
        broker.send(
                        channel,
                        new Envelope(
                                Map.of(), bytes("late"), null, Instant.now().plusSeconds(600), null))
                .join();
        send("soon");
        await().untilAsserted(() -> assertThat(broker.depth(channel)).isEqualTo(new Depth(1, 1)));
        subscribe(5);
        assertThat(text(next())).isEqualTo("soon");
        assertNothingComes();
    }

    @Test
    void aDeadLetterKeepsItsBodyAndGainsItsCause() throws Exception {
        start(false);
        broker.send(channel, new Envelope(Map.of("kept", "1", "n", "1"), bytes("a")))
                .join();
        subscribe(1);
        next().deadLetter("http-400", "nö", Map.of("n", "2")).join();
        assertThat(broker.isDrained(channel)).isFalse();

        broker.subscribeToDead(channel, received::add).window(1);
        Delivery dead = next();
        Delivery.Cause cause = dead.cause().orElseThrow();
        assertThat(List.of(cause.reason(), cause.detail(), text(dead))).containsExactly("http-400", "nö", "a");
        assertThat(dead.envelope().headers()).isEqualTo(Map.of("kept", "1", "n", "2"));
        dead.release().join();
        Delivery again = next();
        assertThat(again.cause()).contains(cause);
        again.complete().join();
        await().until(() -> broker.isDrained(channel));
    }

    @Test
    void aDuplicateIsDroppedEvenAfterARestartAndHarmsNoNeighbour() throws Exception {
        start(false);
        Envelope keyed = new Envelope(Map.of(), bytes("once"), "key", null, null);
        CompletableFuture.allOf(
                        broker.send(channel, keyed), broker.send(channel, keyed), broker.send(channel, envelope("a")))
                .join();
        reopen();
        CompletableFuture.allOf(broker.send(channel, keyed), broker.send(channel, envelope("b")))
                .join();
        subscribe(10);
        assertThat(List.of(text(next()), text(next()), text(next()))).containsExactlyInAnyOrder("once", "a", "b");
        assertNothingComes();
    }

    @Test
    void whatIsUnsettledComesBackAndWhatIsCompletedDoesNot() throws Exception {
        start(false);
        send("done", "left");
        Subscription subscription = subscribe(1);
        next().complete().join();
        next();
        assertThat(broker.isDrained(channel)).isFalse();
        subscription.close();
        reopen();
        subscribe(5);
        assertThat(text(next())).isEqualTo("left");
        assertNothingComes();
    }

    @Test
    void competingSubscribersGetEachMessageOnce() throws Exception {
        start(false);
        List<String> seen = new CopyOnWriteArrayList<>();
        for (int i = 0; i < 2; i++) {
            broker.subscribe(channel, delivery -> delivery.complete().thenRun(() -> seen.add(text(delivery))))
                    .window(8);
        }
        String[] sent = IntStream.range(0, 200).mapToObj(String::valueOf).toArray(String[]::new);
        send(sent);
        await().atMost(Duration.ofSeconds(60)).until(() -> seen.size() >= sent.length && broker.isDrained(channel));
        assertThat(seen).containsExactlyInAnyOrder(sent);
    }

    @Test
    void aKeyKeepsItsOrderWhenItsSubscriberLeaves() throws Exception {
        start(true);
        for (int i = 0; i < 5; i++) {
            broker.send(channel, new Envelope(Map.of(), bytes("m" + i), null, null, "key"))
                    .join();
        }
        Subscription first = broker.subscribeInOrder(channel, received::add);
        first.window(3);
        Delivery head = next();
        assertThat(head.envelope().orderKey()).isEqualTo("key");
        head.complete().join();
        assertThat(text(next())).isEqualTo("m1");
        first.close();

        BlockingQueue<Delivery> second = new LinkedBlockingQueue<>();
        broker.subscribeInOrder(channel, second::add).window(3);
        for (int i = 1; i < 5; i++) {
            Delivery delivery = second.poll(30, TimeUnit.SECONDS);
            assertThat(text(delivery)).isEqualTo("m" + i);
            delivery.complete().join();
        }
    }

    @Test
    void aTransferThatIsCutShortLeavesScheduledMessagesOnTheirSchedule() throws Exception {
        start(false);
        provide(channel + "b", false);
        broker.declare(channel + "b");
        Instant due = Instant.now().plus(Duration.ofDays(1)).truncatedTo(ChronoUnit.MILLIS);
        broker.send(channel, envelope("late").dueAt(due)).join();
        try (Transfer transfer = broker.transfer(channel, channel + "b")) {
            List<Transfer.Item> taken = await().until(transfer::next, items -> !items.isEmpty());
            assertThat(taken.get(0).envelope().notBefore()).isEqualTo(due);
        }

        subscribe(5);
        await().until(() -> broker.depth(channel).equals(new Depth(0, 1)));
        assertNothingComes();
    }

    @Test
    void aBrokerKeepsItsIdentityAndKnowsItsChannels() throws Exception {
        start(false);
        String identity = broker.identity();
        broker.close();
        broker = open();

        assertThat(broker.identity()).isEqualTo(identity);
        assertThat(broker.attach(channel)).isTrue();
        assertThat(broker.attach(NEVER_MADE)).isFalse();
        broker.channels().ifPresent(all -> assertThat(all).contains(channel).doesNotContain(NEVER_MADE));
    }

    private void start(boolean ordered) throws Exception {
        provide(channel, ordered);
        broker = open();
        broker.declare(channel);
        assertThat(broker.trouble()).isEmpty();
    }

    private void reopen() throws Exception {
        broker.close();
        broker = open();
        broker.declare(channel);
    }

    private void send(String... texts) {
        Arrays.stream(texts)
                .map(text -> broker.send(channel, new Envelope(Map.of("SeraiOrderKey", "in turn"), bytes(text))))
                .toList()
                .forEach(CompletableFuture::join);
    }

    private Subscription subscribe(int window) {
        Subscription subscription = broker.subscribe(channel, received::add);
        subscription.window(window);
        return subscription;
    }

    private Delivery next() throws InterruptedException {
        Delivery delivery = received.poll(30, TimeUnit.SECONDS);
        assertThat(delivery).as("a delivery").isNotNull();
        return delivery;
    }

    private void assertNothingComes() throws InterruptedException {
        assertThat(received.poll(300, TimeUnit.MILLISECONDS)).isNull();
    }

    private static Envelope envelope(String text) {
        return new Envelope(Map.of(), bytes(text));
    }

    private static Content bytes(String text) {
        return Content.of(text.getBytes(UTF_8));
    }

    private static String text(Delivery delivery) {
        try {
            return new String(delivery.envelope().body().bytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
