package dev.serai.ledger.sql;

import dev.serai.claim.PayloadStore;
import dev.serai.ledger.Page;
import dev.serai.ledger.database.MonitoredDatabase;
import dev.serai.ledger.database.Sql;
import dev.serai.ledger.run.JournalEntry;
import dev.serai.ledger.run.RunJournals;
import dev.serai.ledger.run.RunSummary;
import dev.serai.ledger.run.StoredRun;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tables of workflow runs. */
final class SqlRuns implements RunJournals {
    private static final int IDS_IN_A_QUERY = 500;

    /** A run whose message is this late no longer holds up those behind it. */
    private static final Duration LOST_ITS_PLACE = Duration.ofMinutes(1);

    /** Lets SQLite see that the partial index applies. */
    private static final String NOT_SUCCEEDED = " and status <> 'Succeeded'";

    private final RunDatabase database;
    private final RunRetention retention;
    private final Clock clock;

    SqlRuns(RunDatabase database, RunRetention retention, Clock clock) {
        this.database = database;
        this.retention = retention;
        this.clock = clock;
    }

    @Override
    public boolean save(Write write) {
        String id = write.summary().id();
        List<Object[]> rows = new ArrayList<>();
        write.entries().forEach(entry -> rows.add(RunRows.row(id, entry)));
        boolean first = !rows.isEmpty() && write.entries().get(0).place() == 0;
        boolean snapshot = write.entries().stream().anyMatch(JournalEntry::snapshot);
        List<String> superseded = new ArrayList<>();
        boolean saved = database.get().write(sql -> {
            superseded.clear();
            if (!(first && RunRows.insert(sql, write)) && !RunRows.update(sql, write)) {
                return false;
            }
            sql.batch("insert into serai_run_entries values (?, ?, ?, ?, ?, ?, ?) on conflict do nothing", rows);
            if (snapshot) {
                superseded.addAll(sql.list(
                        "delete from serai_run_entries where run_id = ? and is_snapshot = 1 and place < ? returning coalesce(payload_key, '')",
                        row -> row.getString(1),
                        id,
                        write.marks().base()));
            }
            return true;
        });
        retention.free(superseded);
        return saved;
    }

    @Override
    public Optional<StoredRun> find(String id) {
        return database.ifOpen()
                .flatMap(store ->
                        store.read(sql -> sql.first("select * from serai_runs where id = ?", RunRows::run, id)));
    }

    @Override
    public Optional<StoredRun> take(StoredRun read, long holder, long turn, String replay, Instant busyUntil) {
        return database.get()
                .write(sql -> sql.first(
                        "update serai_runs set epoch = ?, holder = ?, turn = ?, replay = ?, busy_until = ?"
                                + " where id = ? and (epoch = ? or holder = ?) and cancelled = 0 returning *",
                        RunRows::run,
                        read.epoch() + 1,
                        holder,
                        turn,
                        replay,
                        busyUntil,
                        read.summary().id(),
                        read.epoch(),
                        holder));
    }

    @Override
    public Optional<Queued> admit(RunSummary run, int most) {
        MonitoredDatabase store = database.get();
        return store.write(sql -> {
            sql.number(store.dialect().migrationLock());
            long running = sql.number(
                    "select count(*) from serai_runs where workflow = ? and status = 'Running' and id <> ?"
                            + NOT_SUCCEEDED,
                    run.workflow(),
                    run.id());
            long ahead = sql.number(
                    "select count(*) from (select 1 from serai_runs where workflow = ? and status = 'Waiting'"
                            + NOT_SUCCEEDED
                            + " and started_at <= ? and (started_at < ? or id < ?) and busy_until > ? limit ?) as ahead",
                    run.workflow(),
                    run.startedAt(),
                    run.startedAt(),
                    run.id(),
                    clock.instant().minus(LOST_ITS_PLACE),
                    Queued.LAST_PLACE);
            if (running + ahead >= most) {
                long latest = sql.number(
                        "select max(admitted_at) from serai_runs where workflow = ? and status = 'Running'"
                                + NOT_SUCCEEDED,
                        run.workflow());
                return Optional.of(new Queued(
                        (int) Math.min(Queued.LAST_PLACE, running + ahead - most + 1),
                        Duration.ofMillis(latest == 0 ? 0 : Math.max(0, clock.millis() - latest))));
            }
            sql.update(
                    "update serai_runs set status = 'Running', admitted_at = ? where id = ? and status = 'Waiting'",
                    clock.instant(),
                    run.id());
            return Optional.empty();
        });
    }

    @Override
    public List<JournalEntry> entries(String id, int from, int limit, boolean withValues) {
        return database.get()
                .read(sql -> sql.list(
                        "select place, is_snapshot, facts, claim, " + (withValues ? "content" : "null")
                                + " from serai_run_entries where run_id = ? and place >= ? order by place limit ?",
                        RunRows::entry,
                        id,
                        from,
                        limit));
    }

    @Override
    public List<String> answered(Collection<String> ids) {
        List<String> all = List.copyOf(ids);
        List<String> found = new ArrayList<>();
        for (int i = 0; i < all.size(); i += IDS_IN_A_QUERY) {
            List<String> some = all.subList(i, Math.min(i + IDS_IN_A_QUERY, all.size()));
            found.addAll(database.get()
                    .read(sql -> sql.list(
                            "select id from serai_runs where id in " + Sql.placeholders(some.size())
                                    + " and (answer >= 0 or ended_at is not null)",
                            row -> row.getString(1),
                            some.toArray())));
        }
        return found;
    }

    @Override
    public Page<RunSummary> list(
            @Nullable String workflow, @Nullable String status, @Nullable String messageId, int offset, int limit) {
        String from = " from serai_runs where 1 = 1" + (workflow == null ? "" : " and workflow = ?")
                + (status == null ? "" : " and status = ?" + (status.equals("Succeeded") ? "" : NOT_SUCCEEDED))
                + (messageId == null ? "" : " and (message_id = ? or (id = ? and message_id is null))");
        Object[] arguments = Stream.of(workflow, status, messageId, messageId)
                .filter(Objects::nonNull)
                .toArray();
        return database.ifOpen()
                .map(store -> store.read(sql -> new Page<>(
                        sql.number("select count(*)" + from, arguments),
                        sql.list(
                                "select *" + from + " order by started_at desc, id desc limit " + limit + " offset "
                                        + offset,
                                RunRows::summary,
                                arguments))))
                .orElse(new Page<>(0, List.of()));
    }

    @Override
    public boolean cancel(String id) {
        Instant now = clock.instant();
        return database.get()
                        .write(sql -> sql.update(
                                // Its message is dropped only when its wait is over, and must still find the run then.
                                "update serai_runs set cancelled = 1, status = 'Cancelled', ended_at = ?, kept_since = busy_until where id = ? and ended_at is null",
                                now,
                                id))
                > 0;
    }

    @Override
    public void lettered(String id, String letterId, String reason) {
        Instant now = clock.instant();
        database.ifOpen()
                .ifPresent(store -> store.write(sql -> {
                    sql.update(
                            "update serai_runs set status = 'Failed', code = ?, ended_at = ?, kept_since = ? where id = ? and ended_at is null and replay <> ?",
                            reason,
                            now,
                            now,
                            id,
                            letterId);
                    return sql.update(
                            "update serai_runs set letter = ? where id = ? and replay <> ?", letterId, id, letterId);
                }));
    }

    @Override
    public void define(String hash, byte[] definition) {
        database.get()
                .write(sql -> sql.update(
                        "insert into serai_run_definitions values (?, ?) on conflict do nothing", hash, definition));
    }

    @Override
    public Optional<byte[]> definition(String hash) {
        return database.get()
                .read(sql -> sql.first(
                        "select content from serai_run_definitions where hash = ?", row -> row.getBytes(1), hash));
    }

    @Override
    public boolean holds(String payloadKey) {
        return database.ifOpen()
                .filter(store -> store.read(sql ->
                                sql.number("select 1 from serai_run_entries where payload_key = ? limit 1", payloadKey))
                        > 0)
                .isPresent();
    }

    @Override
    public void freeIn(PayloadStore payloads) {
        retention.freeIn(payloads);
    }
}
