package dev.serai.broker.artemis;

import dev.serai.settings.SetupException;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.apache.activemq.artemis.api.core.ActiveMQAddressExistsException;
import org.apache.activemq.artemis.api.core.ActiveMQException;
import org.apache.activemq.artemis.api.core.ActiveMQQueueExistsException;
import org.apache.activemq.artemis.api.core.ActiveMQSecurityException;
import org.apache.activemq.artemis.api.core.Message;
import org.apache.activemq.artemis.api.core.QueueConfiguration;
import org.apache.activemq.artemis.api.core.RoutingType;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.api.core.client.ClientSession;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A channel's two queues on a server. All dead-letter queues hang on one address and each filters out its channel's
 * letters, so that a single address setting sends them what the server itself gives up on.
 */
final class QueueLayout {
    static final String DEAD_ADDRESS = "serai.dead";

    private static final String IDENTITY = "serai.identity";
    private static final Logger LOG = LoggerFactory.getLogger(QueueLayout.class);

    private QueueLayout() {}

    /**
     * An ordered channel's queue is exclusive: it serves one consumer until that one leaves. Message groups would share
     * the work out, but the server hands a group on before the messages that its last owner held are back.
     */
    static QueueConfiguration live(String channel, boolean ordered) {
        return durable(ArtemisMessages.queue(channel))
                .setAddress(ArtemisMessages.queue(channel))
                .setRoutingType(RoutingType.ANYCAST)
                .setExclusive(ordered);
    }

    static QueueConfiguration dead(String channel) {
        return durable(ArtemisMessages.deadQueue(channel))
                .setAddress(DEAD_ADDRESS)
                .setRoutingType(RoutingType.MULTICAST)
                .setFilterString(Message.HDR_ORIGINAL_ADDRESS + " = '"
                        + ArtemisMessages.queue(channel).replace("'", "''") + "'");
    }

    /**
     * What tells this server's journal from any other: the filter of an empty queue, which the first node to ask has
     * made. Nothing when the user may not make it.
     */
    static Optional<String> identity(ClientSession session) throws ActiveMQException {
        SimpleString name = SimpleString.of(IDENTITY);
        if (!session.queueQuery(name).isExists()) {
            try {
                create(
                        session,
                        durable(IDENTITY)
                                .setAddress(IDENTITY)
                                .setRoutingType(RoutingType.ANYCAST)
                                .setFilterString("seraiIdentity1 = '" + UUID.randomUUID() + "'"));
            } catch (SetupException notAllowed) {
                return Optional.empty();
            }
        }
        return Optional.of(String.valueOf(session.queueQuery(name).getFilterString()));
    }

    /** Makes the queue if it is missing. Comes before each commit of sends: the server drops what has no queue. */
    static void ensure(ClientSession session, QueueConfiguration queue) throws ActiveMQException {
        ClientSession.QueueQuery found = session.queueQuery(queue.getName());
        if (!found.isExists()) {
            create(session, queue);
        } else if (!found.isDurable()
                || found.isPurgeOnNoConsumers()
                || Boolean.FALSE.equals(found.isEnabled())
                || !queue.getAddress().equals(found.getAddress())
                || !Objects.equals(queue.getFilterString(), found.getFilterString())) {
            throw new SetupException("The Artemis queue " + queue.getName()
                    + " would lose messages. It must be durable, enabled and never purged, on the address "
                    + queue.getAddress() + ", with "
                    + (queue.getFilterString() == null ? "no filter." : "the filter " + queue.getFilterString() + "."));
        }
    }

    private static void create(ClientSession session, QueueConfiguration queue) throws ActiveMQException {
        try {
            try {
                if (!session.addressQuery(queue.getAddress()).isExists()) {
                    session.createAddress(queue.getAddress(), queue.getRoutingType(), false);
                }
            } catch (ActiveMQAddressExistsException e) {
                LOG.debug("Another node made the address {}", queue.getAddress());
            }
            session.createQueue(queue);
        } catch (ActiveMQQueueExistsException e) {
            LOG.debug("Another node made the queue {}", queue.getName());
        } catch (ActiveMQSecurityException e) {
            throw new SetupException(
                    "The Artemis queue " + queue.getName() + " is missing, and " + ArtemisSettings.USER.key()
                            + " may not make it: grant createAddress and createDurableQueue on serai.#.",
                    e);
        }
    }

    /** Says all that the server's defaults for an address could otherwise change. */
    private static QueueConfiguration durable(String name) {
        return QueueConfiguration.of(name)
                .setDurable(true)
                .setAutoDelete(false)
                .setPurgeOnNoConsumers(false)
                .setNonDestructive(false)
                .setLastValue(false)
                .setExclusive(false)
                .setRingSize(-1L)
                .setMaxConsumers(-1);
    }
}
