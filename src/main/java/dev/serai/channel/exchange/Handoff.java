package dev.serai.channel.exchange;

import dev.serai.channel.Backends;
import dev.serai.channel.Headers;
import dev.serai.channel.MessageIds;
import dev.serai.channel.RunStamps;
import dev.serai.channel.StoredHeaders;
import dev.serai.channel.TravellingHeaders;
import dev.serai.channel.trace.TraceSpan;
import dev.serai.channel.trace.Tracing;
import dev.serai.ledger.history.Step;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.apache.camel.Exchange;
import org.apache.camel.ExchangePropertyKey;
import org.apache.camel.Message;
import org.jspecify.annotations.Nullable;

/**
 * A route's handing of one document to something that stores it, a channel or a durable group. It gives the document
 * its ids, and lets the route's source know how that went.
 */
public final class Handoff {
    private static final String REACTION = "SeraiInheritedReaction";
    private static final String NEW_ID = "SeraiNewMessageId";

    public final Map<String, String> headers;
    public final @Nullable Attempt attempt;

    /** Whether this makes a new message. */
    public final boolean first;

    private final Exchange exchange;
    private final SendResults receipts;
    private final RoutePosition position;
    private final @Nullable Object duplicateKey;
    private final String send;
    private final TraceSpan span;

    /** What follows the id of a message whose sends are counted; null for any other. */
    private final @Nullable String counted;

    private Handoff(Exchange exchange, String channel, Backends backends) {
        this.exchange = exchange;
        attempt = Attempt.of(exchange);
        headers = TravellingHeaders.of(exchange);
        receipts = SendResults.on(exchange);
        duplicateKey = exchange.getMessage().getHeader(Headers.DUPLICATE_KEY);
        first = attempt == null && !headers.containsKey(Headers.MESSAGE_ID);
        RoutePosition step = RoutePosition.of(exchange);
        position = step.send(channel);
        if (attempt != null && attempt.stamps.hasCountedIds()) {
            send = channel + " " + position.parts();
            int repeat = receipts.count(send, 1);
            counted = position.parts() + (repeat == 1 ? "" : "_" + repeat);
        } else {
            send = channel + position.path();
            counted = null;
        }
        identify(backends);
        if (RunStamps.isSecured(exchange)) {
            headers.put(RunStamps.SECURED, "true");
        }
        span = attempt != null
                ? attempt.telemetry.child(Tracing.Operation.SEND, channel)
                : backends.tracing().begin(Tracing.Operation.SEND, channel, headers);
        span.identify(new StoredHeaders(headers));
        span.propagate(headers);
    }

    /** Begins, unless this is a reaction to a dead letter that would only make another of its kind. */
    public static Optional<Handoff> to(String channel, Exchange exchange, Backends backends) {
        Attempt attempt = Attempt.of(exchange);
        DeadLetterReaction reaction = attempt == null ? null : attempt.reaction();
        return reaction == null || reaction.maySendTo(channel, backends)
                ? Optional.of(new Handoff(exchange, channel, backends))
                : Optional.empty();
    }

    /** Says that what a new exchange holds comes from a reaction, as {@link #reaction()} gave it. */
    public static void inheritReaction(Exchange exchange, String reaction) {
        exchange.setProperty(REACTION, reaction);
    }

    /** Chooses the id of the message that a new exchange is to become. */
    public static void nameNewMessage(Exchange exchange, String messageId) {
        exchange.setProperty(NEW_ID, messageId);
    }

    /** Whether a header is left out when a message is stored: a credential, or one that speaks of a single send. */
    public static boolean staysBehind(String header) {
        return TravellingHeaders.staysBehind(header);
    }

    public String messageId() {
        return new StoredHeaders(headers).messageId();
    }

    public String documentId() {
        return new StoredHeaders(headers).documentId();
    }

    public String correlationId() {
        return new StoredHeaders(headers).correlationId();
    }

    /** Which reaction to a dead letter the document comes from, if it does. */
    public Optional<String> reaction() {
        return Optional.ofNullable(headers.get(StoredHeaders.REACTION));
    }

    /** The same whenever this document is handed over from this step, through retries, repeats and replays. */
    public String repeatId(dev.serai.content.Content body) throws IOException {
        if (attempt == null) {
            return duplicateKey == null
                    ? java.util.UUID.randomUUID().toString()
                    : MessageIds.of(duplicateKey + DocumentIds.polledSoFar(exchange) + send);
        }
        // Two documents may share a counted id, and then only their bytes tell them apart.
        String which = counted == null ? documentId() + " " + attempt.stamps.hops() : body.sha256();
        return MessageIds.of(String.join("\n", messageId(), attempt.stamps.documentId(), which, position.path()));
    }

    /** What history says of the document. */
    public Step step(Instant at, Step.Kind kind, String channel, Map<String, String> facts) {
        return new StoredHeaders(headers).step(at, kind, channel, 0, facts);
    }

    /** The document is safe, now or from an earlier attempt. */
    public void stored() {
        span.end();
        receipts.stored(send, messageId());
        Message message = exchange.getMessage();
        message.setHeader(Headers.MESSAGE_ID, messageId());
        message.setHeader(Headers.CORRELATION_ID, correlationId());
    }

    /** Fails the exchange. Its source learns of it even if the route handles the failure. */
    public void failed(Throwable cause) {
        span.fail(cause);
        span.end();
        exchange.setException(cause);
        receipts.failed(send, cause);
        if (counted != null) {
            receipts.count(send, -1);
        }
        if (attempt != null && exchange.getProperty(ExchangePropertyKey.FAILURE_ENDPOINT) != null) {
            attempt.couldNotSave(cause);
        }
    }

    /** The id by which the broker drops a repeat of this send, if it should. */
    public @Nullable String duplicateId(boolean ordered) throws IOException {
        if (duplicateKey != null) {
            String place = counted != null ? counted : DocumentIds.withinChannel(position);
            return MessageIds.of(duplicateKey + place + DocumentIds.polledSoFar(exchange));
        } else if (attempt == null || !ordered) {
            return null;
        }
        // When a split is run again, on a retry or on a second copy, its first part would otherwise follow its last.
        return MessageIds.of(attempt.identity()
                + (counted != null ? counted + DocumentIds.polledSoFar(exchange) : documentId() + position.path()));
    }

    /** Fills in the ids, and what the message inherits from the one that the route is working on. */
    private void identify(Backends backends) {
        if (attempt != null) {
            // A route that clears its headers is still working on the same message.
            headers.putIfAbsent(Headers.MESSAGE_ID, attempt.stamps.messageId());
            headers.putIfAbsent(Headers.DOCUMENT_ID, attempt.stamps.documentId());
            headers.putIfAbsent(Headers.CORRELATION_ID, attempt.stamps.correlationId());
            attempt.bequeath(headers);
        } else {
            headers.put(StoredHeaders.HOPS, "1");
            if (exchange.getProperty(REACTION) instanceof String reaction) {
                headers.put(StoredHeaders.REACTION, reaction);
            }
        }
        String messageId = headers.computeIfAbsent(
                Headers.MESSAGE_ID,
                absent -> exchange.getProperty(NEW_ID) instanceof String named
                        ? named
                        : duplicateKey == null
                                ? MessageIds.next(backends.clock())
                                : MessageIds.of(duplicateKey.toString()));
        headers.putIfAbsent(Headers.CORRELATION_ID, messageId);
        String id = headers.getOrDefault(Headers.DOCUMENT_ID, messageId);
        headers.put(
                Headers.DOCUMENT_ID,
                counted != null ? DocumentIds.shorten(id + counted) : DocumentIds.at(position, exchange, id));
    }
}
