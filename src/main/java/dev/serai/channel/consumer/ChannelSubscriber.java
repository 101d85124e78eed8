package dev.serai.channel.consumer;

import dev.serai.broker.Depth;
import dev.serai.channel.Backends;
import dev.serai.channel.ChannelOptions;
import dev.serai.channel.ChannelSettings;
import dev.serai.channel.RunState;
import dev.serai.channel.dispatch.FlowControl;
import dev.serai.channel.dispatch.InPlaceRetries;
import dev.serai.channel.dispatch.PendingDelivery;
import dev.serai.channel.registry.BreakerState;
import dev.serai.channel.registry.Channel;
import dev.serai.channel.registry.ChannelReader;
import dev.serai.concurrent.MonotonicTimer;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads a channel for a consumer, event-driven or polling: keeps a subscription, and holds it while it has to rest. */
final class ChannelSubscriber implements ChannelReader {
    private static final Logger LOG = LoggerFactory.getLogger(ChannelSubscriber.class);

    final Backends backends;
    final Executor workers;
    final Channel channel;
    final ChannelOptions options;
    final FlowControl flow;
    final SettlementHandler settlements;
    final InPlaceRetries retries = new InPlaceRetries();
    final MonotonicTimer timer;
    final AttemptPreparer preparer;

    private final RunState state;
    private final Consumer<DeliveryAttempt> runner;
    private final AtomicInteger unsettled = new AtomicInteger();
    private volatile @Nullable MessageDispatcher dispatcher;
    private volatile @Nullable Long resequencingSince;
    private volatile boolean paused;
    private volatile boolean suspended;

    ChannelSubscriber(
            Channel channel,
            ChannelOptions options,
            Consumer<DeliveryAttempt> runner,
            MonotonicTimer timer,
            FlowControl flow,
            AttemptPreparer preparer,
            SettlementHandler settlements,
            Backends backends,
            RunState state,
            Executor workers) {
        this.channel = channel;
        this.options = options;
        this.runner = runner;
        this.timer = timer;
        this.flow = flow;
        this.preparer = preparer;
        this.settlements = settlements;
        this.backends = backends;
        this.state = state;
        this.workers = workers;
    }

    /** Waits for the attempts under way, but not beyond the shutdown time-out. */
    void awaitIdle() {
        state.awaitIdle(() -> inFlight() == 0);
    }

    @Override
    public String policyName() {
        return options.get(ChannelSettings.RETRY);
    }

    @Override
    public BreakerState breaker() {
        return flow.breakerState();
    }

    @Override
    public int inFlight() {
        // A stop waits for the polls that it ends, too.
        return unsettled.get() + (suspended ? flow.limit.waiting() : 0);
    }

    @Override
    public synchronized void pause(boolean wanted) {
        paused = wanted;
        refresh();
    }

    @Override
    public synchronized void quiesce() {
        suspended = true;
        refresh();
    }

    @Override
    public void opened() {
        refresh();
    }

    synchronized void resume() {
        suspended = false;
        refresh();
    }

    boolean isSuspended() {
        return suspended;
    }

    /** Subscribes if need be; no message is taken before the next {@link #refresh}. */
    synchronized void subscribe() {
        if (dispatcher == null) {
            dispatcher = new MessageDispatcher(this, newTimer());
        }
    }

    /** Gives back whatever is not settled. */
    synchronized void unsubscribe() {
        MessageDispatcher last = dispatcher;
        dispatcher = null;
        if (last != null) {
            last.close();
        }
    }

    /** Lets the dispatcher act on a change of the limit or of this reader's state. */
    synchronized void refresh() {
        MessageDispatcher current = dispatcher;
        if (current != null) {
            current.hold(isHeld());
        }
    }

    boolean isCurrent(MessageDispatcher candidate) {
        return candidate.equals(dispatcher);
    }

    /** Whether the broker seems to have a message that could start here now. Blocks. */
    boolean expectsMessage() {
        MessageDispatcher current = dispatcher;
        Depth depth = current == null || isHeld() || !flow.isDue() ? null : depth();
        return current != null && depth != null && depth.waiting() > inFlight() + current.blocked();
    }

    /** Nothing when the broker cannot count now. Blocks. */
    @Nullable
    Depth depth() {
        try {
            return backends.broker().depth(channel.name);
        } catch (RuntimeException e) {
            LOG.debug("Channel {} cannot be counted", channel.name, e);
            return null;
        }
    }

    /** The time counts once for all subscriptions, or one delayed message would hold up every poll. */
    boolean isResequencingOverdue(@Nullable Depth depth) {
        Duration timeout = options.get(ChannelSettings.RESEQUENCE_TIMEOUT);
        Long since = resequencingSince;
        if (since == null) {
            since = timer.now();
            resequencingSince = since;
            if (depth != null && depth.scheduled() > 0) {
                LOG.warn(
                        "Channel {} is ordered, and has {} retries or delayed messages from before it was. It waits up"
                                + " to {} s for them; any that is due later will be out of order.",
                        channel.name,
                        depth.scheduled(),
                        timeout.toSeconds());
            }
        }
        return timer.now() - since >= MonotonicTimer.nanos(timeout);
    }

    void dispatch(MessageDispatcher from, PendingDelivery message) {
        unsettled.incrementAndGet();
        runner.accept(new DeliveryAttempt(this, from, message));
    }

    /** An attempt is over, and so is its settlement if it has one. */
    void attemptEnded() {
        unsettled.decrementAndGet();
    }

    /** After a failed settlement the broker delivers again from there, so what is held behind it is out of date. */
    void subscribeAgain(MessageDispatcher stale) {
        // An attempt that is still running must not be overtaken by its own redelivery and what follows that.
        stale.retire();
        while (stale.running() > 0 && isCurrent(stale)) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
        }
        synchronized (this) {
            if (isCurrent(stale)) {
                unsubscribe();
                subscribe();
                refresh();
            }
        }
    }

    private boolean isHeld() {
        return paused || suspended || !state.isOpen();
    }

    private MonotonicTimer newTimer() {
        return new MonotonicTimer(backends.meters().config().clock());
    }
}
