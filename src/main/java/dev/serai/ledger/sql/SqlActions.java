package dev.serai.ledger.sql;

import dev.serai.content.TextClipper;
import dev.serai.ledger.DeadLetters;
import dev.serai.ledger.LetterFilter;
import dev.serai.ledger.OperatorAction;
import dev.serai.ledger.OperatorAction.Kind;
import dev.serai.ledger.OperatorAction.State;
import dev.serai.ledger.OperatorActions;
import dev.serai.ledger.Page;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Actions in one table; the set of each is a mark on its dead letters. */
final class SqlActions implements OperatorActions {
    private static final int PURGE_BATCH = 1000;
    private static final int TEXT_LENGTH = 4096;
    private static final String HELD = " where action_id = ? and edited_at + 0 = 0";

    private final MonitoredDatabase store;
    private final Clock clock;
    private final Duration retention;

    SqlActions(MonitoredDatabase store, Clock clock, Duration retention) {
        this.store = store;
        this.clock = clock;
        this.retention = retention;
    }

    static int endLeases(Sql sql) throws SQLException {
        return sql.update("update serai_actions set leased_until = 0 where state = 'RUNNING'");
    }

    @Override
    public OperatorAction record(Kind kind, String actor, String subject) {
        return start(kind, actor, subject, LetterFilter.ids(List.of()), 0);
    }

    @Override
    public OperatorAction start(Kind kind, String actor, String subject, LetterFilter filter, int rate) {
        String id = UUID.randomUUID().toString();
        LetterFilterSql where = new LetterFilterSql(filter, store.dialect());
        return store.write(sql -> {
            int total = sql.update(
                    "update serai_dead_letters set action_id = ?" + where.clause() + " and action_id is null",
                    where.arguments(id));
            sql.update(
                    "insert into serai_actions (id, kind, state, actor, subject, total, done, failed, rate, started_at)"
                            + " values (?, ?, 'RUNNING', ?, ?, ?, 0, 0, ?, ?)",
                    id,
                    kind.name(),
                    actor,
                    subject,
                    total,
                    rate,
                    clock.instant());
            if (total == 0) {
                end(sql, id, State.FINISHED);
            }
            return find(sql, id).orElseThrow();
        });
    }

    @Override
    public Optional<OperatorAction> find(String id) {
        return store.read(sql -> find(sql, id));
    }

    private static Optional<OperatorAction> find(Sql sql, String id) throws SQLException {
        return sql.first("select * from serai_actions where id = ?", SqlActions::action, id);
    }

    @Override
    public Page<OperatorAction> list(int offset, int limit) {
        return store.read(sql -> new Page<>(
                sql.number("select count(*) from serai_actions"),
                sql.list(
                        "select * from serai_actions order by started_at desc, id limit ? offset ?",
                        SqlActions::action,
                        limit,
                        offset)));
    }

    @Override
    public List<OperatorAction> running() {
        return store.read(sql -> sql.list(
                "select * from serai_actions where state = 'RUNNING' order by started_at", SqlActions::action));
    }

    @Override
    public boolean lease(String id, String worker, Duration time) {
        Instant now = clock.instant();
        String update = "update serai_actions set worker = ?, leased_until = ?"
                + " where id = ? and state = 'RUNNING' and (worker = ? or leased_until <= ?)";
        return store.write(sql -> sql.update(update, worker, now.plus(time), id, worker, now)) > 0;
    }

    @Override
    public List<DeadLetters.Summary> remaining(String id, int limit) {
        return store.read(sql -> sql.list(
                "select * from serai_dead_letters" + HELD + " order by failed_at, id limit ?",
                SqlDeadLetters::summaryOf,
                id,
                limit));
    }

    @Override
    public OperatorAction advance(String id, List<String> done, List<String> failed, @Nullable String error) {
        return store.write(sql -> {
            // First, so that this and a cancellation take their locks in the same order.
            sql.update(
                    "update serai_actions set error = coalesce(?, case when failed > 0 then error end) where id = ?",
                    error == null ? null : TextClipper.cut(error, TEXT_LENGTH),
                    id);
            // Work that was done counts even if a cancellation has taken the mark off its letter meanwhile.
            int closed = find(sql, id).orElseThrow().kind() == Kind.EDIT
                    ? keepAsOriginals(sql, id, done)
                    : SqlDeadLetters.delete(sql, done, "edited_at + 0 = 0").size();
            int released = 0;
            for (String letter : failed) {
                released += sql.update(
                        "update serai_dead_letters set action_id = null where id = ? and action_id || '' = ?",
                        letter,
                        id);
            }
            sql.update(
                    "update serai_actions set done = done + ?, failed = failed + ? where id = ?", closed, released, id);
            if (sql.number("select 1 from serai_dead_letters" + HELD + " limit 1", id) == 0) {
                end(sql, id, State.FINISHED);
            }
            return find(sql, id).orElseThrow();
        });
    }

    private int keepAsOriginals(Sql sql, String id, List<String> letters) throws SQLException {
        int kept = 0;
        for (String letter : letters) {
            kept += sql.update(
                    "update serai_dead_letters set edited_at = ?, action_id = ? where id = ? and edited_at = 0",
                    clock.instant(),
                    id,
                    letter);
        }
        return kept;
    }

    @Override
    public boolean cancel(String id) {
        return store.write(sql -> {
            boolean wasRunning = end(sql, id, State.CANCELLED);
            sql.update("update serai_dead_letters set action_id = null" + HELD, id);
            return wasRunning;
        });
    }

    /** Whether there may be more to purge. */
    boolean purge() {
        String delete = "delete from serai_actions where id in"
                + " (select id from serai_actions where started_at <= ? and state <> 'RUNNING' limit ?)";
        return store.write(sql -> sql.update(delete, clock.instant().minus(retention), PURGE_BATCH)) == PURGE_BATCH;
    }

    private boolean end(Sql sql, String id, State state) throws SQLException {
        String update = "update serai_actions set state = ?, ended_at = ? where id = ? and state = 'RUNNING'";
        return sql.update(update, state.name(), clock.instant(), id) > 0;
    }

    private static OperatorAction action(ResultSet row) throws SQLException {
        return new OperatorAction(
                row.getString("id"),
                Kind.valueOf(row.getString("kind")),
                State.valueOf(row.getString("state")),
                row.getString("actor"),
                row.getString("subject"),
                row.getLong("total"),
                row.getLong("done"),
                row.getLong("failed"),
                row.getInt("rate"),
                Sql.instant(row, "started_at"),
                row.getObject("ended_at") == null ? null : Sql.instant(row, "ended_at"),
                row.getString("error"));
    }
}
