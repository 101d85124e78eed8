package dev.serai.channel.dispatch;

import dev.serai.broker.Depth;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Collects the first messages of an ordered subscription, and puts back in order what was stored while the channel was
 * not ordered. The retries of that time have lost their place in the queue, and no broker shows one before it is due.
 * Its owner supplies the locking.
 */
public final class BacklogResequencer {
    private final List<PendingDelivery> collected = new ArrayList<>();
    private long bytes;
    private boolean anyUnordered;
    private int atLastLook;

    public void add(PendingDelivery message) {
        collected.add(message);
        bytes += message.size;
        anyUnordered |= mayBeOutOfPlace(message);
    }

    public int size() {
        return collected.size();
    }

    public long bytes() {
        return bytes;
    }

    /**
     * Whether there is nothing more to wait for.
     *
     * @param depth absent when the broker cannot count
     * @param overdue whether the time to wait for scheduled messages is up
     */
    public boolean isComplete(@Nullable Depth depth, boolean overdue) {
        boolean quiet = collected.size() == atLastLook;
        atLastLook = collected.size();
        // An ordered channel schedules nothing, so whatever is scheduled dates from before.
        boolean awaited = depth != null && depth.scheduled() > 0 && !overdue;
        boolean allHere = !anyUnordered || (depth != null && collected.size() >= depth.waiting()) || (overdue && quiet);
        return (allHere && !awaited) || !PrefetchPolicy.fitsInOrder(collected.size(), bytes);
    }

    /** The queue's own order is trusted over the senders' clocks wherever no retry can have disturbed it. */
    public List<PendingDelivery> inOrder() {
        if (collected.stream().noneMatch(PendingDelivery::wasRetriedByBroker)) {
            return collected;
        }
        Deque<PendingDelivery> inPlace = new ArrayDeque<>(collected);
        inPlace.removeIf(BacklogResequencer::mayBeOutOfPlace);
        List<PendingDelivery> merged = new ArrayList<>();
        collected.stream()
                .filter(BacklogResequencer::mayBeOutOfPlace)
                .sorted(Comparator.comparing(PendingDelivery::due).thenComparing(message -> message.firstAttempt))
                .forEachOrdered(moved -> {
                    while (!inPlace.isEmpty() && inPlace.element().due().isBefore(moved.due())) {
                        merged.add(inPlace.remove());
                    }
                    merged.add(moved);
                });
        merged.addAll(inPlace);
        return merged;
    }

    private static boolean mayBeOutOfPlace(PendingDelivery message) {
        return message.delivery.envelope().orderKey() == null || message.wasRetriedByBroker();
    }
}
