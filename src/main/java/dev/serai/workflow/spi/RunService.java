package dev.serai.workflow.spi;

import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.wdl.definition.WorkflowStatus;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.camel.Exchange;

/** Starts runs, and finds their answers, on any node. */
public interface RunService {
    /**
     * What a run has answered so far.
     *
     * @param response the evaluated inputs of its Response action; a missing node while there is none
     */
    record Answer(WorkflowStatus status, JsonNode response) {}

    /**
     * Applies the trigger's conditions and {@code splitOn}, and completes with the runs' ids once they would survive a
     * power cut. An event with a key gives the same ids each time. Where a condition or {@code splitOn} cannot be
     * evaluated, a run is stored that fails and says so.
     *
     * @param source the exchange of a source or an action, whose message id and trace the runs take
     */
    CompletableFuture<List<String>> start(String workflow, TriggerEvent event, Exchange source);

    /** Nothing for a run that has not begun. Blocks. */
    Optional<Answer> answer(String workflow, String runId);

    /** Completes when the run has a response or has ended, or with nothing after the time. It holds no thread. */
    CompletableFuture<Optional<Answer>> awaitAnswer(String workflow, String runId, Duration patience);

    /** The run that an ended run's {@link Settlement.Redeliver} starts, whether or not it has begun. Blocks. */
    default Optional<String> successor(String workflow, String runId) {
        return Optional.empty();
    }
}
