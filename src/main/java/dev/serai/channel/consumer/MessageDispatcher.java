package dev.serai.channel.consumer;

import dev.serai.broker.Broker;
import dev.serai.broker.Delivery;
import dev.serai.broker.Depth;
import dev.serai.broker.Subscription;
import dev.serai.channel.ChannelSettings;
import dev.serai.channel.dispatch.BacklogResequencer;
import dev.serai.channel.dispatch.DispatchQueue;
import dev.serai.channel.dispatch.FlowControl;
import dev.serai.channel.dispatch.KeySequencer;
import dev.serai.channel.dispatch.PendingDelivery;
import dev.serai.channel.dispatch.PrefetchPolicy;
import dev.serai.channel.registry.Channel;
import dev.serai.concurrent.MonotonicTimer;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Moves the deliveries of one subscription from the broker, past the order of their keys and the flow control, to their
 * attempts. It holds the lock for those parts, and never calls out under it.
 */
final class MessageDispatcher {
    private static final Logger LOG = LoggerFactory.getLogger(MessageDispatcher.class);
    private static final long BETWEEN_LOOKS = TimeUnit.MILLISECONDS.toNanos(200);
    private static final long LONGEST_READ_AHEAD = TimeUnit.MINUTES.toNanos(1);
    private static final int PROBES_A_READ_AHEAD = 6;

    private final ChannelSubscriber subscriber;
    private final Channel channel;
    private final FlowControl flow;
    private final Clock clock;
    private final MonotonicTimer timer;
    private final Subscription subscription;
    private final KeySequencer keys = new KeySequencer();
    private final DispatchQueue ready = new DispatchQueue();
    private final PrefetchPolicy prefetch;
    private final long readAheadTime;
    private @Nullable BacklogResequencer backlog;
    private int running;
    private boolean held = true;
    private boolean retired;
    private boolean readingAhead;
    private @Nullable Long alarm;
    private volatile int window;

    /** Subscribes, and takes nothing until {@link #hold} lets it. The timer is closed with the dispatcher. */
    MessageDispatcher(ChannelSubscriber subscriber, MonotonicTimer timer) {
        this.subscriber = subscriber;
        this.timer = timer;
        channel = subscriber.channel;
        flow = subscriber.flow;
        clock = subscriber.backends.clock();
        prefetch = new PrefetchPolicy(flow, ready, keys, channel.ordered);
        backlog = channel.ordered ? new BacklogResequencer() : null;
        long probeInterval = MonotonicTimer.nanos(subscriber.options.get(ChannelSettings.BREAKER_PROBE_INTERVAL));
        readAheadTime = Math.min(probeInterval, LONGEST_READ_AHEAD / PROBES_A_READ_AHEAD) * PROBES_A_READ_AHEAD;
        Broker broker = subscriber.backends.broker();
        subscription = channel.ordered
                ? broker.subscribeInOrder(channel.name, this::receive)
                : broker.subscribe(channel.name, this::receive);
    }

    void hold(boolean wanted) {
        change(() -> held = wanted);
        if (wanted && channel.isPaused() && !channel.ordered) {
            // What was read ahead, or is still on its way, must be on the broker to be moved.
            timer.after(BETWEEN_LOOKS, this::releaseUnordered);
        }
    }

    /** Starts no further attempt, whatever {@link #hold} says. */
    void retire() {
        change(() -> retired = true);
    }

    /** Gives back whatever is not settled. */
    void close() {
        retire();
        timer.close();
        subscription.close();
    }

    private void releaseUnordered() {
        List<PendingDelivery> taken;
        synchronized (flow) {
            taken = ready.removeUnordered();
        }
        for (PendingDelivery message : taken) {
            var unused = message.delivery.release();
        }
    }

    int running() {
        synchronized (flow) {
            return running;
        }
    }

    /** The messages that wait for their key or their time. */
    int blocked() {
        synchronized (flow) {
            return keys.waiting();
        }
    }

    /** An attempt is over. */
    void finished() {
        change(() -> running--);
    }

    /** A message that keeps its order is settled for good: the next of its key may follow. */
    void advance(PendingDelivery message) {
        change(() -> {
            subscriber.retries.forget(message);
            PendingDelivery next = keys.advance(Objects.requireNonNull(message.orderKey));
            if (next != null) {
                becameFirst(next);
            }
        });
    }

    /** Keeps the message at the head of its key until its next attempt. */
    void retryInPlace(PendingDelivery message, Duration wait) {
        change(() -> {
            subscriber.retries.remember(message, timer.now() + MonotonicTimer.nanos(wait));
            readyAfter(MonotonicTimer.nanos(wait), message);
        });
    }

    private void receive(Delivery delivery) {
        PendingDelivery message = new PendingDelivery(delivery, channel.ordered, clock);
        if (!channel.ordered && message.orderKey != null && message.due().isAfter(clock.instant())) {
            // It was stored to wait at the head of its key, so the broker does not know of its delay.
            requeue(message, message.due());
            return;
        }
        change(() -> {
            prefetch.arrived(message);
            if (backlog == null) {
                admit(message);
                return;
            }
            backlog.add(message);
            if (backlog.size() == 1) {
                timer.after(0, this::reviewBacklog);
            }
        });
    }

    private void admit(PendingDelivery message) {
        if (message.orderKey == null) {
            ready.add(message);
        } else if (keys.admit(message.orderKey, message)) {
            becameFirst(message);
        }
    }

    private void becameFirst(PendingDelivery message) {
        long delay = MonotonicTimer.nanos(Duration.between(clock.instant(), message.due()));
        readyAfter(Math.max(delay, subscriber.retries.restore(message, timer.now())), message);
    }

    private void readyAfter(long nanos, PendingDelivery message) {
        if (nanos <= 0) {
            ready.add(message);
            return;
        }
        keys.beginWait(message);
        timer.after(
                nanos,
                () -> change(() -> {
                    keys.endWait(message);
                    ready.add(message);
                }));
    }

    /** Counting blocks, which does no harm to the timer: nothing else waits on it before the backlog is let through. */
    private void reviewBacklog() {
        Depth depth = subscriber.depth();
        boolean overdue = subscriber.isResequencingOverdue(depth);
        change(() -> {
            BacklogResequencer collected = Objects.requireNonNull(backlog);
            if (collected.isComplete(depth, overdue)) {
                backlog = null;
                collected.inOrder().forEach(this::admit);
            } else {
                timer.after(BETWEEN_LOOKS, this::reviewBacklog);
            }
        });
    }

    /** Sends what was read ahead to the end of the queue, so that no lock runs out and the rest of it is seen. */
    private void endReadAhead() {
        List<PendingDelivery> taken;
        synchronized (flow) {
            taken = ready.removeUnordered();
        }
        taken.forEach(message -> requeue(message, clock.instant()));
        change(() -> readingAhead = false);
    }

    private void requeue(PendingDelivery message, Instant due) {
        var unused = message.delivery.retry(message.stamps.headers(), due).exceptionally(problem -> {
            LOG.debug("A message of channel {} was not put back, and is delivered again", channel.name, problem);
            return null;
        });
    }

    private void change(Runnable update) {
        List<PendingDelivery> starting = new ArrayList<>(1);
        boolean resized;
        synchronized (flow) {
            update.run();
            int wanted = 0;
            if (!held && !retired) {
                long now = timer.now();
                start(starting, now);
                wanted = window(now);
            }
            resized = wanted != window;
            window = wanted;
        }
        // Threads may get here out of order; whoever finds that it set a stale value sets it again.
        while (resized) {
            int applied = window;
            subscription.window(applied);
            resized = applied != window;
        }
        starting.forEach(message -> subscriber.dispatch(this, message));
    }

    private void start(List<PendingDelivery> starting, long now) {
        boolean probing = !flow.breaker.isClosed();
        while (ready.size() > 0 && flow.limit.free(running, probing) > 0 && isDue(now) && flow.limit.claim()) {
            PendingDelivery message = probing ? ready.removeProbe() : ready.removeOldest();
            message.probe = probing;
            flow.rate.started(now);
            running++;
            starting.add(message);
        }
    }

    private int window(long now) {
        if (backlog != null && backlog.size() > 0) {
            return prefetch.whileCollecting(backlog.size(), backlog.bytes());
        }
        if (prefetch.readsAhead() && !readingAhead && !channel.ordered) {
            readingAhead = true;
            timer.after(readAheadTime, this::endReadAhead);
        }
        return prefetch.window(running, isDue(now));
    }

    /** Whether the next message may start now; if not, the dispatcher looks again when it may. */
    private boolean isDue(long now) {
        long wait = flow.untilTurn(ready.untried() > 0, now);
        if (wait > 0 && (alarm == null || now + wait - alarm < 0)) {
            alarm = now + wait;
            timer.after(wait, () -> change(() -> alarm = null));
        }
        return wait == 0;
    }
}
