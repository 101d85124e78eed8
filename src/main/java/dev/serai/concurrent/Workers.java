package dev.serai.concurrent;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The threads that run routes. A route may block, so a waiting task always has a thread on its way to it; the channels'
 * windows bound their number. Only one thread is on its way at a time, though: whoever is running meanwhile takes the
 * next task without sleeping in between, which saves most of the context switches of a thread for each task.
 */
public final class Workers implements Executor {
    private static final Logger LOG = LoggerFactory.getLogger(Workers.class);
    private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(30);

    private final ThreadFactory threads;
    private final Deque<Runnable> tasks = new ArrayDeque<>();
    private final Deque<Thread> idle = new ArrayDeque<>();
    private @Nullable Thread onItsWay;

    public Workers(String name) {
        threads = DaemonThreads.named(name);
    }

    @Override
    public void execute(Runnable task) {
        Thread called;
        synchronized (this) {
            tasks.add(task);
            called = callAnother();
        }
        LockSupport.unpark(called);
    }

    /** Gives the idle thread to wake, if one is needed and there is one; with none idle it starts one. */
    private @Nullable Thread callAnother() {
        if (onItsWay != null || tasks.isEmpty()) {
            return null;
        }
        if (idle.isEmpty()) {
            Thread fresh = threads.newThread(this::work);
            fresh.start();
            onItsWay = fresh;
            return null;
        }
        onItsWay = idle.pop();
        return onItsWay;
    }

    private void work() {
        Thread self = Thread.currentThread();
        do {
            for (Runnable task = next(self); task != null; task = next(self)) {
                try {
                    task.run();
                } catch (RuntimeException | Error e) {
                    LOG.error("A worker's task failed", e);
                }
            }
        } while (awaitCall(self));
    }

    /** Gives the next task, or joins the idle threads. */
    private @Nullable Runnable next(Thread self) {
        Runnable task;
        Thread called;
        synchronized (this) {
            if (self.equals(onItsWay)) {
                onItsWay = null;
            }
            task = tasks.poll();
            called = callAnother();
            if (task == null) {
                idle.push(self);
            }
        }
        LockSupport.unpark(called);
        return task;
    }

    /** False when the thread has been idle for long enough to end. */
    private boolean awaitCall(Thread self) {
        long since = System.nanoTime();
        while (true) {
            var unused = Thread.interrupted();
            LockSupport.parkNanos(this, IDLE_NANOS);
            synchronized (this) {
                if (self.equals(onItsWay)) {
                    return true;
                } else if (System.nanoTime() - since >= IDLE_NANOS) {
                    idle.remove(self);
                    return false;
                }
            }
        }
    }
}
