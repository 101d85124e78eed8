package dev.serai.channel.consumer;

import dev.serai.channel.exchange.Attempt;
import dev.serai.channel.exchange.SendResults;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import java.util.ArrayList;
import java.util.List;
import org.apache.camel.Exchange;
import org.apache.camel.support.SynchronizationAdapter;
import org.jspecify.annotations.Nullable;

/**
 * One whole run of a route, shared by every copy of its exchange. A part of a split has a unit of work of its own,
 * which ends too early to settle what the part has polled.
 */
public final class RouteRun {
    private static final String PROPERTY = "SeraiRouteRun";

    /** A run holds its polled messages in memory until it ends. */
    private static final int MOST_POLLED = 1000;

    private static final long MOST_BYTES = 16L << 20;

    private @Nullable List<PolledMessage> polled;
    private long bytes;
    private @Nullable Throwable failure;
    private boolean ended;

    /** The run that the exchange is part of; if there is none, one that ends with the exchange's unit of work. */
    public static RouteRun of(Exchange exchange) {
        if (exchange.getProperty(PROPERTY) instanceof RouteRun known && !known.hasEnded()) {
            return known;
        }
        RouteRun run = new RouteRun();
        run.attachTo(exchange);
        // Makes the receipts now if there are none, so that the copies of the exchange share them.
        var unused = SendResults.of(exchange);
        exchange.getExchangeExtension().addOnCompletion(new SynchronizationAdapter() {
            @Override
            public void onDone(Exchange done) {
                run.end(failureOf(done));
            }

            @Override
            public boolean allowHandover() {
                return false;
            }
        });
        return run;
    }

    /** Fails the exchange's run, if it has one, even if the route goes on to succeed. */
    public static void fail(Exchange exchange, Throwable cause) {
        if (exchange.getProperty(PROPERTY) instanceof RouteRun run) {
            run.fail(cause);
        }
    }

    /** Why the route failed, by the rules of its source; nothing when it succeeded. */
    static @Nullable Throwable failureOf(Exchange exchange) {
        if (exchange.getException() != null) {
            return exchange.getException();
        }
        if (exchange.isRollbackOnly() || exchange.isRollbackOnlyLast()) {
            return new FaultException(Fault.temporary("rolled-back", "The route marked the message for rollback."));
        }
        Attempt attempt = Attempt.of(exchange);
        return attempt == null
                ? SendResults.of(exchange).failure()
                : attempt.unsaved().orElse(null);
    }

    void attachTo(Exchange exchange) {
        exchange.setProperty(PROPERTY, this);
    }

    synchronized boolean isFull() {
        return polled != null && (polled.size() >= MOST_POLLED || bytes >= MOST_BYTES);
    }

    /** Tells the message when the run ends; false when it has ended already. */
    synchronized boolean hold(PolledMessage message, long bytesInMemory) {
        if (ended) {
            return false;
        }
        if (polled == null) {
            polled = new ArrayList<>();
        }
        polled.add(message);
        bytes += bytesInMemory;
        return true;
    }

    synchronized void fail(@Nullable Throwable cause) {
        if (failure == null) {
            failure = cause;
        }
    }

    void end(@Nullable Throwable cause) {
        List<PolledMessage> held;
        Throwable outcome;
        synchronized (this) {
            ended = true;
            held = polled;
            polled = null;
            outcome = failure == null ? cause : failure;
        }
        if (held != null) {
            held.forEach(message -> message.runEnded(outcome));
        }
    }

    private synchronized boolean hasEnded() {
        return ended;
    }
}
