package dev.serai.channel.consumer;

import dev.serai.channel.ChannelOptions;
import dev.serai.channel.dispatch.DispatchLimit;
import dev.serai.channel.registry.Channel;
import dev.serai.concurrent.MonotonicTimer;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Takes one message from a channel for each poll of an endpoint, and leaves the broker alone while nobody polls. */
public final class ChannelPoller implements DispatchLimit {
    /** How often a waiting poll looks for a stop, and the least that it gives the broker to answer. */
    private static final long TICK = TimeUnit.MILLISECONDS.toNanos(50);

    /** A poll with a shorter time-out waits this long for a message that the broker is known to have. */
    private static final long LONGEST_FETCH = TimeUnit.SECONDS.toNanos(2);

    /** Polls that follow each other this closely share a subscription. */
    private static final long LINGER = TimeUnit.SECONDS.toNanos(1);

    private final ChannelSubscriber subscriber;
    private final MonotonicTimer timer;

    /** Each waiting poll is counted here, until a message is on its way to {@link #dispatched} in its stead. */
    private final AtomicInteger demand = new AtomicInteger();

    private final BlockingQueue<DeliveryAttempt> dispatched = new LinkedBlockingQueue<>();
    private int users;
    private int polling;
    private boolean joined;
    private boolean watching;
    private long lastPoll;

    public ChannelPoller(Channel channel, ChannelOptions options, SubscriberFactory subscribers) {
        subscriber = subscribers.create(channel, options, this, dispatched::add);
        timer = subscriber.timer;
    }

    /** The channel counts as read from the first call until each has had its {@link #release}. */
    public synchronized void retain() {
        users++;
        join();
    }

    public synchronized void release() {
        users--;
        watch();
    }

    /**
     * Waits for a message, which the caller must open.
     *
     * @param timeout in nanoseconds; absent to wait until there is a message
     * @throws RejectedExecutionException on a stop, which the route must not take for an empty channel
     */
    @Nullable
    PolledMessage take(@Nullable Long timeout, BooleanSupplier stopping) {
        if (subscriber.isSuspended() || stopping.getAsBoolean()) {
            throw stopped();
        }
        begin();
        try {
            demand.incrementAndGet();
            subscriber.refresh();
            DeliveryAttempt delivery = await(timeout, stopping);
            return delivery == null
                    ? null
                    : new PolledMessage(delivery, subscriber.preparer.newSpool(), subscriber.workers);
        } finally {
            end();
        }
    }

    long now() {
        return timer.now();
    }

    @Override
    public int free(int running, boolean probing) {
        // One run may poll several messages, and would wait for itself under a limit on those that are running.
        return demand.get();
    }

    @Override
    public int waiting() {
        return demand.get();
    }

    @Override
    public boolean claim() {
        return demand.getAndUpdate(polls -> Math.max(0, polls - 1)) > 0;
    }

    @Override
    public boolean allowsPrefetch() {
        return false;
    }

    private @Nullable DeliveryAttempt await(@Nullable Long timeout, BooleanSupplier stopping) {
        long start = timer.now();
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    DeliveryAttempt delivery = dispatched.poll(TICK, TimeUnit.NANOSECONDS);
                    if (delivery != null) {
                        return delivery;
                    }
                } catch (InterruptedException e) {
                    interrupted = true;
                }
                boolean stopped = interrupted || subscriber.isSuspended() || stopping.getAsBoolean();
                // When the demand cannot be taken back, a message is on its way.
                if ((stopped || isUp(timeout, timer.now() - start)) && claim()) {
                    subscriber.refresh();
                    if (stopped) {
                        throw stopped();
                    }
                    return null;
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private RejectedExecutionException stopped() {
        return new RejectedExecutionException(
                "The poll of channel " + subscriber.channel.name + " was ended by a stop.");
    }

    private boolean isUp(@Nullable Long timeout, long waited) {
        return timeout != null && waited >= timeout && (waited >= LONGEST_FETCH || !subscriber.expectsMessage());
    }

    private synchronized void begin() {
        join();
        subscriber.subscribe();
        polling++;
    }

    private synchronized void end() {
        polling--;
        lastPoll = timer.now();
        watch();
    }

    private void join() {
        if (!joined) {
            joined = true;
            subscriber.channel.join(subscriber);
        }
    }

    private void watch() {
        if (!watching) {
            watching = true;
            timer.after(LINGER, this::restIfIdle);
        }
    }

    /** Ending the subscription gives back the messages that wait behind their keys, and an ordered queue itself. */
    private synchronized void restIfIdle() {
        watching = false;
        if (polling > 0 || subscriber.isSuspended()) {
            return;
        }
        if (subscriber.inFlight() > 0 || timer.now() - lastPoll < LINGER) {
            watch();
            return;
        }
        subscriber.unsubscribe();
        if (users == 0) {
            joined = false;
            subscriber.channel.leave(subscriber);
        }
    }
}
