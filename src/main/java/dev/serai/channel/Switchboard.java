package dev.serai.channel;

import dev.serai.broker.Broker;
import dev.serai.claim.Claim;
import dev.serai.claim.ClaimSettings;
import dev.serai.claim.PayloadLostException;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.ledger.DeadLetter;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultClassifier;
import dev.serai.retry.Faults;
import dev.serai.retry.RetryPolicies;
import dev.serai.retry.RetryPolicy;
import dev.serai.settings.SetupException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** What the endpoints of one component share: the parts, the channels, and the threads. */
final class Switchboard implements Channels {
    private static final Logger LOG = LoggerFactory.getLogger(Switchboard.class);
    private static final String LOGGED_ID = "messageId";
    private static final long POLL_SECONDS = 2;
    private static final long SURVEY_SECONDS = 10;

    private final CamelContext context;
    private final Parts parts;
    private final Path scratch;
    private final Workers workers = new Workers("serai-worker");
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(Workers.daemons("serai-timer"));
    private final ScheduledExecutorService chores =
            Executors.newScheduledThreadPool(3, Workers.daemons("serai-chores"));
    private final ExecutorService movers = Executors.newCachedThreadPool(Workers.daemons("serai-move"));
    private final ChannelDirectory channels;
    private final ChannelMoves moves;
    private final Sweeper sweeper;
    private final List<DeadLetterConsumer> collectors = new CopyOnWriteArrayList<>();
    private final ClaimCheck claims;
    private final Sender sender;
    private final CrashGuard crashGuard;
    private final DiskReserve disk;
    private final Pauses pauses;
    private final RetryPolicies policies;
    private volatile Faults faults = new Faults(List.of());
    private volatile boolean open;
    private volatile @Nullable Instant stopBy;

    Switchboard(CamelContext context, Parts parts) {
        this.context = context;
        this.parts = parts;
        scratch = Bodies.scratchFolder(context);
        claims = new ClaimCheck(parts);
        channels = new ChannelDirectory(parts, () -> PolledChannels.of(context), this::added);
        moves = new ChannelMoves(parts, channels, claims, movers);
        sweeper = new Sweeper(parts, claims, channels::hearOf);
        sender = new Sender(parts, claims, workers);
        crashGuard = new CrashGuard(parts);
        disk = new DiskReserve(parts.settings());
        pauses = new Pauses(parts);
        policies = new RetryPolicies(parts.settings());
        try {
            var unused = claims.identify();
        } catch (IOException | RuntimeException e) {
            LOG.debug("The sweep will try again to identify the installation", e);
        }
    }

    /** Lets messages flow, once all routes have started. */
    synchronized void open() {
        if (open) {
            return;
        }
        faults = new Faults(List.copyOf(context.getRegistry().findByType(FaultClassifier.class)));
        pauses.apply(channels.all());
        open = true;
        channels.all().forEach(channel -> channel.consumers().forEach(ChannelReader::opened));
        collectors.forEach(this::watchAll);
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

    boolean isOpen() {
        return open;
    }

    boolean isCollecting() {
        return !collectors.isEmpty();
    }

    void drain(BooleanSupplier sourcesIdle) {
        stopBy = deadline();
        channels.all().forEach(channel -> channel.consumers().forEach(ChannelReader::quiesce));
        awaitIdle(() ->
                sourcesIdle.getAsBoolean() && channels.all().stream().allMatch(channel -> channel.inFlight() == 0));
        collectors.forEach(DeadLetterConsumer::quiesce);
    }

    synchronized void close() {
        if (timer.isShutdown()) {
            return;
        }
        interrupt(chores);
        interrupt(movers);
        timer.shutdownNow();
        channels.close();
        parts.broker().close();
        parts.ledger().close();
        parts.payloads().close();
    }

    /** Waits for the condition, but not beyond the shutdown time-out. */
    void awaitIdle(BooleanSupplier idle) {
        Instant limit = deadline();
        try {
            while (!idle.getAsBoolean() && parts.clock().instant().isBefore(limit)) {
                Thread.sleep(5);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    Channel channel(String name) {
        return channels.declare(name);
    }

    void collectWith(DeadLetterConsumer collector) {
        collectors.add(collector);
        if (open) {
            watchAll(collector);
        }
    }

    void stopCollectingWith(DeadLetterConsumer collector) {
        collectors.remove(collector);
    }

    RetryPolicy policy(String name, String channel) {
        return Optional.ofNullable(context.getRegistry().lookupByNameAndType(name, RetryPolicy.class))
                .or(() -> policies.named(name))
                .orElseThrow(() -> new SetupException("Channel " + channel + " names the retry policy '" + name
                        + "', which is neither a bean nor one of " + policies.names() + "."));
    }

    Fault classify(Throwable failure) {
        PayloadLostException lost =
                org.apache.camel.util.ObjectHelper.getException(PayloadLostException.class, failure);
        return lost == null
                ? faults.classify(failure)
                : Fault.permanent(lost.reason(), String.valueOf(lost.getMessage()));
    }

    /** Runs a short task at a time; after a stop it is dropped. */
    void at(Instant time, Runnable task) {
        try {
            var unused = timer.schedule(
                    task, Duration.between(parts.clock().instant(), time).toMillis() + 1, TimeUnit.MILLISECONDS);
        } catch (RejectedExecutionException stopped) {
            LOG.debug("A timer was set after the stop", stopped);
        }
    }

    /** Runs the task with the message's id on every line that it logs. */
    void logged(Stamps stamps, Runnable task) {
        MDC.put(LOGGED_ID, stamps.messageId());
        try {
            task.run();
        } finally {
            MDC.remove(LOGGED_ID);
        }
    }

    void requireDiskSpace() {
        disk.require();
    }

    Spool newSpool() {
        return new Spool(scratch);
    }

    Executor workers() {
        return workers;
    }

    ClaimCheck claims() {
        return claims;
    }

    Sender sender() {
        return sender;
    }

    CrashGuard crashGuard() {
        return crashGuard;
    }

    @Override
    public Parts parts() {
        return parts;
    }

    @Override
    public List<Status> status() {
        return channels.status();
    }

    @Override
    public List<String> unread(Collection<String> names) {
        channels.refreshReaders();
        return names.stream()
                .filter(name -> !channels.isRead(name))
                .distinct()
                .sorted()
                .toList();
    }

    @Override
    public List<String> warnings() {
        return sweeper.objection().stream().toList();
    }

    @Override
    public ChannelMoves moves() {
        return moves;
    }

    @Override
    public boolean pause(String name, boolean paused) {
        Optional<Channel> channel = channels.known(name);
        channel.ifPresent(known -> pauses.set(known, paused));
        return channel.isPresent();
    }

    @Override
    public CompletableFuture<Void> replay(DeadLetter letter, @Nullable Content edited) throws IOException {
        Map<String, String> headers = new Stamps(letter.headers()).visible();
        String duplicateKey = "replay/" + letter.id();
        if (edited != null) {
            // A receiver that remembers the key would take the corrected document for the one that it refused.
            String edit = "-e" + edited.sha256().substring(0, 8);
            headers.put(Headers.DOCUMENT_ID, DocumentIds.shorten(new Stamps(headers).documentId() + edit));
            duplicateKey += edit;
        }
        var message = new Sender.Outgoing(channels.findOrMake(letter.channel()), headers, Ids.of(duplicateKey), null);
        Claim claim = letter.claim();
        CompletableFuture<Broker.Stored> stored = edited == null && claim != null
                ? sender.send(message, claims.copy(letter.channel(), claim))
                : sender.send(message, edited == null ? letter.body() : edited, null);
        return stored.thenAcceptAsync(
                outcome -> message.channel().stored.increment(outcome == Broker.Stored.NEW ? 1 : 0), workers);
    }

    @Override
    public Content body(DeadLetter letter, Spool spool) throws IOException {
        Claim claim = letter.claim();
        return claim == null ? letter.body() : parts.payloads().get(claim.key(), spool);
    }

    private void watchAll(DeadLetterConsumer collector) {
        channels.all().forEach(channel -> collector.watch(channel.name));
    }

    private void added(Channel channel) {
        if (open) {
            pauses.apply(List.of(channel));
            collectors.forEach(collector -> collector.watch(channel.name));
        }
    }

    /** Not during a stop, when readers leave one by one. A failure must not end the repetition. */
    private void every(long seconds, Runnable chore) {
        Runnable guarded = () -> {
            try {
                if (stopBy == null && !context.isStopping()) {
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

    private Instant deadline() {
        Instant fixed = stopBy;
        return fixed != null
                ? fixed
                : parts.clock().instant().plus(parts.settings().get(ChannelSettings.SHUTDOWN_TIMEOUT));
    }
}
