package dev.serai.workflow.state;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.serai.wdl.definition.WorkflowStatus;
import dev.serai.workflow.state.RunChange.ActionRemoved;
import dev.serai.workflow.state.RunChange.ActionSet;
import dev.serai.workflow.state.RunChange.IterationClosed;
import dev.serai.workflow.state.RunChange.IterationOpened;
import dev.serai.workflow.state.RunChange.RunSet;
import dev.serai.workflow.state.RunChange.StatusSet;
import dev.serai.workflow.state.RunChange.VariableChanged;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A checkpoint as two JSON values: its facts, which hold no data, and the array of values that they point into. */
public final class CheckpointFormat {
    private static final int VERSION = 1;
    private static final int NO_VALUE = -1;
    private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

    /** What is stored of a checkpoint. */
    public record Parts(JsonNode facts, JsonNode values) {}

    private final ArrayNode values = JSON.arrayNode();
    private final IdentityHashMap<JsonNode, Integer> places = new IdentityHashMap<>();

    private CheckpointFormat() {}

    public static Parts write(RunCheckpoint checkpoint) {
        CheckpointFormat format = new CheckpointFormat();
        ObjectNode facts = JSON.objectNode()
                .put("version", VERSION)
                .put("executed", checkpoint.executed())
                .put("produced", checkpoint.produced());
        ArrayNode changes = facts.putArray("changes");
        checkpoint.changes().forEach(change -> format.write(change, changes.addObject()));
        return new Parts(facts, format.values);
    }

    /**
     * Without values, each one that there was reads as null.
     *
     * @throws IllegalArgumentException for a format of a later version
     */
    public static RunCheckpoint read(JsonNode facts, JsonNode values) {
        if (facts.path("version").asInt() != VERSION) {
            throw new IllegalArgumentException("A later version of Serai wrote this run.");
        }
        List<RunChange> changes = new ArrayList<>();
        facts.path("changes").forEach(change -> changes.add(change(change, values)));
        return new RunCheckpoint(
                changes, facts.path("executed").asLong(), facts.path("produced").asLong());
    }

    private void write(RunChange change, ObjectNode json) {
        if (change instanceof ActionSet set) {
            write(set, place(json.put("do", "action"), set.at()));
        } else if (change instanceof ActionRemoved removed) {
            place(json.put("do", "remove"), removed.at());
        } else if (change instanceof IterationOpened opened) {
            place(json.put("do", "open"), opened.iteration());
        } else if (change instanceof IterationClosed closed) {
            place(json.put("do", "close").put("failed", closed.failed()), closed.iteration());
            Set<String> kept = closed.kept();
            if (kept != null) {
                kept.forEach(json.putArray("kept")::add);
            }
        } else if (change instanceof VariableChanged changed) {
            place(json.put("do", changed.adds() ? "add" : "assign"), changed.by())
                    .put("variable", changed.name())
                    .put("type", changed.type())
                    .put("value", keep(changed.value()));
        } else if (change instanceof RunSet set) {
            json.put("do", "run")
                    .put("which", set.which().name())
                    .put("value", keep(set.value()))
                    .put("secured", set.secured());
        } else {
            StatusSet set = (StatusSet) change;
            json.put("do", "status")
                    .put("status", set.status().name())
                    .put("at", set.at().toEpochMilli());
        }
    }

    private void write(ActionSet set, ObjectNode json) {
        ActionFacts facts = set.facts();
        json.put("status", facts.status().name())
                .put("start", facts.start().toEpochMilli())
                .put("code", facts.code());
        Optional.ofNullable(facts.end()).ifPresent(end -> json.put("end", end.toEpochMilli()));
        Optional.ofNullable(facts.due()).ifPresent(due -> json.put("due", due.toEpochMilli()));
        if (facts.attempts() != 0) {
            json.put("attempts", facts.attempts());
        }
        if (facts.cursor() != 0) {
            json.put("cursor", facts.cursor());
        }
        facts.secured().forEach(each -> json.withArrayProperty("secured").add(each.name()));
        set.values().forEach((which, value) -> json.put(which.name(), keep(value)));
    }

    private int keep(JsonNode value) {
        return value.isMissingNode()
                ? NO_VALUE
                : places.computeIfAbsent(value, unused -> values.add(value).size() - 1);
    }

    private static ObjectNode place(ObjectNode json, Execution at) {
        place(json, at.iteration());
        return json.put("name", at.action());
    }

    private static void place(ObjectNode json, Iteration iteration) {
        Iteration outer = iteration.outer();
        if (outer != null) {
            place(json, outer);
            json.withArrayProperty("in").add(iteration.loop()).add(iteration.index());
        }
    }

    private static RunChange change(JsonNode json, JsonNode values) {
        Iteration iteration = Iteration.TOP;
        JsonNode loops = json.path("in");
        for (int i = 0; i < loops.size(); i += 2) {
            iteration =
                    iteration.inner(loops.path(i).asText(), loops.path(i + 1).asInt());
        }
        Execution at = new Execution(iteration, json.path("name").asText());
        String kind = json.path("do").asText();
        return switch (kind) {
            case "action" -> action(at, json, values);
            case "remove" -> new ActionRemoved(at);
            case "open" -> new IterationOpened(iteration);
            case "close" ->
                new IterationClosed(
                        iteration,
                        json.path("failed").asBoolean(),
                        json.has("kept")
                                ? json.path("kept")
                                        .valueStream()
                                        .map(JsonNode::asText)
                                        .collect(Collectors.toSet())
                                : null);
            case "add", "assign" ->
                new VariableChanged(
                        at,
                        json.path("variable").asText(),
                        json.path("type").asText(),
                        kind.equals("add"),
                        value(json.path("value"), values));
            case "run" ->
                new RunSet(
                        RunValue.valueOf(json.path("which").asText()),
                        value(json.path("value"), values),
                        json.path("secured").asBoolean());
            default ->
                new StatusSet(status(json), Instant.ofEpochMilli(json.path("at").asLong()));
        };
    }

    private static ActionSet action(Execution at, JsonNode json, JsonNode values) {
        Map<ActionValue, JsonNode> given = new EnumMap<>(ActionValue.class);
        for (ActionValue which : ActionValue.values()) {
            if (json.has(which.name())) {
                given.put(which, value(json.path(which.name()), values));
            }
        }
        Set<ActionValue> secured = json.has("secured")
                ? json.path("secured")
                        .valueStream()
                        .map(each -> ActionValue.valueOf(each.asText()))
                        .collect(Collectors.toSet())
                : Set.of();
        return new ActionSet(
                at,
                new ActionFacts(
                        status(json),
                        Instant.ofEpochMilli(json.path("start").asLong()),
                        time(json.path("end")),
                        json.path("code").asText(),
                        json.path("attempts").asInt(),
                        json.path("cursor").asInt(),
                        time(json.path("due")),
                        secured),
                given);
    }

    private static JsonNode value(JsonNode place, JsonNode values) {
        return place.asInt() == NO_VALUE
                ? MissingNode.getInstance()
                : values.isArray() ? values.path(place.asInt()) : NullNode.getInstance();
    }

    private static WorkflowStatus status(JsonNode json) {
        return WorkflowStatus.valueOf(json.path("status").asText());
    }

    private static @Nullable Instant time(JsonNode millis) {
        return millis.isMissingNode() ? null : Instant.ofEpochMilli(millis.asLong());
    }
}
