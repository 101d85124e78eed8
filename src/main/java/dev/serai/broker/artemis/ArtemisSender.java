package dev.serai.broker.artemis;

import dev.serai.broker.Broker.Stored;
import dev.serai.broker.BrokerException;
import dev.serai.broker.Envelope;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apache.activemq.artemis.api.core.ActiveMQDuplicateIdException;
import org.apache.activemq.artemis.api.core.Message;
import org.apache.activemq.artemis.api.core.QueueConfiguration;
import org.apache.activemq.artemis.api.core.client.ClientMessage;
import org.jspecify.annotations.Nullable;

/** Sends to one channel. What gathers during one commit goes into the next, so a crowd shares the server's sync. */
final class ArtemisSender {
    private static final int MOST_MESSAGES = 512;
    private static final int MOST_BYTES = 2 << 20;

    private record Send(Envelope envelope, CompletableFuture<Stored> stored) {}

    private final ArtemisConnector connector;
    private final String channel;
    private final Supplier<QueueConfiguration> queue;
    private final Queue<Send> waiting = new ConcurrentLinkedQueue<>();
    private final Thread thread;
    private volatile boolean closing;
    private @Nullable ArtemisSession link;

    ArtemisSender(ArtemisConnector connector, String channel, Supplier<QueueConfiguration> queue) {
        this.queue = queue;
        this.connector = connector;
        this.channel = channel;
        thread = ArtemisConnector.thread("send-" + channel, this::run);
        thread.start();
    }

    CompletableFuture<Stored> send(Envelope envelope) {
        Send send = new Send(envelope, new CompletableFuture<>());
        waiting.add(send);
        if (closing && waiting.remove(send)) {
            send.stored().completeExceptionally(new BrokerException("The broker is closed."));
        }
        LockSupport.unpark(thread);
        return send.stored();
    }

    void beginClose() {
        closing = true;
        LockSupport.unpark(thread);
    }

    void awaitClosed() {
        connector.awaitEnd(thread);
    }

    private void run() {
        while (!closing || !waiting.isEmpty()) {
            List<Send> batch = nextBatch();
            if (!batch.isEmpty()) {
                store(batch);
            } else if (!closing) {
                LockSupport.park(this);
            }
        }
        if (link != null) {
            link.close();
        }
    }

    /** The server only knows the duplicate ids of earlier commits, so a repeat waits for the next batch. */
    private List<Send> nextBatch() {
        List<Send> batch = new ArrayList<>();
        Set<String> ids = new HashSet<>();
        long bytes = 0;
        for (Send next = waiting.peek();
                next != null && batch.size() < MOST_MESSAGES && bytes < MOST_BYTES;
                next = waiting.peek()) {
            String id = next.envelope().duplicateId();
            if (id != null && !ids.add(id)) {
                break;
            }
            Send taken = waiting.poll();
            if (taken != null) {
                batch.add(taken);
                bytes += taken.envelope().size();
            }
        }
        return batch;
    }

    private void store(List<Send> batch) {
        try {
            if (link == null || !link.isOpen()) {
                discardLink();
                link = connector.open(true);
            }
            commit(link, batch);
        } catch (Throwable e) {
            discardLink();
            // Those behind fail too: each batch of them would otherwise add a timeout to the wait of the last.
            for (Send next = waiting.poll(); next != null; next = waiting.poll()) {
                batch.add(next);
            }
            BrokerException failure = connector.failure("store a message for channel " + channel, e);
            batch.forEach(send -> send.stored().completeExceptionally(failure));
        }
    }

    /** One duplicate rolls back its whole transaction, and the server does not say which it is: halving finds it. */
    private void commit(ArtemisSession open, List<Send> batch) throws Exception {
        try {
            open.inTime(() -> {
                QueueLayout.ensure(open.session(), queue.get());
                for (Send send : batch) {
                    open.send(ArtemisMessages.queue(channel), message(open, send.envelope()));
                }
                open.session().commit();
                return true;
            });
            batch.forEach(send -> send.stored().complete(Stored.NEW));
        } catch (ActiveMQDuplicateIdException e) {
            if (batch.size() == 1) {
                batch.get(0).stored().complete(Stored.DUPLICATE);
            } else {
                commit(open, batch.subList(0, batch.size() / 2));
                commit(open, batch.subList(batch.size() / 2, batch.size()));
            }
        }
    }

    private static ClientMessage message(ArtemisSession open, Envelope envelope) throws IOException {
        ClientMessage message = open.message(envelope, envelope.notBefore());
        if (envelope.duplicateId() != null) {
            message.putStringProperty(Message.HDR_DUPLICATE_DETECTION_ID, envelope.duplicateId());
        }
        return message;
    }

    private void discardLink() {
        if (link != null) {
            link.cut();
            link = null;
        }
    }
}
