package dev.serai.edge.reply;

import dev.serai.channel.Bodies;
import dev.serai.channel.exchange.SendResults;
import dev.serai.edge.http.HttpReply;
import dev.serai.edge.http.Intake;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.camel.AsyncCallback;
import org.apache.camel.Exchange;
import org.apache.camel.support.AsyncProcessorSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The last step of {@code serai-request-source}: waits for the answer without a thread. An answer on this node wakes
 * the caller at once; for one on another node, and for a dead letter, the ledger is asked at growing intervals.
 */
public final class AwaitReply extends AsyncProcessorSupport {
    private static final Logger LOG = LoggerFactory.getLogger(AwaitReply.class);
    private static final long FIRST_PAUSE_MILLIS = 20;
    private static final long LONGEST_PAUSE_MILLIS = 1000;

    @Override
    public boolean process(Exchange exchange, AsyncCallback callback) {
        SendResults.Outcome stored = SendResults.of(exchange);
        if (stored.messageId() == null
                || stored.failure() != null
                || !(exchange.getProperty(ReplyLookup.PROPERTY) instanceof ReplyLookup inquiry)) {
            callback.done(true);
            return true;
        }
        Caller caller = new Caller(inquiry, exchange, callback);
        inquiry.pendingReplies().wakeOnAnswer(inquiry.id(), caller);
        caller.lookAfter(0);
        return false;
    }

    private static final class Caller implements Runnable {
        private final ReplyLookup inquiry;
        private final Exchange exchange;
        private final AsyncCallback callback;
        private final long deadline;
        private long pause = FIRST_PAUSE_MILLIS;
        private boolean answered;

        Caller(ReplyLookup inquiry, Exchange exchange, AsyncCallback callback) {
            this.inquiry = inquiry;
            this.exchange = exchange;
            this.callback = callback;
            deadline = System.nanoTime() + inquiry.patience().toNanos();
        }

        @Override
        public synchronized void run() {
            if (answered) {
                return;
            }
            Optional<HttpReply> outcome = Optional.empty();
            try {
                outcome = inquiry.outcome(Bodies.spool(exchange));
            } catch (IOException | RuntimeException e) {
                // The request is stored, so the caller must not be told to send it again.
                LOG.debug("Could not look for the answer to {}", inquiry.id(), e);
            }
            long left = TimeUnit.NANOSECONDS.toMillis(deadline - System.nanoTime());
            // A stop waits less long than a caller does, and would cut the caller off without a Location.
            if (outcome.isPresent()
                    || left <= 0
                    || Intake.of(exchange.getContext()).isDraining()) {
                answer(outcome.orElseGet(inquiry::notYet));
            } else {
                lookAfter(Math.min(left, pause));
                pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS);
            }
        }

        void lookAfter(long millis) {
            try {
                var unused = inquiry.pendingReplies().timer().schedule(this, millis, TimeUnit.MILLISECONDS);
            } catch (RejectedExecutionException stopping) {
                answer(inquiry.notYet());
            }
        }

        private synchronized void answer(HttpReply reply) {
            if (!answered) {
                answered = true;
                inquiry.pendingReplies().forget(this);
                reply.sendAfter(exchange);
                callback.done(false);
            }
        }
    }
}
