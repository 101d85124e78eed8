package dev.serai.broker.embedded;

import dev.serai.broker.BrokerException;
import dev.serai.broker.Envelope;
import dev.serai.broker.Subscription;
import dev.serai.broker.Transfer;
import dev.serai.broker.TransferBuffer;
import dev.serai.broker.artemis.ArtemisMessages;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.apache.activemq.artemis.api.core.ActiveMQException;
import org.apache.activemq.artemis.core.server.Queue;

/** Moves each message in one transaction: from the channel's queue, then from its schedule and its waiting rooms. */
final class EmbeddedTransfer implements Transfer {
    /** A channel can have two dozen rooms, and the window of each is in memory. */
    private static final int WINDOW_A_ROOM = 8;

    private final JournalWriter committer;
    private final DelayQueues delayQueues;
    private final BiFunction<String, Consumer<EmbeddedDelivery>, Subscription> subscriber;
    private final String from;
    private final String to;
    private final Runnable resumeRooms;
    private final TransferBuffer buffer = new TransferBuffer();
    private final Map<String, Subscription> readers = new HashMap<>();

    EmbeddedTransfer(
            JournalWriter committer,
            DelayQueues delayQueues,
            BiFunction<String, Consumer<EmbeddedDelivery>, Subscription> subscriber,
            String from,
            String to) {
        this.committer = committer;
        this.delayQueues = delayQueues;
        this.subscriber = subscriber;
        this.from = from;
        this.to = to;
        read(ArtemisMessages.queue(from), TransferBuffer.WINDOW);
        resumeRooms = delayQueues.suspend(committer::server, from);
    }

    @Override
    public List<Item> next() throws InterruptedException {
        List<Item> waiting = buffer.take();
        if (!waiting.isEmpty()) {
            return waiting;
        }
        EmbeddedServer server = committer.server();
        try {
            server.queue(ArtemisMessages.queue(from)).deliverScheduledMessages();
        } catch (ActiveMQException e) {
            throw new BrokerException("The scheduled messages of channel " + from + " cannot be read: " + e, e);
        }
        for (Queue room : delayQueues.delayQueues(server, from)) {
            read(room.getName().toString(), WINDOW_A_ROOM);
        }
        return buffer.take();
    }

    @Override
    public void close() {
        readers.values().forEach(Subscription::close);
        resumeRooms.run();
    }

    private void read(String queue, int window) {
        readers.computeIfAbsent(queue, name -> subscriber.apply(name, delivery -> buffer.add(item(delivery))))
                .window(window);
    }

    private Item item(EmbeddedDelivery delivery) {
        return new Item() {
            @Override
            public Envelope envelope() {
                return delivery.envelope().dueAt(DelayQueues.due(delivery.message()));
            }

            @Override
            public CompletableFuture<Void> moveAs(Envelope changed) {
                return delivery.replace(batch -> delayQueues.place(batch, to, changed, changed.notBefore()));
            }
        };
    }
}
