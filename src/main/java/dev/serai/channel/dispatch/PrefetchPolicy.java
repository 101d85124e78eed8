package dev.serai.channel.dispatch;

/** Decides how many deliveries a subscription may have unsettled. Its owner supplies the locking. */
public final class PrefetchPolicy {
    /** Beyond either limit no further message is taken from the broker, so other keys wait too. */
    private static final int MOST_IN_ORDER = 10_000;

    private static final long MOST_BYTES = 16L << 20;

    /** Outside an ordered channel each message in hand costs a lock or a consumer on a server. */
    private static final int MOST_AHEAD = 1000;

    /** Reading ahead goes in steps, so that it stops soon after the limit in bytes is reached. */
    private static final int STEP = 16;

    private final FlowControl flow;
    private final DispatchQueue ready;
    private final KeySequencer keys;
    private final boolean orderedChannel;

    /** A shared queue may hand over in any order what is asked for at once. */
    private boolean expectsOrder;

    public PrefetchPolicy(FlowControl flow, DispatchQueue ready, KeySequencer keys, boolean orderedChannel) {
        this.flow = flow;
        this.ready = ready;
        this.keys = keys;
        this.orderedChannel = orderedChannel;
        expectsOrder = !orderedChannel;
    }

    public void arrived(PendingDelivery message) {
        expectsOrder = !orderedChannel && message.orderKey != null;
    }

    static boolean fitsInOrder(int messages, long bytes) {
        return messages < MOST_IN_ORDER && bytes < MOST_BYTES;
    }

    /** The window while a backlog is being collected, to be put in order. */
    public int whileCollecting(int messages, long bytes) {
        return flow.limit.free(0, false) > 0 && fitsInOrder(messages, bytes) ? messages + STEP : 0;
    }

    /** Whether messages are taken in order to find a good one among bad ones. */
    public boolean readsAhead() {
        return flow.breaker.suspectsMessages() && flow.limit.allowsPrefetch();
    }

    /**
     * How many deliveries may be unsettled.
     *
     * @param due whether the rate limit and the breaker would let a message start now
     */
    public int window(int running, boolean due) {
        int waiting = keys.waiting() + ready.size();
        if (!fitsInOrder(waiting, keys.bytes() + ready.bytes()) || (!orderedChannel && waiting >= MOST_AHEAD)) {
            return 0;
        }
        int more = readsAhead() ? Math.min(STEP, MOST_AHEAD - ready.untried()) : toStart(running, due);
        if (more <= 0 && ready.retriesInPlace() > 0 && ready.untried() == 0 && flow.limit.allowsPrefetch()) {
            // Retries that never leave the subscription must not keep the other keys out of it.
            more = 1;
        }
        if (more <= 0 && !(flow.breaker.isClosed() && flow.limit.allowsPrefetch())) {
            // Otherwise the broker would fill the place of each message that is settled.
            return 0;
        }
        return running + waiting + (expectsOrder ? Math.min(more, 1) : more);
    }

    private int toStart(int running, boolean due) {
        boolean closed = flow.breaker.isClosed();
        int free = due || (closed && flow.limit.allowsPrefetch()) ? flow.limit.free(running, !closed) : 0;
        return Math.max(0, flow.rate.isLimited() ? Math.min(free, 1) : free) - ready.size();
    }
}
