package dev.serai.channel.dispatch;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Spaces attempts evenly. Its owner supplies the locking and the time, in nanoseconds of a monotonic clock. */
public final class RateLimiter {
    /** Lets a rate above the timer's resolution be reached. */
    private static final long CATCH_UP = TimeUnit.MILLISECONDS.toNanos(5);

    private final long spacing;
    private long nextStart;

    /** Without a spacing there is no limit. */
    RateLimiter(@Nullable Duration spacing, long now) {
        this.spacing = spacing == null ? 0 : spacing.toNanos();
        nextStart = now - CATCH_UP;
    }

    boolean isLimited() {
        return spacing > 0;
    }

    long untilTurn(long now) {
        return isLimited() ? Math.max(0, nextStart - now) : 0;
    }

    public void started(long now) {
        nextStart = now + Math.max(nextStart - now, -CATCH_UP) + spacing;
    }
}
