package dev.serai.concurrent;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Lets the callers that arrive during one commit share the next. It has no thread and no delay: the first in the queue
 * commits for all, so a caller who is alone pays for its own commit and nothing more.
 */
public final class GroupCommit<T> {
    /** Makes the items durable. Only one runs at a time, and it begins after each of its items was submitted. */
    @FunctionalInterface
    public interface Commit<T> {
        void run(List<T> items) throws Exception;
    }

    private final int largestGroup;
    private final Commit<T> commit;
    private final Deque<Caller<T>> queue = new ArrayDeque<>();
    private boolean committing;

    public GroupCommit(int largestGroup, Commit<T> commit) {
        this.largestGroup = largestGroup;
        this.commit = commit;
    }

    /**
     * Returns once a commit of the item has succeeded. An interrupt does not end the wait, and is still set afterwards.
     *
     * @throws ExecutionException if that commit failed, or one that it was waiting behind. A disk reports a lost write
     *     only once, and the write may have been this caller's.
     */
    public void submit(T item) throws ExecutionException {
        Caller<T> caller = new Caller<>(item);
        synchronized (this) {
            queue.add(caller);
            if (!committing) {
                committing = true;
                caller.state = State.LEADING;
            }
        }
        // An interrupt would close the channel that the leader syncs, and so fail the whole group.
        boolean interrupted = Thread.interrupted();
        while (caller.state == State.WAITING) {
            LockSupport.park(this);
            interrupted |= Thread.interrupted();
        }
        if (caller.state == State.LEADING) {
            lead();
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        if (caller.failure != null) {
            throw new ExecutionException(caller.failure);
        }
    }

    private void lead() {
        List<Caller<T>> group = new ArrayList<>();
        Throwable failure = null;
        try {
            commit.run(take(group));
        } catch (Exception | Error e) {
            failure = e;
        }
        Caller<T> next;
        synchronized (this) {
            if (failure != null) {
                group.addAll(queue);
                queue.clear();
            }
            next = queue.peek();
            committing = next != null;
        }
        if (next != null) {
            next.wake(State.LEADING);
        }
        for (Caller<T> caller : group) {
            caller.failure = failure;
            caller.wake(State.DONE);
        }
    }

    /** Moves the first callers from the queue to the group, and gives their items. */
    private synchronized List<T> take(List<Caller<T>> group) {
        List<T> items = new ArrayList<>();
        while (group.size() < largestGroup && !queue.isEmpty()) {
            items.add(queue.element().item);
            group.add(queue.remove());
        }
        return items;
    }

    private enum State {
        WAITING,
        LEADING,
        DONE
    }

    private static final class Caller<T> {
        private final T item;
        private final Thread thread = Thread.currentThread();
        private volatile State state = State.WAITING;
        private volatile @Nullable Throwable failure;

        Caller(T item) {
            this.item = item;
        }

        void wake(State next) {
            state = next;
            if (!thread.equals(Thread.currentThread())) {
                LockSupport.unpark(thread);
            }
        }
    }
}
