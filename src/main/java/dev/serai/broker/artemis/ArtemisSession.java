package dev.serai.broker.artemis;

import dev.serai.broker.Envelope;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Callable;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.activemq.artemis.api.core.ActiveMQException;
import org.apache.activemq.artemis.api.core.client.ClientConsumer;
import org.apache.activemq.artemis.api.core.client.ClientMessage;
import org.apache.activemq.artemis.api.core.client.ClientProducer;
import org.apache.activemq.artemis.api.core.client.ClientSession;
import org.apache.activemq.artemis.api.core.client.ClientSessionFactory;
import org.jspecify.annotations.Nullable;

/** A session on a connection of its own, so that cutting it disturbs no other channel. One thread uses it at a time. */
final class ArtemisSession {
    private final ClientSessionFactory connection;
    private final ArtemisInternals.Transport socket;
    private final ClientSession session;
    private final ClientProducer producer;
    private final ScheduledExecutorService watchdog;
    private final Duration timeout;
    private volatile boolean overdue;

    ArtemisSession(
            ClientSessionFactory connection, ClientSession session, ScheduledExecutorService watchdog, Duration timeout)
            throws ActiveMQException {
        this.connection = connection;
        this.session = session;
        this.watchdog = watchdog;
        this.timeout = timeout;
        socket = new ArtemisInternals.Transport(connection);
        producer = session.createProducer();
    }

    ClientSession session() {
        return session;
    }

    boolean isOpen() {
        return !session.isClosed() && socket.isOpen();
    }

    /** Cuts the link if the work takes too long. Nothing else ends the wait of a send that a full server blocks. */
    <T> T inTime(Callable<T> work) throws Exception {
        Runnable cut = () -> {
            overdue = true;
            socket.forceClose();
        };
        ScheduledFuture<?> alarm = watchdog.schedule(cut, timeout.toMillis(), TimeUnit.MILLISECONDS);
        try {
            return work.call();
        } catch (ActiveMQException e) {
            if (overdue) {
                throw new TimeoutException("it is full, or gave no answer within " + timeout.toSeconds() + "s");
            }
            throw e;
        } finally {
            alarm.cancel(false);
        }
    }

    /** A message for a channel's queue. */
    ClientMessage message(Envelope envelope, @Nullable Instant due) throws IOException {
        ClientMessage message = message(envelope);
        if (due != null) {
            // Zero would mean that it is not scheduled, which comes to the same.
            message.setScheduledDeliveryTime(Math.max(0, due.toEpochMilli()));
        }
        return message;
    }

    ClientMessage message(Envelope envelope) throws IOException {
        ClientMessage message = session.createMessage(true);
        ArtemisMessages.write(message, envelope);
        message.putStringProperty(ArtemisBrowser.CLAIM, envelope.headers().getOrDefault(Envelope.CLAIM, ""));
        return message;
    }

    void send(String address, ClientMessage message) throws ActiveMQException {
        producer.send(address, message);
    }

    /** Lets the server send a consumer this many more bytes. */
    void grant(ClientConsumer consumer, int bytes) {
        ArtemisInternals.grant(session, consumer, bytes);
    }

    /** The same, when another grant follows at once; the two share a write to the socket. */
    void grantWithNext(ClientConsumer consumer, int bytes) {
        ArtemisInternals.grantWithNext(session, consumer, bytes);
    }

    /** Leaves in good order: what is given back does not count as delivered. */
    void close() {
        connection.close();
    }

    /** Leaves without waiting for the server, which rolls back what was not committed. */
    void cut() {
        socket.forceClose();
        connection.cleanup();
    }
}
