package dev.serai.broker.artemis;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.broker.Delivery;
import dev.serai.broker.Envelope;
import dev.serai.content.Content;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.activemq.artemis.api.core.ActiveMQBuffer;
import org.apache.activemq.artemis.api.core.ICoreMessage;
import org.apache.activemq.artemis.api.core.Message;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.jspecify.annotations.Nullable;

/**
 * How channels and envelopes are laid out on Artemis, embedded or not.
 *
 * <p>Format 1 puts everything in the body, which costs far less than a property for each header: the version byte, the
 * order key (empty for none), the number of headers, each name and value, and then the payload. Text is UTF-8 behind a
 * four-byte length.
 */
public final class ArtemisMessages {
    private static final byte VERSION = 1;
    private static final String LIVE = "serai.channel.";
    private static final String DEAD = "serai.dead.";
    private static final SimpleString REASON = SimpleString.of("seraiReason");
    private static final SimpleString DETAIL = SimpleString.of("seraiDetail");
    private static final SimpleString DEAD_ID = SimpleString.of("seraiDeadId");

    private ArtemisMessages() {}

    /** The name of a channel's queue, and of its address. */
    public static String queue(String channel) {
        return LIVE + channel;
    }

    public static String deadQueue(String channel) {
        return DEAD + channel;
    }

    /** The channels whose dead-letter queues are among these; every channel has one. */
    public static Set<String> channels(Stream<SimpleString> queues) {
        return queues.map(SimpleString::toString)
                .filter(queue -> queue.startsWith(DEAD))
                .map(queue -> queue.substring(DEAD.length()))
                .collect(Collectors.toSet());
    }

    /** When a message that was scheduled is, or was, due. */
    public static @Nullable Instant scheduledFor(Message message) {
        Long millis = message.getScheduledDeliveryTime();
        return millis == null || millis == 0 ? null : Instant.ofEpochMilli(millis);
    }

    /** Reads a message whose body is in memory. */
    public static Envelope read(Message message) {
        ActiveMQBuffer buffer = message.toCore().getReadOnlyBodyBuffer();
        byte[] body = new byte[buffer.readableBytes()];
        buffer.readBytes(body);
        return read(body);
    }

    /** Writes the headers, order key and body. Scheduling, groups and duplicate ids are the caller's to set. */
    public static void write(ICoreMessage message, Envelope envelope) throws IOException {
        message.setDurable(true);
        message.setType(Message.BYTES_TYPE);
        ActiveMQBuffer out = message.getBodyBuffer();
        out.writeByte(VERSION);
        writeText(out, Objects.requireNonNullElse(envelope.orderKey(), ""));
        out.writeInt(envelope.headers().size());
        envelope.headers().forEach((name, value) -> {
            writeText(out, name);
            writeText(out, value);
        });
        out.writeBytes(envelope.body().bytes());
    }

    /** Reads the whole body of a message. One that is not in this format comes back as a payload without headers. */
    public static Envelope read(byte[] body) {
        try {
            ByteBuffer in = ByteBuffer.wrap(body);
            if (in.get() == VERSION) {
                String orderKey = readText(in);
                Map<String, String> headers = new HashMap<>(32);
                for (int left = in.getInt(); left > 0; left--) {
                    headers.put(readText(in), readText(in));
                }
                Content payload = Content.of(body).slice(in.position(), in.remaining());
                return new Envelope(headers, payload, null, null, orderKey.isEmpty() ? null : orderKey);
            }
        } catch (java.nio.BufferUnderflowException | IndexOutOfBoundsException foreign) {
            return new Envelope(Map.of(), Content.of(body));
        }
        return new Envelope(Map.of(), Content.of(body));
    }

    /** Marks a message that is on its way to a dead-letter queue. */
    public static void markDead(Message message, String reason, String detail) {
        message.putStringProperty(REASON, reason);
        message.putStringProperty(DETAIL, detail);
        message.putStringProperty(DEAD_ID, UUID.randomUUID().toString());
    }

    /** What {@link #markDead} wrote; nothing for a message that the server itself gave up on. */
    public static Optional<Delivery.Cause> cause(Message message) {
        return Optional.ofNullable(message.getStringProperty(DEAD_ID))
                .map(id ->
                        new Delivery.Cause(id, message.getStringProperty(REASON), message.getStringProperty(DETAIL)));
    }

    private static void writeText(ActiveMQBuffer out, String text) {
        byte[] bytes = text.getBytes(UTF_8);
        out.writeInt(bytes.length);
        out.writeBytes(bytes);
    }

    private static String readText(ByteBuffer in) {
        int length = in.getInt();
        String text = new String(in.array(), in.arrayOffset() + in.position(), length, UTF_8);
        in.position(in.position() + length);
        return text;
    }
}
