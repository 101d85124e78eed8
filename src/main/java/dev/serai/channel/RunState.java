package dev.serai.channel;

import dev.serai.concurrent.MonotonicTimer;
import dev.serai.settings.Settings;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Whether messages may flow yet, and how long a stop may still wait for them. */
public final class RunState {
    private final Duration shutdownTimeout;
    private volatile boolean open;
    private volatile @Nullable Long stopBy;

    public RunState(Settings settings) {
        shutdownTimeout = settings.get(ChannelSettings.SHUTDOWN_TIMEOUT);
    }

    /** Every route has started. */
    public void open() {
        open = true;
    }

    public boolean isOpen() {
        return open;
    }

    /** From now on, all waiting together takes the shutdown time-out at most. */
    public void beginStop() {
        stopBy = deadline();
    }

    public boolean isStopping() {
        return stopBy != null;
    }

    /** Waits for the condition, but not beyond the shutdown time-out. */
    public void awaitIdle(BooleanSupplier idle) {
        long limit = deadline();
        try {
            while (!idle.getAsBoolean() && System.nanoTime() - limit < 0) {
                Thread.sleep(5);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private long deadline() {
        Long fixed = stopBy;
        return fixed != null ? fixed : System.nanoTime() + MonotonicTimer.nanos(shutdownTimeout);
    }
}
