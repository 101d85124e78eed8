package dev.serai.broker.servicebus;

import com.azure.messaging.servicebus.ServiceBusReceivedMessage;
import com.azure.messaging.servicebus.models.ServiceBusMessageState;
import dev.serai.broker.Envelope;
import dev.serai.broker.Subscription;
import dev.serai.broker.Transfer;
import dev.serai.broker.TransferBuffer;
import dev.serai.broker.servicebus.body.MessageBody;
import dev.serai.content.Sha256;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Stores a copy of each message and then removes the message: one that waits is completed, and a scheduled one is
 * peeked at and cancelled. The copy's MessageId comes from the original, so that a second copy is dropped.
 */
final class ServiceBusTransfer implements Transfer {
    /** A message that became due between its copy and its cancellation would be moved twice, so it is waited for. */
    private static final Duration ALMOST_DUE = Duration.ofSeconds(10);

    private final NamespaceConnection namespace;
    private final ServiceBusQueue from;
    private final ServiceBusQueue to;
    private final TransferBuffer buffer = new TransferBuffer();
    private final Subscription reader;
    private long nextToPeek;

    private record Moving(Envelope envelope, Function<Envelope, CompletableFuture<Void>> move) implements Item {
        @Override
        public CompletableFuture<Void> moveAs(Envelope changed) {
            return move.apply(changed);
        }
    }

    ServiceBusTransfer(
            NamespaceConnection namespace,
            ServiceBusQueue from,
            ServiceBusQueue to,
            Function<Consumer<ServiceBusDelivery>, Subscription> subscriber) {
        this.namespace = namespace;
        this.from = from;
        this.to = to;
        reader = subscriber.apply(delivery -> buffer.add(waiting(delivery)));
        reader.window(TransferBuffer.WINDOW);
    }

    @Override
    public List<Item> next() throws InterruptedException {
        List<Item> waiting = buffer.take();
        return waiting.isEmpty() ? scheduled() : waiting;
    }

    @Override
    public void close() {
        reader.close();
        to.depthEstimator().forget();
    }

    private Item waiting(ServiceBusDelivery delivery) {
        LockedMessage lease = delivery.lease();
        return new Moving(delivery.envelope(), changed -> lease.completeAfter(() -> copy(lease.message(), changed)));
    }

    /** Looks at one page. At the end of the queue it starts again from the front. */
    private List<Item> scheduled() {
        List<ServiceBusReceivedMessage> page = from.depthEstimator().page(nextToPeek);
        nextToPeek = page.isEmpty() ? 0 : page.get(page.size() - 1).getSequenceNumber() + 1;
        from.depthEstimator().forget();
        return page.stream().filter(this::canBeCancelled).map(this::scheduled).toList();
    }

    private Item scheduled(ServiceBusReceivedMessage message) {
        return new Moving(
                new Envelope(
                        EnvelopeFormat.headers(message),
                        MessageBody.of(message).content(),
                        null,
                        message.getScheduledEnqueueTime().toInstant(),
                        message.getSessionId()),
                changed -> copy(message, changed)
                        .thenCompose(stored -> from.sender().cancelScheduled(message.getSequenceNumber())));
    }

    /** What another program or a later release has written is read when it is due. */
    private boolean canBeCancelled(ServiceBusReceivedMessage message) {
        return message.getState() == ServiceBusMessageState.SCHEDULED
                && !EnvelopeFormat.isForeign(message)
                && !EnvelopeFormat.isOfUnknownVersion(message)
                && message.getScheduledEnqueueTime()
                        .toInstant()
                        .isAfter(namespace.clock.instant().plus(ALMOST_DUE));
    }

    private CompletableFuture<Void> copy(ServiceBusReceivedMessage message, Envelope changed) {
        String id = "move-" + Sha256.of(LockedMessage.identity(namespace, from.address(), message));
        // One key for all, so that a queue without sessions keeps its order too.
        return ServiceBusBroker.store(to.sender(), changed, id, "move from " + from.address());
    }
}
