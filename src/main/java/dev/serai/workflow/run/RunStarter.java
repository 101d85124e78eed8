package dev.serai.workflow.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.serai.channel.Headers;
import dev.serai.channel.MessageIds;
import dev.serai.channel.RunStamps;
import dev.serai.channel.StoredHeaders;
import dev.serai.channel.exchange.Attempt;
import dev.serai.channel.exchange.Handoff;
import dev.serai.channel.exchange.SendResults;
import dev.serai.ledger.history.TrackedValue;
import dev.serai.wdl.ExpressionException;
import dev.serai.wdl.Values;
import dev.serai.workflow.machine.PlannedTrigger;
import dev.serai.workflow.machine.RunEvent;
import dev.serai.workflow.machine.RunLimits;
import dev.serai.workflow.spi.TriggerEvent;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.camel.AsyncProducer;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.support.DefaultExchange;
import org.jspecify.annotations.Nullable;

/** Stores the messages that are runs. A firing with several runs is stored as one message, so it is taken whole or not at all. */
final class RunStarter {
    /** In the message of a firing with several runs: the body of each. */
    static final String ITEMS = "items";

    private static final List<String> INHERITED = List.of(
            Headers.MESSAGE_ID,
            Headers.CORRELATION_ID,
            Headers.SOURCE,
            Headers.TRACEPARENT,
            Headers.TRACESTATE,
            Headers.ORDER_KEY,
            Headers.FILE_NAME);
    private static final long INDEX_BITS = 0xfffffL;

    private final CamelContext context;
    private final Clock clock;
    private final RunLimits limits;
    private final Map<String, AsyncProducer> producers = new ConcurrentHashMap<>();

    RunStarter(CamelContext context, Clock clock, RunLimits limits) {
        this.context = context;
        this.clock = clock;
        this.limits = limits;
    }

    /** The id of the run that an event with this key starts. */
    static String idOf(WorkflowVersion workflow, String key) {
        return MessageIds.of(duplicateKey(workflow, key));
    }

    /** The ids of a firing's runs sort as its items do. */
    static String itemId(String firing, int index) {
        UUID hash = UUID.fromString(MessageIds.of(firing + "/items"));
        return new UUID(hash.getMostSignificantBits(), (hash.getLeastSignificantBits() & ~INDEX_BITS) | index)
                .toString();
    }

    /** Applies the trigger's conditions and {@code splitOn}. */
    CompletableFuture<List<String>> fire(WorkflowVersion workflow, TriggerEvent event, Exchange source) {
        RunEvent fired = new RunEvent(event, clock.instant());
        PlannedTrigger trigger = workflow.plan().trigger(event.trigger());
        List<RunEvent> runs;
        try {
            runs = trigger.select(fired, limits.value());
        } catch (ExpressionException e) {
            runs = List.of(new RunEvent(
                    event,
                    fired.at(),
                    "The conditions or splitOn of the trigger " + trigger.name + " cannot be evaluated. "
                            + e.getMessage()));
        }
        if (runs.isEmpty()) {
            return CompletableFuture.completedFuture(List.of());
        }
        ObjectNode body = runs.get(0).json();
        int count = runs.size();
        if (count > 1) {
            body = PlannedTrigger.withBody(fired, NullNode.getInstance()).json();
            ArrayNode items = body.putArray(ITEMS);
            runs.forEach(run -> items.add(run.event().outputs().path("body")));
        }
        String key = event.key();
        return send(workflow, body, key == null ? null : idOf(workflow, key), source, Duration.ZERO)
                .thenApply(id -> count == 1
                        ? List.of(id)
                        : IntStream.range(0, count).mapToObj(i -> itemId(id, i)).toList());
    }

    /** Stores one run, under a new id if none is given, and completes with its id. */
    CompletableFuture<String> send(
            WorkflowVersion workflow, JsonNode body, @Nullable String id, Exchange source, Duration delay) {
        String runId = id != null ? id : MessageIds.next(clock);
        Exchange exchange = new DefaultExchange(context);
        Map<String, Object> headers = exchange.getMessage().getHeaders();
        inherit(source, exchange);
        if (id != null) {
            headers.put(Headers.DUPLICATE_KEY, id);
        }
        if (!headers.containsKey(Headers.MESSAGE_ID)) {
            Handoff.nameNewMessage(exchange, runId);
        }
        if (!delay.isZero()) {
            headers.put(Headers.DELAY, clock.instant().plus(delay).toString());
        }
        if (workflow.secured || RunStamps.isSecured(source)) {
            headers.put(RunStamps.SECURED, "true");
        }
        headers.put(Headers.DOCUMENT_ID, runId);
        headers.put(RunStamps.WORKFLOW, workflow.name());
        headers.put(Headers.CONTENT_TYPE, "application/json");
        CompletableFuture<String> stored = new CompletableFuture<>();
        try {
            exchange.getMessage().setBody(Values.json(body).getBytes(UTF_8));
            producer(workflow).process(exchange, sync -> {
                if (exchange.getException() != null) {
                    stored.completeExceptionally(exchange.getException());
                    return;
                }
                report(exchange, source);
                stored.complete(runId);
            });
        } catch (RuntimeException e) {
            stored.completeExceptionally(e);
        }
        return stored;
    }

    private static void inherit(Exchange source, Exchange exchange) {
        Map<String, Object> headers = exchange.getMessage().getHeaders();
        Attempt attempt = Attempt.of(source);
        synchronized (source) {
            source.getMessage().getHeaders().forEach((name, value) -> {
                if (value != null
                        && (TrackedValue.isHeader(name) || INHERITED.stream().anyMatch(name::equalsIgnoreCase))) {
                    headers.put(name, value);
                }
            });
        }
        SendResults.share(source, exchange);
        if (attempt != null) {
            headers.putIfAbsent(Headers.MESSAGE_ID, attempt.stamps.messageId());
            Optional.ofNullable(attempt.stamps.headers().get(StoredHeaders.REACTION))
                    .ifPresent(reaction -> Handoff.inheritReaction(exchange, reaction));
        }
    }

    /** As a send to a channel tells its route. */
    private static void report(Exchange sent, Exchange source) {
        if (Attempt.of(source) == null) {
            synchronized (source) {
                for (String name : List.of(Headers.MESSAGE_ID, Headers.CORRELATION_ID, Headers.DUPLICATE)) {
                    source.getMessage().setHeader(name, sent.getMessage().getHeader(name));
                }
            }
        }
    }

    private AsyncProducer producer(WorkflowVersion workflow) {
        return producers.computeIfAbsent(workflow.channel, channel -> {
            try {
                return context.getEndpoint("serai:" + channel).createAsyncProducer();
            } catch (Exception e) {
                throw RuntimeCamelException.wrapRuntimeCamelException(e);
            }
        });
    }

    private static String duplicateKey(WorkflowVersion workflow, String key) {
        return workflow.channel + "\n" + key;
    }
}
