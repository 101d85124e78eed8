package dev.serai.broker.embedded;

import dev.serai.broker.BrokerException;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.apache.activemq.artemis.core.filter.Filter;
import org.apache.activemq.artemis.core.server.HandleStatus;
import org.apache.activemq.artemis.core.server.MessageReference;
import org.apache.activemq.artemis.core.server.Queue;
import org.jspecify.annotations.Nullable;

/** A subscription's place on one run of the server: Artemis offers it messages, and it takes what its window allows. */
final class QueueReader implements org.apache.activemq.artemis.core.server.Consumer {
    /**
     * Delivery counts are not journalled, which would cost a sync a message. After a crash, the messages that were
     * being worked on are the first in their queue, so this many of them count as delivered before.
     */
    private static final int SUSPECTS_AFTER_A_CRASH = 256;

    /** In an ordered channel they may stand behind as many as can be held back for their keys. */
    private static final int SUSPECTS_IN_ORDER = 10_000 + SUSPECTS_AFTER_A_CRASH;

    private final JournalWriter committer;
    private final EmbeddedServer server;
    private final Queue queue;
    private final Consumer<EmbeddedDelivery> receiver;
    private final long id;
    private final Set<MessageReference> unsettled = Collections.newSetFromMap(new java.util.IdentityHashMap<>());
    private final AtomicInteger suspects;
    private int window;
    private boolean refused;

    QueueReader(JournalWriter committer, EmbeddedServer server, String queueName, Consumer<EmbeddedDelivery> receiver) {
        this.committer = committer;
        this.server = server;
        this.receiver = receiver;
        queue = server.queue(queueName);
        suspects = new AtomicInteger(queue.isExclusive() ? SUSPECTS_IN_ORDER : SUSPECTS_AFTER_A_CRASH);
        id = server.artemis().getStorageManager().generateID();
        try {
            queue.addConsumer(this);
        } catch (Exception e) {
            throw new BrokerException("The queue " + queueName + " cannot be read: " + e, e);
        }
        queue.deliverAsync();
    }

    EmbeddedServer server() {
        return server;
    }

    void window(int deliveries) {
        synchronized (this) {
            window = deliveries;
        }
        askAgain();
    }

    /** Frees the message's place in the window; false when it had none. */
    boolean settle(MessageReference reference) {
        boolean known;
        synchronized (this) {
            known = unsettled.remove(reference);
        }
        askAgain();
        return known;
    }

    boolean mayHaveSeen(MessageReference reference) {
        return server.survivedCrash(reference.getMessageID()) && suspects.get() > 0 && suspects.getAndDecrement() > 0;
    }

    void giveBack(MessageReference reference) throws Exception {
        queue.cancel(reference, System.currentTimeMillis());
        queue.deliverAsync();
    }

    /** Leaves the queue; what is unsettled goes back in its order before any other reader gets a message. */
    void leave() throws Exception {
        synchronized (queue) {
            queue.removeConsumer(this);
            for (MessageReference reference : getDeliveringMessages()) {
                if (settle(reference)) {
                    giveBack(reference);
                }
            }
        }
    }

    private void askAgain() {
        synchronized (this) {
            if (!refused || unsettled.size() >= window) {
                return;
            }
            refused = false;
        }
        queue.deliverAsync();
    }

    @Override
    public HandleStatus handle(MessageReference reference) {
        synchronized (this) {
            // What a failed server hands out cannot be settled, and would only be delivered twice.
            if (unsettled.size() >= window || server.failure().isPresent()) {
                refused = true;
                return HandleStatus.BUSY;
            }
            unsettled.add(reference);
        }
        reference.handled();
        return HandleStatus.HANDLED;
    }

    @Override
    public void proceedDeliver(MessageReference reference) {
        receiver.accept(new EmbeddedDelivery(committer, this, reference));
    }

    @Override
    public boolean supportsDirectDelivery() {
        return false;
    }

    @Override
    public @Nullable Filter getFilter() {
        return null;
    }

    @Override
    public synchronized List<MessageReference> getDeliveringMessages() {
        return List.copyOf(unsettled);
    }

    @Override
    public String debug() {
        return toManagementString();
    }

    @Override
    public String toManagementString() {
        return "reader of " + queue.getName();
    }

    @Override
    public void disconnect() {
        window(0);
    }

    @Override
    public void failed(Throwable cause) {
        server.fail(cause);
    }

    @Override
    public void errorProcessing(Throwable cause, MessageReference reference) {
        server.fail(cause);
    }

    @Override
    public long sequentialID() {
        return id;
    }
}
