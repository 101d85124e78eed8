package dev.serai.concurrent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class GroupCommitTest {
    private final BlockingQueue<List<String>> begun = new LinkedBlockingQueue<>();
    private final BlockingQueue<Optional<IOException>> outcomes = new LinkedBlockingQueue<>();
    private final GroupCommit<String> commits = new GroupCommit<>(3, items -> {
        begun.add(items);
        Optional<IOException> failure = outcomes.take();
        if (failure.isPresent()) {
            throw failure.get();
        }
    });

    @Test
    void thoseWhoArriveDuringACommitShareTheNextAndWaitForIt() throws Exception {
        Future<Boolean> first = submit("a");
        assertThat(begun.take()).containsExactly("a");
        List<Future<Boolean>> later =
                Stream.of("b", "c", "d", "e").map(this::submit).toList();

        outcomes.add(Optional.empty());
        first.get();
        assertThat(begun.take()).containsExactly("b", "c", "d");
        assertThat(later).noneMatch(Future::isDone);

        outcomes.add(Optional.empty());
        assertThat(begun.take()).containsExactly("e");
        for (Future<Boolean> each : later.subList(0, 3)) {
            each.get();
        }
        assertThat(later.get(3)).isNotDone();
        outcomes.add(Optional.empty());
        later.get(3).get();
    }

    @Test
    void aFailureReachesTheWholeGroupAndThoseBehindItButNoLaterCaller() throws Exception {
        Future<Boolean> first = submit("a");
        List<Future<Boolean>> failing =
                Stream.of("b", "c", "d", "e").map(this::submit).toList();
        IOException failure = new IOException("Input/output error");

        outcomes.addAll(List.of(Optional.empty(), Optional.of(failure), Optional.empty()));

        first.get();
        for (Future<Boolean> each : failing) {
            assertThatThrownBy(each::get).rootCause().isSameAs(failure);
        }
        commits.submit("f");
        assertThat(begun).containsExactly(List.of("a"), List.of("b", "c", "d"), List.of("f"));
    }

    @Test
    void anInterruptedCallerStillCommitsForItsGroupAndKeepsItsInterrupt() throws Exception {
        Future<Boolean> first = submit("a");
        Future<Boolean> leader = submit("b", true);
        Future<Boolean> follower = submit("c");

        outcomes.addAll(List.of(Optional.empty(), Optional.empty()));

        assertThat(List.of(first.get(), leader.get(), follower.get())).containsExactly(false, true, false);
        assertThat(begun).containsExactly(List.of("a"), List.of("b", "c"));
    }

    @Test
    void noCallerOfManyReturnsBeforeItsItemIsCommitted() throws Exception {
        Set<Integer> committed = ConcurrentHashMap.newKeySet();
        GroupCommit<Integer> busy = new GroupCommit<>(4, items -> {
            Thread.yield();
            committed.addAll(items);
        });
        List<FutureTask<Boolean>> callers = IntStream.range(0, 8)
                .mapToObj(caller -> new FutureTask<>(() -> {
                    for (int item = caller * 50; item < (caller + 1) * 50; item++) {
                        busy.submit(item);
                        assertThat(committed.contains(item)).isTrue();
                    }
                    return true;
                }))
                .toList();
        callers.forEach(caller -> new Thread(caller).start());
        for (Future<Boolean> caller : callers) {
            caller.get();
        }
        assertThat(committed).hasSize(400);
    }

    private Future<Boolean> submit(String item) {
        return submit(item, false);
    }

    /** Returns once the caller waits. The result is whether its thread was interrupted in the end. */
    private Future<Boolean> submit(String item, boolean interrupted) {
        FutureTask<Boolean> call = new FutureTask<>(() -> {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
            commits.submit(item);
            return Thread.interrupted();
        });
        Thread thread = new Thread(call);
        thread.start();
        await().pollInterval(Duration.ofMillis(2))
                .until(() -> commits.equals(LockSupport.getBlocker(thread)) || begun.contains(List.of(item)));
        return call;
    }
}
