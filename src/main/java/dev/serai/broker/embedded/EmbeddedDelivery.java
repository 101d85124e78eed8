package dev.serai.broker.embedded;

import dev.serai.broker.BrokerException;
import dev.serai.broker.Delivery;
import dev.serai.broker.Envelope;
import dev.serai.broker.artemis.ArtemisMessages;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.activemq.artemis.api.core.Message;
import org.apache.activemq.artemis.core.server.MessageReference;

/** One message that a queue has handed out. Its replacement is stored in the transaction that removes it. */
final class EmbeddedDelivery {
    /** What is stored in a message's place. */
    @FunctionalInterface
    interface Replacement {
        void addTo(JournalTransaction batch) throws Exception;
    }

    private final JournalWriter committer;
    private final QueueReader reader;
    private final MessageReference reference;
    private final Envelope envelope;

    EmbeddedDelivery(JournalWriter committer, QueueReader reader, MessageReference reference) {
        this.committer = committer;
        this.reader = reader;
        this.reference = reference;
        envelope = ArtemisMessages.read(message());
    }

    Message message() {
        return reference.getMessage();
    }

    Envelope envelope() {
        return envelope;
    }

    CompletableFuture<Void> replace(Replacement replacement) {
        return settle(batch -> {
            replacement.addTo(batch);
            batch.acknowledge(reference);
        });
    }

    /** This message as the subscriber of a channel sees it. */
    Delivery in(String channel, DelayQueues delayQueues) {
        return new ChannelDelivery(channel, delayQueues, reader.mayHaveSeen(reference));
    }

    private CompletableFuture<Void> settle(Replacement work) {
        if (!reader.settle(reference)) {
            return CompletableFuture.failedFuture(
                    new BrokerException("The message was settled or given back already."));
        }
        return committer
                .submit(batch -> {
                    boolean current = batch.server().equals(reader.server());
                    if (current) {
                        work.addTo(batch);
                    }
                    return current;
                })
                .thenAccept(current -> {
                    if (!current) {
                        throw new BrokerException("The broker restarted, and delivers the message again.");
                    }
                });
    }

    private final class ChannelDelivery implements Delivery {
        private final String channel;
        private final DelayQueues delayQueues;
        private final boolean redelivered;

        ChannelDelivery(String channel, DelayQueues delayQueues, boolean redelivered) {
            this.channel = channel;
            this.delayQueues = delayQueues;
            this.redelivered = redelivered;
        }

        @Override
        public Envelope envelope() {
            return envelope;
        }

        @Override
        public boolean redelivered() {
            return redelivered;
        }

        @Override
        public Optional<Cause> cause() {
            return ArtemisMessages.cause(message());
        }

        @Override
        public CompletableFuture<Void> complete() {
            return settle(batch -> batch.acknowledge(reference));
        }

        @Override
        public CompletableFuture<Void> retry(Map<String, String> headers, Instant due) {
            return replace(batch -> delayQueues.place(batch, channel, with(headers), due));
        }

        @Override
        public CompletableFuture<Void> deadLetter(String reason, String detail, Map<String, String> changedHeaders) {
            Map<String, String> headers = new HashMap<>(envelope.headers());
            headers.putAll(changedHeaders);
            return replace(batch -> {
                Message dead = batch.message(with(headers));
                ArtemisMessages.markDead(dead, reason, detail);
                batch.add(batch.server().queue(ArtemisMessages.deadQueue(channel)), dead);
            });
        }

        @Override
        public CompletableFuture<Void> release() {
            return settle(batch -> reader.giveBack(reference));
        }

        private Envelope with(Map<String, String> headers) {
            return new Envelope(headers, envelope.body(), null, null, envelope.orderKey());
        }
    }
}
