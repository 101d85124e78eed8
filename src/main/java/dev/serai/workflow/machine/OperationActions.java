package dev.serai.workflow.machine;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.serai.retry.Fault;
import dev.serai.retry.RetryPolicies;
import dev.serai.retry.RetryPolicy;
import dev.serai.wdl.Values;
import dev.serai.wdl.definition.WorkflowStatus;
import dev.serai.workflow.spi.ActionResult;
import dev.serai.workflow.spi.Settlement;
import dev.serai.workflow.state.ActionFacts;
import dev.serai.workflow.state.ActionState;
import dev.serai.workflow.state.ActionValue;
import dev.serai.workflow.state.Execution;
import dev.serai.workflow.state.IterationState;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Takes the actions of connectors through their attempts: calls, polls, retries and results. */
final class OperationActions {
    private static final Duration LONGEST_RETRY_AFTER = Duration.ofHours(1);
    private static final JsonNode NONE = MissingNode.getInstance();

    private final RunContext run;
    private final Map<Execution, OperationCall> inFlight = new HashMap<>();
    private final List<OperationCall> begun = new ArrayList<>();
    private boolean heldBack;

    OperationActions(RunContext run) {
        this.run = run;
    }

    /** Calls the operation of a running action, if it is due and no call is under way. */
    void advance(PlannedAction action, IterationState in) {
        Execution at = new Execution(in.iteration, action.name);
        if (inFlight.containsKey(at)) {
            return;
        }
        ActionState state = run.state(action, in);
        Instant due = state.facts().due();
        if (due != null && due.isAfter(run.now())) {
            run.wakeAt(due);
            return;
        } else if (action.operation.hasEffect() && !run.host.mayCall()) {
            heldBack = true;
            return;
        }
        if (due != null) {
            boolean retry = state.value(ActionValue.POLL).isMissingNode();
            run.set(
                    action,
                    in,
                    state.facts().dueAt(null).withAttempts(state.facts().attempts() + (retry ? 1 : 0)),
                    Map.of());
        }
        OperationCall call = new OperationCall(run, action, in);
        if (action.operation.hasEffect()) {
            inFlight.put(at, call);
            begun.add(call);
        } else {
            apply(call, run.host.compute(call));
        }
    }

    /** The calls that have begun since this was last asked. */
    List<OperationCall> takeBegun() {
        List<OperationCall> calls =
                begun.stream().filter(call -> !call.isAbandoned()).toList();
        begun.clear();
        return calls;
    }

    /** Whether a call was due and not allowed, since this was last asked. */
    boolean takeHeldBack() {
        boolean was = heldBack;
        heldBack = false;
        return was;
    }

    void abandon(Execution at) {
        Optional.ofNullable(inFlight.remove(at)).ifPresent(OperationCall::abandon);
    }

    void abandonAll() {
        List.copyOf(inFlight.keySet()).forEach(this::abandon);
    }

    void ended(OperationCall call, ActionResult result) {
        if (inFlight.remove(new Execution(call.iteration.iteration, call.action.name), call)) {
            apply(call, result);
        }
    }

    /** Makes the next call of an operation that is not done yet due now. */
    void hurry(OperationCall call) {
        ActionState state = run.state(call.action, call.iteration);
        if (state.facts().due() != null
                && state.facts().attempts() == call.attempt
                && !state.value(ActionValue.POLL).isMissingNode()) {
            run.set(call.action, call.iteration, state.facts().dueAt(run.now()), Map.of());
        }
    }

    private void apply(OperationCall call, ActionResult result) {
        PlannedAction action = call.action;
        IterationState in = call.iteration;
        try {
            if (result instanceof ActionResult.Succeeded done) {
                Settlement settlement = done.settlement();
                if (settlement != null) {
                    Settlements.give(
                            run.progress,
                            settlement,
                            action.loops.isEmpty() ? action.name : action.loops.get(0).name,
                            action.isSecured());
                }
                run.succeed(action, in, "OK", values(call, done.outputs(), NONE));
            } else if (result instanceof ActionResult.Later later) {
                // A poll is told from a retry by its state, which is therefore kept in an array even when there is
                // none.
                ArrayNode state = JsonNodeFactory.instance.arrayNode();
                await(
                        call,
                        later.due(),
                        Map.of(ActionValue.POLL, later.state().isMissingNode() ? state : state.add(later.state())));
            } else {
                failed(call, (ActionResult.Failed) result);
            }
        } catch (ActionFailure e) {
            run.fail(action, in, WorkflowStatus.FAILED, e.code, String.valueOf(e.getMessage()));
        }
    }

    private void failed(OperationCall call, ActionResult.Failed failure) {
        String message = failure.message();
        if (call.deadline != null && !run.now().isBefore(call.deadline)) {
            run.fail(call.action, call.iteration, WorkflowStatus.TIMED_OUT, BlockWalker.TIMED_OUT, message);
            return;
        }
        try {
            Instant due = failure.retryable() && call.action.operation.hasEffect() ? retryAt(call, failure) : null;
            if (due != null) {
                await(call, due, Map.of(ActionValue.POLL, NONE, ActionValue.MESSAGE, RunContext.message(message)));
                return;
            }
        } catch (IllegalArgumentException e) {
            message += " There is no retry, since the retryPolicy is wrong: " + e.getMessage() + ".";
        }
        run.end(
                call.action,
                call.iteration,
                WorkflowStatus.FAILED,
                failure.code(),
                values(call, failure.outputs(), RunContext.message(message)));
    }

    private @Nullable Instant retryAt(OperationCall call, ActionResult.Failed failure) {
        JsonNode own = Values.property(call.inputs, "retryPolicy");
        boolean given = !own.isEmpty() && !Values.property(own, "type").asText().equalsIgnoreCase("default");
        RetryPolicy policy = given ? RetryPolicies.ofAction(own) : run.host.defaultPolicy();
        ActionFacts facts = run.state(call.action, call.iteration).facts();
        Instant now = run.now();
        RetryPolicy.Decision decision = policy.decide(
                new RetryPolicy.Failure(
                        Fault.temporary(failure.code(), ""), facts.attempts() - facts.cursor(), facts.start(), now),
                ThreadLocalRandom.current());
        if (!(decision instanceof RetryPolicy.RetryAt retry)) {
            return null;
        }
        Duration asked = failure.retryAfter();
        return asked == null ? retry.due() : now.plus(Collections.min(List.of(asked, LONGEST_RETRY_AFTER)));
    }

    private void await(OperationCall call, Instant due, Map<ActionValue, JsonNode> values) {
        Instant stored = Instant.ofEpochMilli(due.toEpochMilli());
        run.set(
                call.action,
                call.iteration,
                run.state(call.action, call.iteration).facts().dueAt(stored),
                values);
        run.wakeAt(stored);
    }

    private Map<ActionValue, JsonNode> values(OperationCall call, JsonNode outputs, JsonNode message) {
        run.host.limits().requireWithin(outputs, "The outputs");
        return call.attempt == 1 && message.isMissingNode() && call.state.isMissingNode()
                ? Map.of(ActionValue.OUTPUTS, outputs)
                : Map.of(ActionValue.OUTPUTS, outputs, ActionValue.MESSAGE, message, ActionValue.POLL, NONE);
    }
}
