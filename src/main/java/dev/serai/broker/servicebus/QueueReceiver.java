package dev.serai.broker.servicebus;

import com.azure.messaging.servicebus.ServiceBusReceivedMessage;
import dev.serai.broker.servicebus.flow.ReadAhead;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Receives from an entity without sessions, over one link whose credit follows the window and the pace of work. */
final class QueueReceiver extends EntityReceiver implements ReceiverLink.Listener {
    /** The SDK remembers every delivery that is not settled, for as long as its link lives. */
    private static final int MOST_UNSETTLED = 10_000;

    /** Messages that were read ahead, or asked for before the window shrank. Their locks are renewed like any other. */
    private final Deque<LockedMessage> early = new ArrayDeque<>();

    private final List<CompletableFuture<Void>> retiring = new ArrayList<>();
    private final HeldRetries held = new HeldRetries(this);
    private final ReadAhead readAhead;
    private @Nullable ReceiverLink link;
    private @Nullable Future<?> shedding;

    QueueReceiver(
            NamespaceConnection namespace,
            EntityAddress address,
            ReadAhead readAhead,
            LockedMessage.Borrower borrower) {
        super(namespace, address, borrower);
        this.readAhead = readAhead;
        // Keeps the connection open between one link and the next.
        var unused = namespace.browser(address);
    }

    @Override
    void flow() {
        if (isStopping()) {
            return;
        }
        while (room() > 0 && !early.isEmpty()) {
            LockedMessage next = early.remove();
            if (next.isLost()) {
                next.drop();
            } else {
                next.limitRenewal();
                lend(next);
            }
        }
        if (window() == 0 || held.size() > 0) {
            readAhead.reset();
        }
        int ahead = readAhead.messages(System.nanoTime());
        int wanted = creditFor(ahead);
        if (link == null && wanted > 0 && !isPausing()) {
            link = new ReceiverLink(namespace, namespace.newReceiver(address), this);
            link.open();
        }
        // Each grant of credit is a frame of its own, so what is read ahead is topped up in steps.
        if (link != null && wanted - link.credit > ahead / 4) {
            link.ask(wanted - link.credit);
        }
        watchSurplus();
    }

    @Override
    void workEnded(long lentAt) {
        readAhead.done(lentAt, System.nanoTime());
    }

    @Override
    public void arrived(ReceiverLink from, ServiceBusReceivedMessage message) {
        LockedMessage lease = lease(from, message);
        lease.limitRenewal();
        LockRenewal renewal = new LockRenewal(
                namespace,
                address,
                () -> from.client.renewMessageLock(message),
                lease::renewUntil,
                lease::renewalEnded);
        renewal.keep(message.getLockedUntil());
        var unused = lease.over.thenAccept(settled -> {
            renewal.stop();
            leases.remove(lease);
            if (!settled && from.equals(link) && ++from.unsettled == MOST_UNSETTLED) {
                var unusedRetirement = retire().thenRun(this::flow);
            }
        });
        early.add(lease);
        flow();
    }

    @Override
    boolean hold(HeldRetries.Retry retry, Throwable cause) {
        if (isStopping()) {
            return false;
        }
        held.add(retry, cause);
        return true;
    }

    @Override
    public void broke(ReceiverLink broken, Throwable cause) {
        if (broken.equals(link)) {
            // Their locks may have gone with the link, and work on them would then be done twice.
            var unused = retire().thenRun(this::declineEarly);
            pauseAfter(cause);
        }
    }

    @Override
    CompletableFuture<Void> giveBack() {
        return retire().thenCompose(detached -> {
            declineEarly();
            for (LockedMessage lease : List.copyOf(leases)) {
                var unused = lease.abandon(Map.of());
            }
            return CompletableFuture.allOf(retiring.toArray(CompletableFuture<?>[]::new));
        });
    }

    private int creditFor(int ahead) {
        return window() == 0 || held.isFull() ? 0 : Math.max(0, room() + ahead - early.size());
    }

    /** Credit that is left from reading ahead does no harm while the window is open, so an idle link stays. */
    private boolean hasSurplusCredit() {
        return link != null && link.credit > creditFor(readAhead.most());
    }

    /** How much longer the first of the early messages may wait. */
    private Duration lingering() {
        return early.isEmpty() ? LINGER : LINGER.minusNanos(System.nanoTime() - early.element().since);
    }

    private void watchSurplus() {
        boolean surplus = !early.isEmpty() || hasSurplusCredit();
        if (surplus && shedding == null) {
            // When the last look could give nothing back, the next is not at once.
            shedding = namespace.after(
                    lingering().isNegative() ? LINGER : lingering().plusMillis(1), this::shed);
        } else if (!surplus && shedding != null) {
            shedding.cancel(false);
            shedding = null;
        }
    }

    /** While the link has credit, a message that is given back returns at once and uses up its deliveries. */
    private void shed() {
        shedding = null;
        if (isStopping()) {
            return;
        }
        boolean overdue = lingering().isNegative();
        boolean atWork = leases.size() > early.size() + held.size();
        if (overdue && (link == null || link.credit == 0)) {
            declineEarly();
        } else if (!atWork && (overdue || hasSurplusCredit())) {
            var unused = retire().thenRun(this::declineEarly);
        }
        flow();
    }

    private void declineEarly() {
        while (!early.isEmpty()) {
            var unused = borrower.decline(early.remove());
        }
    }

    /** Detaches the link, and closes its client once the messages that came over it are settled. */
    private CompletableFuture<Void> retire() {
        ReceiverLink old = link;
        link = null;
        if (old == null) {
            return CompletableFuture.completedFuture(null);
        }
        CompletableFuture<Void> detached = old.cut();
        retiring.removeIf(CompletableFuture::isDone);
        retiring.add(detached.thenCompose(now -> whenOver(lease -> lease.link.equals(old)))
                .thenCompose(now -> old.close()));
        return detached;
    }
}
