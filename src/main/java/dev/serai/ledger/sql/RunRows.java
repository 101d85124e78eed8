package dev.serai.ledger.sql;

import dev.serai.claim.Claim;
import dev.serai.content.Content;
import dev.serai.ledger.database.Sql;
import dev.serai.ledger.run.JournalEntry;
import dev.serai.ledger.run.JournalMarks;
import dev.serai.ledger.run.RunJournals.Write;
import dev.serai.ledger.run.RunSummary;
import dev.serai.ledger.run.StoredRun;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns runs and their entries into rows, and back. */
final class RunRows {
    private static final Content NOTHING = Content.of(new byte[0]);

    /** The columns that every save writes, in the order of {@link #saved}. */
    private static final List<String> SAVED = List.of(
            "status",
            "code",
            "ended_at",
            "successor",
            "busy_until",
            "entries",
            "base",
            "answer",
            "size",
            "tail",
            "letter",
            "kept_since");

    private static final String INSERT = "insert into serai_runs (" + String.join(", ", SAVED)
            + ", id, workflow, message_id, definition, tracking_id, started_at, holder, epoch) values "
            + Sql.placeholders(SAVED.size() + 8) + " on conflict do nothing";
    private static final String UPDATE = "update serai_runs set " + String.join(" = ?, ", SAVED)
            + " = ? where id = ? and holder = ? and cancelled = 0";

    private RunRows() {}

    /** False when the run is there already. */
    static boolean insert(Sql sql, Write write) throws SQLException {
        RunSummary run = write.summary();
        String messageId = run.messageId().equals(run.id()) ? null : run.messageId();
        return sql.update(
                        INSERT,
                        saved(
                                write,
                                run.id(),
                                run.workflow(),
                                messageId,
                                run.definition(),
                                run.trackingId(),
                                run.startedAt(),
                                write.holder(),
                                1))
                > 0;
    }

    /** False when the run is gone, cancelled or another's. */
    static boolean update(Sql sql, Write write) throws SQLException {
        return sql.update(UPDATE, saved(write, write.summary().id(), write.holder())) > 0;
    }

    static Object[] row(String id, JournalEntry entry) {
        Claim claim = entry.claim();
        try {
            return new Object[] {
                id,
                entry.place(),
                entry.snapshot() ? 1 : 0,
                entry.facts().bytes(),
                entry.values().bytes(),
                claim == null ? null : claim.key(),
                claim == null ? null : claim.encode()
            };
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static JournalEntry entry(ResultSet row) throws SQLException {
        String claim = row.getString(4);
        byte[] values = row.getBytes(5);
        return new JournalEntry(
                row.getInt(1),
                row.getInt(2) == 1,
                Content.of(row.getBytes(3)),
                values == null ? NOTHING : Content.of(values),
                claim == null ? null : Claim.decode(claim));
    }

    static RunSummary summary(ResultSet row) throws SQLException {
        String id = row.getString("id");
        return new RunSummary(
                id,
                row.getString("workflow"),
                Objects.requireNonNullElse(row.getString("message_id"), id),
                row.getString("definition"),
                row.getString("tracking_id"),
                row.getString("status"),
                row.getString("code"),
                Sql.instant(row, "started_at"),
                row.getObject("ended_at") == null ? null : Sql.instant(row, "ended_at"),
                row.getString("successor"));
    }

    static StoredRun run(ResultSet row) throws SQLException {
        return new StoredRun(
                summary(row),
                new JournalMarks(
                        row.getInt("entries"),
                        row.getInt("base"),
                        row.getInt("answer"),
                        row.getLong("size"),
                        row.getLong("tail")),
                row.getLong("epoch"),
                row.getLong("turn"),
                row.getString("replay"),
                Sql.instant(row, "busy_until"),
                row.getInt("cancelled") == 1,
                row.getString("letter"),
                row.getInt("erased") > 0,
                row.getInt("erased") > 1);
    }

    private static Object[] saved(Write write, @Nullable Object... more) {
        RunSummary run = write.summary();
        JournalMarks marks = write.marks();
        Object[] values = {
            run.status(),
            run.code(),
            run.endedAt(),
            run.successor(),
            write.busyUntil(),
            marks.entries(),
            marks.base(),
            marks.answer(),
            marks.size(),
            marks.tail(),
            write.awaitsLetter() ? "" : null,
            run.endedAt()
        };
        return Stream.concat(Arrays.stream(values), Arrays.stream(more)).toArray();
    }
}
