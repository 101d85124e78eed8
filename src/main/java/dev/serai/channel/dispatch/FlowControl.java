package dev.serai.channel.dispatch;

import dev.serai.channel.ChannelOptions;
import dev.serai.channel.ChannelSettings;
import dev.serai.channel.registry.BreakerState;
import dev.serai.concurrent.MonotonicTimer;
import dev.serai.retry.Fault;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What keeps a reader's next attempt from starting: its limit, its rate and its breaker. It outlives a subscription,
 * and is the lock of the dispatchers that use it.
 */
public final class FlowControl {
    private static final Logger LOG = LoggerFactory.getLogger(FlowControl.class);

    public final DispatchLimit limit;
    public final RateLimiter rate;
    public final CircuitBreaker breaker;

    private final String channel;
    private final MonotonicTimer timer;

    public FlowControl(String channel, ChannelOptions options, DispatchLimit limit, MonotonicTimer timer) {
        this.channel = channel;
        this.limit = limit;
        this.timer = timer;
        rate = new RateLimiter(options.find(ChannelSettings.RATE_LIMIT).orElse(null), timer.now());
        int threshold = options.get(ChannelSettings.BREAKER_THRESHOLD);
        breaker = new CircuitBreaker(
                options.get(ChannelSettings.BREAKER_ENABLED) ? threshold : CircuitBreaker.NEVER,
                options.get(ChannelSettings.BREAKER_PROBE_INTERVAL));
    }

    /** Nanoseconds until the rate and the breaker let an attempt start. The caller holds the lock. */
    public long untilTurn(boolean untried, long now) {
        return Math.max(rate.untilTurn(now), breaker.untilProbe(untried && limit.allowsPrefetch(), now));
    }

    public synchronized boolean isDue() {
        return untilTurn(false, timer.now()) == 0;
    }

    public synchronized BreakerState breakerState() {
        return breaker.state(timer.now());
    }

    public void succeeded() {
        boolean wasClosed;
        synchronized (this) {
            wasClosed = breaker.isClosed();
            breaker.succeeded();
        }
        if (!wasClosed) {
            LOG.info("Channel {} is delivering again; its breaker is closed.", channel);
        }
    }

    /** Notes a transient failure; true when the breaker was open already, so that an outage may be to blame. */
    public boolean failed(PendingDelivery message, Fault fault) {
        boolean wasOpen;
        boolean opened;
        synchronized (this) {
            wasOpen = !breaker.isClosed();
            breaker.failed(message.stamps.documentId(), fault, message.probe, timer.now());
            opened = !wasOpen && !breaker.isClosed();
        }
        if (opened) {
            LOG.warn(
                    "Channel {} stops taking messages and probes with one at a time. The last failure: {}",
                    channel,
                    fault.detail());
        }
        return wasOpen;
    }
}
