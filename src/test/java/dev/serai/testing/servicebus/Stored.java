package dev.serai.testing.servicebus;

import java.nio.ByteBuffer;
import java.util.Date;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.qpid.proton.amqp.Symbol;
import org.apache.qpid.proton.amqp.UnsignedInteger;
import org.apache.qpid.proton.amqp.messaging.ApplicationProperties;
import org.apache.qpid.proton.amqp.messaging.Header;
import org.apache.qpid.proton.amqp.messaging.MessageAnnotations;
import org.apache.qpid.proton.codec.DroppingWritableBuffer;
import org.apache.qpid.proton.message.Message;
import org.jspecify.annotations.Nullable;

/** One message in one entity, with what the broker knows about it. */
final class Stored {
    private static final Symbol SCHEDULED_FOR = Symbol.valueOf("x-opt-scheduled-enqueue-time");

    final Message sent;
    final int size;
    final Map<String, Object> properties = new LinkedHashMap<>();
    long sequence;
    long enqueued;
    boolean scheduled;
    int deliveries;
    long lockedUntil;

    @Nullable
    Consumer holder;

    Stored(Message sent) {
        this.sent = sent;
        size = sizeOf(sent);
        if (sent.getApplicationProperties() != null) {
            properties.putAll(sent.getApplicationProperties().getValue());
        }
    }

    static int sizeOf(Message message) {
        return message.encode(new DroppingWritableBuffer());
    }

    static byte[] encode(Message message) {
        ByteBuffer buffer = ByteBuffer.allocate(sizeOf(message) + 64);
        return java.util.Arrays.copyOf(buffer.array(), message.encode(buffer.array(), 0, buffer.capacity()));
    }

    long due() {
        MessageAnnotations annotations = sent.getMessageAnnotations();
        return annotations != null && annotations.getValue().get(SCHEDULED_FOR) instanceof Date at ? at.getTime() : 0;
    }

    boolean hasExpired(long now) {
        boolean dated = sent.getCreationTime() > 0 && sent.getExpiryTime() > 0;
        long life = dated ? sent.getExpiryTime() - sent.getCreationTime() : sent.getTtl();
        return life > 0 && enqueued + life <= now;
    }

    /** The message as a receiver sees it. The header counts earlier deliveries, so it starts at zero. */
    Message view() {
        Map<Symbol, Object> annotations = new HashMap<>();
        if (sent.getMessageAnnotations() != null) {
            annotations.putAll(sent.getMessageAnnotations().getValue());
        }
        annotations.put(Symbol.valueOf("x-opt-sequence-number"), sequence);
        annotations.put(Symbol.valueOf("x-opt-enqueued-time"), new Date(enqueued));
        annotations.put(Symbol.valueOf("x-opt-message-state"), scheduled ? 2 : 0);
        if (holder != null) {
            annotations.put(Symbol.valueOf("x-opt-locked-until"), new Date(lockedUntil));
        }
        Header header = new Header();
        header.setDeliveryCount(UnsignedInteger.valueOf(deliveries));
        header.setTtl(sent.getHeader() == null ? null : sent.getHeader().getTtl());
        return Message.Factory.create(
                header,
                null,
                new MessageAnnotations(annotations),
                sent.getProperties(),
                new ApplicationProperties(new LinkedHashMap<>(properties)),
                sent.getBody(),
                null);
    }
}
