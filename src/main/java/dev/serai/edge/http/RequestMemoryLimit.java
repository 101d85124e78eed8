package dev.serai.edge.http;

import java.util.concurrent.atomic.AtomicLong;

/** Bounds the memory of requests in hand. The last quarter is kept for small ones, so large ones cannot starve them. */
final class RequestMemoryLimit {
    private static final int SMALL = 32 * 1024;

    private final long total = Runtime.getRuntime().maxMemory() / 4;
    private final AtomicLong used = new AtomicLong();

    /** Raises one request's share, or refuses the request. */
    void raise(long from, long to) {
        if (used.addAndGet(to - from) > (to <= SMALL ? total : total / 4 * 3)) {
            used.addAndGet(from - to);
            throw RequestRefusedException.unavailable("The gateway is receiving as much as it can.");
        }
    }

    void release(long share) {
        used.addAndGet(-share);
    }
}
