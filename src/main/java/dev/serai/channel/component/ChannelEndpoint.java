package dev.serai.channel.component;

import dev.serai.channel.ChannelOptions;
import dev.serai.channel.consumer.ChannelPoller;
import dev.serai.channel.consumer.ChannelPollingConsumer;
import dev.serai.settings.SetupException;
import org.apache.camel.PollingConsumer;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.apache.camel.support.DefaultEndpoint;
import org.jspecify.annotations.Nullable;

/** {@code serai:<name>}. */
final class ChannelEndpoint extends DefaultEndpoint {
    private final SeraiComponent component;
    private final String name;
    private final ChannelOptions options;
    private @Nullable ChannelPoller poller;

    ChannelEndpoint(String uri, SeraiComponent component, String name, ChannelOptions options) {
        super(uri, component);
        this.component = component;
        this.name = name;
        this.options = options;
    }

    @Override
    public Producer createProducer() {
        return name.equals(SeraiComponent.DEAD_LETTERS)
                ? component.runtime().deadLetterProducer(this)
                : component.runtime().producer(this, name, options);
    }

    @Override
    public org.apache.camel.Consumer createConsumer(Processor route) throws Exception {
        org.apache.camel.Consumer consumer = name.equals(SeraiComponent.DEAD_LETTERS)
                ? component.runtime().deadLetterConsumer(this, route)
                : component.runtime().consumer(this, route, name, options);
        configureConsumer(consumer);
        return consumer;
    }

    @Override
    public PollingConsumer createPollingConsumer() {
        return new ChannelPollingConsumer(this, poller());
    }

    /** All polls of this endpoint share one reader, and so one breaker, one rate and one order. */
    synchronized ChannelPoller poller() {
        if (name.equals(SeraiComponent.DEAD_LETTERS)) {
            throw new SetupException(
                    "serai:" + name + " cannot be polled. Read it with 'from', and send on to a channel.");
        }
        if (poller == null) {
            poller = component.runtime().poller(name, options);
        }
        return poller;
    }
}
