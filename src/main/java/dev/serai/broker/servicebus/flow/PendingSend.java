package dev.serai.broker.servicebus.flow;

import com.azure.messaging.servicebus.ServiceBusMessage;
import dev.serai.broker.servicebus.body.MessageSize;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A message that Service Bus has not accepted yet. */
public final class PendingSend {
    public final ServiceBusMessage message;
    public final CompletableFuture<Void> stored = new CompletableFuture<>();

    final long size;
    final Instant deadline;

    /** Shared by the messages that must not overtake each other; this very object if there are none. */
    final Object sequence;

    /** Whether a batch with this message in it was refused. */
    boolean alone;

    /** A message keeps its place among those of its session or, if it has none, among those of its order key. */
    public PendingSend(ServiceBusMessage message, @Nullable String orderKey, Instant deadline) {
        this.message = message;
        this.deadline = deadline;
        size = MessageSize.of(message);
        String key = message.getSessionId() == null ? orderKey : message.getSessionId();
        sequence = key == null ? this : key;
    }
}
