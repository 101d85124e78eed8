package dev.serai.broker.servicebus;

import dev.serai.broker.Subscription;
import dev.serai.broker.servicebus.flow.ReadAhead;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * A subscription that knows whether it can read. To a receiver, an outage can look like an empty queue, so it peeks
 * while no message comes.
 */
public final class MonitoredSubscription implements Subscription {
    private static final Duration LONGEST_INTERVAL = Duration.ofSeconds(10);

    private final NamespaceConnection namespace;
    private final EntityReceiver receiver;
    private final Duration interval;
    private volatile @Nullable String peekTrouble;

    /** Receives under peek-lock, with a window of zero at first. With sessions, one message of each at a time. */
    public MonitoredSubscription(
            NamespaceConnection namespace, EntityAddress address, boolean bySession, LockedMessage.Borrower borrower) {
        this.namespace = namespace;
        receiver = namespace.receive(address, bySession, ReadAhead.none(), borrower);
        interval = Collections.min(List.of(namespace.patience, LONGEST_INTERVAL));
        namespace.run(this::probe);
    }

    /** Why it cannot read now, or nothing when it can. Does not block. */
    public Optional<String> trouble() {
        return Optional.ofNullable(peekTrouble).or(receiver::linkTrouble);
    }

    @Override
    public void window(int deliveries) {
        receiver.window(deliveries);
    }

    @Override
    public void close() {
        receiver.close();
    }

    private void probe() {
        if (receiver.isStopping()) {
            return;
        }
        if (receiver.lastArrival().plus(interval).isAfter(namespace.clock.instant())) {
            probed(null);
            return;
        }
        Mono.defer(() -> namespace.browser(receiver.address).peekMessage(0))
                .timeout(namespace.patience)
                .then()
                .subscribe(null, thrown -> probed(ServiceBusFailure.of(thrown)), () -> probed(null));
    }

    private void probed(@Nullable ServiceBusFailure failure) {
        peekTrouble = failure == null || failure.kind() == ServiceBusFailure.Kind.THROTTLED
                ? null
                : failure.describe(receiver.address, namespace.login);
        namespace.later(interval, this::probe);
    }
}
