package dev.serai.content;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

class FolderSyncsTest {
    private static final Path SLOW = Path.of("slow");
    private static final Path OTHER = Path.of("other");

    private final List<Path> synced = new CopyOnWriteArrayList<>();
    private final CompletableFuture<Boolean> slowWorks = new CompletableFuture<>();
    private final FolderSyncs syncs = new FolderSyncs(folder -> {
        synced.add(folder);
        if (folder.equals(SLOW) && !slowWorks.join()) {
            throw new IOException("Input/output error");
        }
    });

    @Test
    void callersDuringASyncShareOneMoreAndAnotherFolderDoesNotWait() throws Exception {
        List<Future<Boolean>> callers = waitingCallers();
        syncs.await(OTHER);

        slowWorks.complete(true);

        for (Future<Boolean> caller : callers) {
            caller.get();
        }
        assertThat(synced).containsExactly(SLOW, OTHER, SLOW);
    }

    @Test
    void everyCallerHearsOfAFailedSync() {
        List<Future<Boolean>> callers = waitingCallers();

        slowWorks.complete(false);

        assertThat(callers)
                .allSatisfy(caller -> assertThatThrownBy(caller::get)
                        .cause()
                        .isInstanceOf(IOException.class)
                        .hasMessageContainingAll("slow", "Input/output error"));
    }

    private List<Future<Boolean>> waitingCallers() {
        List<Future<Boolean>> callers = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            FutureTask<Boolean> call = new FutureTask<>(() -> {
                syncs.await(SLOW);
                return true;
            });
            Thread thread = new Thread(call);
            thread.start();
            await().pollInterval(Duration.ofMillis(2)).until(() -> thread.getState() == Thread.State.WAITING);
            callers.add(call);
        }
        return callers;
    }
}
