package dev.serai.testing.servicebus;

import io.vertx.proton.ProtonConnection;
import io.vertx.proton.ProtonDelivery;
import io.vertx.proton.ProtonLink;
import io.vertx.proton.ProtonQoS;
import io.vertx.proton.ProtonReceiver;
import io.vertx.proton.ProtonSender;
import io.vertx.proton.ProtonSession;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.qpid.proton.amqp.Symbol;
import org.apache.qpid.proton.amqp.UnsignedLong;
import org.apache.qpid.proton.amqp.messaging.Accepted;
import org.apache.qpid.proton.amqp.messaging.Rejected;
import org.apache.qpid.proton.amqp.messaging.Source;
import org.apache.qpid.proton.message.Message;

/** One client's connection and its links. */
final class Peer {
    static final String CBS = "$cbs";
    private static final String MANAGEMENT = "/$management";
    private static final long DEFAULT_WAIT_MILLIS = 65_000;

    final Entities namespace;
    boolean authorized;

    private final ProtonConnection connection;
    private final Management management = new Management(this);
    private final Map<String, ProtonSender> replyLinks = new HashMap<>();
    private final Map<ProtonLink<?>, Consumer> consumers = new HashMap<>();
    private boolean connected = true;

    Peer(Entities namespace, ProtonConnection connection) {
        this.namespace = namespace;
        this.connection = connection;
        connection
                .setContainer("test-namespace")
                .openHandler(opened -> connection.open())
                .closeHandler(closed -> {
                    end(true);
                    connection.close().disconnect();
                })
                .disconnectHandler(lost -> drop())
                .sessionOpenHandler(this::begin)
                .receiverOpenHandler(this::takeFromClient)
                .senderOpenHandler(this::giveToClient);
    }

    static String managed(String address) {
        return address.substring(0, address.length() - MANAGEMENT.length());
    }

    boolean isConnected() {
        return connected;
    }

    void drop() {
        end(false);
        connection.disconnect();
    }

    private void end(boolean orderly) {
        connected = false;
        List.copyOf(consumers.keySet()).forEach(link -> forget(link, orderly));
    }

    private void begin(ProtonSession session) {
        session.closeHandler(closed -> {
                    List.copyOf(consumers.keySet()).stream()
                            .filter(link -> link.getSession() == session)
                            .forEach(link -> forget(link, true));
                    session.close().free();
                })
                .open();
    }

    private void takeFromClient(ProtonReceiver link) {
        String address = link.getRemoteTarget().getAddress();
        watch(link);
        try {
            if (isNode(address)) {
                link.handler((delivery, request) ->
                        replyLinks.get(request.getReplyTo()).send(management.answer(address, request)));
            } else {
                namespace.requireDestination(address);
                link.setAutoAccept(false).handler((delivery, message) -> store(address, delivery, message));
                link.setMaxMessageSize(UnsignedLong.valueOf(namespace.messageLimit));
                link.setProperties(Map.of(
                        Symbol.valueOf("com.microsoft:max-message-batch-size"),
                        UnsignedLong.valueOf(Math.min(namespace.messageLimit, Entities.BATCH_LIMIT))));
            }
            link.setSource(link.getRemoteSource())
                    .setTarget(link.getRemoteTarget())
                    .open();
        } catch (Refusal refusal) {
            link.setPrefetch(0).setCondition(refusal.error()).open().close();
        }
    }

    private void giveToClient(ProtonSender link) {
        Source source = (Source) link.getRemoteSource();
        watch(link);
        try {
            if (isNode(source.getAddress())) {
                // A request's reply-to is the link's target or, from the JavaScript SDK, its name.
                replyLinks.put(link.getName(), link);
                if (link.getRemoteTarget() != null) {
                    replyLinks.put(link.getRemoteTarget().getAddress(), link);
                }
                link.setQoS(ProtonQoS.AT_MOST_ONCE)
                        .setSource(source)
                        .setTarget(link.getRemoteTarget())
                        .open();
                return;
            }
            if (link.getRemoteQoS() == ProtonQoS.AT_MOST_ONCE) {
                throw Refusal.notAllowed("The test server has peek-lock only.");
            }
            Map<?, ?> filter = source.getFilter() == null ? Map.of() : source.getFilter();
            Consumer consumer = new Consumer(this, link, namespace.entity(source.getAddress()));
            consumer.session = (String) filter.get(Consumer.SESSION_FILTER);
            Object timeout = Consumer.named(link.getRemoteProperties()).get("com.microsoft:timeout");
            consumer.waitsUntil =
                    Entity.now() + (timeout instanceof Number millis ? millis.longValue() : DEFAULT_WAIT_MILLIS);
            consumers.put(link, consumer);
            consumer.entity.attach(consumer, filter.containsKey(Consumer.SESSION_FILTER));
        } catch (Refusal refusal) {
            link.setCondition(refusal.error()).open().close();
        }
    }

    /** Whether the address takes requests rather than messages; refuses one that this client cannot use. */
    private boolean isNode(String address) {
        if (address.equals(CBS)) {
            return true;
        } else if (!authorized) {
            throw new Refusal(401, "amqp:unauthorized-access", "No token was put for " + address + ".");
        } else if (address.endsWith(MANAGEMENT) && !address.matches("(?i).*/subscriptions/.*")) {
            namespace.requireDestination(managed(address).replaceFirst("(?i)/\\$deadletterqueue", ""));
        } else if (address.endsWith(MANAGEMENT)) {
            namespace.entity(managed(address));
        }
        return address.endsWith(MANAGEMENT);
    }

    private void store(String address, ProtonDelivery delivery, Message message) {
        List<Message> messages = delivery.getMessageFormat() == Transfers.BATCH_FORMAT
                ? Transfers.of(connection).unpack(delivery.getTag())
                : List.of(message);
        if (namespace.heldSends == null) {
            store(address, delivery, messages);
        } else {
            namespace.heldSends.add(() -> store(address, delivery, messages));
        }
    }

    private void store(String address, ProtonDelivery delivery, List<Message> messages) {
        try {
            namespace.spendCredit();
            namespace.send(address, messages);
            delivery.disposition(Accepted.getInstance(), true);
        } catch (Refusal refusal) {
            Rejected rejected = new Rejected();
            rejected.setError(refusal.error());
            delivery.disposition(rejected, true);
        }
    }

    private <T extends ProtonLink<T>> void watch(T link) {
        link.closeHandler(closed -> {
            forget(link, true);
            link.open().close().free();
        });
        link.detachHandler(detached -> {
            forget(link, true);
            link.detach().free();
        });
    }

    private void forget(ProtonLink<?> link, boolean orderly) {
        Consumer consumer = consumers.remove(link);
        if (consumer != null) {
            consumer.entity.detach(consumer, orderly);
        }
    }
}
