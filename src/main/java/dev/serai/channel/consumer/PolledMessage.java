package dev.serai.channel.consumer;

import dev.serai.channel.Bodies;
import dev.serai.channel.exchange.DocumentIds;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import java.io.IOException;
import java.util.concurrent.Executor;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.support.SynchronizationAdapter;
import org.jspecify.annotations.Nullable;

/**
 * A message that a poll has taken. It is settled when both the exchange that polled and the run of its route have ended:
 * a part of a split ends before the run, and a copy on another thread may end after it.
 */
final class PolledMessage extends SynchronizationAdapter {
    private final Executor workers;
    private final DeliveryAttempt delivery;
    private final Spool spool;
    private boolean exchangeEnded;
    private boolean runEnded;
    private @Nullable Throwable failure;

    PolledMessage(DeliveryAttempt delivery, Spool spool, Executor workers) {
        this.workers = workers;
        this.delivery = delivery;
        this.spool = spool;
    }

    /**
     * Gives the message as an exchange; or nothing when it has expired or its body cannot be had, in which case it is
     * retried or dead-lettered as in any route.
     *
     * @param poller absent for a consumer template, whose caller ends the exchange's unit of work
     */
    @Nullable
    Exchange open(Endpoint endpoint, @Nullable Exchange poller) {
        Exchange polled;
        Content body;
        try {
            body = delivery.begin(spool, false);
            polled = exchangeOf(endpoint, body);
            // A template's receiveBody settles the message before its caller reads the stream.
            if (poller == null && !Bodies.detach(polled)) {
                throw polled.getException();
            }
        } catch (Throwable e) {
            settle(e, false);
            return null;
        }
        polled.getExchangeExtension().addOnCompletion(this);
        if (poller == null || !RouteRun.of(poller).hold(this, body.size() <= Spool.MEMORY_LIMIT ? body.size() : 0)) {
            runEnded(null);
        }
        if (poller != null) {
            // Camel hands the completion over as well, but not if its aggregation strategy ends with an Error.
            poller.getExchangeExtension().addOnCompletion(this);
            DocumentIds.polled(poller, delivery.attempt.stamps.documentId());
        }
        return polled;
    }

    @Override
    public void onDone(Exchange done) {
        Throwable cause = RouteRun.failureOf(done);
        synchronized (this) {
            if (exchangeEnded) {
                return;
            }
            exchangeEnded = true;
            note(cause);
        }
    }

    synchronized void runEnded(@Nullable Throwable cause) {
        runEnded = true;
        note(cause);
    }

    private void note(@Nullable Throwable cause) {
        Throwable outcome = failure == null ? cause : failure;
        failure = outcome;
        if (exchangeEnded && runEnded) {
            // The run of a channel's route ends on a thread of the broker.
            workers.execute(() -> settle(outcome, true));
        }
    }

    private void settle(@Nullable Throwable cause, boolean shared) {
        spool.close();
        delivery.attempt.stamps.logged(() -> delivery.end(cause, shared, unsettled -> {}));
    }

    /** Has the message alone, because Camel would copy its properties over those of the poller. */
    private Exchange exchangeOf(Endpoint endpoint, Content body) throws IOException {
        Exchange filled = endpoint.createExchange();
        delivery.attempt.fill(filled, body);
        Exchange polled = endpoint.createExchange();
        polled.getMessage().setHeaders(filled.getMessage().getHeaders());
        polled.getMessage().setBody(filled.getMessage().getBody());
        return polled;
    }
}
