package dev.serai.channel;

import dev.serai.content.Spool;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.Suspendable;
import org.apache.camel.support.DefaultConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** {@code from: serai:<name>}: runs the route on each message, and settles the message when the route has ended. */
final class ChannelConsumer extends DefaultConsumer implements Suspendable, ChannelReader {
    private static final Logger LOG = LoggerFactory.getLogger(ChannelConsumer.class);

    private final Switchboard board;
    private final Channel channel;
    private final ChannelOptions options;
    private final Settler settler;
    private final @Nullable Duration timeToLive;
    private final AtomicInteger unsettled = new AtomicInteger();
    private volatile @Nullable Gate gate;
    private boolean paused;
    private volatile boolean suspended;

    ChannelConsumer(
            ChannelEndpoint endpoint, Processor route, Switchboard board, Channel channel, ChannelOptions options) {
        super(endpoint, route);
        this.board = board;
        this.channel = channel;
        this.options = options;
        settler = new Settler(
                board,
                channel,
                board.policy(options.get(ChannelSettings.RETRY), channel.name),
                options.get(ChannelSettings.BREAKER_PATIENCE));
        timeToLive = options.find(ChannelSettings.TIME_TO_LIVE).orElse(null);
    }

    @Override
    public String policyName() {
        return options.get(ChannelSettings.RETRY);
    }

    @Override
    public Channels.Breaker breaker() {
        Gate current = gate;
        return current == null ? Channels.Breaker.CLOSED : current.breaker();
    }

    @Override
    public int inFlight() {
        return unsettled.get();
    }

    @Override
    public synchronized void pause(boolean wanted) {
        paused = wanted;
        updateGate();
    }

    @Override
    public synchronized void quiesce() {
        suspended = true;
        updateGate();
    }

    @Override
    public void opened() {
        updateGate();
    }

    private synchronized void updateGate() {
        Gate current = gate;
        if (current != null) {
            current.hold(paused || suspended || !board.isOpen());
        }
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        suspended = false;
        gate = new Gate(board, channel, options, this::dispatch);
        channel.join(this);
    }

    @Override
    protected void doSuspend() {
        quiesce();
    }

    @Override
    protected synchronized void doResume() {
        suspended = false;
        updateGate();
    }

    @Override
    protected void doStop() throws Exception {
        quiesce();
        board.awaitIdle(() -> inFlight() == 0);
        channel.leave(this);
        Gate last = gate;
        gate = null;
        if (last != null) {
            last.close();
        }
        super.doStop();
    }

    private void dispatch(Gate from, Job job) {
        unsettled.incrementAndGet();
        board.workers().execute(() -> board.logged(job.stamps, () -> new Run(from, job).start()));
    }

    /** After a failed settlement the broker delivers again from there, so what is held behind it is out of date. */
    private void subscribeAgain(Gate stale) {
        stale.hold(true);
        // An attempt that is still running must not be overtaken by its own redelivery and what follows that.
        while (stale.running() > 0 && stale.equals(gate)) {
            java.util.concurrent.locks.LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
        }
        replace(stale);
    }

    private synchronized void replace(Gate stale) {
        if (stale.equals(gate)) {
            stale.close();
            gate = new Gate(board, channel, options, this::dispatch);
            updateGate();
        }
    }

    /** One attempt, from the delivery to its settlement. */
    private final class Run {
        private final Gate from;
        private final Job job;
        private final Attempt attempt;
        private final Spool spool = board.newSpool();
        private final AtomicBoolean ended = new AtomicBoolean();
        private Runnable leaveGuard = () -> {};

        Run(Gate from, Job job) {
            this.from = from;
            this.job = job;
            attempt = new Attempt(channel.name, job.stamps, job.failures + 1);
        }

        void start() {
            try {
                requireAlive();
                if (job.suspect) {
                    job.suspect = false;
                    leaveGuard = board.crashGuard()
                            .enter(channel.name, job.stamps, options.get(ChannelSettings.CRASH_LIMIT));
                }
                Exchange exchange = getEndpoint().createExchange();
                exchange.getExchangeExtension().setFromRouteId(getRouteId());
                Bodies.lend(exchange, spool);
                attempt.fill(exchange, attempt.body(job.delivery.envelope(), board.claims(), spool));
                getAsyncProcessor().process(exchange, sync -> end(failureOf(exchange)));
            } catch (Throwable e) {
                end(Optional.of(e));
            }
        }

        private Optional<Throwable> failureOf(Exchange exchange) {
            if (exchange.getException() == null && (exchange.isRollbackOnly() || exchange.isRollbackOnlyLast())) {
                return Optional.of(new FaultException(
                        Fault.temporary("rolled-back", "The route marked the message for rollback.")));
            }
            return Optional.<Throwable>ofNullable(exchange.getException()).or(attempt::unsaved);
        }

        private void requireAlive() {
            Optional<Instant> due = timeToLive == null ? Optional.empty() : job.stamps.time(Stamps.DUE);
            if (due.isPresent()
                    && due.get().plus(timeToLive).isBefore(board.parts().clock().instant())) {
                throw new FaultException(Fault.permanent(
                        "expired",
                        "The message was due at " + due.get() + " and outlived its time to live of " + timeToLive
                                + "."));
            }
        }

        private void end(Optional<Throwable> failure) {
            if (!ended.compareAndSet(false, true)) {
                return;
            }
            leaveGuard.run();
            spool.close();
            Optional<CompletableFuture<Void>> settlement;
            if (failure.isEmpty()) {
                settlement = Optional.of(settler.complete(from, job, attempt));
            } else if (!from.equals(gate) || (suspended && failure.get() instanceof RejectedExecutionException)) {
                // Cut short by a stop, which is no fault of the message; closing the subscription gives it back.
                unsettled.decrementAndGet();
                return;
            } else {
                LOG.debug("The attempt failed", failure.get());
                settlement = settler.fail(from, job, board.classify(failure.get()));
            }
            if (settlement.isEmpty()) {
                unsettled.decrementAndGet();
                return;
            }
            from.finished();
            var unused = settlement.get().whenComplete((done, problem) -> settled(problem));
        }

        private void settled(@Nullable Throwable problem) {
            if (problem != null) {
                board.logged(
                        job.stamps,
                        () -> LOG.warn(
                                "Channel {} could not settle the message, which will be delivered again: {}",
                                channel.name,
                                problem.getMessage()));
            }
            if (channel.ordered && problem != null) {
                board.workers().execute(() -> subscribeAgain(from));
            } else if (channel.ordered) {
                from.advance(job);
            }
            unsettled.decrementAndGet();
        }
    }
}
