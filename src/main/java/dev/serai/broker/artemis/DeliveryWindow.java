package dev.serai.broker.artemis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Hands arrivals to a subscriber in order, one call at a time, and never more than it has room for. */
final class DeliveryWindow {
    private final Consumer<ReceivedMessage> receiver;
    private final Queue<ReceivedMessage> waiting =
            new PriorityQueue<>(Comparator.comparingLong(ReceivedMessage::number));
    private int size;
    private int handedOver;
    private boolean dispatching;

    /** The receiver must not throw. */
    DeliveryWindow(Consumer<ReceivedMessage> receiver) {
        this.receiver = receiver;
    }

    synchronized void resize(int deliveries) {
        size = deliveries;
    }

    synchronized boolean isOpen() {
        return size > 0;
    }

    /** How many more messages to ask the server for. */
    synchronized int room() {
        return size - handedOver - waiting.size();
    }

    synchronized void add(ReceivedMessage arrival) {
        waiting.add(arrival);
    }

    /** A message that was handed over is settled. */
    synchronized void leave() {
        handedOver--;
    }

    /** Takes out what was on its way when the window shrank. */
    synchronized List<ReceivedMessage> takeSurplus() {
        return handedOver < size ? List.of() : takeWaiting();
    }

    synchronized List<ReceivedMessage> takeWaiting() {
        List<ReceivedMessage> taken = new ArrayList<>(waiting);
        waiting.clear();
        return taken;
    }

    void dispatch() {
        synchronized (this) {
            if (dispatching) {
                return;
            }
            dispatching = true;
        }
        for (ReceivedMessage next = next(); next != null; next = next()) {
            receiver.accept(next);
        }
    }

    private synchronized @Nullable ReceivedMessage next() {
        ReceivedMessage next = handedOver < size ? waiting.poll() : null;
        dispatching = next != null;
        handedOver += dispatching ? 1 : 0;
        return next;
    }
}
