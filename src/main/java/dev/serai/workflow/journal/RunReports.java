package dev.serai.workflow.journal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.serai.channel.Backends;
import dev.serai.claim.PayloadLostException;
import dev.serai.ledger.DeadLetters;
import dev.serai.ledger.Ledger;
import dev.serai.ledger.Page;
import dev.serai.ledger.run.RunSummary;
import dev.serai.ledger.run.StoredRun;
import dev.serai.wdl.Values;
import dev.serai.wdl.definition.WorkflowDefinition;
import dev.serai.wdl.definition.WorkflowStatus;
import dev.serai.workflow.state.ActionFacts;
import dev.serai.workflow.state.ActionValue;
import dev.serai.workflow.state.Execution;
import dev.serai.workflow.state.Iteration;
import dev.serai.workflow.state.RunChange;
import dev.serai.workflow.state.RunValue;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** Reads runs for an operator, on any node. Nothing that it gives holds secured data or a known secret. Every method blocks. */
public final class RunReports {
    private static final JsonNode NONE = MissingNode.getInstance();

    private final JournalStore store;
    private final Ledger ledger;

    private RunReports(CamelContext context) {
        store = JournalStore.of(context);
        ledger = Backends.of(context).ledger();
    }

    /** It works in a gateway without workflows too. */
    public static RunReports of(CamelContext context) {
        return new RunReports(context);
    }

    /** The latest first. */
    public Page<RunSummary> list(@Nullable String workflow, @Nullable WorkflowStatus status, int offset, int limit) {
        return store.runs().list(workflow, status == null ? null : status.word(), offset, limit);
    }

    public Optional<RunReport> run(String id) throws IOException {
        StoredRun run = store.runs().find(id).orElse(null);
        if (run == null) {
            return Optional.empty();
        }
        WorkflowDefinition definition = definitionOf(run);
        ActionTallies tallies = new ActionTallies(definition);
        Map<RunValue, Integer> places = new EnumMap<>(RunValue.class);
        Set<RunValue> secured = EnumSet.noneOf(RunValue.class);
        store.history(run, false, (change, place) -> {
            tallies.count(change);
            if (change instanceof RunChange.RunSet set) {
                places.compute(set.which(), (which, before) -> set.value().isMissingNode() ? null : place);
                var unused = set.secured() ? secured.add(set.which()) : secured.remove(set.which());
            }
        });
        boolean erased = isErased(run);
        Map<RunValue, JsonNode> values = new EnumMap<>(RunValue.class);
        for (RunValue which : List.of(RunValue.EVENT, RunValue.ERROR, RunValue.OUTPUTS)) {
            Integer place = places.get(which);
            values.put(which, erased || place == null ? NONE : value(id, place, which));
        }
        JsonNode event = values.getOrDefault(RunValue.EVENT, NONE);

        return Optional.of(new RunReport(
                run.summary(),
                openLetter(run),
                erased,
                event.path("trigger").asText(definition.triggers().get(0).name()),
                shown(event.path("outputs"), secured.contains(RunValue.EVENT)),
                error(run, values.getOrDefault(RunValue.ERROR, NONE), secured.contains(RunValue.ERROR)),
                shown(values.getOrDefault(RunValue.OUTPUTS, NONE), secured.contains(RunValue.OUTPUTS)),
                new ShownActions(run).all(definition, tallies)));
    }

    /** The executions of one action, in the order of their indexes. */
    public Page<RunReport.Repetition> repetitions(
            String id, String action, @Nullable WorkflowStatus status, int offset, int limit) throws IOException {
        StoredRun run = store.runs().find(id).orElse(null);
        if (run == null) {
            return new Page<>(0, List.of());
        }
        ActionTallies tallies = new ActionTallies(definitionOf(run));
        store.history(run, false, (change, place) -> tallies.count(change));
        Comparator<Iteration> order = Comparator.comparing(
                each -> each.indexes().stream().mapToInt(Integer::intValue).toArray(), Arrays::compare);
        PriorityQueue<Iteration> first = new PriorityQueue<>(order.reversed());
        ShownActions shown = new ShownActions(run);
        long[] total = {0};
        tallies.of(action).forEach((iteration, its) -> {
            if (status == null || status == shown.status(its)) {
                total[0]++;
                first.add(iteration);
                if (first.size() > (long) offset + limit) {
                    first.remove();
                }
            }
        });
        Set<Iteration> wanted = first.stream().sorted(order).skip(offset).collect(Collectors.toSet());
        Map<Iteration, RunReport.Repetition> found = new TreeMap<>(order);
        store.history(run, false, (change, place) -> {
            if (change instanceof RunChange.ActionSet set
                    && set.at().action().equals(action)
                    && wanted.contains(set.at().iteration())) {
                found.put(
                        set.at().iteration(),
                        shown.repetition(set.at().iteration().indexes(), set.facts()));
            }
        });
        return new Page<>(total[0], List.copyOf(found.values()));
    }

    /** Nothing for an action that has not begun in that iteration. The indexes are empty outside loops. */
    public Optional<RunReport.Details> details(String id, String action, List<Integer> indexes) throws IOException {
        StoredRun run = store.runs().find(id).orElse(null);
        if (run == null) {
            return Optional.empty();
        }
        Predicate<Execution> wanted =
                at -> at.action().equals(action) && at.iteration().indexes().equals(indexes);
        Map<ActionValue, Integer> places = new EnumMap<>(ActionValue.class);
        Deque<ActionFacts> latest = new ArrayDeque<>();
        store.history(run, false, (change, place) -> {
            if (change instanceof RunChange.ActionSet set && wanted.test(set.at())) {
                latest.clear();
                latest.add(set.facts());
                set.values()
                        .forEach((which, value) ->
                                places.compute(which, (key, before) -> value.isMissingNode() ? null : place));
            } else if (change instanceof RunChange.ActionRemoved removed && wanted.test(removed.at())) {
                latest.clear();
                places.clear();
            }
        });
        ActionFacts facts = latest.peek();
        if (facts == null) {
            return Optional.empty();
        }
        Map<ActionValue, JsonNode> values = new EnumMap<>(ActionValue.class);
        for (int place : isErased(run) ? Set.<Integer>of() : new TreeSet<>(places.values())) {
            for (RunChange change : store.changes(id, place)) {
                if (change instanceof RunChange.ActionSet set && wanted.test(set.at())) {
                    values.putAll(set.values());
                }
            }
        }
        Function<ActionValue, JsonNode> value = which -> shown(
                places.containsKey(which) ? values.getOrDefault(which, NONE) : NONE,
                facts.secured().contains(which));
        JsonNode message = value.apply(ActionValue.MESSAGE);
        return Optional.of(new RunReport.Details(
                new ShownActions(run).repetition(indexes, facts),
                value.apply(ActionValue.INPUTS),
                value.apply(ActionValue.OUTPUTS),
                message.isMissingNode()
                        ? NONE
                        : JsonNodeFactory.instance
                                .objectNode()
                                .put("code", facts.code())
                                .set("message", message),
                value.apply(ActionValue.TRACKED)));
    }

    /** The definition that a run began with, for its names and order. Its literals may be secrets. */
    public Optional<WorkflowDefinition> outline(String id) {
        return store.runs().find(id).map(this::definitionOf);
    }

    private WorkflowDefinition definitionOf(StoredRun run) {
        return WorkflowDefinition.read(Values.restore(
                        store.runs().definition(run.summary().definition()).orElseThrow())
                .path("file"));
    }

    private JsonNode value(String id, int place, RunValue which) throws IOException {
        try {
            return store.value(id, place, which);
        } catch (PayloadLostException gone) {
            return NONE;
        }
    }

    private boolean isErased(StoredRun run) {
        return run.erased()
                || ledger.erasures().erasedAt(run.summary().messageId()).isPresent();
    }

    private @Nullable String openLetter(StoredRun run) {
        return Optional.ofNullable(run.letter())
                .flatMap(ledger.deadLetters()::summary)
                .filter(letter -> letter.editedAt() == null)
                .map(DeadLetters.Summary::id)
                .orElse(null);
    }

    private JsonNode error(StoredRun run, JsonNode stored, boolean secured) {
        if (!run.summary().status().equals(WorkflowStatus.FAILED.word())) {
            return NONE;
        }
        ObjectNode error =
                JsonNodeFactory.instance.objectNode().put("code", run.summary().code());
        // Where the channel gave up on the run, only its dead letter says why.
        String message = stored.has("message") || isErased(run)
                ? stored.path("message").asText()
                : Optional.ofNullable(run.letter())
                        .flatMap(ledger.deadLetters()::summary)
                        .map(DeadLetters.Summary::detail)
                        .orElse("");
        error.set("message", shown(TextNode.valueOf(message), secured));
        return stored.has("action") ? error.set("action", stored.path("action")) : error;
    }

    private static JsonNode shown(JsonNode value, boolean secured) {
        return secured && !value.isMissingNode() ? ShownValues.SECURED : ShownValues.of(value);
    }
}
