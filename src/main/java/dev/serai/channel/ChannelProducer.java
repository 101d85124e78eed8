package dev.serai.channel;

import dev.serai.broker.Broker;
import dev.serai.content.Content;
import dev.serai.ledger.LedgerException;
import dev.serai.ledger.Step;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import dev.serai.settings.ValueType;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import org.apache.camel.AsyncCallback;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.support.DefaultAsyncProducer;
import org.jspecify.annotations.Nullable;

/** {@code to: serai:<name>}: the route goes on once the message is stored, and no thread waits meanwhile. */
final class ChannelProducer extends DefaultAsyncProducer {
    private static final Map<String, String> FACTS = Map.of(
            Headers.SOURCE,
            Step.SOURCE,
            Headers.PAYLOAD_TYPE,
            Step.TYPE,
            Headers.LAYERS,
            Step.LAYERS,
            Headers.FILE_NAME,
            Step.FILE_NAME);

    private final Parts parts;
    private final Sender sender;
    private final DiskReserve disk;
    private final Executor workers;
    private final Channel channel;
    private final @Nullable Duration delay;

    ChannelProducer(
            Endpoint endpoint,
            Channel channel,
            ChannelOptions options,
            Parts parts,
            Sender sender,
            DiskReserve disk,
            Executor workers) {
        super(endpoint);
        this.parts = parts;
        this.sender = sender;
        this.disk = disk;
        this.workers = workers;
        this.channel = channel;
        delay = options.find(ChannelSettings.DELAY).orElse(null);
    }

    @Override
    public boolean process(Exchange exchange, AsyncCallback callback) {
        Optional<Handoff> handoff;
        try {
            handoff = Handoff.to(channel.name, exchange, parts);
        } catch (LedgerException e) {
            exchange.setException(e);
            handoff = Optional.empty();
        }
        if (handoff.isPresent() && send(exchange, handoff.get(), callback)) {
            return false;
        }
        callback.done(true);
        return true;
    }

    /** True when the send is under way, and will call back. */
    private boolean send(Exchange exchange, Handoff handoff, AsyncCallback callback) {
        Attempt attempt = handoff.attempt;
        Stamps stamps = new Stamps(handoff.headers);
        try {
            if (attempt == null) {
                disk.require();
            }
            Content body = Bodies.read(exchange);
            var message =
                    new Sender.Outgoing(channel, handoff.headers, handoff.duplicateId(channel.ordered), due(exchange));
            var unused = sender.send(message, body, attempt == null ? null : attempt.payload())
                    .whenCompleteAsync(
                            (stored, failure) -> stamps.logged(() -> {
                                if (failure != null) {
                                    handoff.failed(
                                            failure instanceof CompletionException
                                                    ? Objects.requireNonNull(failure.getCause())
                                                    : failure);
                                } else {
                                    handoff.stored();
                                    stored(exchange.getMessage(), stamps, stored, handoff.first, body.size());
                                }
                                callback.done(false);
                            }),
                            workers);
            return true;
        } catch (IOException | RuntimeException e) {
            handoff.failed(e);
            return false;
        }
    }

    private @Nullable Instant due(Exchange exchange) {
        String asked = exchange.getMessage().getHeader(Headers.DELAY, String.class);
        Instant now = parts.clock().instant();
        if (asked == null) {
            return delay == null ? null : now.plus(delay);
        }
        try {
            return asked.contains(":")
                    ? java.time.OffsetDateTime.parse(asked).toInstant()
                    : now.plus(ValueType.DURATION.parser().apply(asked));
        } catch (IllegalArgumentException | ArithmeticException | java.time.DateTimeException e) {
            throw new FaultException(
                    Fault.permanent(
                            "bad-delay",
                            Headers.DELAY + " is '" + asked
                                    + "'; give a duration such as 30s, or an ISO 8601 instant."),
                    e);
        }
    }

    private void stored(Message message, Stamps stamps, Broker.Stored stored, boolean first, long size) {
        boolean duplicate = stored == Broker.Stored.DUPLICATE;
        message.setHeader(Headers.DUPLICATE, Boolean.toString(duplicate));
        message.removeHeader(Headers.DELAY);
        if (duplicate) {
            return;
        }
        channel.stored.increment();
        Map<String, String> facts = new HashMap<>(8);
        facts.put(Step.SIZE, Long.toString(size));
        FACTS.forEach((header, fact) -> {
            String value = stamps.headers().get(header);
            if (value != null && !value.isEmpty() && (first || !fact.equals(Step.SOURCE))) {
                facts.put(fact, value);
            }
        });
        long due = stamps.time(Stamps.DUE).orElseThrow().toEpochMilli();
        // Dated when it was sent, not when the send was confirmed, by which time its consumer may have finished.
        Instant at = Instant.ofEpochMilli(Math.min(due, parts.clock().millis()));
        parts.ledger()
                .history()
                .record(stamps.step(at, first ? Step.Kind.RECEIVED : Step.Kind.QUEUED, channel.name, 0, facts));
    }
}
