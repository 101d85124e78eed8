package dev.serai.channel.dispatch;

import dev.serai.channel.Headers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Remembers the attempts at messages that are retried in place, which the broker knows nothing of, from one
 * subscription to the next. Its owner supplies the locking and the time, in nanoseconds of a monotonic clock.
 */
public final class InPlaceRetries {
    /** Another node may settle a message, so the oldest entries have to make way. */
    private static final int MOST = 10_000;

    private record Retry(int failures, Instant firstAttempt, long due) {}

    private final Map<String, Retry> retries = new LinkedHashMap<>();

    public void remember(PendingDelivery message, long due) {
        retries.put(identity(message), new Retry(message.failures, message.firstAttempt, due));
        if (retries.size() > MOST) {
            retries.remove(retries.keySet().iterator().next());
        }
    }

    /** Gives the message its earlier attempts back, and says how long it still has to wait. */
    public long restore(PendingDelivery message, long now) {
        Retry retry = retries.isEmpty() ? null : retries.get(identity(message));
        if (retry == null) {
            return 0;
        }
        message.failures = retry.failures();
        message.firstAttempt = retry.firstAttempt();
        message.failedBefore = true;
        return retry.due() - now;
    }

    public void forget(PendingDelivery message) {
        if (message.failedBefore) {
            retries.remove(identity(message));
        }
    }

    private static String identity(PendingDelivery message) {
        if (message.delivery.envelope().headers().containsKey(Headers.MESSAGE_ID)) {
            return message.stamps.documentId() + "/" + message.due();
        }
        try {
            // A message from another program gets a new id each time that it is delivered.
            return message.delivery.envelope().body().sha256();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
