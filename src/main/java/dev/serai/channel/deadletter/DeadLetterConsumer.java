package dev.serai.channel.deadletter;

import dev.serai.broker.Delivery;
import dev.serai.broker.Subscription;
import dev.serai.channel.Backends;
import dev.serai.channel.Bodies;
import dev.serai.channel.ChannelSettings;
import dev.serai.channel.FailureRules;
import dev.serai.channel.Headers;
import dev.serai.channel.MessageIds;
import dev.serai.channel.RunState;
import dev.serai.channel.StoredHeaders;
import dev.serai.channel.UnreadableContent;
import dev.serai.channel.claimcheck.ClaimCheck;
import dev.serai.channel.exchange.Attempt;
import dev.serai.channel.exchange.DeadLetterReaction;
import dev.serai.channel.exchange.RoutePosition;
import dev.serai.channel.exchange.SendResults;
import dev.serai.claim.Claim;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.ledger.DeadLetter;
import dev.serai.ledger.FailureNotes;
import dev.serai.ledger.LedgerException;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.support.DefaultConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * {@code from: serai:dead-letters}: reads the dead-letter queues of all channels. A letter leaves the broker only when
 * the route has ended and the letter is in the ledger, whether or not the route put it there.
 */
public final class DeadLetterConsumer extends DefaultConsumer {
    static final String LETTER = "SeraiCollectedLetter";

    private static final Logger LOG = LoggerFactory.getLogger(DeadLetterConsumer.class);
    private static final int WINDOW = 16;
    private static final int MOST_RUNS = 3;
    private static final Duration PAUSE_AFTER_FAILURE = Duration.ofSeconds(2);

    private final DeadLetterCollectors collectors;
    private final Backends backends;
    private final ClaimCheck claims;
    private final FailureRules rules;
    private final RunState state;
    private final Executor workers;
    private final Map<String, Subscription> subscriptions = new ConcurrentHashMap<>();
    private final Map<String, Integer> failedRuns = new ConcurrentHashMap<>();
    private final AtomicInteger inFlight = new AtomicInteger();
    private volatile boolean collecting;

    /** A letter from the broker, and whether the route has committed it. */
    record Collected(DeadLetter letter, AtomicBoolean committed) {}

    public DeadLetterConsumer(
            Endpoint endpoint,
            Processor route,
            DeadLetterCollectors collectors,
            Backends backends,
            ClaimCheck claims,
            FailureRules rules,
            RunState state,
            Executor workers) {
        super(endpoint, route);
        this.collectors = collectors;
        this.backends = backends;
        this.claims = claims;
        this.rules = rules;
        this.state = state;
        this.workers = workers;
    }

    void watch(String channel) {
        if (collecting) {
            subscriptions.computeIfAbsent(channel, name -> {
                Subscription subscription = backends.broker().subscribeToDead(name, delivery -> {
                    inFlight.incrementAndGet();
                    StoredHeaders stamps = StoredHeaders.of(delivery.envelope(), backends.clock());
                    workers.execute(() -> stamps.logged(() -> collect(name, delivery, stamps)));
                });
                subscription.window(WINDOW);
                return subscription;
            });
        }
    }

    /** Takes no further letter, and waits for those in hand. */
    void quiesce() {
        collecting = false;
        subscriptions.values().forEach(subscription -> subscription.window(0));
        state.awaitIdle(() -> inFlight.get() == 0);
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        collecting = backends.settings().get(ChannelSettings.COLLECT);
        collectors.add(this);
    }

    @Override
    protected void doStop() throws Exception {
        quiesce();
        collectors.remove(this);
        subscriptions.values().forEach(Subscription::close);
        subscriptions.clear();
        super.doStop();
    }

    private void collect(String channel, Delivery delivery, StoredHeaders stamps) {
        try (Spool spool = new Spool(Bodies.scratchFolder(getEndpoint().getCamelContext()))) {
            Collected collected = new Collected(letter(channel, delivery, stamps), new AtomicBoolean());
            Attempt attempt =
                    new Attempt(channel, withNotes(stamps), collected.letter().attempts(), backends);
            attempt.log.close();
            Content body = body(attempt, delivery, spool);
            Exchange done = runRoute(collected, attempt, body, spool);
            if (!collected.committed().get()) {
                backends.ledger().deadLetters().add(collected.letter());
            }
            String id = collected.letter().id();
            judge(id, done, body);
            Optional.ofNullable(getEndpoint()
                            .getCamelContext()
                            .getCamelContextExtension()
                            .getContextPlugin(DeadLetterListener.class))
                    .ifPresent(listener -> listener.listed(collected.letter()));
            failedRuns.remove(id);
            delivery.complete().join();
        } catch (IOException | RuntimeException e) {
            LOG.warn("A dead letter of channel {} stays with the broker for now: {}", channel, e.getMessage());
            CompletableFuture.delayedExecutor(PAUSE_AFTER_FAILURE.toMillis(), TimeUnit.MILLISECONDS, workers)
                    .execute(() -> {
                        var unused = delivery.release();
                    });
        } finally {
            inFlight.decrementAndGet();
        }
    }

    /** A reaction can then say which order failed, and where. */
    private static StoredHeaders withNotes(StoredHeaders stamps) {
        FailureNotes notes = FailureNotes.decode(stamps.headers().get(FailureNotes.HEADER));
        Map<String, String> headers = new HashMap<>(stamps.headers());
        notes.tracked().forEach((name, value) -> headers.put(Headers.TRACK_PREFIX + name, value));
        headers.remove(Headers.FAULT_PLACE);
        Optional.ofNullable(notes.place()).ifPresent(place -> headers.put(Headers.FAULT_PLACE, place.describe()));
        return new StoredHeaders(headers);
    }

    /** Throws when the route is to run again. */
    private void judge(String id, Exchange done, Content body) {
        Exception missed =
                body instanceof UnreadableContent unreadable && unreadable.wasAskedFor() ? unreadable.cause() : null;
        Exception failure = missed != null ? missed : done.getException();
        if (failure == null) {
            return;
        }
        Fault fault = rules.classify(failure);
        // The gateway's own stores are waited for; any other step must not keep later letters from the ledger.
        boolean outage = missed != null
                || failure instanceof LedgerException
                || SendResults.of(done).failure() != null;
        if (!fault.permanent() && (outage || failedRuns.merge(id, 1, Integer::sum) < MOST_RUNS)) {
            throw new FaultException(fault, failure);
        }
        LOG.error("The dead letter is in the ledger, but the rest of the dead-letter route failed: {}", fault.detail());
    }

    /** The letter may be dead because its payload is gone or out of reach, and must be listed all the same. */
    private Content body(Attempt attempt, Delivery delivery, Spool spool) {
        try {
            return attempt.body(delivery.envelope(), claims, spool);
        } catch (IOException | FaultException e) {
            return new UnreadableContent(attempt.stamps.claim().map(Claim::size).orElse(0L), e);
        }
    }

    private Exchange runRoute(Collected collected, Attempt attempt, Content body, Spool spool) throws IOException {
        DeadLetter letter = collected.letter();
        Exchange exchange = getEndpoint().createExchange();
        Bodies.lend(exchange, spool);
        attempt.fill(exchange, body);
        attempt.reactAs(DeadLetterReaction.to(letter));
        // What a reaction sends is not the document that failed, and must not look like a repeat of it.
        RoutePosition.begin(exchange, "reaction to " + failureOf(attempt, letter));
        exchange.setProperty(LETTER, collected);
        exchange.getMessage().setHeader(Headers.FAULT_REASON, letter.reason());
        exchange.getMessage().setHeader(Headers.FAULT_DETAIL, letter.detail());
        return getAsyncProcessor().processAsync(exchange).join();
    }

    /**
     * Two copies of a document that fail alike are two letters, but must not be compensated under two keys. A message that
     * was stored only to fail stands for one failure already, and may look just like that of an earlier one.
     */
    private static String failureOf(Attempt attempt, DeadLetter letter) throws IOException {
        return attempt.isKeyedOnCopy() || attempt.stamps.headers().containsKey(StoredHeaders.PENDING_FAULT)
                ? letter.id()
                : MessageIds.of(attempt.identity() + "\n" + letter.reason());
    }

    private DeadLetter letter(String channel, Delivery delivery, StoredHeaders stamps) {
        Delivery.Cause cause = delivery.cause()
                .orElseGet(() -> new Delivery.Cause(stamps.documentId(), "unknown", "The broker gave no reason."));
        return new DeadLetter(
                MessageIds.of(channel + "/" + cause.id()),
                stamps.messageId(),
                stamps.correlationId(),
                channel,
                cause.reason(),
                cause.detail(),
                Math.max(1, stamps.failures()),
                backends.clock().instant(),
                stamps.visible(),
                delivery.envelope().body(),
                stamps.claim().orElse(null));
    }
}
