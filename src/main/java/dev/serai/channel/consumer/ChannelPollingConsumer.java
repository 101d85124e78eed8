package dev.serai.channel.consumer;

import dev.serai.concurrent.MonotonicTimer;
import java.time.Duration;
import org.apache.camel.DynamicPollingConsumer;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.support.PollingConsumerSupport;
import org.jspecify.annotations.Nullable;

/** {@code poll}, {@code pollEnrich} and a consumer template on {@code serai:<name>}: one message for each call. */
public final class ChannelPollingConsumer extends PollingConsumerSupport implements DynamicPollingConsumer {
    private final ChannelPoller poller;

    public ChannelPollingConsumer(Endpoint endpoint, ChannelPoller poller) {
        super(endpoint);
        this.poller = poller;
    }

    @Override
    public @Nullable Exchange receive() {
        return poll(null, null);
    }

    @Override
    public @Nullable Exchange receiveNoWait() {
        return poll(null, Duration.ZERO);
    }

    @Override
    public @Nullable Exchange receive(long timeout) {
        return poll(null, Duration.ofMillis(timeout));
    }

    @Override
    public @Nullable Exchange receive(@Nullable Exchange exchange) {
        return poll(exchange, null);
    }

    @Override
    public @Nullable Exchange receiveNoWait(@Nullable Exchange exchange) {
        return poll(exchange, Duration.ZERO);
    }

    @Override
    public @Nullable Exchange receive(@Nullable Exchange exchange, long timeout) {
        return poll(exchange, Duration.ofMillis(timeout));
    }

    @Override
    protected void doStart() {
        poller.retain();
    }

    @Override
    protected void doStop() {
        poller.release();
    }

    private @Nullable Exchange poll(@Nullable Exchange exchange, @Nullable Duration timeout) {
        if (exchange != null && RouteRun.of(exchange).isFull()) {
            return null;
        }
        long start = poller.now();
        while (true) {
            Long left = timeout == null ? null : MonotonicTimer.nanos(timeout) - (poller.now() - start);
            PolledMessage message = poller.take(left, this::isEnding);
            if (message == null) {
                return null;
            }
            Exchange polled = message.open(getEndpoint(), exchange);
            if (polled != null) {
                return polled;
            }
        }
    }

    private boolean isEnding() {
        return isStoppingOrStopped() || getEndpoint().getCamelContext().isStopping();
    }
}
