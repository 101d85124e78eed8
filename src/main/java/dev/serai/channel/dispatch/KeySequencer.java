package dev.serai.channel.dispatch;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Holds messages back behind the first of their order key, and counts those that wait: the followers, and the first
 * while it is not due. Its owner supplies the locking.
 */
public final class KeySequencer {
    private final Map<String, Deque<PendingDelivery>> followers = new HashMap<>();
    private int waiting;
    private long bytes;

    /** True when the message is the first of its key; otherwise it waits. */
    public boolean admit(String key, PendingDelivery message) {
        Deque<PendingDelivery> behind = followers.get(key);
        if (behind == null) {
            followers.put(key, new ArrayDeque<>(2));
            return true;
        }
        behind.add(message);
        beginWait(message);
        return false;
    }

    /** The first of a key is settled; gives the next. */
    public @Nullable PendingDelivery advance(String key) {
        Deque<PendingDelivery> behind = followers.get(key);
        PendingDelivery next = behind == null ? null : behind.poll();
        if (next == null) {
            followers.remove(key);
        } else {
            endWait(next);
        }
        return next;
    }

    public void beginWait(PendingDelivery message) {
        waiting++;
        bytes += message.size;
    }

    public void endWait(PendingDelivery message) {
        waiting--;
        bytes -= message.size;
    }

    public int waiting() {
        return waiting;
    }

    long bytes() {
        return bytes;
    }
}
