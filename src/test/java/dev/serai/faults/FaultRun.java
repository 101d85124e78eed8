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
import java.io.IOException;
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
import org.junit.jupiter.api.function.Executable;

/** A gateway, its senders and its receiver, under faults that are drawn from a seed. */
final class FaultRun implements AutoCloseable {
    static final long SEED = Long.getLong("serai.faults.seed", 1);
    private static final int WORTH_OPTIMISING = 50_000;

    final Random random = new Random(SEED);
    final Accounts accounts = new Accounts();
    final Receiver receiver = new Receiver();
    final GatewayProcess gateway;
    final Senders senders;

    private final Map<String, Executable> faults = new TreeMap<>();
    private final Deque<String> deck = new ArrayDeque<>();
    private final Map<String, Integer> injected = new TreeMap<>();
    private final Map<String, Integer> deadLetters = new TreeMap<>();
    private final Deque<AutoCloseable> parts = new ArrayDeque<>();
    private Supplier<List<?>> payloads;
    private volatile String mood = "well";

    FaultRun(Path folder, String... settings) {
        gateway = new GatewayProcess(folder, settings);
        senders = new Senders(gateway, accounts);
        payloadsIn(gateway.data());
        for (String bad : List.of("hangs", "resets", "flaps")) {
            fault("receiver " + bad, () -> {
                mood = bad;
                Thread.sleep(300 + random.nextInt(1200));
                mood = "well";
            });
        }
    }

    void fault(String name, Executable cause) {
        faults.put(name, cause);
    }

    void outage(String name, Executable stop, Executable start) {
        fault(name, () -> {
            stop.execute();
            Thread.sleep(500 + random.nextInt(1500));
            start.execute();
        });
    }

    /** Closes the part after the gateway. */
    <T extends AutoCloseable> T own(T part) {
        parts.push(part);
        return part;
    }

    void set(Map<String, String> settings) {
        settings.forEach((key, value) -> gateway.set(key + "=" + value));
    }

    /** Says where this process sees the data folder. */
    void payloadsIn(Path data) {
        payloads = () -> LivePayloads.in(data.resolve("payloads"));
    }

    /** Puts the gateway on an Artemis server with these properties, Azurite and PostgreSQL, and adds their outages. */
    void useSharedParts(Map<String, String> brokerProperties) throws Exception {
        ArtemisServer artemis = own(ArtemisServer.started(brokerProperties));
        Azurite azurite = own(Azurite.started());
        Postgres postgres = own(new Postgres());
        Stream.of(artemis.settings(), azurite.settings("faults"), postgres.newLedger())
                .forEach(this::set);
        gateway.set("serai.claim-check.sweep-grace=20s");
        payloads = () -> LivePayloads.in(azurite.container("faults"));
        outage("broker killed", artemis::kill, artemis::start);
        outage("blob store down", azurite::stop, azurite::start);
        outage("database down", postgres::stop, postgres::start);
    }

    /**
     * Sends at least this many messages. Each crash must end the gateway and start it again. Most come while it is still
     * recovering from the one before, and a few after a long stretch, in which journals are compacted and files reused.
     */
    void send(Traffic traffic, int messages, int crashes, Executable crash) throws Throwable {
        receiver.answer(request -> answer(traffic, request));
        gateway.start();
        senders.start(traffic, random);
        for (int round = 1; round <= crashes; round++) {
            // Dealt from a shuffled deck, so that even a short run has every fault.
            for (int dealt = 0; dealt < (faults.size() + crashes - 1) / crashes; dealt++) {
                awaitAcknowledged(accounts.acknowledged() + 50);
                String fault = deal();
                faults.get(fault).execute();
                count(fault);
            }
            int share = isLongStretch(round, crashes) ? (int) ((long) messages * round / crashes) : 0;
            awaitAcknowledged(Math.max(accounts.acknowledged() + 50, share));
            Thread.sleep(random.nextInt(300));
            assertThat(gateway.process().isAlive()).as(gateway.log()).isTrue();
            // The optimising compiler costs more than it saves in a short life.
            boolean optimise = messages > WORTH_OPTIMISING && isLongStretch(round + 1, crashes);
            gateway.jvm("-XX:TieredStopAtLevel=" + (optimise ? 4 : 1));
            crash.execute();
            if (round % 10 == 0) {
                System.out.printf("%tT, after %d crashes, %s%n", System.currentTimeMillis(), round, this);
            }
        }
        senders.finish();
    }

    void kill() {
        gateway.kill();
        count("SIGKILL");
    }

    void count(String fault) {
        injected.merge(fault, 1, Integer::sum);
    }

    List<String> payloads() {
        return payloads.get().stream().map(Object::toString).toList();
    }

    /** Replays dead letters until nothing is outstanding and the further checks hold. */
    void awaitRest(Duration patience, Runnable checks) {
        await().atMost(patience).pollInterval(Duration.ofMillis(500)).untilAsserted(() -> {
            replayDeadLetters();
            assertThat(accounts.someOutstanding()).as("lost, with %s", this).isEmpty();
            checks.run();
        });
        assertThat(accounts.violations()).as("with %s", this).isEmpty();
    }

    @Override
    public String toString() {
        return "seed %d: %s, dead letters %s, faults %s".formatted(SEED, accounts, deadLetters, injected);
    }

    @Override
    public void close() throws Exception {
        try (receiver;
                gateway) {
            senders.close();
        }
        for (AutoCloseable part : parts) {
            part.close();
        }
    }

    private static boolean isLongStretch(int round, int crashes) {
        return round % 50 == 0 || round == crashes;
    }

    private String deal() {
        if (deck.isEmpty()) {
            List<String> names = new ArrayList<>(faults.keySet());
            Collections.shuffle(names, random);
            deck.addAll(names);
        }
        return deck.remove();
    }

    /** The gateway must have recovered by itself for this to end. */
    private void awaitAcknowledged(int count) {
        while (accounts.acknowledged() < count) {
            int next = Math.min(count, accounts.acknowledged() + 500);
            await().atMost(Duration.ofMinutes(2)).untilAsserted(() -> {
                senders.requireWell();
                if (accounts.outstanding() > Senders.BACKLOG) {
                    replayDeadLetters();
                }
                assertThat(accounts.acknowledged())
                        .as(() -> "with " + this + "\n" + gateway.log())
                        .isGreaterThanOrEqualTo(next);
            });
        }
    }

    /** A letter without its payload cannot be replayed. If its document never arrived, that stays outstanding. */
    private void replayDeadLetters() {
        JsonNode letters = gateway.admin("/api/dead-letters?limit=1000").get("items");
        for (JsonNode letter : letters) {
            String reason = letter.get("reason").asText();
            deadLetters.merge(letter.get("channel").asText() + " " + reason, 1, Integer::sum);
            String action = reason.equals("payload-missing") ? "discard" : "replay";
            gateway.admin("/api/dead-letters/" + action, "{\"ids\":[" + letter.get("id") + "]}");
        }
    }

    private Receiver.Answer answer(Traffic traffic, Receiver.Request request) throws IOException, InterruptedException {
        receiver.forget();
        String now = mood;
        boolean drops = now.equals("hangs") || now.equals("resets");
        boolean refuses = now.equals("flaps") && ThreadLocalRandom.current().nextBoolean();
        int status = traffic.receive(request, drops || refuses);
        if (now.equals("hangs")) {
            Thread.sleep(1500);
        }
        return new Receiver.Answer(drops ? Receiver.DROP : refuses ? 503 : status, "");
    }
}
