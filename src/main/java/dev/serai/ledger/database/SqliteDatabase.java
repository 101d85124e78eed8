package dev.serai.ledger.database;

import dev.serai.concurrent.GroupCommit;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteConfig;

/** One SQLite file. Readers never wait for the writer, and the writes that queue behind a commit share the next one. */
public final class SqliteDatabase implements Database {
    private static final Logger LOG = LoggerFactory.getLogger(SqliteDatabase.class);
    private static final int IDLE_READERS = 4;
    private static final int STATEMENTS_KEPT = 64;
    private static final int WRITES_IN_A_COMMIT = 256;
    private static final int WRITER_CACHE_KB = 8 * 1024;
    private static final int LOG_SIZE_KEPT = 16 * 1024 * 1024;
    private static final int PAGES_IN_A_SHRINK = 1000;

    /** Rewriting a file takes memory for all that it holds. */
    private static final int MOST_PAGES_TO_REWRITE = 4000;

    private final Path file;
    private final SQLiteConfig.SynchronousMode synchronous;
    private final boolean erasable;
    private final Queue<Sql> readers = new ArrayBlockingQueue<>(IDLE_READERS);
    private final GroupCommit<Write<?>> commits = new GroupCommit<>(WRITES_IN_A_COMMIT, this::commit);
    private @Nullable Sql writer;
    private volatile boolean closed;

    /** An erasable file shrinks, and what is deleted from it is overwritten. */
    public SqliteDatabase(Path file, SQLiteConfig.SynchronousMode synchronous, boolean erasable) {
        this.erasable = erasable;
        this.file = file.toAbsolutePath();
        this.synchronous = synchronous;
    }

    @Override
    public Dialect dialect() {
        return Dialect.SQLITE;
    }

    @Override
    public String name() {
        return file.toString();
    }

    @Override
    public <T> T read(Sql.Work<T> work) throws SQLException {
        Sql idle = readers.poll();
        Sql reader = idle != null ? idle : connect(new SQLiteConfig());
        boolean kept = false;
        try {
            T result = work.run(reader);
            kept = !closed && readers.offer(reader);
            return result;
        } finally {
            if (!kept) {
                discard(reader);
            }
        }
    }

    @Override
    public <T> T write(Sql.Work<T> work) throws SQLException {
        Write<T> write = new Write<>(work);
        try {
            commits.submit(write);
            return write.outcome.join();
        } catch (CompletionException | ExecutionException e) {
            if (e.getCause() instanceof SQLException cause) {
                throw cause;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : new CompletionException(e.getCause());
        }
    }

    @Override
    public void shrink(boolean thoroughly) throws SQLException {
        long free = read(sql -> sql.number("pragma freelist_count"));
        // A file in steady use needs its few free pages again at once.
        if (thoroughly || 8 * free > read(sql -> sql.number("pragma page_count"))) {
            for (long left = free; left > 0; left -= PAGES_IN_A_SHRINK) {
                outsideTransaction(SqliteDatabase::freeSomePages);
            }
            outsideTransaction(sql -> sql.number("pragma wal_checkpoint(truncate)"));
        }
    }

    /** A file of an earlier release has to be rewritten once before it can shrink. */
    private static long freeSomePages(Sql sql) throws SQLException {
        long free = sql.number("pragma freelist_count");
        if (sql.number("pragma auto_vacuum") != 0) {
            sql.execute("pragma incremental_vacuum(" + PAGES_IN_A_SHRINK + ")");
        } else if (sql.number("pragma page_count") - free <= MOST_PAGES_TO_REWRITE) {
            sql.execute("pragma auto_vacuum = incremental");
            sql.execute("vacuum");
        }
        return free;
    }

    private synchronized void outsideTransaction(Sql.Work<Long> work) throws SQLException {
        try {
            work.run(writer());
        } catch (SQLException e) {
            closeWriter();
            throw e;
        }
    }

    /** Each write has an outcome of its own, since one that is refused must not fail the others. */
    private synchronized void commit(List<Write<?>> batch) {
        try {
            Sql sql = writer();
            sql.update("begin immediate");
            List<Runnable> answers = new ArrayList<>();
            for (Write<?> write : batch) {
                answers.add(write.run(sql));
            }
            sql.update("commit");
            answers.forEach(Runnable::run);
        } catch (SQLException | RuntimeException | Error e) {
            // Closing rolls back whatever state a full disk has left the transaction in.
            closeWriter();
            if (batch.size() == 1) {
                batch.get(0).fail(e);
            } else {
                batch.forEach(write -> commit(List.of(write)));
            }
        }
    }

    private Sql writer() throws SQLException {
        if (writer == null) {
            SQLiteConfig config = new SQLiteConfig();
            config.setSynchronous(synchronous);
            config.enableFullSync(true);
            config.setCacheSize(-WRITER_CACHE_KB);
            config.setJournalSizeLimit(LOG_SIZE_KEPT);
            writer = connect(config);
            Sql sql = writer;
            if (erasable) {
                if (sql.number("pragma page_count") == 0) {
                    sql.execute("pragma auto_vacuum = incremental");
                }
                // Whole pages need no overwriting where they can be cut off the file instead.
                sql.execute("pragma secure_delete = " + (sql.number("pragma auto_vacuum") == 0 ? "on" : "fast"));
            }
            sql.execute("pragma journal_mode = wal");
            sql.number("pragma wal_autocheckpoint = 4000");
        }
        return writer;
    }

    private Sql connect(SQLiteConfig config) throws SQLException {
        if (closed) {
            throw new SQLException("it is closed");
        }
        config.setBusyTimeout(10_000);
        config.setGetGeneratedKeys(false);
        config.setTempStore(SQLiteConfig.TempStore.MEMORY);
        return new Sql(config.createConnection("jdbc:sqlite:" + file.toUri()), STATEMENTS_KEPT);
    }

    private void closeWriter() {
        if (writer != null) {
            discard(writer);
            writer = null;
        }
    }

    private void discard(Sql sql) {
        try {
            sql.connection().close();
        } catch (SQLException e) {
            LOG.debug("Could not close a connection to {}", file, e);
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        for (Sql reader = readers.poll(); reader != null; reader = readers.poll()) {
            discard(reader);
        }
        closeWriter();
    }

    private static final class Write<T> {
        private final Sql.Work<T> work;
        private final CompletableFuture<T> outcome = new CompletableFuture<>();

        Write(Sql.Work<T> work) {
            this.work = work;
        }

        /** Returns what to do after the commit. */
        Runnable run(Sql sql) throws SQLException {
            T result = work.run(sql);
            return () -> outcome.complete(result);
        }

        void fail(Throwable cause) {
            outcome.completeExceptionally(cause);
        }
    }
}
