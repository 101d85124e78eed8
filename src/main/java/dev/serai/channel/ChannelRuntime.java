package dev.serai.channel;

import dev.serai.claim.ClaimSettings;
import dev.serai.concurrent.DaemonThreads;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Builds the objects that the endpoints of one component are made of, and starts and stops them in order. */
final class ChannelRuntime {
    private static final Logger LOG = LoggerFactory.getLogger(ChannelRuntime.class);
    private static final long POLL_SECONDS = 2;
    private static final long SURVEY_SECONDS = 10;

    final Channels operations;
    final ClaimCheck claims;

    private final CamelContext context;
    private final Parts parts;
    private final Path scratch;
    private final Workers workers = new Workers("serai-worker");
    private final ScheduledExecutorService chores =
            Executors.newScheduledThreadPool(3, DaemonThreads.named("serai-chores"));
    private final ExecutorService movers = Executors.newCachedThreadPool(DaemonThreads.named("serai-move"));
    private final DeadLetterCollectors collectors = new DeadLetterCollectors();
    private final RunState state;
    private final FailureRules rules;
    private final ChannelDirectory channels;
    private final ChannelMoves moves;
    private final Sweeper sweeper;
    private final Sender sender;
    private final DiskReserve disk;
    private final Pauses pauses;
    private final SubscriberFactory subscribers;

    ChannelRuntime(CamelContext context, Parts parts) {
        this.context = context;
        this.parts = parts;
        scratch = Bodies.scratchFolder(context);
        state = new RunState(parts.settings());
        rules = new FailureRules(context, parts.settings());
        claims = new ClaimCheck(parts);
        channels = new ChannelDirectory(parts, () -> PolledChannels.of(context), this::added);
        moves = new ChannelMoves(parts, channels, claims, movers);
        sweeper = new Sweeper(parts, claims, channels::hearOf);
        sender = new Sender(parts, claims, workers);
        disk = new DiskReserve(parts.settings());
        pauses = new Pauses(parts);
        subscribers = new SubscriberFactory(parts, claims, rules, state, workers, scratch);
        operations = new ChannelOperations(
                parts, channels, pauses, moves, sweeper, new DeadLetterReplay(channels, sender, claims, workers));
        try {
            var unused = claims.identify();
        } catch (IOException | RuntimeException e) {
            LOG.debug("The sweep will try again to identify the installation", e);
        }
    }

    Producer producer(Endpoint endpoint, String channel, ChannelOptions options) {
        return new ChannelProducer(endpoint, channels.declare(channel), options, parts, sender, disk, workers);
    }

    org.apache.camel.Consumer consumer(Endpoint endpoint, Processor route, String channel, ChannelOptions options) {
        return new ChannelConsumer(endpoint, route, channels.declare(channel), options, subscribers);
    }

    ChannelPoller poller(String channel, ChannelOptions options) {
        return new ChannelPoller(channels.declare(channel), options, subscribers);
    }

    Producer deadLetterProducer(Endpoint endpoint) {
        return new PollAwareDeadLetterProducer(new DeadLetterProducer(endpoint, parts, claims, channels, rules));
    }

    org.apache.camel.Consumer deadLetterConsumer(Endpoint endpoint, Processor route) {
        return new DeadLetterConsumer(endpoint, route, collectors, parts, claims, rules, state, workers);
    }

    /** Lets messages flow, once all routes have started. */
    synchronized void open() {
        if (state.isOpen()) {
            return;
        }
        rules.findClassifiers();
        pauses.apply(channels.all());
        state.open();
        channels.all().forEach(channel -> channel.consumers().forEach(ChannelReader::opened));
        channels.all().forEach(channel -> collectors.watch(channel.name));
        channels.refreshReaders();
        channels.survey();
        long interval = parts.settings().get(ClaimSettings.SWEEP_INTERVAL).toMillis();
        var unusedSweep = chores.scheduleWithFixedDelay(sweeper, 0, interval, TimeUnit.MILLISECONDS);
        every(SURVEY_SECONDS, channels::survey);
        every(POLL_SECONDS, () -> {
            pauses.apply(channels.all());
            channels.refreshReaders();
            moves.resume();
        });
    }

    boolean isCollecting() {
        return !collectors.isEmpty();
    }

    void drain(BooleanSupplier sourcesIdle) {
        state.beginStop();
        channels.all().forEach(channel -> channel.consumers().forEach(ChannelReader::quiesce));
        state.awaitIdle(() ->
                sourcesIdle.getAsBoolean() && channels.all().stream().allMatch(channel -> channel.inFlight() == 0));
        collectors.quiesce();
    }

    synchronized void close() {
        if (chores.isShutdown()) {
            return;
        }
        interrupt(chores);
        interrupt(movers);
        channels.close();
        parts.broker().close();
        parts.ledger().close();
        parts.payloads().close();
    }

    private void added(Channel channel) {
        if (state.isOpen()) {
            pauses.apply(List.of(channel));
            collectors.watch(channel.name);
        }
    }

    /** Not during a stop, when readers leave one by one. A failure must not end the repetition. */
    private void every(long seconds, Runnable chore) {
        Runnable guarded = () -> {
            try {
                if (!state.isStopping() && !context.isStopping()) {
                    chore.run();
                }
            } catch (RuntimeException e) {
                LOG.debug("A chore failed, and will be tried again", e);
            }
        };
        var unused = chores.scheduleWithFixedDelay(guarded, seconds, seconds, TimeUnit.SECONDS);
    }

    /** Gives what was interrupted a moment to let go of the parts. */
    private static void interrupt(ExecutorService threads) {
        threads.shutdownNow();
        try {
            var unused = threads.awaitTermination(1, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
