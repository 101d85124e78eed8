package dev.serai.broker.servicebus;

import com.azure.core.amqp.implementation.AmqpSendLink;
import com.azure.core.amqp.implementation.MessageSerializer;
import com.azure.messaging.servicebus.ServiceBusClientBuilder;
import com.azure.messaging.servicebus.ServiceBusMessage;
import com.azure.messaging.servicebus.ServiceBusReceivedMessage;
import com.azure.messaging.servicebus.ServiceBusReceiverAsyncClient;
import com.azure.messaging.servicebus.ServiceBusSenderAsyncClient;
import com.azure.messaging.servicebus.ServiceBusTransactionContext;
import com.azure.messaging.servicebus.implementation.DispositionStatus;
import com.azure.messaging.servicebus.models.DeadLetterOptions;
import dev.serai.broker.servicebus.body.MessageSize;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.channels.NetworkChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.apache.qpid.proton.amqp.Binary;
import org.apache.qpid.proton.amqp.DescribedType;
import org.apache.qpid.proton.amqp.messaging.AmqpValue;
import org.apache.qpid.proton.amqp.messaging.Data;
import org.apache.qpid.proton.amqp.messaging.Header;
import org.apache.qpid.proton.codec.DroppingWritableBuffer;
import org.apache.qpid.proton.engine.Link;
import org.apache.qpid.proton.engine.impl.TransportImpl;
import org.apache.qpid.proton.message.Message;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;

/**
 * Every use of what the Azure SDK does not offer as an API. Most of it mends two faults of the SDK's serializer, for
 * which the SDK has no hook; {@code MessagesTest} fails when an upgrade breaks that.
 *
 * <p>The serializer underestimates the size of a long subject or of Japanese text, and then calls a small message too large. And it
 * throws on valid messages, such as JMS's empty one, which ends the link on every delivery of that message.
 */
public record AzureSdkInternals(MessageSerializer sdk) implements MessageSerializer {
    private static final Logger LOG = LoggerFactory.getLogger(AzureSdkInternals.class);

    static void installIn(ServiceBusClientBuilder builder) {
        try {
            Field field = serializerField();
            field.set(builder, new AzureSdkInternals((MessageSerializer) field.get(builder)));
        } catch (ReflectiveOperationException | RuntimeException e) {
            LOG.warn(
                    "With this version of the Service Bus SDK, null bodies and long non-ASCII properties may fail.", e);
        }
    }

    /**
     * Opens the sender's link, and gives the size of the largest message. The API tells only that of the largest batch,
     * which from version 7.18 is 1 MB on Premium, whatever a message may have. {@code PremiumTest} guards this.
     */
    static Mono<Integer> messageSizeLimit(ServiceBusSenderAsyncClient sender) {
        return sender.createMessageBatch()
                .flatMap(batch -> link(sender)
                        .flatMap(AmqpSendLink::getLinkSize)
                        .map(size -> Math.max(size, batch.getMaxSizeInBytes())))
                .onErrorResume(ReflectiveOperationException.class, e -> {
                    LOG.warn("With this version of the Service Bus SDK, the size limit of a queue is not known.", e);
                    return Mono.just(Integer.MAX_VALUE);
                });
    }

    /**
     * Sends one message. The SDK's {@code sendMessage} packs it into a batch, which keeps a 64th of the size limit for
     * itself; a message that needs that room is dropped, and reported as sent. {@code MessagesTest} guards this.
     */
    static Mono<Void> send(ServiceBusSenderAsyncClient sender, ServiceBusMessage message) {
        return sender.createMessageBatch().flatMap(batch -> {
            if (MessageSize.of(message) < batch.getMaxSizeInBytes() && batch.tryAddMessage(message)) {
                return sender.sendMessages(batch);
            }
            return link(sender)
                    .flatMap(
                            link -> Mono.fromCallable(() -> serializerOf(sender).serialize(message))
                                    .flatMap(link::send));
        });
    }

    /** The socket of the sender's connection, for whose options the SDK has no hook. {@code ConcurrentSendsTest} guards this. */
    static Mono<NetworkChannel> socket(ServiceBusSenderAsyncClient sender) {
        return link(sender)
                .flatMap(link -> Mono.fromCallable(() -> {
                    Field field = link.getClass().getDeclaredField("sender");
                    field.setAccessible(true);
                    Link proton = (Link) field.get(link);
                    TransportImpl transport =
                            (TransportImpl) proton.getSession().getConnection().getTransport();
                    return (NetworkChannel) transport.getSelectable().getChannel();
                }));
    }

    private static Mono<AmqpSendLink> link(ServiceBusSenderAsyncClient sender) {
        return Mono.fromCallable(() -> {
                    Method getSendLink =
                            ServiceBusSenderAsyncClient.class.getDeclaredMethod("getSendLink", String.class);
                    getSendLink.setAccessible(true);
                    return (Mono<?>) getSendLink.invoke(sender, "serai");
                })
                .flatMap(link -> link.cast(AmqpSendLink.class));
    }

    private static MessageSerializer serializerOf(ServiceBusSenderAsyncClient sender)
            throws ReflectiveOperationException {
        Field field = ServiceBusSenderAsyncClient.class.getDeclaredField("messageSerializer");
        field.setAccessible(true);
        return (MessageSerializer) field.get(sender);
    }

    /**
     * Dead-letters a message by a management request, which the API uses only when the link has gone. {@code
     * FullQueueTest} guards this.
     */
    static Mono<Void> deadLetterByRequest(
            ServiceBusReceiverAsyncClient receiver, ServiceBusReceivedMessage message, DeadLetterOptions options) {
        return settleByRequest(receiver, message, DispositionStatus.SUSPENDED, options);
    }

    /** The API settles only the object that it handed out, which a later action of a workflow no longer has. */
    public static Mono<Void> complete(ServiceBusReceiverAsyncClient receiver, UUID lockToken) {
        return settleByToken(receiver, lockToken, DispositionStatus.COMPLETED, new DeadLetterOptions());
    }

    /** As {@link #complete}. */
    public static Mono<Void> abandon(ServiceBusReceiverAsyncClient receiver, UUID lockToken) {
        return settleByToken(receiver, lockToken, DispositionStatus.ABANDONED, new DeadLetterOptions());
    }

    /** As {@link #complete}. */
    public static Mono<Void> deadLetter(
            ServiceBusReceiverAsyncClient receiver, UUID lockToken, DeadLetterOptions options) {
        return settleByToken(receiver, lockToken, DispositionStatus.SUSPENDED, options);
    }

    /** As {@link #complete}. {@code FetchedMessagesTest} guards these four. */
    public static Mono<Void> renew(ServiceBusReceiverAsyncClient receiver, UUID lockToken) {
        return lockedBy(lockToken).flatMap(receiver::renewMessageLock).then();
    }

    /** The message as it goes over the wire, with the types of its body and its properties. */
    public static byte[] encode(ServiceBusMessage message) throws ReflectiveOperationException {
        AzureSdkInternals serializer = standingAlone();
        Message amqp = serializer.serialize(message);
        // Proton may ask for a little more room than it fills.
        byte[] bytes = new byte[serializer.getSize(amqp) + 1024];
        return Arrays.copyOf(bytes, amqp.encode(bytes, 0, bytes.length));
    }

    /** The reverse of {@link #encode}. {@code ReceivedMessagesTest} guards both. */
    public static ServiceBusMessage decode(byte[] bytes) throws ReflectiveOperationException {
        Message amqp = Message.Factory.create();
        amqp.decode(bytes, 0, bytes.length);
        ServiceBusMessage message = new ServiceBusMessage(received(amqp));
        // The SDK reads a time to live that is not set as one of zero.
        return Duration.ZERO.equals(message.getTimeToLive()) ? message.setTimeToLive(null) : message;
    }

    private static ServiceBusReceivedMessage received(Message amqp) throws ReflectiveOperationException {
        if (amqp.getHeader() == null) {
            amqp.setHeader(new Header());
        }
        return standingAlone().deserialize(amqp, ServiceBusReceivedMessage.class);
    }

    private static AzureSdkInternals standingAlone() throws ReflectiveOperationException {
        return new AzureSdkInternals((MessageSerializer) serializerField().get(new ServiceBusClientBuilder()));
    }

    private static Field serializerField() throws NoSuchFieldException {
        Field field = ServiceBusClientBuilder.class.getDeclaredField("messageSerializer");
        field.setAccessible(true);
        return field;
    }

    private static Mono<ServiceBusReceivedMessage> lockedBy(UUID lockToken) {
        return Mono.fromCallable(() -> {
            Message empty = Message.Factory.create();
            empty.setBody(new Data(new Binary(new byte[0])));
            ServiceBusReceivedMessage message = received(empty);
            Method setLockToken = ServiceBusReceivedMessage.class.getDeclaredMethod("setLockToken", UUID.class);
            setLockToken.setAccessible(true);
            setLockToken.invoke(message, lockToken);
            return message;
        });
    }

    private static Mono<Void> settleByToken(
            ServiceBusReceiverAsyncClient receiver,
            UUID lockToken,
            DispositionStatus status,
            DeadLetterOptions options) {
        return lockedBy(lockToken).flatMap(message -> settleByRequest(receiver, message, status, options));
    }

    private static Mono<Void> settleByRequest(
            ServiceBusReceiverAsyncClient receiver,
            ServiceBusReceivedMessage message,
            DispositionStatus status,
            DeadLetterOptions options) {
        return Mono.fromCallable(() -> {
                    Method settle = ServiceBusReceiverAsyncClient.class.getDeclaredMethod(
                            "dispositionViaManagementNode",
                            ServiceBusReceivedMessage.class,
                            DispositionStatus.class,
                            String.class,
                            String.class,
                            Map.class,
                            ServiceBusTransactionContext.class);
                    settle.setAccessible(true);
                    return (Mono<?>) settle.invoke(
                            receiver,
                            message,
                            status,
                            options.getDeadLetterReason(),
                            options.getDeadLetterErrorDescription(),
                            options.getPropertiesToModify(),
                            null);
                })
                .flatMap(Mono::then);
    }

    @Override
    public int getSize(Message message) {
        return message.encode(new DroppingWritableBuffer());
    }

    @Override
    public <T> Message serialize(T object) {
        return sdk.serialize(object);
    }

    @Override
    public <T> T deserialize(Message message, Class<T> type) {
        try {
            return sdk.deserialize(message, type);
        } catch (RuntimeException e) {
            return sdk.deserialize(mended(message), type);
        }
    }

    /** The reply to a peek holds whole messages, encoded. */
    @Override
    public <T> List<T> deserializeList(Message reply, Class<T> type) {
        try {
            return sdk.deserializeList(reply, type);
        } catch (RuntimeException e) {
            if (!(reply.getBody() instanceof AmqpValue body
                    && body.getValue() instanceof Map<?, ?> fields
                    && fields.get("messages") instanceof List<?> entries)) {
                throw e;
            }
            List<T> messages = new ArrayList<>();
            for (Object entry : entries) {
                Binary bytes = (Binary) Objects.requireNonNull(((Map<?, ?>) entry).get("message"));
                Message message = Message.Factory.create();
                message.decode(bytes.getArray(), bytes.getArrayOffset(), bytes.getLength());
                messages.add(deserialize(message, type));
            }
            return messages;
        }
    }

    private static Message mended(Message message) {
        if ((message.getBody() instanceof AmqpValue value && value.getValue() == null)
                || (message.getBody() instanceof Data data && data.getValue() == null)) {
            message.setBody(new Data(new Binary(new byte[0])));
        }
        if (message.getApplicationProperties() != null) {
            message.getApplicationProperties()
                    .getValue()
                    .replaceAll((name, value) ->
                            value instanceof DescribedType described ? described.getDescribed() : value);
        }
        return message;
    }
}
