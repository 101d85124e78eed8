package dev.serai.broker.servicebus;

import com.azure.core.amqp.implementation.MessageSerializer;
import com.azure.messaging.servicebus.ServiceBusClientBuilder;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.qpid.proton.amqp.Binary;
import org.apache.qpid.proton.amqp.DescribedType;
import org.apache.qpid.proton.amqp.messaging.AmqpValue;
import org.apache.qpid.proton.amqp.messaging.Data;
import org.apache.qpid.proton.codec.DroppingWritableBuffer;
import org.apache.qpid.proton.message.Message;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one use of what the Azure SDK does not offer as an API. It mends two faults of the SDK's serializer, for which the
 * SDK has no hook; {@code MessagesTest} fails when an upgrade breaks it.
 *
 * <p>It underestimates the size of a long subject or of Japanese text, and then calls a small message too large. And it
 * throws on valid messages, such as JMS's empty one, which ends the link on every delivery of that message.
 */
record AzureSdkInternals(MessageSerializer sdk) implements MessageSerializer {
    private static final Logger LOG = LoggerFactory.getLogger(AzureSdkInternals.class);

    static void installIn(ServiceBusClientBuilder builder) {
        try {
            Field field = ServiceBusClientBuilder.class.getDeclaredField("messageSerializer");
            field.setAccessible(true);
            field.set(builder, new AzureSdkInternals((MessageSerializer) field.get(builder)));
        } catch (ReflectiveOperationException | RuntimeException e) {
            LOG.warn(
                    "With this version of the Service Bus SDK, null bodies and long non-ASCII properties may fail.", e);
        }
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
