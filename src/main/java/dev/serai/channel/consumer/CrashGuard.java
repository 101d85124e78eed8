package dev.serai.channel.consumer;

import dev.serai.channel.Backends;
import dev.serai.channel.StoredHeaders;
import dev.serai.ledger.LedgerException;
import dev.serai.ledger.Records;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Stops a message that kills the process from doing so for ever. Before a redelivered message is worked on, a count is
 * committed to the ledger, and it is removed when the attempt ends. A count that is still there means another crash.
 * Messages with a count run one at a time, so that those which merely stood beside the culprit clear themselves.
 */
final class CrashGuard {
    private static final Logger LOG = LoggerFactory.getLogger(CrashGuard.class);
    private static final String KIND = "crash-count";
    private static final Duration KEPT = Duration.ofDays(7);

    private final Backends backends;
    private final Semaphore alone = new Semaphore(1, true);

    CrashGuard(Backends backends) {
        this.backends = backends;
    }

    /**
     * Notes that work begins, and gives what to run when it has ended.
     *
     * @param isolate false for a polled message: its route holds others too, and would wait for itself
     * @throws FaultException when the process has died under this message too often
     */
    Runnable enter(String channel, StoredHeaders stamps, int limit, boolean isolate) {
        Records records = backends.ledger().records();
        String key = channel + "/" + stamps.documentId();
        int crashes;
        try {
            crashes = records.get(KIND, key).map(value -> value.length).orElse(0);
        } catch (LedgerException e) {
            LOG.debug("Delivering without a crash count", e);
            return () -> {};
        }
        if (crashes >= limit) {
            quietly(() -> records.remove(KIND, key));
            throw new FaultException(Fault.permanent(
                    "crash-loop",
                    "The process died " + (crashes + 1)
                            + " times while it was working on this message. Look in the log before you replay it."));
        }
        boolean isolated = isolate && crashes > 0;
        if (isolated) {
            alone.acquireUninterruptibly();
        }
        // The count is a tally: one byte a crash.
        quietly(() -> records.put(
                KIND, key, new byte[crashes + 1], backends.clock().instant().plus(KEPT)));
        return () -> {
            quietly(() -> records.remove(KIND, key));
            if (isolated) {
                alone.release();
            }
        };
    }

    /** A ledger outage must not stop deliveries. */
    private static void quietly(Runnable write) {
        try {
            write.run();
        } catch (LedgerException e) {
            LOG.debug("A crash count was not written", e);
        }
    }
}
