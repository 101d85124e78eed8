package dev.serai.ledger.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.claim.Claim;
import dev.serai.content.Content;
import dev.serai.ledger.DeadLetter;
import dev.serai.ledger.DeadLetters;
import dev.serai.ledger.Ledger;
import dev.serai.ledger.LetterFilter;
import dev.serai.ledger.MovableClock;
import dev.serai.settings.Settings;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** An empty ledger for each test. */
abstract class LedgerFixture {
    final MovableClock clock = new MovableClock();
    final SimpleMeterRegistry meters = new SimpleMeterRegistry();
    Map<String, String> settings;
    Ledger ledger;

    /** The settings of a ledger that does not exist yet. */
    abstract Map<String, String> emptyLedger() throws Exception;

    /** A connection behind the ledger's back, to the database that SQLite keeps in this file. */
    abstract java.sql.Connection connect(String file) throws java.sql.SQLException;

    @BeforeEach
    void openLedger() throws Exception {
        settings = emptyLedger();
        ledger = open();
    }

    @AfterEach
    void closeLedger() {
        ledger.close();
    }

    Ledger open() {
        return SqlLedger.open(new Settings(settings), meters, clock);
    }

    void restart() {
        ledger.close();
        ledger = open();
    }

    DeadLetter letter(String id, String channel, String reason) {
        return new DeadLetter(
                id,
                "m-" + id,
                "c-" + id,
                channel,
                reason,
                "Detail of " + id,
                3,
                clock.advance(Duration.ofSeconds(1)),
                Map.of("Content-Type", "text/plain"),
                Content.of(id.getBytes(UTF_8)),
                null);
    }

    DeadLetter claimed(String id) {
        return new DeadLetter(
                id,
                id,
                id,
                "xml",
                "http-400",
                "",
                1,
                clock.instant(),
                Map.of(),
                Content.of(new byte[0]),
                new Claim("xml/" + id, 5_000_000_000L, "ab"));
    }

    List<String> ids(LetterFilter filter) {
        return ledger.deadLetters().list(filter, 0, 100).items().stream()
                .map(DeadLetters.Summary::id)
                .toList();
    }

    static <T> List<T> together(int threads, java.util.function.IntFunction<T> work) {
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            return IntStream.range(0, threads)
                    .mapToObj(i -> CompletableFuture.supplyAsync(() -> work.apply(i), pool))
                    .toList()
                    .stream()
                    .map(CompletableFuture::join)
                    .toList();
        } finally {
            pool.shutdown();
        }
    }
}
