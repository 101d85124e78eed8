package dev.serai.broker.artemis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.serai.broker.Broker;
import dev.serai.broker.Broker.Stored;
import dev.serai.broker.BrokerException;
import dev.serai.broker.Delivery;
import dev.serai.broker.Depth;
import dev.serai.broker.Envelope;
import dev.serai.broker.Subscription;
import dev.serai.content.Content;
import dev.serai.settings.Settings;
import dev.serai.settings.SetupException;
import dev.serai.testing.ArtemisServer;
import dev.serai.testing.Outside;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.activemq.artemis.api.core.client.ClientMessage;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a server of its own adds to the broker's contract: logins, outages, other nodes and the server's own rules. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ArtemisServerTest {
    private static ArtemisServer server;

    private final BlockingQueue<Delivery> received = new LinkedBlockingQueue<>();
    private final List<Broker> opened = new ArrayList<>();

    @BeforeAll
    static void startServer() {
        Map<String, String> properties = new HashMap<>();
        for (String policy : List.of("FAIL", "BLOCK", "DROP")) {
            properties.put(address(policy) + "addressFullMessagePolicy", policy);
            properties.put(address(policy) + "maxSizeBytes", "300000");
        }
        properties.put(address("paged") + "maxSizeBytes", "100000");
        properties.put(address("paged") + "pageSizeBytes", "50000");
        properties.put(address("expiring") + "expiryDelay", "1");
        properties.put(address("once") + "maxDeliveryAttempts", "1");
        properties.put("securityRoles.\"serai.channel.limited\".serai.createAddress", "true");
        properties.put("securityRoles.\"serai.channel.limited\".serai.createDurableQueue", "true");
        properties.put("securityRoles.\"serai.channel.limited\".guest.consume", "true");
        properties.put("securityRoles.\"serai.channel.deleted\".serai.createAddress", "true");
        for (String right : List.of("createDurableQueue", "deleteDurableQueue", "send", "consume")) {
            properties.put("securityRoles.\"serai.channel.deleted\".serai." + right, "true");
        }
        server = ArtemisServer.started(properties);
    }

    @AfterAll
    static void stopServer() {
        if (server != null) {
            server.close();
        }
    }

    @AfterEach
    void closeBrokers() {
        opened.forEach(Broker::close);
    }

    @Test
    void sendsFailDuringAnOutageAndEverythingCarriesOnAfterIt() throws Exception {
        Broker broker = open("outage");
        broker.send("outage", text("held")).join();
        broker.subscribe("outage", received::add).window(1);
        Delivery held = next();
        broker.send(
                        "outage",
                        new Envelope(
                                Map.of(),
                                text("late").body(),
                                null,
                                Instant.now().plusSeconds(3600),
                                null))
                .join();

        server.kill();
        try {
            assertThatThrownBy(broker.send("outage", text("refused"))::join).hasCauseInstanceOf(BrokerException.class);
            assertThatThrownBy(held.complete()::join).hasCauseInstanceOf(BrokerException.class);
            await().until(() -> broker.trouble().isPresent());
            assertThat(broker.isDrained("outage")).isFalse();
        } finally {
            server.start();
        }
        await().until(() -> broker.trouble().isEmpty());
        broker.send("outage", text("after")).join();

        assertThat(List.of(take(), take())).containsExactly("held", "after");
        await().until(() -> broker.depth("outage").equals(new Depth(0, 1)));
    }

    @Test
    void aNodeHoldsNothingBeyondItsWindow() throws Exception {
        Broker first = open("fair");
        first.send("fair", text("a")).join();
        Subscription shrinking = first.subscribe("fair", received::add);
        shrinking.window(4);
        next();
        shrinking.window(1);
        IntStream.range(0, 20).forEach(n -> first.send("fair", text("" + n)).join());

        open("fair").subscribe("fair", received::add).window(20);

        await().until(() -> received.size() == 20);
    }

    @Test
    void theWindowStaysExactOverManyMessagesOfMixedSizes() throws Exception {
        Broker broker = open("mixed");
        IntStream.range(0, 402)
                .mapToObj(n -> broker.send(
                        "mixed", new Envelope(Map.of(), Content.of(new byte[n % 20 == 19 ? 100_000 + 500 * n : 0]))))
                .toList()
                .forEach(CompletableFuture::join);
        broker.subscribe("mixed", received::add).window(1);
        for (int n = 0; n < 399; n++) {
            assertThat(take()).hasSize(n % 20 == 19 ? 100_000 + 500 * n : 0);
        }
        Delivery large = next();

        open("mixed").subscribe("mixed", received::add).window(2);

        await().until(() -> received.size() == 2);
        large.complete().join();
    }

    @Test
    void eachDuplicateInACrowdIsToldApartAndOrderIsKept() throws Exception {
        Broker broker = open("crowd");
        List<CompletableFuture<Stored>> sends = new ArrayList<>();
        for (int n = 0; n < 200; n++) {
            String id = "" + (n % 10 == 9 ? n / 10 * 2 : n);
            sends.add(broker.send("crowd", new Envelope(Map.of(), text("" + n).body(), id, null, null)));
        }
        broker.subscribe("crowd", received::add).window(1);

        for (int n = 0; n < 200; n++) {
            assertThat(sends.get(n).join()).isEqualTo(n % 10 == 9 ? Stored.DUPLICATE : Stored.NEW);
            if (n % 10 != 9) {
                assertThat(take()).isEqualTo("" + n);
            }
        }
    }

    @Test
    void aKeyStaysWithOneNodeAndPassesOnInOrderWhenItsConnectionBreaks() throws Exception {
        Broker broker = open("keys");
        for (int n = 0; n < 6; n++) {
            broker.send("keys", new Envelope(Map.of(), text("" + n).body(), null, null, "key"))
                    .join();
        }
        try (ArtemisConnector connector = new ArtemisConnector(settings())) {
            ArtemisSession dying = connector.open(true);
            dying.session().start();
            var consumer = dying.session().createConsumer(ArtemisMessages.queue("keys"), null, 0, -1, false);
            consumer.receive(60_000).individualAcknowledge();
            assertThat(consumer.receive(60_000)).isNotNull();
            broker.subscribeInOrder("keys", received::add).window(10);
            assertThat(received.poll(300, TimeUnit.MILLISECONDS)).isNull();
            dying.cut();
        }
        for (int n = 0; n < 6; n++) {
            Delivery delivery = next();
            assertThat(text(delivery)).isEqualTo("" + n);
            assertThat(delivery.redelivered()).isEqualTo(n < 2);
        }
    }

    @Test
    void aBacklogOnDiskIsCountedAndDelivered() throws Exception {
        Broker broker = open("paged");
        Envelope envelope = new Envelope(Map.of(), Content.of(new byte[2000]));
        IntStream.range(0, 500)
                .mapToObj(n -> broker.send("paged", envelope))
                .toList()
                .forEach(CompletableFuture::join);
        assertThat(broker.isDrained("paged")).isFalse();
        await().until(() -> broker.depth("paged").equals(new Depth(500, 0)));

        broker.subscribe("paged", delivery -> delivery.complete().thenRun(() -> received.add(delivery)))
                .window(32);

        await().until(() -> received.size() == 500 && broker.isDrained("paged"));
    }

    /** The server counts the scheduled messages that it loads against what it may read ahead from its pages, for good. */
    @Test
    void retriesThatFillAChannelsMemoryDoNotKeepItsPagesFromBeingReadAfterARestart() throws Exception {
        Broker broker = open("retries");
        Instant tomorrow = Instant.now().plus(Duration.ofDays(1));
        Envelope retry = new Envelope(Map.of(), Content.of(new byte[16_000]), null, tomorrow, null);
        IntStream.range(0, 4200)
                .mapToObj(n -> broker.send("retries", retry))
                .toList()
                .forEach(CompletableFuture::join);
        broker.send("retries", text("paged")).join();

        server.kill();
        server.start();
        await().until(() -> broker.trouble().isEmpty());
        broker.subscribe("retries", received::add).window(1);

        assertThat(take()).isEqualTo("paged");
    }

    @Test
    void aMessageOfAnEarlierReleaseShowsItsClaimWhileItWaitsAndIsADoubtWhileItIsScheduled() throws Exception {
        Broker broker = open("earlier");
        List<String> claims = new CopyOnWriteArrayList<>();
        try (ArtemisConnector connector = new ArtemisConnector(settings())) {
            ArtemisSession link = connector.open(false);
            for (int size : new int[] {150_000, 0}) {
                ClientMessage waiting =
                        link.message(new Envelope(Map.of(Envelope.CLAIM, "claim " + size), Content.of(new byte[size])));
                waiting.removeProperty(ArtemisBrowser.CLAIM);
                link.send(ArtemisMessages.queue("earlier"), waiting);
            }
            broker.browseClaims("earlier", claims::add);
            assertThat(claims).containsExactly("claim 150000", "claim 0");

            ClientMessage scheduled = link.message(text("late"), Instant.now().plusSeconds(600));
            scheduled.removeProperty(ArtemisBrowser.CLAIM);
            link.send(ArtemisMessages.queue("earlier"), scheduled);
        }
        assertThatThrownBy(() -> broker.browseClaims("earlier", claims::add))
                .isInstanceOf(BrokerException.class)
                .hasMessageContaining("earlier release");
    }

    @Test
    void whatTheServerExpiresIsCollected() throws Exception {
        Broker broker = open("expiring");
        broker.send("expiring", text("old")).join();
        broker.subscribeToDead("expiring", received::add).window(1);

        Delivery dead = next();
        assertThat(List.of(text(dead), dead.cause().orElseThrow().reason())).containsExactly("old", "expired");
    }

    @Test
    void whatTheServerDeadLettersIsCollectedUnderOneId() throws Exception {
        Broker broker = open("once");
        broker.send("once", new Envelope(Map.of(), text("poison").body(), "id", null, null))
                .join();
        try (ArtemisConnector connector = new ArtemisConnector(settings())) {
            ArtemisSession link = connector.open(true);
            link.session().start();
            link.session()
                    .createConsumer(ArtemisMessages.queue("once"))
                    .receive(60_000)
                    .individualAcknowledge();
            link.session().rollback();
        }
        broker.subscribeToDead("once", received::add).window(1);

        Delivery dead = next();
        assertThat(List.of(text(dead), dead.cause().orElseThrow().reason()))
                .containsExactly("poison", "broker-gave-up");
        dead.release().join();
        assertThat(next().cause()).isEqualTo(dead.cause());
    }

    @Test
    void largeAndExpiredMessagesOfOtherSendersDoNotStallAChannel() throws Exception {
        Broker broker = open("foreign");
        try (ArtemisConnector connector = new ArtemisConnector(settings())) {
            ArtemisSession link = connector.open(true);
            for (int size : new int[] {5 << 20, 1 << 20, 1 << 20, 3, 4}) {
                ClientMessage message = link.session().createMessage(true);
                message.getBodyBuffer().writeBytes(new byte[size]);
                message.setExpiration(size == 3 ? 1 : 0);
                link.send(ArtemisMessages.queue("foreign"), message);
            }
            link.session().commit();
        }
        broker.subscribe("foreign", received::add).window(1);

        assertThat(List.of(take().length(), take().length(), take().length())).containsExactly(1 << 20, 1 << 20, 4);
        assertThat(broker.isDrained("foreign")).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"FAIL", "BLOCK"})
    void aFullAddressRefusesSendsAndKeepsWhatItAcknowledged(String channel) throws Exception {
        Broker broker = open(channel, "serai.artemis.timeout=3s");
        Envelope envelope = new Envelope(Map.of(), Content.of(new byte[30_000]));
        int stored = 0;
        while (stored < 100
                && broker.send(channel, envelope)
                        .handle((done, failure) -> failure == null)
                        .join()) {
            stored++;
        }
        assertThat(stored).isBetween(1, 99);
        assertThat(open(channel).depth(channel).waiting()).isEqualTo(stored);
    }

    @Test
    void anAddressThatDropsMessagesStopsTheStart() {
        assertThatThrownBy(() -> open("DROP"))
                .isInstanceOf(SetupException.class)
                .hasMessageContaining("drops messages to serai.channel.DROP");
    }

    @Test
    void aSendToADeletedQueueIsNotLost() throws Exception {
        Broker broker = open("deleted");
        broker.send("deleted", text("gone")).join();
        try (ArtemisConnector connector = new ArtemisConnector(settings())) {
            connector.open(false).session().deleteQueue(ArtemisMessages.queue("deleted"));
        }
        broker.send("deleted", text("kept")).join();
        broker.subscribe("deleted", received::add).window(1);

        assertThat(take()).isEqualTo("kept");
    }

    @Test
    void missingPermissionsAreNamedAndManagementIsOptional() {
        open("limited");
        Broker guest = open("limited", "serai.artemis.user=" + ArtemisServer.GUEST);

        assertThat(guest.depth("limited")).isEqualTo(new Depth(0, 0));
        assertThat(guest.channels().orElseThrow()).contains("limited");
        assertThatThrownBy(() -> guest.browseClaims("limited", claim -> {})).hasMessageContaining("browse permission");
        assertThatThrownBy(guest.send("limited", text("a"))::join)
                .hasCauseInstanceOf(BrokerException.class)
                .hasMessageContaining("SEND");
        assertThatThrownBy(() -> guest.subscribeInOrder("limited", received::add))
                .hasMessageContaining("must have exclusive=true");
        assertThatThrownBy(() -> guest.declare("other"))
                .isInstanceOf(SetupException.class)
                .hasMessageContaining("serai.channel.other is missing");
    }

    @Test
    void whicheverServerOfAPairAnswersIsUsed() throws Exception {
        Broker broker =
                open("pair", "serai.artemis.url=(tcp://127.0.0.1:" + Outside.freePort() + "," + server.url() + ")");
        broker.send("pair", text("a")).join();
        broker.subscribe("pair", received::add).window(1);

        assertThat(take()).isEqualTo("a");
    }

    @Test
    void aWrongPasswordStopsTheStart() {
        assertThatThrownBy(() -> open("login", "serai.artemis.password=hunter2"))
                .isInstanceOf(SetupException.class)
                .hasMessageContaining("refused the login")
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void tlsNeedsATrustedCertificateForTheRightName() throws Exception {
        String url = "serai.artemis.url=tcp://127.0.0.1:" + server.tlsPort();
        String trust = "serai.artemis.trust-store=" + server.certificate();
        Broker broker = open("tls", url, trust);
        broker.send("tls", new Envelope(Map.of(), text("private").body(), null, Instant.EPOCH, null))
                .join();
        broker.subscribe("tls", received::add).window(1);
        assertThat(take()).isEqualTo("private");

        String store = "serai.artemis.trust-store=" + server.certificate().resolveSibling("server.p12");
        assertThat(open("tls", url, store, "serai.artemis.trust-store-password=" + ArtemisServer.PASSWORD)
                        .trouble())
                .isEmpty();

        String quick = "serai.artemis.timeout=1s";
        assertThatThrownBy(() -> open("tls", url + "?sslEnabled=true", quick))
                .hasMessageContaining("serai.artemis.trust-store");
        assertThatThrownBy(() -> open("tls", url.replace("127.0.0.1", "localhost"), trust, quick))
                .isInstanceOf(SetupException.class);
    }

    private Broker open(String channel, String... changes) {
        Broker broker = ArtemisBroker.open(settings(changes), "keys"::equals);
        opened.add(broker);
        broker.declare(channel);
        return broker;
    }

    private static Settings settings(String... changes) {
        Map<String, String> values = new HashMap<>(server.settings());
        for (String change : changes) {
            values.put(change.split("=", 2)[0], change.split("=", 2)[1]);
        }
        return new Settings(values);
    }

    private static String address(String channel) {
        return "addressSettings.\"serai.channel." + channel + "\".";
    }

    private Delivery next() throws InterruptedException {
        Delivery delivery = received.poll(60, TimeUnit.SECONDS);
        assertThat(delivery).as("a delivery").isNotNull();
        return delivery;
    }

    private String take() throws Exception {
        Delivery delivery = next();
        delivery.complete().join();
        return text(delivery);
    }

    private static ConditionFactory await() {
        return Awaitility.await().atMost(Duration.ofSeconds(60)).pollInterval(Duration.ofMillis(20));
    }

    private static Envelope text(String text) {
        return new Envelope(Map.of(), Content.of(text.getBytes(UTF_8)));
    }

    private static String text(Delivery delivery) throws IOException {
        return new String(delivery.envelope().body().bytes(), UTF_8);
    }
}
