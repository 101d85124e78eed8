package dev.serai.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.testing.ArtemisServer;
import dev.serai.testing.Azurite;
import dev.serai.testing.GatewayProcess;
import dev.serai.testing.LivePayloads;
import dev.serai.testing.Postgres;
import dev.serai.testing.Receiver;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/**
 * Sends under seeded faults, and then accounts for every acknowledged message. {@code -Dserai.faults=long} makes it the
 * long run, and {@code -Dserai.faults.seed} chooses other faults; docs/concepts/reliability.md has the method.
 */
class FaultRunIT {
    private static final boolean LONG = "long".equals(System.getProperty("serai.faults"));
    private static final long SEED = Long.getLong("serai.faults.seed", 1);

    private final Random random = new Random(SEED);
    private final Accounts accounts = new Accounts();
    private final Receiver receiver = new Receiver();
    private final Map<String, Integer> injected = new TreeMap<>();
    private final Map<String, Executable> faults = new TreeMap<>();
    private volatile String mood = "well";
    private GatewayProcess gateway;
    private int replayed;

    @TempDir
    Path folder;

    @BeforeEach
    void prepare() {
        gateway = new GatewayProcess(
                folder,
                "serai.deliver.url=" + receiver.url(),
                "serai.deliver.response-timeout=1s",
                "serai.retry.default.interval=200ms",
                "serai.retry.default.count=6",
                "serai.channels.default.breaker.probe-interval=1s",
                "serai.claim-check.sweep-interval=500ms");
        receiver.answer(this::answer);
        for (String bad : List.of("hangs", "resets", "flaps")) {
            faults.put("receiver " + bad, () -> {
                mood = bad;
                Thread.sleep(300 + random.nextInt(1200));
                mood = "well";
            });
        }
    }

    @AfterEach
    void stop() {
        gateway.close();
        receiver.close();
    }

    @Test
    void oneMachineLosesNothingThroughKillsAndAFullDisk() throws Throwable {
        try (SmallDisk disk = new SmallDisk(gateway.data())) {
            // With no reserve, the journal and the ledger themselves meet the full disk.
            gateway.under(disk.enter()).set("serai.limits.disk-reserve=0", "serai.history.retention=1m");
            faults.put("disk full", () -> disk.fillFor(500 + random.nextInt(1500)));
            faults.put("disk refuses writes", () -> {
                gateway.limitFileSize("1");
                Thread.sleep(200 + random.nextInt(800));
                gateway.limitFileSize("unlimited");
            });
            run(
                    "one machine",
                    LONG ? 42 : 3,
                    LONG ? 190_000 : 2000,
                    () -> LivePayloads.in(disk.path().resolve("payloads")));
        }
    }

    @Test
    void sharedPartsLoseNothingThroughKillsAndOutages() throws Throwable {
        try (ArtemisServer artemis = ArtemisServer.started();
                Azurite azurite = Azurite.started();
                Postgres postgres = new Postgres()) {
            Stream.of(artemis.settings(), azurite.settings("faults"), postgres.newLedger())
                    .flatMap(settings -> settings.entrySet().stream())
                    .forEach(setting -> gateway.set(setting.getKey() + "=" + setting.getValue()));
            gateway.set("serai.claim-check.sweep-grace=20s");
            faults.put("broker killed", () -> outage(artemis::kill, artemis::start));
            faults.put("blob store down", () -> outage(azurite::stop, azurite::start));
            faults.put("database down", () -> outage(postgres::stop, postgres::start));
            run("shared parts", LONG ? 9 : 1, LONG ? 12_000 : 500, () -> LivePayloads.in(azurite.container("faults")));
        }
    }

    private void run(String name, int kills, int messages, Supplier<List<?>> payloads) throws Throwable {
        try (Senders senders = new Senders(gateway, accounts, folder)) {
            gateway.start();
            senders.start(random);
            Deque<String> deck = new ArrayDeque<>();
            for (int kill = 1; kill <= kills; kill++) {
                // Dealt from a shuffled deck, so that even the short run has every fault.
                for (int dealt = 0; dealt < (faults.size() + kills - 1) / kills; dealt++) {
                    awaitAcknowledged(accounts.acknowledged() + 50);
                    inject(deal(deck));
                }
                awaitAcknowledged(Math.max(accounts.acknowledged() + 50, (int) ((long) messages * kill / kills)));
                Thread.sleep(random.nextInt(300));
                assertThat(gateway.process().isAlive()).as(gateway.log()).isTrue();
                gateway.kill();
                injected.merge("SIGKILL", 1, Integer::sum);
                gateway.start();
            }
        }
        await().atMost(Duration.ofSeconds(90))
                .pollInterval(Duration.ofMillis(500))
                .untilAsserted(() -> {
                    replayDeadLetters();
                    assertThat(accounts.outstanding())
                            .as("lost, with seed " + SEED)
                            .isEmpty();
                    assertThat(payloads.get()).as("orphaned payloads").isEmpty();
                });
        assertThat(accounts.corrupted()).isEmpty();
        System.out.printf(
                "Fault run, %s, seed %d: %d acknowledged, %d lost, %d corrupted, %d duplicates, %d dead letters replayed; %s%n",
                name,
                SEED,
                accounts.acknowledged(),
                accounts.outstanding().size(),
                accounts.corrupted().size(),
                accounts.duplicates(),
                replayed,
                injected);
    }

    private String deal(Deque<String> deck) {
        if (deck.isEmpty()) {
            List<String> names = new ArrayList<>(faults.keySet());
            Collections.shuffle(names, random);
            deck.addAll(names);
        }
        return deck.remove();
    }

    private void inject(String fault) throws Throwable {
        faults.get(fault).execute();
        injected.merge(fault, 1, Integer::sum);
    }

    /** The gateway must have recovered by itself for this to end. */
    private void awaitAcknowledged(int count) {
        await().atMost(Duration.ofMinutes(2)).untilAsserted(() -> {
            receiver.forget();
            if (accounts.outstanding().size() > Senders.BACKLOG) {
                replayDeadLetters();
            }
            assertThat(accounts.acknowledged())
                    .as(() -> "after " + injected + "\n" + gateway.log())
                    .isGreaterThanOrEqualTo(count);
        });
    }

    private void replayDeadLetters() {
        JsonNode letters = gateway.admin("/api/dead-letters");
        if (letters.get("total").asInt() > 0) {
            replayed += letters.get("total").asInt();
            gateway.admin("/api/dead-letters/replay", "{\"all\":true}");
        }
    }

    private void outage(Executable stop, Executable start) throws Throwable {
        stop.execute();
        Thread.sleep(500 + random.nextInt(1500));
        start.execute();
    }

    private Receiver.Answer answer(Receiver.Request request) throws InterruptedException {
        String now = mood;
        if (now.equals("hangs")) {
            Thread.sleep(1500);
        }
        if (now.equals("hangs") || now.equals("resets")) {
            return new Receiver.Answer(Receiver.DROP, "");
        } else if (now.equals("flaps") && ThreadLocalRandom.current().nextBoolean()) {
            return new Receiver.Answer(503, "");
        }
        accounts.arrive(request.header("X-Correlation-Id"), request.sha256());
        return new Receiver.Answer(200, "");
    }
}
