package dev.serai.broker.artemis;

import dev.serai.broker.Envelope;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import org.apache.activemq.artemis.api.core.ActiveMQBuffer;
import org.apache.activemq.artemis.api.core.ActiveMQException;
import org.apache.activemq.artemis.api.core.ActiveMQObjectClosedException;
import org.apache.activemq.artemis.api.core.client.ClientConsumer;
import org.apache.activemq.artemis.api.core.client.ClientMessage;
import org.apache.activemq.artemis.api.core.client.MessageHandler;
import org.jspecify.annotations.Nullable;

/**
 * Takes exactly as many messages from a queue as a window has room for.
 *
 * <p>The core protocol counts credit in bytes, and cannot give back a single message. But a consumer with one byte of
 * credit gets one message, and closing a consumer gives back what it holds. So each place in the window is a consumer.
 * An ordered subscription has only one, which holds all its messages, because its queue serves one consumer at a time.
 */
final class ConsumerPool {
    /** Consumers are added only while fewer than this are idle, so an empty queue costs the server few consumers. */
    private static final int SPARE = 4;

    /** Serai sends nothing near this size, nor compresses. Such a message from elsewhere stays on the server. */
    static final String FITS_MEMORY =
            "_AMQ_LARGE_COMPRESSED IS NULL AND (_AMQ_LARGE_SIZE IS NULL OR _AMQ_LARGE_SIZE <= " + (4 << 20) + ")";

    private final ArtemisSession link;
    private final String queue;
    private final boolean ordered;
    private final DeliveryWindow window;
    private final Runnable changed;
    private final List<Slot> slots = new ArrayList<>();
    private long arrivals;

    /** Whether the queue still holds what was stored while its channel was ordered. */
    private boolean lastHadOrderKey;

    private volatile @Nullable Throwable failure;

    /** Calls {@code changed} whenever {@link #adjust} may have something to do. */
    ConsumerPool(ArtemisSession link, String queue, boolean ordered, DeliveryWindow window, Runnable changed) {
        this.link = link;
        this.queue = queue;
        this.ordered = ordered;
        this.window = window;
        this.changed = changed;
    }

    /**
     * Asks for more messages, or takes back requests and surplus, to match the window.
     *
     * @param uncommitted whether settlements await their commit; until then the queue may not pass to another node
     */
    void adjust(boolean uncommitted) throws ActiveMQException {
        if (failure != null || !link.isOpen() || slots.stream().anyMatch(slot -> slot.consumer.isClosed())) {
            throw new ActiveMQObjectClosedException(
                    failure == null ? "the connection or the queue is gone" : failure.toString());
        }
        List<Slot> asking = new ArrayList<>();
        List<Slot> closing = new ArrayList<>();
        int more = plan(asking, closing, !(ordered && uncommitted));
        for (int i = 0; i < asking.size(); i++) {
            Slot slot = asking.get(i);
            if (i < asking.size() - 1) {
                link.grantWithNext(slot.consumer, slot.price);
            } else {
                slot.credit(slot.price);
            }
        }
        for (Slot slot : closing) {
            close(slot);
        }
        for (int added = 0; added < more; added++) {
            Slot slot = new Slot(link.session().createConsumer(queue, FITS_MEMORY, 0, -1, false));
            slots.add(slot);
            ArtemisInternals.receiveOnCredit(slot.consumer, slot);
            slot.credit(1);
        }
    }

    boolean lent(ReceivedMessage arrival) {
        return equals(arrival.slot().owner());
    }

    void acknowledge(ReceivedMessage arrival) throws ActiveMQException {
        arrival.message().individualAcknowledge();
        synchronized (this) {
            arrival.slot().held--;
        }
    }

    void release(ReceivedMessage arrival) throws ActiveMQException {
        if (ordered) {
            // Closing the consumer would give back all the others too.
            window.add(arrival);
        } else {
            close(arrival.slot());
        }
    }

    /** Forgets what has not been handed over; the link's end gives it back. */
    synchronized void abandon() {
        slots.forEach(slot -> slot.dropped = true);
        window.takeWaiting();
    }

    /** Sorts the slots, and says how many to add. */
    private synchronized int plan(List<Slot> asking, List<Slot> closing, boolean mayClose) {
        // Two requests are answered in any order, and a message that is given back can lose its place.
        boolean oneAtATime = !ordered && lastHadOrderKey && window.isOpen();
        if (oneAtATime && slots.stream().anyMatch(slot -> slot.asked)) {
            return 0;
        } else if (!ordered && !oneAtATime) {
            window.takeSurplus().forEach(arrival -> closing.add(arrival.slot()));
        }
        return sort(asking, closing, mayClose, oneAtATime ? Math.min(1, window.room()) : window.room());
    }

    private int sort(List<Slot> asking, List<Slot> closing, boolean mayClose, int room) {
        int idle = 0;
        for (Slot slot : slots) {
            if (slot.held > 0 && !ordered) {
                continue;
            }
            if (idle < room) {
                idle++;
                if (!slot.asked) {
                    slot.asked = true;
                    asking.add(slot);
                }
            } else if (slot.held == 0 && mayClose) {
                slot.dropped = true;
                closing.add(slot);
            }
        }
        return Math.min(room - idle, ordered ? 1 - slots.size() : SPARE - idle);
    }

    private void close(Slot slot) throws ActiveMQException {
        slots.remove(slot);
        slot.consumer.close();
    }

    /** One consumer. Its state is guarded by the lock of its {@link ConsumerPool}. */
    final class Slot implements MessageHandler {
        private final ClientConsumer consumer;
        private boolean asked = true;
        private boolean dropped;
        private int held;

        /** The credit that brings the server's account back to one byte. */
        private volatile int price;

        private Slot(ClientConsumer consumer) {
            this.consumer = consumer;
        }

        /**
         * The server's account starts at one byte and is charged for all that it sends. For a large message, the client
         * pays one byte by itself when this method has returned, and then pays for the chunks, all but the last byte.
         */
        @Override
        public void onMessage(ClientMessage message) {
            try {
                ArtemisInternals.grantByteAfterHandler(consumer, message.isLargeMessage());
                if (message.isLargeMessage()) {
                    message.setOutputStream(new ByteArrayOutputStream() {
                        @Override
                        public void close() {
                            arrive(message, toByteArray(), 1);
                            changed.run();
                        }
                    });
                    credit(cost(message) - 1);
                } else {
                    ActiveMQBuffer buffer = message.getReadOnlyBodyBuffer();
                    byte[] body = new byte[buffer.readableBytes()];
                    buffer.readBytes(body);
                    arrive(message, body, cost(message));
                    window.dispatch();
                }
            } catch (Throwable e) {
                failure = e;
            }
            changed.run();
        }

        /** The request stands, so the account must end at one byte. */
        @Override
        public void onMessageExpired(ClientMessage message) {
            ArtemisInternals.grantByteAfterHandler(consumer, message.isLargeMessage());
            credit(cost(message));
        }

        private void arrive(ClientMessage message, byte[] body, int nextPrice) {
            Envelope envelope = ArtemisMessages.read(body);
            synchronized (ConsumerPool.this) {
                if (!dropped && !consumer.isClosed()) {
                    price = nextPrice;
                    asked = false;
                    lastHadOrderKey = envelope.orderKey() != null;
                    held++;
                    window.add(new ReceivedMessage(arrivals++, this, message, envelope));
                }
            }
        }

        private ConsumerPool owner() {
            return ConsumerPool.this;
        }

        private int cost(ClientMessage message) {
            return ArtemisInternals.cost(message);
        }

        private void credit(int bytes) {
            link.grant(consumer, bytes);
        }
    }
}
