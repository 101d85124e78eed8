package dev.serai.edge.http;

import dev.serai.concurrent.DaemonThreads;
import dev.serai.content.Content;
import dev.serai.edge.connect.SharedHttpClient;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.apache.hc.client5.http.classic.methods.HttpUriRequestBase;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.HttpHost;
import org.apache.hc.core5.http.io.entity.EntityTemplate;
import org.jspecify.annotations.Nullable;

/**
 * One request and its answer, under a time limit that a watchdog enforces. A socket time-out would not notice a receiver
 * that stops reading, or one that answers a byte at a time.
 */
final class TimedRequest {
    private static final int PIECE = 64 * 1024;
    private static final Set<TimedRequest> RUNNING = ConcurrentHashMap.newKeySet();

    static {
        var unused = Executors.newSingleThreadScheduledExecutor(DaemonThreads.named("serai-http-watchdog"))
                .scheduleWithFixedDelay(
                        () -> RUNNING.forEach(TimedRequest::abortIfLate), 100, 100, TimeUnit.MILLISECONDS);
    }

    private final HttpUriRequestBase request;
    private final @Nullable Content body;
    private final Duration limit;

    /** Null when the limit is for the whole call, and not for a stall. */
    private final @Nullable Duration connectTimeout;

    private final Thread caller = Thread.currentThread();
    private final long started = System.nanoTime();
    private volatile long lastProgress = started;
    private volatile boolean connected;
    private volatile boolean late;

    /** Reads the answer, which is closed afterwards. */
    @FunctionalInterface
    interface ResponseHandler {
        void handle(ClassicHttpResponse response) throws IOException;
    }

    private TimedRequest(
            HttpUriRequestBase request, @Nullable Content body, Duration limit, @Nullable Duration connectTimeout) {
        this.request = request;
        this.body = body;
        this.limit = limit;
        this.connectTimeout = connectTimeout;
        connected = body == null;
    }

    /** The request may take any time while the server reads it. The answer's body must come whole within the time-out. */
    static TimedRequest whileMoving(
            HttpUriRequestBase request, @Nullable Content body, Duration connectTimeout, Duration responseTimeout) {
        return new TimedRequest(request, body, responseTimeout, connectTimeout);
    }

    /** Ends after the limit, or when this thread is interrupted. */
    static TimedRequest within(HttpUriRequestBase request, @Nullable Content body, Duration limit) {
        return new TimedRequest(request, body, limit, null);
    }

    void execute(SharedHttpClient client, HttpHost host, ResponseHandler handler) throws IOException {
        Content sent = body;
        if (sent != null) {
            request.setEntity(new EntityTemplate(sent.size(), null, null, out -> write(sent, out)));
        }
        RUNNING.add(this);
        try (ClassicHttpResponse response = client.open(host, request)) {
            progress();
            handler.handle(response);
        } catch (IOException | CancellationException e) {
            if (late) {
                String what = connectTimeout == null ? " gave no whole answer in " : " neither read nor answered for ";
                throw new SocketTimeoutException(host + what + limit.toMillis() + " ms");
            }
            throw e;
        } finally {
            RUNNING.remove(this);
        }
    }

    /** Drops the connection. */
    void cancel() {
        request.cancel();
    }

    private void write(Content sent, OutputStream out) throws IOException {
        progress();
        connected = true;
        if (sent.size() <= PIECE) {
            sent.writeTo(out);
            return;
        }
        byte[] piece = new byte[PIECE];
        try (InputStream in = sent.open()) {
            for (int read = in.read(piece); read >= 0; read = in.read(piece)) {
                out.write(piece, 0, read);
                progress();
            }
        }
    }

    private void progress() {
        lastProgress = System.nanoTime();
    }

    private void abortIfLate() {
        long now = System.nanoTime();
        if (connectTimeout == null
                ? Duration.ofNanos(now - started).compareTo(limit) > 0 || caller.isInterrupted()
                : now - lastProgress > limit.toNanos() + (connected ? 0 : connectTimeout.toNanos())) {
            late = true;
            cancel();
        }
    }
}
