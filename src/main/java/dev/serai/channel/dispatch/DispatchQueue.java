package dev.serai.channel.dispatch;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The messages that may start as soon as there is room for them. Its owner supplies the locking. */
public final class DispatchQueue {
    private final Deque<PendingDelivery> messages = new ArrayDeque<>();
    private int untried;
    private int retriesInPlace;
    private long bytes;
    private int probes;

    public void add(PendingDelivery message) {
        messages.add(message);
        count(message, 1);
    }

    public PendingDelivery removeOldest() {
        return count(messages.remove(), -1);
    }

    /**
     * A message that has failed may fail for a reason of its own, so a probe takes one that has not. It takes in turn
     * the one that was stored last, which is the likeliest to lie beyond a run of bad messages, and the first in line.
     */
    public PendingDelivery removeProbe() {
        if (untried == 0) {
            return removeOldest();
        }
        boolean newest = probes++ % 2 == 0;
        PendingDelivery chosen = messages.stream()
                .filter(message -> !message.failedBefore)
                .reduce((best, next) -> newest && !next.due().isBefore(best.due()) ? next : best)
                .orElseThrow();
        messages.remove(chosen);
        return count(chosen, -1);
    }

    /** Takes out the messages that can go back to the broker one by one. */
    public List<PendingDelivery> removeUnordered() {
        List<PendingDelivery> taken =
                messages.stream().filter(message -> message.orderKey == null).toList();
        messages.removeIf(message -> message.orderKey == null);
        taken.forEach(message -> count(message, -1));
        return taken;
    }

    public int size() {
        return messages.size();
    }

    public int untried() {
        return untried;
    }

    int retriesInPlace() {
        return retriesInPlace;
    }

    long bytes() {
        return bytes;
    }

    private PendingDelivery count(PendingDelivery message, int sign) {
        bytes += sign * message.size;
        if (!message.failedBefore) {
            untried += sign;
        } else if (message.orderKey != null) {
            retriesInPlace += sign;
        }
        return message;
    }
}
