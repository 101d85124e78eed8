package dev.serai.channel.deadletter;

import dev.serai.channel.Backends;
import dev.serai.channel.Bodies;
import dev.serai.channel.FailureRules;
import dev.serai.channel.Headers;
import dev.serai.channel.MessageIds;
import dev.serai.channel.RunStamps;
import dev.serai.channel.StoredHeaders;
import dev.serai.channel.TravellingHeaders;
import dev.serai.channel.claimcheck.ClaimCheck;
import dev.serai.channel.exchange.Attempt;
import dev.serai.channel.exchange.AttemptLog;
import dev.serai.channel.exchange.DocumentIds;
import dev.serai.channel.exchange.RoutePosition;
import dev.serai.channel.registry.ChannelDirectory;
import dev.serai.claim.Claim;
import dev.serai.content.Content;
import dev.serai.content.TextClipper;
import dev.serai.ledger.DeadLetter;
import dev.serai.ledger.FailureNotes;
import dev.serai.ledger.history.Step;
import dev.serai.ledger.history.StepDetails;
import dev.serai.ledger.history.TrackedValue;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.ExchangePropertyKey;
import org.apache.camel.support.DefaultProducer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * {@code to: serai:dead-letters}: commits a dead letter to the ledger. That is the letter which the route collected
 * from the broker; or, after a failure, the message as its channel received it, since a replay starts there; or else
 * the current body, such as one bad part of a good message.
 */
public final class DeadLetterProducer extends DefaultProducer {
    private static final Logger LOG = LoggerFactory.getLogger(DeadLetterProducer.class);

    private final Backends backends;
    private final ClaimCheck claims;
    private final ChannelDirectory channels;
    private final FailureRules rules;

    public DeadLetterProducer(
            Endpoint endpoint, Backends backends, ClaimCheck claims, ChannelDirectory channels, FailureRules rules) {
        super(endpoint);
        this.backends = backends;
        this.claims = claims;
        this.channels = channels;
        this.rules = rules;
    }

    @Override
    public void process(Exchange exchange) throws IOException {
        Attempt attempt = Attempt.of(exchange);
        if (attempt == null) {
            throw new FaultException(
                    Fault.permanent(
                            "no-channel",
                            "Only a route that starts from a channel can make a dead letter, since a replay goes back to that channel."));
        }
        try {
            String id;
            if (exchange.getProperty(DeadLetterConsumer.LETTER) instanceof DeadLetterConsumer.Collected collected) {
                tieToRun(collected.letter());
                backends.ledger().deadLetters().add(collected.letter());
                collected.committed().set(true);
                id = collected.letter().id();
            } else {
                id = commitBody(exchange, attempt);
            }
            exchange.getMessage().setHeader(Headers.DEAD_LETTER_ID, id);
        } catch (IOException | RuntimeException e) {
            attempt.couldNotSave(e);
            throw e;
        }
    }

    private void tieToRun(DeadLetter letter) {
        if (RunStamps.isRunChannel(letter.channel())) {
            backends.ledger()
                    .runs()
                    .lettered(
                            RunStamps.runId(letter.channel(), new StoredHeaders(letter.headers())),
                            letter.id(),
                            letter.reason());
        }
    }

    private String commitBody(Exchange exchange, Attempt attempt) throws IOException {
        Map<String, String> current = TravellingHeaders.of(exchange);
        Fault fault = fault(exchange, current.remove(Headers.FAULT_REASON), current.remove(Headers.FAULT_DETAIL));
        boolean isPart = !RoutePosition.of(exchange).parts().isEmpty();
        // A part that a doCatch sets aside stays a part; an error handler gives up on the message.
        boolean asReceived = RoutePosition.isInErrorHandler(exchange)
                || (!isPart && exchange.getProperty(ExchangePropertyKey.EXCEPTION_CAUGHT) != null);
        Map<String, String> headers =
                asReceived ? receivedHeaders(attempt, current) : currentHeaders(exchange, attempt, current, isPart);
        StoredHeaders stamps = new StoredHeaders(headers);
        String documentId = stamps.documentId();
        Content body = asReceived ? attempt.received() : Bodies.read(exchange);
        // A letter for each copy: under a shared id, the replay of a later one would be dropped as a repeat.
        String id = MessageIds.of(String.join("/", attempt.copyId(), documentId, body.sha256()));
        Claim claim = claims.isNeeded(body, headers) ? claims.store(attempt.channel, body, attempt.payload()) : null;
        boolean whole = documentId.equals(attempt.stamps.documentId());
        FailureNotes notes = notes(exchange, attempt, whole);
        Map<String, String> noted = new HashMap<>(headers);
        noted.put(FailureNotes.HEADER, notes.encode(FailureNotes.LONGEST));
        Instant now = backends.clock().instant();
        String detail = TextClipper.abbreviate(fault.detail(), DeadLetter.LONGEST_DETAIL);
        DeadLetter letter = new DeadLetter(
                id,
                stamps.messageId(),
                stamps.correlationId(),
                attempt.channel,
                fault.reason(),
                detail,
                attempt.number,
                now,
                noted,
                claim == null ? body : body.slice(0, 0),
                claim);
        try {
            if (backends.ledger().deadLetters().add(letter)) {
                channels.declare(attempt.channel).deadLettered.increment();
                Map<String, String> facts = Map.of(Step.REASON, fault.reason(), Step.DETAIL, detail);
                if (whole) {
                    attempt.log.record(Step.Kind.DEAD_LETTERED, facts, notes.place());
                } else {
                    backends.ledger()
                            .history()
                            .record(stamps.step(now, Step.Kind.DEAD_LETTERED, attempt.channel, attempt.number, facts)
                                    .with(new StepDetails(notes.place(), null, List.of(), List.of())));
                }
                LOG.warn(
                        "Dead letter in channel {} for document {} ({}): {}",
                        attempt.channel,
                        documentId,
                        fault.reason(),
                        detail);
            }
        } finally {
            Optional.ofNullable(claim).ifPresent(claims::handedOver);
        }
        if (whole) {
            attempt.markDeadLettered();
        }
        return id;
    }

    /** Without a failure, the place is this step. A part is not to be found by the values of its siblings. */
    private static FailureNotes notes(Exchange exchange, Attempt attempt, boolean whole) {
        Throwable caught = exchange.getProperty(ExchangePropertyKey.EXCEPTION_CAUGHT, Throwable.class);
        FailureNotes notes = attempt.log.forLetter(caught, RoutePosition.placeOf(exchange));
        return whole ? notes : new FailureNotes(notes.place(), AttemptLog.valuesOn(exchange));
    }

    /** What the route has tracked is kept, so that the letter can be found by it. */
    private static Map<String, String> receivedHeaders(Attempt attempt, Map<String, String> current) {
        Map<String, String> headers = attempt.stamps.visible();
        current.forEach((name, value) -> {
            if (TrackedValue.isHeader(name)) {
                headers.put(name, value);
            }
        });
        return headers;
    }

    private static Map<String, String> currentHeaders(
            Exchange exchange, Attempt attempt, Map<String, String> headers, boolean isPart) throws IOException {
        headers.putIfAbsent(Headers.MESSAGE_ID, attempt.stamps.messageId());
        attempt.bequeath(headers);
        if (isPart) {
            headers.put(Headers.DOCUMENT_ID, DocumentIds.of(exchange).orElseThrow());
        } else if (!attempt.stamps.hasCountedIds()
                && !Bodies.read(exchange).sha256().equals(attempt.received().sha256())) {
            // It is another document, and its replay must not take the ids of what this attempt has sent.
            headers.put(
                    Headers.DOCUMENT_ID,
                    DocumentIds.shorten(DocumentIds.of(exchange).orElseThrow() + "-r"));
        } else {
            // A replay of the whole must make the sends that this attempt made, under the same ids.
            headers.putIfAbsent(Headers.DOCUMENT_ID, attempt.stamps.documentId());
            headers.computeIfPresent(StoredHeaders.HOPS, (name, next) -> Long.toString(attempt.stamps.hops()));
        }
        return headers;
    }

    private Fault fault(Exchange exchange, @Nullable String reason, @Nullable String detail) {
        Throwable caught = exchange.getProperty(ExchangePropertyKey.EXCEPTION_CAUGHT, Throwable.class);
        Fault known = caught == null
                ? Fault.permanent("rejected", "The route sent the message to the dead letters.")
                : rules.classify(caught);
        return Fault.permanent(
                Objects.requireNonNullElse(reason, known.reason()), Objects.requireNonNullElse(detail, known.detail()));
    }
}
