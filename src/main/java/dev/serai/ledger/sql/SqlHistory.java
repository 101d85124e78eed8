package dev.serai.ledger.sql;

import dev.serai.ledger.LedgerException;
import dev.serai.ledger.LedgerSettings;
import dev.serai.ledger.block.HistoryBlock;
import dev.serai.ledger.database.Dialect;
import dev.serai.ledger.database.MonitoredDatabase;
import dev.serai.ledger.database.Sql;
import dev.serai.ledger.history.DiskRoom;
import dev.serai.ledger.history.History;
import dev.serai.ledger.history.HistorySearch;
import dev.serai.ledger.history.SinkDelivery;
import dev.serai.ledger.history.Step;
import dev.serai.ledger.history.TrackedValue;
import dev.serai.settings.CoreSettings;
import dev.serai.settings.Settings;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gathers steps in memory, and writes them as blocks with an index. */
final class SqlHistory implements History {
    private static final Logger LOG = LoggerFactory.getLogger(SqlHistory.class);
    private static final long WAITING_BYTES = 24L * 1024 * 1024;
    private static final int BYTES_OF_A_BARE_STEP = 250;
    private static final int BYTES_AROUND_A_VALUE = 100;
    private static final int STEPS_IN_A_BATCH = 32_768;
    private static final int MESSAGES_IN_A_BLOCK = 32;
    private static final int BYTES_IN_A_BLOCK = 32 * 1024;
    private static final int BLOCKS_IN_A_PURGE = 500;
    private static final int TERMS_IN_A_PURGE = 10_000;

    private final MonitoredDatabase store;
    private final SqlErasures erasures;
    private final @Nullable DiskRoom disk;
    private final Clock clock;
    private final boolean enabled;
    private final Duration retention;
    private final Counter dropped;
    private final Queue<Weighed> waiting = new ConcurrentLinkedQueue<>();
    private final Set<String> leftOut = ConcurrentHashMap.newKeySet();
    private final AtomicLong waitingBytes = new AtomicLong();

    /** A batch that an outage has held up. */
    private List<HistoryBlock> unwritten = List.of();

    /** The messages that have been written with quotes, and may have been erased meanwhile. */
    private final Set<String> unchecked = new HashSet<>();

    private double droppedAtLastWarning;

    private record Weighed(Step step, int weight) {}

    SqlHistory(MonitoredDatabase store, SqlErasures erasures, Settings settings, MeterRegistry meters, Clock clock) {
        this.store = store;
        this.erasures = erasures;
        disk = store.dialect() == Dialect.SQLITE ? DiskRoom.of(settings.get(CoreSettings.DATA_DIR), settings) : null;
        this.clock = clock;
        enabled = settings.get(LedgerSettings.HISTORY);
        retention = settings.get(LedgerSettings.RETENTION);
        dropped = Counter.builder("serai.history.dropped")
                .description("Steps of history that were dropped because the ledger did not keep up")
                .register(meters);
    }

    @Override
    public void record(Step step) {
        if (!enabled || leftOut.contains(step.channel())) {
            return;
        }
        if (waitingBytes.get() > WAITING_BYTES) {
            dropped.increment();
            return;
        }
        int weight = weight(step);
        waitingBytes.addAndGet(weight);
        waiting.add(new Weighed(step, weight));
    }

    @Override
    public void leaveOut(String channel) {
        leftOut.add(channel);
    }

    boolean isLeftOut(String channel) {
        return leftOut.contains(channel);
    }

    @Override
    public Found search(HistorySearch search) {
        if (store.trouble().isEmpty()) {
            flush();
        }
        return store.read(sql -> new HistoryScan(sql, store.dialect(), search).run());
    }

    /** Writes what is waiting now. In an outage, or while messages need the rest of the disk, it is kept for the next call. */
    synchronized void flush() {
        if (disk != null && !disk.takesSteps()) {
            return;
        }
        try {
            writeUnwritten();
            for (long due = waitingBytes.get(); due > 0 && !waiting.isEmpty(); ) {
                due -= takeBatch();
                writeUnwritten();
            }
            erasures.afterSteps(unchecked);
            unchecked.clear();
        } catch (LedgerException e) {
            LOG.debug("History waits for the ledger", e);
            return;
        }
        if (dropped.count() > droppedAtLastWarning) {
            LOG.warn(
                    "The ledger did not keep up, and {} steps of history were dropped. No message was affected.",
                    (long) (dropped.count() - droppedAtLastWarning));
            droppedAtLastWarning = dropped.count();
        }
    }

    /** Returns the weight that was taken. */
    private long takeBatch() {
        Map<String, List<Step>> byMessage = new LinkedHashMap<>();
        long taken = 0;
        for (int count = 0; count < STEPS_IN_A_BATCH && !waiting.isEmpty(); count++) {
            Weighed next = waiting.remove();
            Step step = next.step();
            taken += next.weight();
            byMessage
                    .computeIfAbsent(step.messageId(), id -> new ArrayList<>(4))
                    .add(step);
        }
        waitingBytes.addAndGet(-taken);
        List<HistoryBlock> blocks = new ArrayList<>();
        int messages = MESSAGES_IN_A_BLOCK;
        for (List<Step> steps : byMessage.values()) {
            messages++;
            for (Step step : steps) {
                if (messages > MESSAGES_IN_A_BLOCK
                        || blocks.get(blocks.size() - 1).size() > BYTES_IN_A_BLOCK) {
                    blocks.add(new HistoryBlock());
                    messages = 1;
                }
                blocks.get(blocks.size() - 1).add(step);
            }
        }
        unwritten = blocks;
        return taken;
    }

    private void writeUnwritten() {
        if (unwritten.isEmpty()) {
            return;
        }
        List<HistoryBlock> blocks = unwritten;
        List<long[]> hashes = blocks.stream().map(HistoryBlock::hashes).toList();
        long entries = hashes.stream().mapToLong(some -> some.length).sum();
        // A transaction of its own, so that nodes do not queue behind each other's batches.
        long firstId = store.write(sql ->
                        sql.number("update serai_history_counter set next_id = next_id + ? returning next_id", entries))
                - entries;
        store.write(sql -> insert(sql, firstId, blocks, hashes));
        blocks.forEach(block -> unchecked.addAll(block.quoting()));
        unwritten = List.of();
    }

    private int insert(Sql sql, long firstId, List<HistoryBlock> blocks, List<long[]> hashes) throws SQLException {
        List<Object[]> rows = new ArrayList<>();
        List<Object[]> terms = new ArrayList<>();
        long id = firstId;
        for (int i = 0; i < blocks.size(); i++) {
            HistoryBlock block = blocks.get(i);
            StringJoiner keys = new StringJoiner(",");
            for (long key : HistoryIndexKeys.ofBlock(id, hashes.get(i))) {
                keys.add(Long.toString(key));
            }
            rows.add(new Object[] {id, block.firstAt(), block.lastAt(), block.bytes()});
            terms.add(new Object[] {id, keys.toString()});
            id += hashes.get(i).length;
        }
        sql.batch("insert into serai_history values (?, ?, ?, ?)", rows);
        sql.batch(
                "insert into serai_history_terms select value, ? from ("
                        + store.dialect().numbers() + ") as terms",
                terms);
        return rows.size();
    }

    /** Whether there may be more to purge. */
    boolean purge() {
        boolean more = purgeSome();
        if (!more) {
            store.shrink(false);
        }
        return more;
    }

    private boolean purgeSome() {
        return store.write(sql -> {
            int blocks = sql.update(
                    "delete from serai_history where id in (select id from serai_history where last_at <= ? limit ?)",
                    clock.instant().minus(retention),
                    BLOCKS_IN_A_PURGE);
            long oldest = sql.number(
                    "select coalesce((select min(id) from serai_history), next_id) from serai_history_counter");
            // The segment before the oldest block's is spared: another node may be about to commit into it.
            long end = HistoryIndexKeys.key(Math.max(0, HistoryIndexKeys.of(oldest) - 1), 0);
            long last = sql.first(
                            "select term from serai_history_terms where term < ? order by term limit 1 offset ?",
                            row -> row.getLong(1),
                            end,
                            TERMS_IN_A_PURGE)
                    .orElse(end - 1);
            return blocks + sql.update("delete from serai_history_terms where term <= ?", last) > 0;
        });
    }

    private static int weight(Step step) {
        int weight =
                BYTES_OF_A_BARE_STEP + step.correlationId().length() + length(step.facts()) + length(step.tracked());
        for (SinkDelivery delivery : step.details().deliveries()) {
            String answer = delivery.answer();
            weight += BYTES_OF_A_BARE_STEP + (answer == null ? 0 : answer.length());
        }
        for (TrackedValue also : step.details().alsoTracked()) {
            weight += BYTES_AROUND_A_VALUE + also.value().length();
        }
        return weight;
    }

    private static int length(Map<String, String> values) {
        int length = 0;
        // Most are empty, and an iterator would cost more than all the rest.
        if (!values.isEmpty()) {
            for (String value : values.values()) {
                length += value.length();
            }
        }
        return length;
    }
}
