package dev.serai.broker.artemis;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.serai.broker.BrokerException;
import dev.serai.broker.Depth;
import dev.serai.settings.SetupException;
import java.util.HashSet;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import org.apache.activemq.artemis.api.core.ActiveMQSecurityException;
import org.apache.activemq.artemis.api.core.QueueConfiguration;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.api.core.client.ClientConsumer;
import org.apache.activemq.artemis.api.core.client.ClientMessage;
import org.apache.activemq.artemis.api.core.client.ClientRequestor;
import org.apache.activemq.artemis.api.core.client.ClientSession;
import org.apache.activemq.artemis.api.core.management.ManagementHelper;
import org.apache.activemq.artemis.api.core.management.ResourceNames;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The link that carries no messages: it makes queues, counts them, and tells whether the server is there. */
final class QueueControl {
    private static final Logger LOG = LoggerFactory.getLogger(QueueControl.class);
    private static final long PAUSE_MILLIS = 250;
    private static final String MANAGEMENT_ADDRESS = "activemq.management";

    @FunctionalInterface
    private interface Question<T> {
        T ask(ClientSession session) throws Exception;
    }

    private final ArtemisConnector connector;
    private final CountDownLatch closed = new CountDownLatch(1);

    /** The queues whose count of zero has been confirmed since the link was opened. */
    private final Set<String> seenEmpty = new HashSet<>();

    private volatile ArtemisSession link;
    private volatile String lastFailure = "the connection was lost";
    private @Nullable ClientRequestor management;
    private boolean mayManage = true;
    private boolean warnedOfStall;

    /** Waits for a server that is still starting, up to the timeout. */
    QueueControl(ArtemisConnector connector) {
        this.connector = connector;
        link = firstLink(connector);
        ArtemisConnector.thread("reconnect", this::stayConnected).start();
    }

    Optional<String> trouble() {
        if (closed.getCount() == 0) {
            return Optional.of("the broker is closed");
        }
        return link.isOpen()
                ? Optional.empty()
                : Optional.of(connector.server() + " cannot be reached: " + lastFailure);
    }

    void declare(String channel, boolean ordered) {
        ask("make the queues of channel " + channel, session -> {
            QueueLayout.ensure(session, QueueLayout.live(channel, ordered));
            QueueLayout.ensure(session, QueueLayout.dead(channel));
            checkSettings(session, ArtemisMessages.queue(channel));
            checkSettings(session, QueueLayout.DEAD_ADDRESS);
            return true;
        });
    }

    /** Brings a queue that was made for the other kind of channel into line. */
    void arrange(String channel, boolean ordered) {
        QueueConfiguration queue = QueueLayout.live(channel, ordered);
        ask("look at the queue of channel " + channel, session -> {
            QueueLayout.ensure(session, queue);
            boolean exclusive =
                    Boolean.TRUE.equals(session.queueQuery(queue.getName()).isExclusive());
            if (exclusive != ordered
                    && manage(session, ResourceNames.BROKER, "updateQueue", queue.toJSON())
                            .isEmpty()) {
                throw new SetupException("Channel " + channel + (ordered ? " is" : " is not")
                        + " ordered, so the Artemis queue " + queue.getName() + " must have exclusive=" + ordered
                        + ". Change it on the server, or grant the manage permission.");
            }
            return true;
        });
    }

    boolean has(String channel) {
        return ask(
                "look for channel " + channel,
                session -> exists(session, ArtemisMessages.queue(channel))
                        || exists(session, ArtemisMessages.deadQueue(channel)));
    }

    Set<String> channels() {
        return ask(
                "list the channels",
                session -> ArtemisMessages.channels(
                        session.addressQuery(SimpleString.of(QueueLayout.DEAD_ADDRESS)).getQueueNames().stream()));
    }

    String identity() {
        return ask("identify itself", QueueLayout::identity).orElseGet(connector::server);
    }

    Depth depth(String channel) {
        String queue = ArtemisMessages.queue(channel);
        long all = count(queue);
        long scheduled = manageQueue(queue, "getScheduledCount")
                .map(count -> ((Number) count).longValue())
                .orElse(0L);
        return new Depth(Math.max(0, all - scheduled), scheduled);
    }

    long deadLetterDepth(String channel) {
        return count(ArtemisMessages.deadQueue(channel));
    }

    boolean isDrained(String channel) {
        try {
            return count(ArtemisMessages.queue(channel)) == 0 && deadLetterDepth(channel) == 0 && has(channel);
        } catch (BrokerException doubt) {
            return false;
        }
    }

    /** Nothing when the user may not manage the server, or the operation has no result. */
    Optional<Object> manageQueue(String queue, String operation, Object... arguments) {
        return ask(
                "answer " + operation + " for " + queue,
                session -> manage(session, ResourceNames.QUEUE + queue, operation, arguments));
    }

    synchronized void close() {
        closed.countDown();
        link.close();
    }

    private static boolean exists(ClientSession session, String queue) throws Exception {
        return session.queueQuery(SimpleString.of(queue)).isExists();
    }

    /** Takes in messages that are scheduled or lent out. */
    private long count(String queue) {
        return ask("count " + queue, session -> count(session, queue))
                .orElseThrow(() ->
                        new BrokerException(connector.server() + " is still counting " + queue + " after its start."));
    }

    /**
     * After a crash the server counts its paged messages in the background, and reports none meanwhile. It does not say
     * so, but a browser sees them.
     */
    private OptionalLong count(ClientSession session, String queue) throws Exception {
        ClientSession.QueueQuery found = session.queueQuery(SimpleString.of(queue));
        if (found.getMessageCount() > 0 || !found.isExists() || seenEmpty.contains(queue)) {
            return OptionalLong.of(found.getMessageCount());
        }
        session.start();
        try (ClientConsumer browser = session.createConsumer(queue, ConsumerPool.FITS_MEMORY, 0, -1, true)) {
            if (browser.receiveImmediate() != null) {
                long now = session.queueQuery(SimpleString.of(queue)).getMessageCount();
                return now == 0 ? OptionalLong.empty() : OptionalLong.of(now);
            }
        } catch (ActiveMQSecurityException e) {
            LOG.debug("Without the browse permission, the count of {} is taken as it is", queue, e);
        }
        seenEmpty.add(queue);
        return OptionalLong.of(0);
    }

    private void checkSettings(ClientSession session, String address) throws Exception {
        Optional<Object> json = manage(session, ResourceNames.BROKER, "getAddressSettingsAsJSON", address);
        if (json.isEmpty()) {
            return;
        }
        JsonNode settings = new ObjectMapper().readTree(json.get().toString());
        if (settings.path("addressFullMessagePolicy").asText().equals("DROP")
                || settings.path("pageFullMessagePolicy").asText().equals("DROP")) {
            throw new SetupException(connector.server() + " drops messages to " + address
                    + " when it is full. Set its address-full-policy to PAGE.");
        }
        boolean givesUp = settings.path("maxDeliveryAttempts").asInt(10) >= 0
                && !settings.path("deadLetterAddress").asText().equals(QueueLayout.DEAD_ADDRESS);
        boolean expires = settings.path("expiryDelay").asLong(-1) >= 0
                && !settings.path("expiryAddress").asText().equals(QueueLayout.DEAD_ADDRESS);
        if (!address.equals(QueueLayout.DEAD_ADDRESS) && (givesUp || expires)) {
            LOG.warn(
                    "{} can dead-letter or expire messages of {} to a place where Serai does not collect them. Add the address settings of deploy/artemis/broker.xml.",
                    connector.server(),
                    address);
        }
        if (!warnedOfStall && !address.equals(QueueLayout.DEAD_ADDRESS) && PageReadLimits.canStall(settings)) {
            warnedOfStall = true;
            LOG.warn(
                    "{} can stop delivering a backlog of {} if it restarts while many retries are scheduled. Take max-size-bytes and the max-read-page and prefetch-page settings from deploy/artemis/broker.xml.",
                    connector.server(),
                    address);
        }
    }

    /** Nothing when the user may not manage the server, which Serai can do without. */
    private Optional<Object> manage(ClientSession session, String resource, String operation, Object... arguments)
            throws Exception {
        if (!mayManage) {
            return Optional.empty();
        }
        try {
            if (management == null) {
                session.start();
                management = new ClientRequestor(session, MANAGEMENT_ADDRESS);
            }
            ClientMessage request = session.createMessage(false);
            ManagementHelper.putOperationInvocation(request, resource, operation, arguments);
            ClientMessage reply =
                    management.request(request, connector.timeout().toMillis());
            if (reply == null) {
                throw new TimeoutException("no answer from " + MANAGEMENT_ADDRESS);
            }
            return ManagementHelper.hasOperationSucceeded(reply)
                    ? Optional.ofNullable(ManagementHelper.getResult(reply))
                    : Optional.empty();
        } catch (ActiveMQSecurityException e) {
            LOG.info(
                    "Without the manage permission on {}, its address settings go unchecked and scheduled messages count as waiting.",
                    connector.server());
            mayManage = false;
            return Optional.empty();
        }
    }

    private synchronized <T> T ask(String doing, Question<T> question) {
        ArtemisSession current = link;
        trouble().ifPresent(trouble -> {
            throw new BrokerException("Cannot " + doing + ": " + trouble);
        });
        try {
            return current.inTime(() -> question.ask(current.session()));
        } catch (SetupException e) {
            throw e;
        } catch (Exception e) {
            // A late answer would be taken for that of the next question.
            current.cut();
            throw connector.failure(doing, e);
        }
    }

    private void stayConnected() {
        boolean reported = false;
        try {
            while (!closed.await(PAUSE_MILLIS, TimeUnit.MILLISECONDS)) {
                if (link.isOpen()) {
                    continue;
                }
                if (!reported) {
                    LOG.warn(
                            "The connection to {} is lost. Messages are refused until it is back.", connector.server());
                    link.cut();
                }
                reported = !reconnect();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private boolean reconnect() throws InterruptedException {
        try {
            ArtemisSession next = connector.open(false);
            synchronized (this) {
                management = null;
                seenEmpty.clear();
                link = next;
            }
            lastFailure = "the connection was lost";
            LOG.info("{} is back.", connector.server());
            return true;
        } catch (Exception e) {
            lastFailure = String.valueOf(e.getMessage());
            var unused = closed.await(3 * PAUSE_MILLIS, TimeUnit.MILLISECONDS);
            return false;
        }
    }

    private static ArtemisSession firstLink(ArtemisConnector connector) {
        long deadline = System.nanoTime() + connector.timeout().toNanos();
        while (true) {
            try {
                return connector.open(false);
            } catch (ActiveMQSecurityException e) {
                throw new SetupException(
                        connector.server() + " refused the login. Check " + ArtemisSettings.USER.key() + " and "
                                + ArtemisSettings.PASSWORD.key() + ".",
                        e);
            } catch (Exception e) {
                if (System.nanoTime() - deadline > 0 || Thread.currentThread().isInterrupted()) {
                    throw new SetupException(
                            connector.server() + " cannot be reached. Check " + ArtemisSettings.URL.key()
                                    + " and, for TLS, " + ArtemisSettings.TRUST_STORE.key()
                                    + " and the name in the server's certificate.",
                            e);
                }
                LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
            }
        }
    }
}
