package dev.serai.broker.artemis;

import dev.serai.broker.BrokerException;
import dev.serai.broker.Subscription;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.activemq.artemis.api.core.ActiveMQException;
import org.apache.activemq.artemis.api.core.ActiveMQExceptionType;
import org.apache.activemq.artemis.api.core.QueueConfiguration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** A subscription. Its thread commits the settlements that have gathered, keeps the window filled, and reconnects. */
final class ArtemisSubscription implements Subscription {
    /** What is read, and how. */
    enum Mode {
        SHARED,
        IN_ORDER,
        DEAD
    }

    /** One message's part of a transaction. */
    @FunctionalInterface
    interface Step {
        void take(ArtemisSession link, ConsumerPool slots) throws Exception;
    }

    private record Settlement(ReceivedMessage arrival, Step step, CompletableFuture<Void> done) {}

    private static final Logger LOG = LoggerFactory.getLogger(ArtemisSubscription.class);
    private static final Set<ActiveMQExceptionType> OUTAGE = Set.of(
            ActiveMQExceptionType.NOT_CONNECTED,
            ActiveMQExceptionType.OBJECT_CLOSED,
            ActiveMQExceptionType.UNBLOCKED,
            ActiveMQExceptionType.TRANSACTION_OUTCOME_UNKNOWN);
    private static final int MOST_SETTLEMENTS = 512;
    private static final long PAUSE_MILLIS = 1000;

    private final ArtemisConnector connector;
    private final String channel;
    private final Mode mode;
    private final QueueConfiguration queue;
    private final Consumer<? super RemoteDelivery> receiver;
    private final DeliveryWindow window = new DeliveryWindow(this::handOver);
    private final Queue<Settlement> settlements = new ConcurrentLinkedQueue<>();
    private final Semaphore work = new Semaphore(0);
    private final Thread thread;
    private volatile boolean closing;
    private volatile boolean ended;
    private boolean failing;

    ArtemisSubscription(
            ArtemisConnector connector, String channel, Mode mode, Consumer<? super RemoteDelivery> receiver) {
        this.connector = connector;
        this.channel = channel;
        this.mode = mode;
        this.receiver = receiver;
        queue = mode == Mode.DEAD ? QueueLayout.dead(channel) : QueueLayout.live(channel, mode == Mode.IN_ORDER);
        thread = ArtemisConnector.thread(queue.getName().toString(), this::run);
        thread.start();
    }

    @Override
    public synchronized void window(int deliveries) {
        window.resize(closing ? 0 : deliveries);
        work.release();
    }

    @Override
    public void close() {
        beginClose();
        connector.awaitEnd(thread);
    }

    void beginClose() {
        closing = true;
        window(0);
    }

    boolean hasEnded() {
        return ended;
    }

    CompletableFuture<Void> settle(ReceivedMessage arrival, Step step) {
        CompletableFuture<Void> done = new CompletableFuture<>();
        settlements.add(new Settlement(arrival, step, done));
        work.release();
        if (ended) {
            refuseSettlements();
        }
        return done;
    }

    private void handOver(ReceivedMessage arrival) {
        try {
            receiver.accept(new RemoteDelivery(this, channel, mode == Mode.DEAD, arrival));
        } catch (Throwable e) {
            LOG.error("The subscriber of {} failed; the message stays unsettled until it leaves.", queue.getName(), e);
        }
    }

    private void run() {
        try {
            while (!closing) {
                try {
                    serve(connector.open(true));
                } catch (Throwable e) {
                    // An outage is reported once for all channels; this is for what only this one meets.
                    boolean outage = e instanceof ActiveMQException known && OUTAGE.contains(known.getType());
                    LOG.atLevel(failing || outage ? Level.DEBUG : Level.WARN)
                            .log("Reading {} is interrupted, and is tried again: {}", queue.getName(), e.toString());
                    failing = true;
                    pause();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            ended = true;
            refuseSettlements();
        }
    }

    private void serve(ArtemisSession link) throws Exception {
        ConsumerPool slots =
                new ConsumerPool(link, queue.getName().toString(), mode == Mode.IN_ORDER, window, work::release);
        try {
            QueueLayout.ensure(link.session(), queue);
            link.session().start();
            while (!closing || !settlements.isEmpty()) {
                work.drainPermits();
                commit(link, slots);
                if (settlements.isEmpty() && !closing) {
                    var unused = work.tryAcquire(PAUSE_MILLIS, TimeUnit.MILLISECONDS);
                }
            }
            slots.abandon();
            link.close();
        } catch (Throwable e) {
            slots.abandon();
            link.cut();
            throw e;
        }
    }

    private void commit(ArtemisSession link, ConsumerPool slots) throws Exception {
        List<Settlement> batch = new ArrayList<>();
        try {
            link.inTime(() -> {
                while (batch.size() < MOST_SETTLEMENTS && !settlements.isEmpty()) {
                    Settlement next = settlements.remove();
                    window.leave();
                    if (slots.lent(next.arrival())) {
                        batch.add(next);
                        next.step().take(link, slots);
                    } else {
                        refuse(next);
                    }
                }
                // The next messages travel, and are worked on, while the server syncs.
                window.dispatch();
                slots.adjust(!batch.isEmpty());
                if (!batch.isEmpty()) {
                    link.session().commit();
                    failing = false;
                }
                return true;
            });
        } catch (Throwable e) {
            batch.forEach(each ->
                    each.done().completeExceptionally(connector.failure("settle a message of channel " + channel, e)));
            throw e;
        }
        batch.forEach(each -> each.done().complete(null));
    }

    private void pause() throws InterruptedException {
        long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLIS);
        do {
            refuseSettlements();
        } while (!closing && work.tryAcquire(end - System.nanoTime(), TimeUnit.NANOSECONDS));
    }

    private void refuseSettlements() {
        for (Settlement next = settlements.poll(); next != null; next = settlements.poll()) {
            window.leave();
            refuse(next);
        }
    }

    private void refuse(Settlement settlement) {
        settlement
                .done()
                .completeExceptionally(new BrokerException("The connection that the message came on has ended, and "
                        + connector.server() + " delivers it again."));
    }
}
