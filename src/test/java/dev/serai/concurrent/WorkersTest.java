package dev.serai.concurrent;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkersTest {
    private final Workers workers = new Workers("test");

    @Test
    void tasksThatBlockOnEachOtherAllGetAThread() throws InterruptedException {
        for (int round = 0; round < 20; round++) {
            CountDownLatch all = new CountDownLatch(50);
            for (int i = 0; i < 50; i++) {
                workers.execute(() -> {
                    all.countDown();
                    while (all.getCount() > 0) {
                        java.util.concurrent.locks.LockSupport.parkNanos(1_000_000);
                    }
                });
            }
            assertThat(all.await(30, TimeUnit.SECONDS)).isTrue();
        }
    }

    @Test
    void noTaskIsLostAmongManySubmitters() throws InterruptedException {
        CountDownLatch done = new CountDownLatch(100_000);
        IntStream.range(0, 50_000)
                .parallel()
                .forEach(i -> workers.execute(() -> {
                    done.countDown();
                    workers.execute(done::countDown);
                }));
        assertThat(done.await(60, TimeUnit.SECONDS)).isTrue();
    }
}
