package dev.serai.workflow.spi;

import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.wdl.expression.Template;
import java.io.InterruptedIOException;
import java.time.Instant;
import java.util.Optional;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;

/** One attempt at one action of one run. */
public interface ActionCall {
    CamelContext context();

    RunService runs();

    String runId();

    /** Evaluated, without the deferred ones. They are the same on every attempt, and after a crash. */
    JsonNode inputs();

    /** Evaluates where the action stands. */
    JsonNode evaluate(Template template);

    /** The same, with a value for {@code item()}. */
    JsonNode evaluate(Template template, JsonNode item);

    /** The same for every attempt at this action in this iteration, on any node, and shared with nothing else. */
    String idempotencyKey();

    /** From 1. A call that follows {@link ActionResult.Later} belongs to the same attempt. */
    int attempt();

    /** What the last {@link ActionResult.Later} gave, or a missing node. */
    JsonNode state();

    /** What the run's {@link TriggerEvent#facts} were. */
    JsonNode triggerFacts();

    /** Whether an action of this run has already given a {@link Settlement}. */
    default boolean isSettled() {
        return false;
    }

    Instant now();

    /** When the action's {@code limit.timeout} ends it. */
    Optional<Instant> deadline();

    /** The most that the outputs may be, in bytes of JSON. An operation stops reading beyond it. */
    long valueLimit();

    /** Waits until the heap has room for so many more bytes of an answer, which the operation keeps on disk until then. */
    default void awaitRoom(long bytes) throws InterruptedIOException {}

    /**
     * An exchange for an edge or a route. It has the run's message id and trace, and its document id makes a sink send
     * {@link #idempotencyKey}. It is completed when the attempt ends.
     */
    Exchange exchange();
}
