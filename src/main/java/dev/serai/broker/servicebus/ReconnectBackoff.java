package dev.serai.broker.servicebus;

import java.time.Duration;

/** Waits that double with each failure in a row. Used on the namespace's thread. */
final class ReconnectBackoff {
    private static final long FIRST_MILLIS = 200;

    /** What Service Bus asks for when it throttles. */
    private static final long THROTTLED_MILLIS = 2000;

    private final long longestMillis;
    private long nextMillis = FIRST_MILLIS;

    ReconnectBackoff(Duration longest) {
        longestMillis = longest.toMillis();
    }

    Duration after(ServiceBusFailure failure) {
        long wait = Math.max(nextMillis, failure.kind() == ServiceBusFailure.Kind.THROTTLED ? THROTTLED_MILLIS : 0);
        nextMillis = Math.min(longestMillis, 2 * nextMillis);
        return Duration.ofMillis(wait);
    }

    void reset() {
        nextMillis = FIRST_MILLIS;
    }
}
