package dev.serai.concurrent;

import io.micrometer.core.instrument.Clock;
import java.time.Duration;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Measures and awaits intervals in nanoseconds, whatever happens to the time of day. It has a thread only in use. */
public final class MonotonicTimer implements AutoCloseable {
    /** Leaves room to add an interval to a reading and subtract another. */
    private static final long LONGEST = Long.MAX_VALUE / 4;

    private final Clock clock;
    private final ScheduledThreadPoolExecutor executor = new ScheduledThreadPoolExecutor(
            1, DaemonThreads.named("serai-channel-timer"), new ThreadPoolExecutor.DiscardPolicy());

    public MonotonicTimer(Clock clock) {
        this.clock = clock;
        executor.setKeepAliveTime(30, TimeUnit.SECONDS);
        executor.allowCoreThreadTimeOut(true);
    }

    public static long nanos(Duration interval) {
        return Math.max(0, Math.min(LONGEST, TimeUnit.NANOSECONDS.convert(interval)));
    }

    public long now() {
        return clock.monotonicTime();
    }

    /** Runs a short task later, unless the timer is closed by then. */
    public void after(long nanos, Runnable task) {
        var unused = executor.schedule(task, nanos, TimeUnit.NANOSECONDS);
    }

    @Override
    public void close() {
        executor.shutdownNow();
    }
}
