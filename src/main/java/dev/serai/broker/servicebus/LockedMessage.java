package dev.serai.broker.servicebus;

import com.azure.messaging.servicebus.ServiceBusReceivedMessage;
import com.azure.messaging.servicebus.models.AbandonOptions;
import com.azure.messaging.servicebus.models.DeadLetterOptions;
import dev.serai.broker.BrokerException;
import dev.serai.content.TextClipper;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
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
    public static final int LONGEST_REASON = 256;
    public static final int LONGEST_DESCRIPTION = 4096;

    private static final Logger LOG = LoggerFactory.getLogger(LockedMessage.class);
    private static final Set<ServiceBusFailure.Kind> REFUSALS = Set.of(
            ServiceBusFailure.Kind.THROTTLED,
            ServiceBusFailure.Kind.CLOSED,
            ServiceBusFailure.Kind.QUEUE_FULL,
            ServiceBusFailure.Kind.REFUSED);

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

    /** When it arrived or, if it is lent, when it was handed over; by {@link System#nanoTime}. */
    volatile long since = System.nanoTime();

    private final EntityReceiver pump;
    private final NamespaceConnection namespace;
    private final ServiceBusReceivedMessage message;
    private final AtomicBoolean claimed = new AtomicBoolean();
    private volatile boolean lost;
    private volatile Map<String, Object> progress = Map.of();
    private Instant renewUntil = Instant.MAX;
    private boolean renewed = true;

    LockedMessage(EntityReceiver pump, ReceiverLink link, ServiceBusReceivedMessage message) {
        this.pump = pump;
        this.namespace = pump.namespace;
        this.link = link;
        this.message = message;
    }

    public ServiceBusReceivedMessage message() {
        return message;
    }

    /** Whether another program sent the message, and not a channel of Serai's. */
    public boolean isForeign() {
        return EnvelopeFormat.isForeign(message);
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
        return settle(() -> completeOrAbandon(replacement.get()));
    }

    /** As {@link #completeAfter}, but when the copy fails the receiver keeps the message, and hands it over again. */
    CompletableFuture<Void> replace(HeldRetries.Retry retry) {
        if (lost || !claim()) {
            return complete();
        }
        CompletableFuture<Void> copy = retry.copy().get();
        return copy.thenApply(stored -> false)
                .exceptionallyAsync(thrown -> hold(retry, unwrapped(thrown)), namespace::run)
                .thenCompose(held -> held ? CompletableFuture.completedFuture(null) : end(completeOrAbandon(copy)));
    }

    /** The properties that have changed while the message was held. Service Bus learns of them with its settlement. */
    Map<String, Object> progress() {
        return progress;
    }

    /** Gives the message back with these properties changed. Service Bus counts it as a failed delivery. */
    public CompletableFuture<Void> abandon(Map<String, Object> changes) {
        return settle(() -> giveBack(changes));
    }

    /** Cuts the reason and the description to size, which the SDK leaves to its caller. */
    public CompletableFuture<Void> deadLetter(String reason, String description, Map<String, Object> changes) {
        DeadLetterOptions options = new DeadLetterOptions()
                .setDeadLetterReason(TextClipper.cut(reason, LONGEST_REASON))
                .setDeadLetterErrorDescription(TextClipper.cut(description, LONGEST_DESCRIPTION))
                .setPropertiesToModify(withProgress(changes));
        return settle(() -> request(() -> link.client.deadLetter(message, options))
                .thenCompose(answered -> request(() -> confirmDeadLetter(options))));
    }

    /** Starts the time for which the lock is renewed. Called on the namespace's thread, as are the next two. */
    void limitRenewal() {
        renewUntil = namespace.clock.instant().plus(namespace.maxLockRenewal);
    }

    Instant renewUntil() {
        return renewUntil;
    }

    void renewalEnded(String why) {
        renewed = false;
        // A renewal that crosses the settlement finds no lock either.
        if (!isClaimed()) {
            lose(why);
        }
    }

    boolean isClaimed() {
        return claimed.get();
    }

    /** Ends the lease without a word to Service Bus, unless a settlement is under way. */
    public void drop() {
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

    private boolean hold(HeldRetries.Retry retry, Throwable cause) {
        progress = withProgress(retry.progress());
        if (!renewed || !pump.hold(retry, cause)) {
            return false;
        }
        renewUntil = Instant.MAX;
        lent = false;
        claimed.set(false);
        return true;
    }

    private CompletableFuture<Void> completeOrAbandon(CompletableFuture<Void> replacement) {
        return replacement
                .exceptionallyCompose(thrown -> giveBack(Map.of())
                        .handle((abandoned, alsoFailed) -> thrown)
                        .thenCompose(CompletableFuture::failedFuture))
                .thenCompose(stored -> request(() -> link.client.complete(message)));
    }

    private CompletableFuture<Void> giveBack(Map<String, Object> changes) {
        AbandonOptions options = new AbandonOptions().setPropertiesToModify(withProgress(changes));
        return request(() -> link.client.abandon(message, options));
    }

    /**
     * On a link, a dead letter and its refusal are both a rejection, so the SDK takes either for success. Asked again by
     * a management request, Service Bus finds no lock if the first one worked, and else does it now or says why not.
     */
    private Mono<Void> confirmDeadLetter(DeadLetterOptions options) {
        // Another program's message may leave no room for more than the reason.
        DeadLetterOptions reasonOnly = new DeadLetterOptions().setDeadLetterReason(options.getDeadLetterReason());
        return AzureSdkInternals.deadLetterByRequest(link.client, message, options)
                .onErrorResume(
                        thrown -> ServiceBusFailure.of(thrown).kind() == ServiceBusFailure.Kind.REFUSED,
                        thrown -> AzureSdkInternals.deadLetterByRequest(link.client, message, reasonOnly))
                .onErrorComplete(thrown ->
                        !REFUSALS.contains(ServiceBusFailure.of(thrown).kind()));
    }

    private Map<String, Object> withProgress(Map<String, Object> changes) {
        Map<String, Object> all = new HashMap<>(progress);
        all.putAll(changes);
        return all;
    }

    private boolean claim() {
        boolean first = claimed.compareAndSet(false, true);
        if (first && lent) {
            pump.leftTheWindow(since);
        }
        return first;
    }

    private CompletableFuture<Void> settle(Supplier<CompletableFuture<Void>> settlement) {
        if (!claim()) {
            return CompletableFuture.failedFuture(
                    new BrokerException("The message is settled already, or its subscription has given it back."));
        }
        return end(
                lost
                        ? CompletableFuture.failedFuture(new BrokerException("The lock on the message is lost."))
                        : CompletableFuture.completedFuture(settlement).thenCompose(Supplier::get));
    }

    private CompletableFuture<Void> end(CompletableFuture<Void> outcome) {
        CompletableFuture<Void> answer = new CompletableFuture<>();
        var unused = outcome.whenComplete((done, thrown) -> {
            namespace.run(() -> over.complete(thrown == null));
            if (thrown == null) {
                answer.complete(null);
            } else {
                answer.completeExceptionally(unwrapped(thrown));
            }
        });
        return answer;
    }

    private static Throwable unwrapped(Throwable thrown) {
        return thrown instanceof CompletionException ? Objects.requireNonNullElse(thrown.getCause(), thrown) : thrown;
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
