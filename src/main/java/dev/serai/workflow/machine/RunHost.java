package dev.serai.workflow.machine;

import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.retry.RetryPolicy;
import dev.serai.workflow.spi.ActionResult;
import dev.serai.workflow.spi.Settlement;
import dev.serai.workflow.spi.TriggerEvent;
import java.time.Instant;
import java.util.Optional;

/** What the interpreter asks of the turn that runs it. */
public interface RunHost {
    Instant now();

    RunLimits limits();

    /** For an action without a {@code retryPolicy}. */
    RetryPolicy defaultPolicy();

    /** Performs an operation that has no effect, at once. */
    ActionResult compute(OperationCall call);

    /** Whether one more operation with an effect may begin now. If not, the interpreter asks again when it next advances. */
    boolean mayCall();

    /** Is told an action's tracked properties, unless they are secured. */
    void tracked(JsonNode properties);

    /** The address of a Request trigger. Throws {@link ExpressionException} when it has none. */
    String callbackUrl(String trigger);

    /** What becomes of the message of a run that has not failed, and that no action has settled. */
    Optional<Settlement> unsettled(TriggerEvent event);
}
