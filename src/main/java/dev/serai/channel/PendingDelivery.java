package dev.serai.channel;

import dev.serai.broker.Delivery;
import java.time.Clock;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A delivery that is not settled yet. One that keeps its order stays here between attempts, and counts them. */
final class PendingDelivery {
    final Delivery delivery;
    final Stamps stamps;
    final long size;

    /** Present when the message keeps its order, and is therefore retried in place and not through the broker. */
    final @Nullable String orderKey;

    Instant firstAttempt;

    /** The failed attempts that count against the retry policy. */
    int failures;

    /** Whether any attempt has failed, counted or not. */
    boolean failedBefore;

    /** Whether the current attempt started while the breaker was open. */
    boolean probe;

    /** Whether the process may have died under this message, until an attempt at it has ended. */
    boolean suspect;

    PendingDelivery(Delivery delivery, boolean orderedChannel, Clock clock) {
        this.delivery = delivery;
        stamps = Stamps.of(delivery.envelope(), clock);
        size = delivery.envelope().size();
        orderKey = orderKey(delivery.envelope().orderKey(), stamps, orderedChannel);
        firstAttempt = stamps.time(Stamps.FIRST_ATTEMPT).orElseGet(clock::instant);
        failures = stamps.failures();
        failedBefore = wasRetriedByBroker();
        suspect = delivery.redelivered();
    }

    /** Such a message has lost its place in the queue. */
    boolean wasRetriedByBroker() {
        return stamps.headers().containsKey(Stamps.FIRST_ATTEMPT);
    }

    /** When the message was stored or, if it is delayed, when it is due. */
    Instant due() {
        return stamps.time(Stamps.DUE).orElse(Instant.EPOCH);
    }

    /** A message keeps its order if the channel is ordered now, or was when it stored the message. */
    private static @Nullable String orderKey(@Nullable String stored, Stamps stamps, boolean orderedChannel) {
        if (stored == null) {
            return orderedChannel ? stamps.orderKey() : null;
        }
        // Another program may give its messages a session id without asking for any order.
        return orderedChannel || stamps.headers().containsKey(Stamps.DUE) ? stored : null;
    }
}
