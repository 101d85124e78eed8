package dev.serai.workflow.journal;

import dev.serai.ledger.run.StoredRun;
import dev.serai.wdl.definition.StepDefinition;
import dev.serai.wdl.definition.WorkflowDefinition;
import dev.serai.wdl.definition.WorkflowStatus;
import dev.serai.workflow.state.ActionFacts;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the stored facts of one run's actions into what an operator sees. */
final class ShownActions {
    private final @Nullable Instant runEnd;

    ShownActions(StoredRun run) {
        runEnd = run.summary().endedAt();
    }

    /** All actions of the definition, each container before what is in it. */
    List<RunReport.Action> all(WorkflowDefinition definition, ActionTallies tallies) {
        List<RunReport.Action> actions = new ArrayList<>();
        describe(definition.actions(), null, false, tallies, actions);
        return actions;
    }

    RunReport.Repetition repetition(List<Integer> indexes, ActionFacts facts) {
        return new RunReport.Repetition(
                indexes,
                status(facts.status()),
                facts.start(),
                facts.end() != null ? facts.end() : runEnd,
                facts.code(),
                facts.attempts(),
                runEnd == null ? facts.due() : null);
    }

    /** What was under way when its run ended is stored as it was, so that a resumed run goes on with it. */
    WorkflowStatus status(WorkflowStatus stored) {
        return !stored.isFinal() && runEnd != null ? WorkflowStatus.CANCELLED : stored;
    }

    private void describe(
            List<StepDefinition> block,
            @Nullable String parent,
            boolean inLoop,
            ActionTallies tallies,
            List<RunReport.Action> into) {
        for (StepDefinition action : block) {
            ActionTallies.Tally tally = tallies.of(action.name());
            Map<WorkflowStatus, Integer> counts = new EnumMap<>(WorkflowStatus.class);
            tally.forEach((iteration, status) -> counts.merge(status(status), 1, Integer::sum));
            boolean passed = runEnd != null
                    || into.stream()
                            .anyMatch(each ->
                                    each.name().equals(parent) && each.status().isFinal());
            WorkflowStatus status = Stream.of(
                            WorkflowStatus.RUNNING,
                            WorkflowStatus.FAILED,
                            WorkflowStatus.TIMED_OUT,
                            WorkflowStatus.CANCELLED,
                            WorkflowStatus.SUCCEEDED,
                            WorkflowStatus.SKIPPED)
                    .filter(counts::containsKey)
                    .findFirst()
                    .orElse(passed ? WorkflowStatus.SKIPPED : WorkflowStatus.WAITING);
            ActionFacts facts = counts.isEmpty() ? null : tally.latest;
            RunReport.Repetition only = inLoop || facts == null ? null : repetition(List.of(), facts);
            into.add(new RunReport.Action(
                    action.name(),
                    action.type(),
                    parent,
                    inLoop,
                    status,
                    only != null ? only.start() : facts == null ? null : tally.start,
                    only != null ? only.end() : facts == null || !status.isFinal() ? null : tally.end,
                    only,
                    counts));
            action.blocks()
                    .forEach(inner -> describe(
                            inner.actions(), action.name(), inLoop || action.is("Foreach", "Until"), tallies, into));
        }
    }
}
