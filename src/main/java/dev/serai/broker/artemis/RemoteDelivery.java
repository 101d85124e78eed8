package dev.serai.broker.artemis;

import dev.serai.broker.BrokerException;
import dev.serai.broker.Delivery;
import dev.serai.broker.Envelope;
import dev.serai.broker.Transfer;
import dev.serai.content.TextClipper;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.activemq.artemis.api.core.Message;
import org.apache.activemq.artemis.api.core.QueueConfiguration;
import org.apache.activemq.artemis.api.core.client.ClientMessage;
import org.jspecify.annotations.Nullable;

/** One message in a subscriber's hands. A retry or a dead letter is stored by the transaction that removes it. */
final class RemoteDelivery implements Delivery {
    private static final int LONGEST_PROPERTY = 6000;

    private final ArtemisSubscription reader;
    private final String channel;
    private final boolean dead;
    private final ReceivedMessage arrival;
    private final AtomicBoolean settled = new AtomicBoolean();

    RemoteDelivery(ArtemisSubscription reader, String channel, boolean dead, ReceivedMessage arrival) {
        this.reader = reader;
        this.channel = channel;
        this.dead = dead;
        this.arrival = arrival;
    }

    @Override
    public Envelope envelope() {
        return arrival.envelope();
    }

    @Override
    public boolean redelivered() {
        return arrival.message().getDeliveryCount() > 1;
    }

    @Override
    public Optional<Cause> cause() {
        return dead ? ArtemisMessages.cause(arrival.message()).or(() -> Optional.of(serversCause())) : Optional.empty();
    }

    @Override
    public CompletableFuture<Void> complete() {
        return settle((link, slots) -> slots.acknowledge(arrival));
    }

    @Override
    public CompletableFuture<Void> retry(Map<String, String> headers, Instant due) {
        return settle((link, slots) -> {
            link.send(ArtemisMessages.queue(channel), link.message(with(headers), due));
            slots.acknowledge(arrival);
        });
    }

    @Override
    public CompletableFuture<Void> deadLetter(String reason, String detail, Map<String, String> changedHeaders) {
        Map<String, String> headers = new HashMap<>(envelope().headers());
        headers.putAll(changedHeaders);
        return settle((link, slots) -> {
            ClientMessage letter = link.message(with(headers));
            ArtemisMessages.markDead(letter, clip(reason), clip(detail));
            letter.putStringProperty(Message.HDR_ORIGINAL_ADDRESS, ArtemisMessages.queue(channel));
            QueueLayout.ensure(link.session(), QueueLayout.dead(channel));
            link.send(QueueLayout.DEAD_ADDRESS, letter);
            slots.acknowledge(arrival);
        });
    }

    @Override
    public CompletableFuture<Void> release() {
        return settle((link, slots) -> slots.release(arrival));
    }

    /** When it was scheduled to be delivered. */
    @Nullable
    Instant due() {
        return ArtemisMessages.scheduledFor(arrival.message());
    }

    /** This message on its way to another channel's queue. */
    Transfer.Item boundFor(QueueConfiguration queue) {
        return new Transfer.Item() {
            @Override
            public Envelope envelope() {
                return arrival.envelope().dueAt(due());
            }

            @Override
            public CompletableFuture<Void> moveAs(Envelope changed) {
                return settle((link, slots) -> {
                    QueueLayout.ensure(link.session(), queue);
                    link.send(queue.getAddress().toString(), link.message(changed, changed.notBefore()));
                    slots.acknowledge(arrival);
                });
            }
        };
    }

    private CompletableFuture<Void> settle(ArtemisSubscription.Step step) {
        return settled.compareAndSet(false, true)
                ? reader.settle(arrival, step)
                : CompletableFuture.failedFuture(new BrokerException("The message was settled already."));
    }

    /** Properties travel in the message's first frame, whose size the server limits. */
    private static String clip(String text) {
        return TextClipper.cut(text, LONGEST_PROPERTY);
    }

    private Envelope with(Map<String, String> headers) {
        return new Envelope(headers, envelope().body(), null, null, envelope().orderKey());
    }

    /** A server that starts afresh counts its message ids from the beginning, so the time is part of the id. */
    private Cause serversCause() {
        ClientMessage message = arrival.message();
        String id = "artemis-" + message.getMessageID() + "-" + message.getTimestamp();
        return message.containsProperty(Message.HDR_ACTUAL_EXPIRY_TIME)
                ? new Cause(id, "expired", "The Artemis server expired the message before it was delivered.")
                : new Cause(
                        id,
                        "broker-gave-up",
                        "The Artemis server dead-lettered the message: it reached max-delivery-attempts, or an operator moved it.");
    }
}
