package dev.serai.channel.consumer;

import dev.serai.channel.Bodies;
import dev.serai.channel.ChannelOptions;
import dev.serai.channel.ChannelSettings;
import dev.serai.channel.dispatch.DispatchLimit;
import dev.serai.channel.registry.Channel;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.Suspendable;
import org.apache.camel.support.DefaultConsumer;
import org.jspecify.annotations.Nullable;

/** {@code from: serai:<name>}: runs the route on each message, and settles the message when the route has ended. */
public final class ChannelConsumer extends DefaultConsumer implements Suspendable {
    private final Channel channel;
    private final ChannelSubscriber subscriber;

    public ChannelConsumer(
            Endpoint endpoint,
            Processor route,
            Channel channel,
            ChannelOptions options,
            SubscriberFactory subscribers) {
        super(endpoint, route);
        this.channel = channel;
        DispatchLimit limit = new DispatchLimit.Concurrency(options.get(ChannelSettings.CONCURRENCY));
        subscriber = subscribers.create(channel, options, limit, this::dispatch);
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        subscriber.resume();
        subscriber.subscribe();
        channel.join(subscriber);
    }

    @Override
    protected void doSuspend() {
        subscriber.quiesce();
    }

    @Override
    protected void doResume() {
        subscriber.resume();
    }

    @Override
    protected void doStop() throws Exception {
        subscriber.quiesce();
        subscriber.awaitIdle();
        channel.leave(subscriber);
        subscriber.unsubscribe();
        super.doStop();
    }

    private void dispatch(DeliveryAttempt delivery) {
        subscriber.workers.execute(() -> delivery.attempt.stamps.logged(() -> process(delivery)));
    }

    private void process(DeliveryAttempt delivery) {
        Spool spool = subscriber.preparer.newSpool();
        RouteRun run = new RouteRun();
        try {
            Content body = delivery.begin(spool, true);
            Exchange exchange = getEndpoint().createExchange();
            exchange.getExchangeExtension().setFromRouteId(getRouteId());
            Bodies.lend(exchange, spool);
            run.attachTo(exchange);
            delivery.attempt.fill(exchange, body);
            getAsyncProcessor().process(exchange, sync -> end(delivery, spool, run, failureOf(exchange, delivery)));
        } catch (Throwable e) {
            end(delivery, spool, run, e);
        }
    }

    /** The route may have removed the attempt from the exchange. */
    private static @Nullable Throwable failureOf(Exchange exchange, DeliveryAttempt delivery) {
        Throwable failure = RouteRun.failureOf(exchange);
        return failure != null ? failure : delivery.attempt.unsaved().orElse(null);
    }

    /** What the route has polled is settled after its own message, so that a crash in between loses neither. */
    private static void end(DeliveryAttempt delivery, Spool spool, RouteRun run, @Nullable Throwable failure) {
        spool.close();
        if (delivery.attempt.isDeadLettered()) {
            run.fail(new FaultException(
                    Fault.permanent("rejected", "The route that polled made a dead letter of its own message.")));
        }
        delivery.end(failure, false, unsettled -> run.end(failure == null ? unsettled : failure));
    }
}
