package dev.serai.broker;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * Durable queues, one for each channel, each with a dead-letter queue. Safe for use by many threads.
 *
 * <p>Futures complete, and receivers are called, on the broker's own threads: callers hand real work to theirs. An
 * outage fails a future with {@link BrokerException} within a bounded time. The broker recovers by itself, and its
 * subscriptions carry on.
 */
public interface Broker extends AutoCloseable {
    /** How a send ended. */
    enum Stored {
        /** On disk; or a duplicate, on a broker that does not say so. */
        NEW,
        /** Dropped for certain, because an earlier call stored the same duplicate id. */
        DUPLICATE
    }

    /**
     * Makes sure that a channel's queues exist. It comes before any other use of the channel, and may be repeated.
     *
     * @throws dev.serai.settings.SetupException naming a queue that is missing and cannot be made
     */
    void declare(String channel);

    /**
     * As {@link #declare}, for a channel that no route names: it makes no queue, and a queue that goes later is no
     * {@link #trouble}. Blocks.
     *
     * @return false when the broker has no such channel
     */
    boolean attach(String channel);

    /** Every channel that has queues here; nothing from a broker that cannot list them. Blocks. */
    Optional<Set<String>> channels();

    /** Tells this broker's stored messages from those of any other, and stays the same across restarts. Blocks. */
    String identity();

    /**
     * Completes once the message would survive a power cut. Does not block. One thread's sends keep their order if they
     * have the same order key, in the envelope or else in the header {@code SeraiOrderKey}.
     */
    CompletableFuture<Stored> send(String channel, Envelope envelope);

    /** Starts with a window of zero. Subscribers of one channel compete for its messages. */
    Subscription subscribe(String channel, Consumer<Delivery> receiver);

    /**
     * As {@link #subscribe}, for messages that all have an order key. Across all nodes, the messages of one key go to
     * one subscriber at a time and in the order sent, and those left unsettled come back in that order. The broker may
     * hand over a key's next message before the last is settled. The subscriber keeps a failed message unsettled until
     * its retry is due, and never calls {@link Delivery#retry}.
     */
    Subscription subscribeInOrder(String channel, Consumer<Delivery> receiver);

    /** Reads a channel's dead-letter queue. Such a delivery has a cause, and is either completed or released. */
    Subscription subscribeToDead(String channel, Consumer<Delivery> receiver);

    /** Starts to take a channel's messages, scheduled ones too, into another. Blocks. */
    Transfer transfer(String from, String to);

    /**
     * Counts for people to read; they may lag. Blocks.
     *
     * @throws BrokerException in an outage, and while the broker is counting after a restart
     */
    Depth depth(String channel);

    /** As {@link #depth}, for the channel's dead-letter queue. */
    long deadLetterDepth(String channel);

    /**
     * Reads the {@link Envelope#CLAIM} of every message that the channel holds: waiting, scheduled, lent to any node or
     * dead. It looks at the messages themselves and trusts no count, but can miss one that changes its state meanwhile.
     * Blocks.
     *
     * @throws BrokerException when it could not see them all
     */
    void browseClaims(String channel, Consumer<String> visitor) throws InterruptedException;

    /**
     * Whether the channel holds nothing now: no message waiting, scheduled or being worked on by any node and, looked
     * at after those, none in its dead-letter queue. Doubt means false. Blocks.
     */
    boolean isDrained(String channel);

    /** The most that {@link Envelope#size()} may be, leaving room for what the broker and a dead letter add. */
    int sizeLimit();

    /** How long a message can stay unsettled before it is delivered again; nothing when there is no limit. */
    default Optional<Duration> longestLoan() {
        return Optional.empty();
    }

    /** Why the broker cannot store now, or nothing when it can. Does not block. */
    Optional<String> trouble();

    /** Waits, for a bounded time, for the sends and settlements under way. */
    @Override
    void close();
}
