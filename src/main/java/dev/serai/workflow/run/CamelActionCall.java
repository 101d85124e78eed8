package dev.serai.workflow.run;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.serai.channel.Bodies;
import dev.serai.channel.Headers;
import dev.serai.channel.MessageIds;
import dev.serai.channel.exchange.Attempt;
import dev.serai.channel.exchange.SendResults;
import dev.serai.channel.history.DeliveryReport;
import dev.serai.content.Spool;
import dev.serai.ledger.LedgerException;
import dev.serai.retry.Fault;
import dev.serai.wdl.ExpressionException;
import dev.serai.wdl.expression.Template;
import dev.serai.workflow.machine.OperationCall;
import dev.serai.workflow.spi.ActionCall;
import dev.serai.workflow.spi.ActionResult;
import dev.serai.workflow.spi.RunService;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.support.DefaultExchange;
import org.apache.camel.support.UnitOfWorkHelper;
import org.apache.camel.util.ObjectHelper;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One call of an operation, with the exchange that it may need, and the result that its exception stands for. */
final class CamelActionCall implements ActionCall {
    private static final Logger LOG = LoggerFactory.getLogger(CamelActionCall.class);
    private static final Duration AFTER_AN_OUTAGE = Duration.ofSeconds(2);

    private final TurnServices services;
    private final Attempt attempt;
    private final String runId;
    private final OperationCall call;
    private final TurnBudget.@Nullable AnswerRoom room;
    private @Nullable Exchange exchange;
    private @Nullable Spool spool;

    /** An operation that is computed on the turn's own thread has no room to wait for. */
    CamelActionCall(
            TurnServices services,
            Attempt attempt,
            String runId,
            OperationCall call,
            TurnBudget.@Nullable AnswerRoom room) {
        this.services = services;
        this.attempt = attempt;
        this.runId = runId;
        this.call = call;
        this.room = room;
    }

    /** It never throws. */
    ActionResult perform() {
        ActionResult result;
        try {
            result = call.action.operation.perform(this);
        } catch (ExpressionException e) {
            result = ActionResult.failed("InvalidTemplate", String.valueOf(e.getMessage()));
        } catch (Exception | StackOverflowError | LinkageError | AssertionError | OutOfMemoryError e) {
            result = resultOf(e);
        }
        Exchange used = exchange;
        if (used != null) {
            Throwable unsent = SendResults.of(used).failure();
            if (result instanceof ActionResult.Failed
                    && unsent != null
                    && !services.channels.rules().classify(unsent).permanent()) {
                result = afterOutage();
            }
            UnitOfWorkHelper.doneSynchronizations(
                    used, used.getExchangeExtension().handoverCompletions());
            Objects.requireNonNull(spool).close();
        }
        return result;
    }

    @Override
    public CamelContext context() {
        return services.context;
    }

    @Override
    public RunService runs() {
        return services.runs;
    }

    @Override
    public String runId() {
        return runId;
    }

    @Override
    public JsonNode inputs() {
        return call.inputs;
    }

    @Override
    public JsonNode evaluate(Template template) {
        return call.evaluate(template, null);
    }

    @Override
    public JsonNode evaluate(Template template, JsonNode item) {
        return call.evaluate(template, item);
    }

    @Override
    public String idempotencyKey() {
        return MessageIds.of(runId + "\n" + call.path);
    }

    @Override
    public int attempt() {
        return call.attempt;
    }

    @Override
    public JsonNode state() {
        return call.state;
    }

    @Override
    public JsonNode triggerFacts() {
        return call.triggerFacts();
    }

    @Override
    public boolean isSettled() {
        return call.isSettled();
    }

    @Override
    public Instant now() {
        return services.clock.instant();
    }

    @Override
    public Optional<Instant> deadline() {
        return Optional.ofNullable(call.deadline);
    }

    @Override
    public long valueLimit() {
        return services.limits.value();
    }

    @Override
    public void awaitRoom(long bytes) throws InterruptedIOException {
        try {
            if (room != null) {
                room.await(bytes);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("The call was given up.");
        }
    }

    @Override
    public Exchange exchange() {
        if (exchange == null) {
            exchange = new DefaultExchange(services.context);
            spool = new Spool(Bodies.scratchFolder(services.context));
            Bodies.lend(exchange, spool);
            attempt.attachTo(exchange);
            Map<String, Object> headers = exchange.getMessage().getHeaders();
            headers.put(Headers.MESSAGE_ID, attempt.stamps.messageId());
            headers.put(Headers.CORRELATION_ID, attempt.stamps.correlationId());
            headers.put(Headers.DOCUMENT_ID, idempotencyKey());
            for (String name : List.of(Headers.TRACEPARENT, Headers.TRACESTATE)) {
                Optional.ofNullable(attempt.stamps.headers().get(name)).ifPresent(value -> headers.put(name, value));
            }
            attempt.telemetry.span().propagate(headers);
            if (call.action.isSecured()) {
                DeliveryReport.secure(exchange);
            }
        }
        return exchange;
    }

    private ActionResult resultOf(Throwable failure) {
        if (!call.action.isSecured()) {
            LOG.debug("The action {} failed", call.action.name, failure);
        }
        // Whatever a stop breaks is no fault of the action.
        if (ObjectHelper.getException(LedgerException.class, failure) != null || services.isStopping()) {
            return afterOutage();
        }
        Fault fault = services.channels.rules().classify(failure);
        return new ActionResult.Failed(
                MissingNode.getInstance(), fault.reason(), fault.detail(), !fault.permanent(), fault.retryAfter());
    }

    /** The same attempt is made again. */
    private ActionResult afterOutage() {
        return new ActionResult.Later(now().plus(AFTER_AN_OUTAGE), call.state, null);
    }
}
