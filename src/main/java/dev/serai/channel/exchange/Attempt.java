package dev.serai.channel.exchange;

import dev.serai.broker.Envelope;
import dev.serai.channel.Backends;
import dev.serai.channel.Bodies;
import dev.serai.channel.Headers;
import dev.serai.channel.StoredHeaders;
import dev.serai.channel.claimcheck.ClaimCheck;
import dev.serai.channel.trace.AttemptTelemetry;
import dev.serai.claim.Claim;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.ledger.history.Step;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** One run of a route on one delivery. The exchange and its copies carry it, for the channels that they send to. */
public final class Attempt {
    private static final String PROPERTY = "SeraiAttemptInHand";

    /** The version of {@link #identity}, before a due time. As a sign, it leaves the time readable to every release. */
    private static final String KNOWN_BY_CONTENT = "+";

    public final String channel;
    public final StoredHeaders stamps;
    public final int number;
    public final AttemptLog log;
    public final AttemptTelemetry telemetry;

    private volatile ClaimCheck.@Nullable Redeemed payload;
    private volatile @Nullable Throwable unsaved;
    private volatile boolean deadLettered;
    private volatile @Nullable Content received;
    private volatile @Nullable DeadLetterReaction reaction;
    private volatile @Nullable Turns turns;

    public Attempt(String channel, StoredHeaders stamps, int number, Backends backends) {
        this.channel = channel;
        this.stamps = stamps;
        this.number = number;
        log = new AttemptLog(this, backends);
        telemetry = new AttemptTelemetry(backends.tracing(), stamps);
    }

    public static @Nullable Attempt of(Exchange exchange) {
        return (Attempt) exchange.getProperty(PROPERTY);
    }

    /** Gives the exchange the message's headers and body. */
    public void fill(Exchange exchange, Content body) throws IOException {
        Map<String, Object> headers = exchange.getMessage().getHeaders();
        stamps.headers().forEach((name, value) -> {
            if (!StoredHeaders.isHidden(name)) {
                headers.put(name, value);
            }
        });
        headers.putIfAbsent(Headers.DOCUMENT_ID, stamps.documentId());
        headers.putIfAbsent(Headers.CORRELATION_ID, stamps.correlationId());
        headers.put(Headers.CHANNEL, channel);
        headers.put(Headers.ATTEMPT, Integer.toString(number));
        telemetry.span().propagate(headers);
        received = body;
        Bodies.write(exchange.getMessage(), body);
        attachTo(exchange);
    }

    /** The body, fetched and verified if it is claim-checked. */
    public Content body(Envelope envelope, ClaimCheck claims, Spool spool) throws IOException {
        if (!stamps.isClaimChecked()) {
            return envelope.body();
        }
        Claim claim = stamps.claim()
                .orElseThrow(() -> new FaultException(
                        Fault.permanent("payload-missing", "The message's claim check cannot be read.")));
        Content content = claims.redeem(claim, spool);
        payload = new ClaimCheck.Redeemed(claim, content);
        return content;
    }

    public ClaimCheck.@Nullable Redeemed payload() {
        return payload;
    }

    /** The body as the channel received it, whatever the route has made of it since. */
    public Content received() {
        return java.util.Objects.requireNonNull(received);
    }

    /** Makes this a run of the dead-letter route. */
    public void reactAs(DeadLetterReaction run) {
        reaction = run;
    }

    @Nullable
    DeadLetterReaction reaction() {
        return reaction;
    }

    /** What the route has the message from: its channel, or {@link Step#DEAD_LETTERS} in a reaction. */
    public String origin() {
        return reaction == null ? channel : Step.DEAD_LETTERS;
    }

    /** Adds the stamps that a message inherits when this run sends it. */
    public void bequeath(Map<String, String> headers) {
        if (!stamps.hasCountedIds()) {
            headers.put(StoredHeaders.HOPS, Long.toString(stamps.hops() + 1));
        }
        DeadLetterReaction own = reaction;
        String from = own != null ? own.stamp() : stamps.headers().get(StoredHeaders.REACTION);
        if (from != null) {
            headers.put(StoredHeaders.REACTION, from);
        }
    }

    /** The stamp {@link StoredHeaders#DUE} of a message that is being stored. */
    public static String dueStamp(long millis) {
        return KNOWN_BY_CONTENT + millis;
    }

    /** The same on every attempt at this stored copy of the message, and another for a second copy or a replay. */
    public String copyId() {
        return String.join("/", channel, stamps.documentId(), stamps.headers().get(StoredHeaders.DUE));
    }

    /**
     * Whether the work on this message is keyed on {@link #copyId}. An earlier release may have begun it under those
     * keys, and without hops nothing else tells a message that comes round again from a second copy.
     */
    public boolean isKeyedOnCopy() {
        return !stamps.headers().getOrDefault(StoredHeaders.DUE, "").startsWith(KNOWN_BY_CONTENT)
                || (stamps.hasCountedIds() && replayOf().isEmpty());
    }

    /**
     * The same on every attempt, and for a second copy that a retry of the route before has stored. It is new after a
     * replay, and for other bytes, even where a route gives two documents one id.
     */
    public String identity() throws IOException {
        if (isKeyedOnCopy()) {
            return copyId();
        }
        // The payload of a dead letter may be lost, so its hash is the claim's.
        return String.join(
                "\n",
                channel,
                stamps.messageId(),
                stamps.documentId(),
                Long.toString(stamps.hops()),
                replayOf(),
                stamps.isClaimChecked()
                        ? stamps.claim().map(Claim::sha256).orElse("")
                        : received().sha256());
    }

    /** The dead letter that the message was, or the empty text. */
    public String replayOf() {
        return stamps.headers().getOrDefault(StoredHeaders.REPLAY_OF, "");
    }

    /** Fails the attempt even if the route's error handler swallows the exception, as a dead letter channel does. */
    public void couldNotSave(Throwable failure) {
        unsaved = failure;
    }

    public Optional<Throwable> unsaved() {
        return Optional.ofNullable(unsaved);
    }

    /** The route has made a dead letter of the whole message. */
    public void markDeadLettered() {
        deadLettered = true;
    }

    public boolean isDeadLettered() {
        return deadLettered;
    }

    /** Lets the route work on its message in several turns. */
    public void allow(Turns given) {
        turns = given;
    }

    public Turns turns() {
        return java.util.Objects.requireNonNull(turns);
    }

    /** Makes another exchange part of this attempt. */
    public void attachTo(Exchange exchange) {
        exchange.setProperty(PROPERTY, this);
        SendResults.ask(exchange);
    }
}
