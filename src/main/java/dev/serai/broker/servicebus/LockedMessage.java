package dev.serai.broker.servicebus;

import com.azure.messaging.servicebus.ServiceBusReceivedMessage;
import com.azure.messaging.servicebus.models.AbandonOptions;
import com.azure.messaging.servicebus.models.DeadLetterOptions;
import dev.serai.broker.BrokerException;
import dev.serai.content.TextClipper;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;

/**
 * A locked message. Its lock is renewed until the first call to a settling method has its answer; later calls fail.
 * They may come from any thread, and none blocks.
 */
public final class LockedMessage {
    static final int LONGEST_REASON = 256;
    static final int LONGEST_DESCRIPTION = 4096;

    private static final Logger LOG = LoggerFactory.getLogger(LockedMessage.class);

    /** Who works on messages. Called on the namespace's thread, which must not be held up. */
    @FunctionalInterface
    public interface Borrower {
        void take(LockedMessage lease);

        /** Settles a message that arrived when the window had shrunk, and was never handed over. */
        default CompletableFuture<Void> decline(LockedMessage lease) {
            return lease.abandon(Map.of());
        }
    }

    final ReceiverLink link;

    /** Completes on the namespace's thread when the lease is over: with true if it was settled. */
    final CompletableFuture<Boolean> over = new CompletableFuture<>();

    volatile boolean lent;

    private final EntityReceiver pump;
    private final NamespaceConnection namespace;
    private final ServiceBusReceivedMessage message;
    private final AtomicBoolean claimed = new AtomicBoolean();
    private volatile boolean lost;

    LockedMessage(EntityReceiver pump, ReceiverLink link, ServiceBusReceivedMessage message) {
        this.pump = pump;
        this.namespace = pump.namespace;
        this.link = link;
        this.message = message;
    }

    public ServiceBusReceivedMessage message() {
        return message;
    }

    public EntityAddress address() {
        return pump.address;
    }

    /** The same on every delivery of this message, and different for every other, whatever ids their senders chose. */
    public String identity() {
        return identity(namespace, address(), message);
    }

    static String identity(NamespaceConnection namespace, EntityAddress address, ServiceBusReceivedMessage message) {
        return String.join(
                " ",
                namespace.login.host(),
                new EntityAddress(address.entity(), address.subscription(), false).toString(),
                Long.toString(message.getSequenceNumber()),
                String.valueOf(message.getEnqueuedTime()),
                String.valueOf(message.getMessageId()));
    }

    /** Whether Service Bus has taken the message back, so that work on it is in vain. */
    public boolean isLost() {
        return lost;
    }

    public CompletableFuture<Void> complete() {
        return completeAfter(() -> CompletableFuture.completedFuture(null));
    }

    /** Completes the message once its replacement is stored, and gives it back if that fails. */
    CompletableFuture<Void> completeAfter(Supplier<CompletableFuture<Void>> replacement) {
        return settle(() -> replacement
                .get()
                .exceptionallyCompose(thrown -> request(() -> link.client.abandon(message))
                        .handle((abandoned, alsoFailed) -> thrown)
                        .thenCompose(CompletableFuture::failedFuture))
                .thenCompose(stored -> request(() -> link.client.complete(message))));
    }

    /** Gives the message back with these properties changed. Service Bus counts it as a failed delivery. */
    public CompletableFuture<Void> abandon(Map<String, Object> changes) {
        AbandonOptions options = new AbandonOptions().setPropertiesToModify(changes);
        return settle(() -> request(() -> link.client.abandon(message, options)));
    }

    /** Cuts the reason and the description to size, which the SDK leaves to its caller. */
    public CompletableFuture<Void> deadLetter(String reason, String description, Map<String, Object> changes) {
        DeadLetterOptions options = new DeadLetterOptions()
                .setDeadLetterReason(TextClipper.cut(reason, LONGEST_REASON))
                .setDeadLetterErrorDescription(TextClipper.cut(description, LONGEST_DESCRIPTION))
                .setPropertiesToModify(changes);
        return settle(() -> request(() -> link.client.deadLetter(message, options)));
    }

    boolean isClaimed() {
        return claimed.get();
    }

    /** Ends the lease without a word to Service Bus, unless a settlement is under way. */
    void drop() {
        var unused = settle(() -> CompletableFuture.failedFuture(new BrokerException("The message was given back.")));
    }

    /** Called on the namespace's thread. */
    void lose(String why) {
        if (!lost) {
            lost = true;
            namespace.count("serai.servicebus.locks.lost", address());
            LOG.warn(
                    "The lock on message number {} of '{}' is lost: {}. Service Bus will deliver it again.",
                    message.getSequenceNumber(),
                    address(),
                    why);
        }
    }

    private CompletableFuture<Void> settle(Supplier<CompletableFuture<Void>> settlement) {
        if (!claimed.compareAndSet(false, true)) {
            return CompletableFuture.failedFuture(
                    new BrokerException("The message is settled already, or its subscription has given it back."));
        }
        if (lent) {
            pump.leftTheWindow();
        }
        CompletableFuture<Void> outcome = lost
                ? CompletableFuture.failedFuture(new BrokerException("The lock on the message is lost."))
                : CompletableFuture.completedFuture(settlement).thenCompose(Supplier::get);
        CompletableFuture<Void> answer = new CompletableFuture<>();
        var unused = outcome.whenComplete((done, thrown) -> {
            namespace.run(() -> over.complete(thrown == null));
            if (thrown == null) {
                answer.complete(null);
            } else {
                answer.completeExceptionally(thrown instanceof CompletionException ? thrown.getCause() : thrown);
            }
        });
        return answer;
    }

    private CompletableFuture<Void> request(Supplier<Mono<Void>> call) {
        CompletableFuture<Void> answer = new CompletableFuture<>();
        attempt(
                call,
                namespace.clock.instant().plus(namespace.timeout),
                new ReconnectBackoff(Duration.ofSeconds(2)),
                answer);
        return answer;
    }

    private void attempt(
            Supplier<Mono<Void>> call, Instant deadline, ReconnectBackoff backoff, CompletableFuture<Void> answer) {
        Consumer<Throwable> failed = thrown -> {
            ServiceBusFailure failure = namespace.failed(address(), thrown);
            Duration pause = backoff.after(failure);
            if (failure.passes()
                    && !lost
                    && namespace.clock.instant().plus(pause).isBefore(deadline)) {
                namespace.later(pause, () -> attempt(call, deadline, backoff, answer));
                return;
            }
            if (failure.kind() == ServiceBusFailure.Kind.LOCK_LOST) {
                lose("it had run out before the message was settled");
            }
            answer.completeExceptionally(namespace.exception(address(), failure));
        };
        Mono.defer(call)
                .timeout(namespace.patience)
                .subscribe(null, thrown -> namespace.run(() -> failed.accept(thrown)), () -> answer.complete(null));
    }
}
