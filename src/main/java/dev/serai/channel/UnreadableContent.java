package dev.serai.channel;

import dev.serai.content.Content;
import java.io.IOException;
import java.io.InputStream;

/** Stands for a body that could not be fetched. A route that never reads it runs as usual; one that does, fails. */
public final class UnreadableContent implements Content {
    private final long size;
    private final Exception cause;
    private volatile boolean asked;

    public UnreadableContent(long size, Exception cause) {
        this.size = Math.max(1, size);
        this.cause = cause;
    }

    public Exception cause() {
        return cause;
    }

    /** Whether anything tried to read it, even if that hid the failure. */
    public boolean wasAskedFor() {
        return asked;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public InputStream open() throws IOException {
        asked = true;
        throw new IOException(cause.getMessage(), cause);
    }

    @Override
    public Content slice(long offset, long length) {
        return this;
    }
}
