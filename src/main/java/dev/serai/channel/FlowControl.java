package dev.serai.channel;

import dev.serai.retry.Fault;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What keeps a reader's next attempt from starting: its limit, its rate and its breaker. It outlives a subscription,
 * and is the lock of the dispatchers that use it.
 */
final class FlowControl {
    private static final Logger LOG = LoggerFactory.getLogger(FlowControl.class);

    final DispatchLimit limit;
    final RateLimiter rate;
    final CircuitBreaker breaker;

    private final String channel;
    private final MonotonicTimer timer;

    FlowControl(String channel, ChannelOptions options, DispatchLimit limit, MonotonicTimer timer) {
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
    long untilTurn(boolean untried, long now) {
        return Math.max(rate.untilTurn(now), breaker.untilProbe(untried && limit.allowsPrefetch(), now));
    }

    synchronized boolean isDue() {
        return untilTurn(false, timer.now()) == 0;
    }

    synchronized BreakerState breakerState() {
        return breaker.state(timer.now());
    }

    void succeeded() {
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
    boolean failed(PendingDelivery message, Fault fault) {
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
