package dev.serai.content;

import dev.serai.concurrent.Workers;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The states that SHA-256 went through on its way along a large file. One core must find a hash, but with these, several
 * can check it: each takes a section from the state before it, and must arrive at the state after it.
 */
public final class HashCheckpoints {
    private static final int SHORTEST_SECTION = 4 << 20;
    private static final int MOST_SECTIONS = 32;
    private static final Executor THREADS = new Workers("serai-verify");

    /** Shared by all checks, so that many at once take no more threads and buffers than one. */
    private static final Semaphore SPARE_CORES =
            new Semaphore(Math.min(Runtime.getRuntime().availableProcessors(), 8) - 1);

    /** From the first byte to the last. */
    private final List<Checkpoint> checkpoints;

    private HashCheckpoints(List<Checkpoint> checkpoints) {
        this.checkpoints = checkpoints;
    }

    /** Those of a large file that a spool has written. */
    public static Optional<HashCheckpoints> of(Content content) {
        return content instanceof FileContent file ? Optional.ofNullable(file.checkpoints()) : Optional.empty();
    }

    /** Whether the content has the SHA-256 that these lead to. Every byte is read, unless its hash is known already. */
    public boolean match(Content content) throws IOException {
        Checkpoint end = checkpoints.get(checkpoints.size() - 1);
        if (content.size() != end.offset()) {
            return false;
        }
        if (!(content instanceof FileContent file) || file.isHashed()) {
            return content.sha256().equals(end.hash());
        }
        AtomicInteger next = new AtomicInteger(1);
        List<CompletableFuture<Boolean>> shares = new ArrayList<>();
        for (int i = 1; i < sections() && SPARE_CORES.tryAcquire(); i++) {
            shares.add(CompletableFuture.supplyAsync(() -> matchSections(file, next), THREADS)
                    .whenComplete((matched, failure) -> SPARE_CORES.release()));
        }
        shares.add(CompletableFuture.supplyAsync(() -> matchSections(file, next), Runnable::run));
        try {
            if (!shares.stream().allMatch(CompletableFuture::join)) {
                return false;
            }
        } catch (CompletionException e) {
            throw e.getCause() instanceof UncheckedIOException failed ? failed.getCause() : new IOException(e);
        }
        var unused = file.hashed(end.hash(), this);
        return true;
    }

    int sections() {
        return checkpoints.size() - 1;
    }

    /** Takes one section after another, until none is left. */
    private boolean matchSections(Content content, AtomicInteger next) {
        try {
            for (int i = next.getAndIncrement(); i < checkpoints.size(); i = next.getAndIncrement()) {
                Checkpoint from = checkpoints.get(i - 1);
                Checkpoint to = checkpoints.get(i);
                MessageDigest digest = from.resume();
                content.slice(from.offset(), to.offset() - from.offset())
                        .writeTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
                if (!Sha256.hex(digest).equals(to.hash())) {
                    next.set(checkpoints.size());
                    return false;
                }
            }
            return true;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private record Checkpoint(long offset, MessageDigest state) {
        synchronized MessageDigest resume() {
            try {
                return (MessageDigest) state.clone();
            } catch (CloneNotSupportedException e) {
                throw new IllegalStateException("the state is itself a clone", e);
            }
        }

        /** Of all the bytes before the offset. */
        String hash() {
            return Sha256.hex(resume());
        }
    }

    /** A SHA-256 that notes checkpoints. Their number is bounded: the sections grow with the content. */
    static final class Recorder {
        private final MessageDigest digest = Sha256.digest();
        private final List<Checkpoint> noted = new ArrayList<>();
        private long section;
        private long size;
        private long due;

        Recorder() {
            this(SHORTEST_SECTION);
        }

        Recorder(int shortestSection) {
            section = shortestSection;
            due = shortestSection;
        }

        void update(byte[] bytes, int offset, int length) {
            if (size >= due) {
                note();
                if (noted.size() == MOST_SECTIONS) {
                    for (int i = MOST_SECTIONS - 2; i >= 0; i -= 2) {
                        noted.remove(i);
                    }
                    section *= 2;
                }
                due = size + section;
            }
            digest.update(bytes, offset, length);
            size += length;
        }

        /** Gives the file its hash, and its checkpoints if it has any. */
        FileContent finish(FileContent written) {
            if (noted.isEmpty()) {
                return written.hashed(Sha256.hex(digest), null);
            }
            note();
            noted.add(0, new Checkpoint(0, Sha256.digest()));
            return written.hashed(Sha256.hex(digest), new HashCheckpoints(List.copyOf(noted)));
        }

        private void note() {
            try {
                noted.add(new Checkpoint(size, (MessageDigest) digest.clone()));
            } catch (CloneNotSupportedException ofAnotherProvider) {
                // With no checkpoints, one core checks the hash.
            }
        }
    }
}
