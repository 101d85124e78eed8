package dev.serai.broker.embedded;

import dev.serai.broker.BrokerException;
import dev.serai.concurrent.DaemonThreads;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.apache.activemq.artemis.core.io.IOCallback;
import org.apache.activemq.artemis.core.persistence.StorageManager;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one thread that writes to the server. Whatever gathers while one transaction is being synced goes into the next,
 * so a lone sender waits for one sync and a crowd shares one. It also restarts the server after a disk failure.
 */
final class JournalWriter {
    /** One caller's part of a transaction. */
    @FunctionalInterface
    interface Work<T> {
        T addTo(JournalTransaction batch) throws Exception;
    }

    private static final Logger LOG = LoggerFactory.getLogger(JournalWriter.class);
    private static final Duration SYNC_LIMIT = Duration.ofSeconds(60);
    private static final long IDLE_CHECK_MILLIS = 1000;
    private static final int CROWD = 16;
    private static final long COMMIT_SPACING_NANOS = 1_000_000;

    private final BlockingQueue<Job<?>> jobs = new LinkedBlockingQueue<>();
    private final Callable<EmbeddedServer> starter;
    private final Consumer<EmbeddedServer> restarted;
    private final Thread thread = DaemonThreads.named("serai-journal").newThread(this::run);
    private volatile EmbeddedServer server;
    private volatile boolean closed;
    private int lastBatch;
    private long lastCommit;

    JournalWriter(Callable<EmbeddedServer> starter, Consumer<EmbeddedServer> restarted) throws Exception {
        this.starter = starter;
        this.restarted = restarted;
        server = starter.call();
        thread.start();
    }

    EmbeddedServer server() {
        return server;
    }

    Optional<String> trouble() {
        return closed
                ? Optional.of("the broker is closed")
                : server.failure().map(cause -> "the journal cannot be written: " + cause);
    }

    /** Completes once the work is on disk and has taken effect. */
    <T> CompletableFuture<T> submit(Work<T> work) {
        Job<T> job = new Job<>(work);
        jobs.add(job);
        if ((closed || server.failure().isPresent()) && jobs.remove(job)) {
            job.fail();
        }
        return job.future;
    }

    void close() {
        closed = true;
        jobs.add(new Job<>(batch -> true));
        try {
            thread.join(SYNC_LIMIT.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        try {
            while (!closed || !jobs.isEmpty()) {
                if (server.failure().isPresent()) {
                    restart();
                    continue;
                }
                Job<?> first = jobs.poll(IDLE_CHECK_MILLIS, TimeUnit.MILLISECONDS);
                if (first != null) {
                    letACrowdGather();
                    commitFrom(first);
                }
            }
        } catch (InterruptedException e) {
            server.fail(e);
        } finally {
            server.stop();
        }
    }

    /** A commit costs the same few thread switches however little is in it, so under load they are spaced out. */
    private void letACrowdGather() {
        if (lastBatch >= CROWD) {
            java.util.concurrent.locks.LockSupport.parkNanos(lastCommit + COMMIT_SPACING_NANOS - System.nanoTime());
        }
        lastCommit = System.nanoTime();
    }

    private void commitFrom(Job<?> first) {
        List<Job<?>> taken = new ArrayList<>(List.of(first));
        try {
            JournalTransaction batch = new JournalTransaction(server);
            first.addTo(batch);
            while (!batch.isFull() && !jobs.isEmpty()) {
                Job<?> next = jobs.poll();
                if (next != null) {
                    taken.add(next);
                    next.addTo(batch);
                }
            }
            lastBatch = taken.size();
            server.requireHealthy();
            batch.commit();
            awaitSync(server.artemis().getStorageManager());
            server.requireHealthy();
        } catch (Throwable e) {
            // What reached the disk is unknown. A restart reads the journal, and so makes memory agree with it.
            server.fail(e);
            taken.forEach(Job::fail);
            return;
        }
        taken.forEach(Job::succeed);
    }

    private void awaitSync(StorageManager storage) throws InterruptedException, ExecutionException {
        CompletableFuture<Boolean> synced = new CompletableFuture<>();
        storage.afterCompleteOperations(new IOCallback() {
            @Override
            public void done() {
                synced.complete(true);
            }

            @Override
            public void onError(int code, String message) {
                synced.completeExceptionally(new IOException(message));
            }
        });
        for (long waited = 0; ; waited += IDLE_CHECK_MILLIS) {
            try {
                synced.get(IDLE_CHECK_MILLIS, TimeUnit.MILLISECONDS);
                return;
            } catch (TimeoutException e) {
                if (server.failure().isPresent() || waited > SYNC_LIMIT.toMillis()) {
                    throw new BrokerException("the disk did not confirm a write", e);
                }
            }
        }
    }

    private void restart() throws InterruptedException {
        LOG.error(
                "Messages are refused until the embedded broker has restarted: {}",
                trouble().orElse(""));
        failWaiting();
        server.artemis().getStorageManager().clearContext();
        server.stop();
        while (!closed) {
            try {
                server = starter.call();
                restarted.accept(server);
                LOG.info("The embedded broker is running again.");
                return;
            } catch (Exception e) {
                server.fail(e);
                server.stop();
                LOG.debug("The embedded broker cannot restart yet", e);
                Thread.sleep(2 * IDLE_CHECK_MILLIS);
            }
        }
        failWaiting();
    }

    private void failWaiting() {
        for (Job<?> job = jobs.poll(); job != null; job = jobs.poll()) {
            job.fail();
        }
    }

    private final class Job<T> {
        private final Work<T> work;
        private final CompletableFuture<T> future = new CompletableFuture<>();
        private @Nullable T result;

        Job(Work<T> work) {
            this.work = work;
        }

        void addTo(JournalTransaction batch) throws Exception {
            result = work.addTo(batch);
        }

        void succeed() {
            future.complete(result);
        }

        void fail() {
            future.completeExceptionally(
                    new BrokerException("Nothing can be stored: " + trouble().orElse("the broker restarted")));
        }
    }
}
