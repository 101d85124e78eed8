package dev.serai.broker.servicebus;

import dev.serai.broker.Subscription;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What receiving with and without sessions share: the window, the pause after a failure, and the order of a stop. */
abstract class EntityReceiver implements Subscription {
    /** How long a message that finds the window shut is kept, locked, before another node may have it. */
    static final Duration LINGER = Duration.ofSeconds(2);

    private static final Logger LOG = LoggerFactory.getLogger(EntityReceiver.class);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(10);
    private static final Duration ANOTHER_OUTAGE = Duration.ofMinutes(2);

    /** A link that has not failed for so long after its pause works. */
    private static final Duration STEADY = Duration.ofSeconds(5);

    final NamespaceConnection namespace;
    final EntityAddress address;
    final LockedMessage.Borrower borrower;

    /** Every lease that is not over, handed out or not. */
    final Set<LockedMessage> leases = new HashSet<>();

    private final AtomicInteger lent = new AtomicInteger();
    private final AtomicBoolean stopping = new AtomicBoolean();
    private final CompletableFuture<Void> stopped = new CompletableFuture<>();
    private final CompletableFuture<Void> emptyHanded = new CompletableFuture<>();
    private final ReconnectBackoff backoff = new ReconnectBackoff(LONGEST_PAUSE);
    private volatile int window;
    private boolean pausing;
    private Instant lastFailure = Instant.EPOCH;
    private Instant steadyAt = Instant.EPOCH;
    private volatile Instant lastArrival = Instant.EPOCH;
    private volatile @Nullable Trouble trouble;

    private record Trouble(String cause, Instant until) {}

    EntityReceiver(NamespaceConnection namespace, EntityAddress address, LockedMessage.Borrower borrower) {
        this.namespace = namespace;
        this.address = address;
        this.borrower = borrower;
    }

    /** Hands over what fits the window, and asks for what is missing. Runs on the namespace's thread. */
    abstract void flow();

    /** Ends the links and gives back the unsettled messages. Runs on the namespace's thread. */
    abstract CompletableFuture<Void> giveBack();

    /** Keeps a message whose copy could not be stored, if it can. Runs on the namespace's thread. */
    boolean hold(HeldRetries.Retry retry, Throwable cause) {
        return false;
    }

    /** Is told of each message that leaves the window. Runs on the namespace's thread. */
    void workEnded(long lentAt) {}

    /** Why one link after another fails, while they do. Service Bus ends a single link as a matter of routine. */
    final Optional<String> linkTrouble() {
        return Optional.ofNullable(trouble)
                .filter(known -> known.until().isAfter(namespace.clock.instant()))
                .map(Trouble::cause);
    }

    final Instant lastArrival() {
        return lastArrival;
    }

    @Override
    public final void window(int deliveries) {
        window = deliveries;
        namespace.run(this::flow);
    }

    /** With no message in hand there is nothing to wait for, so that many idle channels stop quickly. */
    @Override
    public final void close() {
        namespace.finish(CompletableFuture.anyOf(stop(), emptyHanded));
    }

    final CompletableFuture<Void> stop() {
        if (stopping.compareAndSet(false, true)) {
            namespace.run(() -> {
                var unused = whenOver(LockedMessage::isClaimed)
                        .thenCompose(settled -> giveBack())
                        .whenComplete((done, thrown) -> {
                            namespace.forget(this);
                            stopped.complete(null);
                        });
                if (leases.isEmpty()) {
                    emptyHanded.complete(null);
                }
            });
        }
        return stopped;
    }

    final int window() {
        return stopping.get() ? 0 : window;
    }

    /** How many more messages may be handed over; less than zero after the window has shrunk. */
    final int room() {
        return window() - lent.get();
    }

    final boolean isStopping() {
        return stopping.get();
    }

    final boolean isPausing() {
        return pausing;
    }

    final LockedMessage lease(ReceiverLink link, com.azure.messaging.servicebus.ServiceBusReceivedMessage message) {
        backoff.reset();
        lastArrival = namespace.clock.instant();
        steadyAt = Instant.EPOCH;
        trouble = null;
        LockedMessage lease = new LockedMessage(this, link, message);
        leases.add(lease);
        return lease;
    }

    final void lend(LockedMessage lease) {
        lent.incrementAndGet();
        lease.since = System.nanoTime();
        lease.lent = true;
        try {
            borrower.take(lease);
        } catch (RuntimeException e) {
            LOG.warn("A message of '{}' could not be handed over, and comes back when its lock ends.", address, e);
            lease.drop();
        }
    }

    final void leftTheWindow(long lentAt) {
        lent.decrementAndGet();
        namespace.run(() -> {
            workEnded(lentAt);
            flow();
        });
    }

    final CompletableFuture<Void> whenOver(Predicate<LockedMessage> which) {
        return CompletableFuture.allOf(
                leases.stream().filter(which).map(lease -> lease.over).toArray(CompletableFuture<?>[]::new));
    }

    final void pauseAfter(Throwable thrown) {
        if (pausing || isStopping()) {
            return;
        }
        ServiceBusFailure failure = namespace.failed(address, thrown);
        Instant now = namespace.clock.instant();
        if (lastFailure.plus(ANOTHER_OUTAGE).isBefore(now)) {
            backoff.reset();
        }
        lastFailure = now;
        Duration pause = backoff.after(failure);
        String cause = failure.describe(address, namespace.login);
        LOG.warn("Receiving starts again in {} ms. {}", pause.toMillis(), cause);
        boolean again = now.isBefore(steadyAt);
        steadyAt = now.plus(pause).plus(STEADY);
        trouble = again ? new Trouble(cause, steadyAt) : null;
        pausing = true;
        namespace.later(pause, () -> {
            pausing = false;
            flow();
        });
    }
}
