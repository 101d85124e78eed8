package dev.serai.content;

import dev.serai.concurrent.Workers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;

/**
 * Has the disk write a large file while the rest of it is still being made, so that the sync at its end finds little
 * left to do. It does not take the place of that sync. For one writer.
 */
final class WriteBack {
    /** A smaller file is left to its own sync. */
    static final int STEP = 16 << 20;

    private static final Executor THREADS = new Workers("serai-write-back");

    private final FileChannel file;
    private CompletableFuture<?> syncing = CompletableFuture.completedFuture(true);
    private long begunAt;

    WriteBack(FileChannel file) {
        this.file = file;
    }

    /** Takes the number of bytes written so far, and does not wait. */
    void reached(long size) throws IOException {
        if (size - begunAt >= STEP && syncing.isDone()) {
            await();
            begunAt = size;
            syncing = CompletableFuture.runAsync(this::sync, THREADS);
        }
    }

    /** The writer must end with this: Linux reports a failed write to one sync only, and the next one succeeds. */
    void await() throws IOException {
        try {
            syncing.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof UncheckedIOException failed ? failed.getCause() : new IOException(e);
        }
    }

    private void sync() {
        try {
            file.force(false);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
