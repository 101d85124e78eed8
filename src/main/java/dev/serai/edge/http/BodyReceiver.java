package dev.serai.edge.http;

import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.settings.CoreSettings;
import io.vertx.core.Context;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Receives one request's body on the event loop. A large one goes to a scratch file piece by piece, with the sender
 * held back meanwhile, so a slow sender occupies no thread and a fast one no more memory.
 */
final class BodyReceiver {
    private static final Logger LOG = LoggerFactory.getLogger(BodyReceiver.class);
    private static final int SHARE_OF_ANY = 2048;

    /** The piece being written, the one behind it, and what Vert.x has read ahead. */
    private static final int SHARE_WHEN_SPOOLING = 5 * Spool.MEMORY_LIMIT;

    private final Intake intake;
    private final Context loop;
    private final HttpServerRequest request;
    private final Spool spool;
    private final CompletableFuture<Content> body = new CompletableFuture<>();
    private final List<Buffer> pending = new ArrayList<>(2);
    private Spool.@Nullable Output file;
    private CompletableFuture<?> writing = CompletableFuture.completedFuture(true);
    private int piecesInHand;
    private int pendingBytes;
    private long received;
    private long share;

    BodyReceiver(Intake intake, Context loop, HttpServerRequest request) {
        this.intake = intake;
        this.loop = loop;
        this.request = request;
        spool = new Spool(intake.scratch());
    }

    static long declaredLength(HttpServerRequest request) {
        String length = request.getHeader("Content-Length");
        return length == null ? -1 : Long.parseLong(length.strip());
    }

    Spool spool() {
        return spool;
    }

    /** Completes on the event loop, with the body or a {@link RequestRefusedException}. */
    CompletableFuture<Content> receive() {
        guarded(() -> {
            if (request.response().closed()) {
                throw RequestRefusedException.of(400, "The request broke off.");
            }
            requireWithinLimit(declaredLength(request));
            hold(SHARE_OF_ANY);
            request.exceptionHandler(broken ->
                            body.completeExceptionally(RequestRefusedException.of(400, "The request broke off.")))
                    .handler(chunk -> guarded(() -> take(chunk)))
                    .endHandler(ended -> guarded(this::finish));
            if ("100-continue".equalsIgnoreCase(request.getHeader("Expect"))) {
                request.response().writeContinue();
            }
            request.resume();
        });
        return body;
    }

    /** Gives back the memory and the scratch files. */
    void close() {
        intake.budget().release(share);
        share = 0;
        pending.clear();
        if (file == null) {
            spool.close();
        } else {
            var unused = writing.whenCompleteAsync((done, failure) -> spool.close(), intake.workers());
        }
    }

    private void take(Buffer chunk) {
        intake.connections().heardFrom(request.connection());
        received += chunk.length();
        requireWithinLimit(received);
        hold(received > Spool.MEMORY_LIMIT ? SHARE_WHEN_SPOOLING : SHARE_OF_ANY + 2 * received);
        pending.add(chunk);
        pendingBytes += chunk.length();
        if (pendingBytes > Spool.MEMORY_LIMIT) {
            // The next piece arrives while this one is written; the sender waits only when the disk falls behind.
            if (++piecesInHand > 1) {
                request.pause();
            }
            spill(Spool.Output::size, size -> {
                piecesInHand--;
                request.resume();
            });
        }
    }

    private void finish() {
        if (file == null) {
            body.complete(Content.of(takePending()));
        } else {
            spill(Spool.Output::finish, body::complete);
        }
    }

    private <T> void spill(AfterWrite<T> after, Consumer<T> then) {
        if (file == null) {
            file = intake.storesInPlace() ? spool.createForStorage() : spool.create();
        }
        Spool.Output out = file;
        byte[] piece = takePending();
        writing = writing.thenRunAsync(
                () -> {
                    try {
                        intake.disk().require();
                        out.write(piece);
                        T result = after.apply(out);
                        loop.runOnContext(now -> guarded(() -> then.accept(result)));
                    } catch (IOException | RuntimeException e) {
                        LOG.warn("A message is refused because it cannot be written to disk: {}", e.getMessage());
                        loop.runOnContext(now -> body.completeExceptionally(
                                RequestRefusedException.unavailable("The gateway cannot write to its disk.")));
                    }
                },
                intake.workers());
    }

    private byte[] takePending() {
        byte[] piece = new byte[pendingBytes];
        int position = 0;
        for (Buffer chunk : pending) {
            chunk.getBytes(piece, position);
            position += chunk.length();
        }
        pending.clear();
        pendingBytes = 0;
        return piece;
    }

    private void hold(long wanted) {
        if (wanted > share) {
            intake.budget().raise(share, wanted);
            share = wanted;
        }
    }

    private void requireWithinLimit(long size) {
        if (size > intake.sizeLimit()) {
            throw RequestRefusedException.of(
                    413,
                    "The message is larger than the " + intake.sizeLimit() + " bytes that "
                            + CoreSettings.MESSAGE_SIZE.key() + " allows.");
        }
    }

    private void guarded(Runnable step) {
        try {
            if (!body.isDone()) {
                step.run();
            }
        } catch (RequestRefusedException refusal) {
            body.completeExceptionally(refusal);
        }
    }

    @FunctionalInterface
    private interface AfterWrite<T> {
        T apply(Spool.Output out) throws IOException;
    }
}
