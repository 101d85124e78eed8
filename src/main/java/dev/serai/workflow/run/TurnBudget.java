package dev.serai.workflow.run;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Bounds the turns of all workflows by number and by memory. One that has to wait holds no thread, and they go in order. */
final class TurnBudget {
    /** A tree of JSON takes about this many times the heap that its text does. */
    private static final int HEAP_FOR_A_BYTE = 8;

    private static final long SMALLEST_SHARE = 32 * 1024;

    /** One turn's part of the budget, in bytes of JSON. */
    final class Share {
        private final Consumer<Share> work;
        private long bytes;
        private long held;
        private long arriving;

        private Share(long bytes, Consumer<Share> work) {
            this.bytes = Math.max(SMALLEST_SHARE, bytes);
            this.work = work;
        }

        /** Whether the turn may hold this much. The oldest turn always may, so that one of them ends. */
        boolean grow(long wanted) {
            synchronized (TurnBudget.this) {
                if (wanted <= bytes) {
                    return true;
                }
                if (used - bytes + wanted > capacity
                        && !equals(active.iterator().next())) {
                    return false;
                }
                used += wanted - bytes;
                bytes = wanted;
                return true;
            }
        }

        /** Notes what the run holds now. False when the turn should end, to make room. */
        boolean holds(long size) {
            synchronized (TurnBudget.this) {
                held = size;
                return grow(size) && !equals(overdrawn);
            }
        }

        AnswerRoom forAnswer() {
            return new AnswerRoom(this);
        }

        void release() {
            List<Share> admitted = new ArrayList<>(1);
            synchronized (TurnBudget.this) {
                used -= active.remove(this) ? bytes : 0;
                if (equals(overdrawn)) {
                    overdrawn = null;
                    overdrawing = null;
                }
                TurnBudget.this.notifyAll();
                while (!waiting.isEmpty() && admit(waiting.getFirst())) {
                    admitted.add(waiting.removeFirst());
                }
            }
            admitted.forEach(next -> threads.execute(() -> next.work.accept(next)));
        }
    }

    /**
     * The room for what one call reads. Where the budget has none, one answer at a time goes beyond it. Its turn then
     * winds down, and until it has ended only its own answers follow.
     */
    final class AnswerRoom {
        private final Share share;
        private long taken;

        private AnswerRoom(Share share) {
            this.share = share;
        }

        void await(long more) throws InterruptedException {
            synchronized (TurnBudget.this) {
                while (!take(more)) {
                    TurnBudget.this.wait();
                }
            }
        }

        /** The answer is a part of the run by now, which has this size. */
        void handOver(long size) {
            synchronized (TurnBudget.this) {
                share.held = size;
                share.arriving -= taken;
                if (equals(overdrawing)) {
                    overdrawing = null;
                }
                if (taken > 0) {
                    TurnBudget.this.notifyAll();
                }
            }
        }

        private boolean take(long more) throws InterruptedException {
            if (!active.contains(share)) {
                throw new InterruptedException("The turn has ended.");
            }
            long lacking = Math.max(0, share.held + share.arriving + more - share.bytes);
            if (lacking > 0 && used + lacking > capacity && taken + more > SMALLEST_SHARE) {
                if ((overdrawn != null && !overdrawn.equals(share)) || (overdrawing != null && !equals(overdrawing))) {
                    return false;
                }
                overdrawn = share;
                overdrawing = this;
            }
            used += lacking;
            share.bytes += lacking;
            share.arriving += more;
            taken += more;
            return true;
        }
    }

    private final int most;
    private final long capacity;
    private final Executor threads;
    private final Set<Share> active = new LinkedHashSet<>();
    private final Deque<Share> waiting = new ArrayDeque<>();
    private long used;
    private @Nullable Share overdrawn;
    private @Nullable AnswerRoom overdrawing;

    TurnBudget(int most, long heap, Executor threads) {
        this.most = most;
        this.threads = threads;
        capacity = heap / HEAP_FOR_A_BYTE;
    }

    /** Does the work on this thread if there is room, and otherwise later on another. The work releases its share. */
    void enter(long bytes, Consumer<Share> work) {
        Share share = new Share(bytes, work);
        synchronized (this) {
            if (!waiting.isEmpty() || !admit(share)) {
                waiting.add(share);
                return;
            }
        }
        work.accept(share);
    }

    synchronized boolean isContended() {
        return !waiting.isEmpty();
    }

    private boolean admit(Share share) {
        if (!active.isEmpty() && (active.size() >= most || used + share.bytes > capacity)) {
            return false;
        }
        used += share.bytes;
        return active.add(share);
    }
}
