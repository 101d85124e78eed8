package dev.serai.workflow.run;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.serai.concurrent.DaemonThreads;
import dev.serai.ledger.run.JournalMarks;
import dev.serai.ledger.run.RunSummary;
import dev.serai.ledger.run.StoredRun;
import dev.serai.wdl.definition.WorkflowStatus;
import dev.serai.workflow.journal.JournalStore;
import dev.serai.workflow.spi.RunService.Answer;
import dev.serai.workflow.state.RunValue;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Those who wait for runs' answers. A turn on this node tells them, and one query now and then covers all other nodes. */
final class AwaitedAnswers {
    private static final Logger LOG = LoggerFactory.getLogger(AwaitedAnswers.class);
    private static final long MILLIS_BETWEEN_LOOKS = 100;

    private record Waiter(String workflow, CompletableFuture<Optional<Answer>> future) {}

    private final JournalStore store;
    private final Map<String, List<Waiter>> waiters = new ConcurrentHashMap<>();
    private final ScheduledThreadPoolExecutor timer =
            new ScheduledThreadPoolExecutor(1, DaemonThreads.named("serai-answers"));

    AwaitedAnswers(JournalStore store) {
        this.store = store;
        var unused = timer.scheduleWithFixedDelay(
                this::look, MILLIS_BETWEEN_LOOKS, MILLIS_BETWEEN_LOOKS, TimeUnit.MILLISECONDS);
    }

    static Answer answer(RunSummary run, JsonNode response) {
        return new Answer(WorkflowStatus.named(run.status()).orElseThrow(), response.path("inputs"));
    }

    CompletableFuture<Optional<Answer>> await(String workflow, String runId, Duration patience) {
        Waiter waiter = new Waiter(workflow, new CompletableFuture<>());
        waiters.merge(
                runId,
                List.of(waiter),
                (known, more) -> Stream.concat(known.stream(), more.stream()).toList());
        var unused = waiter.future()
                .completeOnTimeout(Optional.empty(), patience.toMillis(), TimeUnit.MILLISECONDS)
                .whenComplete((answer, failure) -> waiters.computeIfPresent(
                        runId,
                        (id, known) -> known.size() == 1 && known.contains(waiter)
                                ? null
                                : known.stream()
                                        .filter(other -> !other.equals(waiter))
                                        .toList()));
        return waiter.future();
    }

    /** The answer is one that has been stored. */
    void tell(RunSummary run, Supplier<Answer> answer) {
        for (Waiter waiter : waiters.getOrDefault(run.id(), List.of())) {
            if (waiter.workflow().equalsIgnoreCase(run.workflow())) {
                waiter.future().complete(Optional.of(answer.get()));
            }
        }
    }

    Answer read(StoredRun run) throws IOException {
        RunSummary summary = run.summary();
        JournalMarks marks = run.marks();
        JsonNode response = marks.answer() == JournalMarks.NONE || run.erased()
                ? MissingNode.getInstance()
                : store.value(summary.id(), marks.answer(), RunValue.RESPONSE);
        return answer(summary, response);
    }

    void close() {
        timer.shutdownNow();
    }

    private void look() {
        try {
            for (String id :
                    waiters.isEmpty() ? List.<String>of() : store.runs().answered(waiters.keySet())) {
                if (waiters.containsKey(id)) {
                    tellStored(id);
                }
            }
        } catch (RuntimeException e) {
            LOG.debug("The answers of runs cannot be looked for now", e);
        }
    }

    private void tellStored(String id) {
        try {
            StoredRun run = store.runs().find(id).orElse(null);
            if (run != null) {
                Answer answer = read(run);
                tell(run.summary(), () -> answer);
            }
        } catch (IOException e) {
            LOG.debug("The answer of the run {} cannot be read now", id, e);
        }
    }
}
