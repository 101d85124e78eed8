package dev.serai.broker.servicebus;

import static dev.serai.broker.servicebus.BrokerRig.QUEUE;
import static dev.serai.broker.servicebus.BrokerRig.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.serai.broker.Delivery;
import dev.serai.testing.servicebus.EntityOptions;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ReadingAheadTest {
    private static final int MESSAGES = 1000;
    private static final int WINDOW = 4;
    private static final int AHEAD = 16;

    @AutoClose
    private final BrokerRig rig = new BrokerRig();

    @Test
    void whatARouteThatSlowsDownHasReadAheadGoesToAnotherNodeUnmarked() throws Exception {
        int done = workUntilItReadsAhead(Duration.ofMinutes(5));
        assertThat(rig.counts().delivered() - done).isLessThanOrEqualTo(WINDOW + 128);

        AtomicInteger marked = new AtomicInteger();
        rig.broker
                .subscribe(QUEUE, delivery -> {
                    marked.addAndGet(delivery.redelivered() ? 1 : 0);
                    delivery.complete();
                })
                .window(16);
        eventually(() -> rig.counts().completed() == MESSAGES - WINDOW);
        assertThat(rig.received).hasSize(WINDOW);
        assertThat(marked).hasValue(0);
    }

    @Test
    void theLossOfALockIsSeenWhileItsMessageWaits() throws Exception {
        workUntilItReadsAhead(Duration.ofSeconds(3));
        rig.server.expireLocks(QUEUE);
        eventually(() -> rig.count("locks.lost") >= AHEAD);
    }

    private int workUntilItReadsAhead(Duration lock) throws InterruptedException {
        rig.start(EntityOptions.CHANNEL.withLock(lock));
        rig.sendMany(MESSAGES);
        rig.subscribe(WINDOW);
        int done = 0;
        while (rig.counts().delivered() - done < WINDOW + AHEAD) {
            Delivery delivery = rig.next();
            delivery.complete();
            done++;
        }
        return done;
    }
}
