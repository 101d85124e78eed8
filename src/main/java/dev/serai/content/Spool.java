package dev.serai.content;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Scratch space for one piece of work. Small results stay in memory, up to a budget for the whole spool; the rest go
 * to files that last until the spool is closed.
 */
public final class Spool implements AutoCloseable {
    /** The largest single content that is kept in memory. */
    public static final int MEMORY_LIMIT = 256 * 1024;

    private static final int MEMORY_BUDGET = 4 * MEMORY_LIMIT;
    private static final int FILE_BUFFER = 64 * 1024;
    private static final Logger LOG = LoggerFactory.getLogger(Spool.class);

    private final Path folder;
    private final AtomicLong inMemory = new AtomicLong();
    private final Deque<Output> spilled = new java.util.concurrent.ConcurrentLinkedDeque<>();
    private final Queue<Spool> adopted = new ConcurrentLinkedQueue<>();
    private final AtomicInteger holders = new AtomicInteger(1);
    private final AtomicBoolean closed = new AtomicBoolean();

    /** Costs nothing until something outgrows memory. The folder must exist. */
    public Spool(Path folder) {
        this.folder = folder;
    }

    /** Starts new content: write to the stream, then call {@link Output#finish()}. */
    public Output create() {
        return new Output(false);
    }

    /** The same for content whose file is likely to be synced next. The disk writes a large one as it grows. */
    public Output createForStorage() {
        return new Output(true);
    }

    /** Reads the stream to its end, and leaves it open. */
    public Content copy(InputStream in) throws IOException {
        Output out = create();
        in.transferTo(out);
        return out.finish();
    }

    /** The same bytes, readable until this spool closes whatever becomes of their file: linked if possible. */
    public Content keep(Content content) throws IOException {
        if (!(content instanceof FileContent onDisk)) {
            return content;
        }
        Output link = create();
        link.path = newFile();
        spilled.add(link);
        try {
            return onDisk.linkedAs(link.path);
        } catch (IOException | UnsupportedOperationException anotherFileSystem) {
            Output copy = create();
            content.writeTo(copy);
            return copy.finish();
        }
    }

    private Path newFile() {
        return folder.resolve("spool-" + UUID.randomUUID());
    }

    /** Keeps the files beyond {@link #close()}, until a call of {@link #release()}; false when they are gone already. */
    public boolean retain() {
        return holders.getAndUpdate(count -> count == 0 ? 0 : count + 1) > 0;
    }

    public void release() {
        if (holders.decrementAndGet() == 0) {
            discardAll();
        }
    }

    public boolean isOpen() {
        return holders.get() > 0;
    }

    /** Closes the other spool, but keeps its files for as long as this one's own. */
    public void adopt(Spool other) {
        if (!(other.spilled.isEmpty() && other.adopted.isEmpty()) && retain()) {
            adopted.add(other);
            release();
        } else {
            other.close();
        }
    }

    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            release();
        } else if (!isOpen()) {
            discardAll();
        }
    }

    private void discardAll() {
        for (Output output = spilled.poll(); output != null; output = spilled.poll()) {
            output.discard();
        }
        for (Spool other = adopted.poll(); other != null; other = adopted.poll()) {
            other.close();
        }
    }

    /** Content being written, by one thread at a time. It buffers, so single bytes are cheap. */
    public final class Output extends OutputStream {
        private final boolean forStorage;
        private byte[] buffer = new byte[0];
        private int buffered;
        private long flushed;
        private @Nullable Path path;
        private @Nullable FileOutputStream file;
        private FileChecksum.@Nullable Recorder digest;
        private @Nullable WriteBack writeBack;

        private Output(boolean forStorage) {
            this.forStorage = forStorage;
        }

        @Override
        public void write(int value) throws IOException {
            if (buffered == buffer.length) {
                makeRoom(1);
            }
            buffer[buffered++] = (byte) value;
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            if (length > buffer.length - buffered) {
                makeRoom(length);
            }
            if (length > buffer.length - buffered) {
                toFile(bytes, offset, length);
            } else {
                System.arraycopy(bytes, offset, buffer, buffered, length);
                buffered += length;
            }
        }

        /** The number of bytes written so far. */
        public long size() {
            return flushed + buffered;
        }

        /** Does nothing, so that a wrapping stream can be closed before {@link #finish()}. */
        @Override
        public void close() {}

        public Content finish() throws IOException {
            if (path == null && inMemory.addAndGet(buffered) <= MEMORY_BUDGET) {
                return Content.of(buffered == buffer.length ? buffer : Arrays.copyOf(buffer, buffered));
            }
            toFile(buffer, 0, buffered);
            buffer = new byte[0];
            buffered = 0;
            if (writeBack != null) {
                writeBack.await();
            }
            Objects.requireNonNull(file).close();
            return new FileContent(Objects.requireNonNull(path), 0, flushed, true)
                    .summed(Objects.requireNonNull(digest).finish());
        }

        private void makeRoom(int length) throws IOException {
            long needed = (long) buffered + length;
            if (path == null && needed <= MEMORY_LIMIT) {
                long doubled = Math.min(MEMORY_LIMIT, Math.max(256, 2L * buffer.length));
                buffer = Arrays.copyOf(buffer, (int) Math.max(needed, doubled));
                return;
            }
            toFile(buffer, 0, buffered);
            buffered = 0;
            if (buffer.length != FILE_BUFFER) {
                buffer = new byte[FILE_BUFFER];
            }
        }

        private void toFile(byte[] bytes, int offset, int length) throws IOException {
            if (file == null || digest == null) {
                path = newFile();
                spilled.add(this);
                digest = new FileChecksum.Recorder();
                file = new FileOutputStream(path.toFile());
                writeBack = forStorage ? new WriteBack(file.getChannel()) : null;
            }
            file.write(bytes, offset, length);
            digest.update(bytes, offset, length);
            flushed += length;
            if (writeBack != null) {
                writeBack.reached(flushed);
            }
        }

        private void discard() {
            try {
                if (file != null) {
                    file.close();
                }
                Files.deleteIfExists(Objects.requireNonNull(path));
            } catch (IOException e) {
                LOG.warn("Could not delete the scratch file {}: {}", path, e.toString());
            }
        }
    }
}
