package dev.serai.workflow.machine;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.serai.content.TextClipper;
import dev.serai.wdl.EvaluationContext;
import dev.serai.wdl.ExpressionException;
import dev.serai.wdl.Values;
import dev.serai.wdl.definition.StepDefinition;
import dev.serai.wdl.definition.WorkflowDefinition;
import dev.serai.wdl.expression.Template;
import dev.serai.workflow.control.ControlLimits;
import dev.serai.workflow.spi.Operation;
import dev.serai.workflow.spi.TriggerEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the engine does for any trigger: {@code splitOn}, conditions, the tracking id and the limit on runs. */
public final class PlannedTrigger {
    private static final int LONGEST_TRACKING_ID = 256;
    private static final RunIdentity NO_RUN = new RunIdentity("", "");

    public final String name;

    private final RunPlan plan;
    private final StepDefinition definition;
    private final JsonNode inputs;
    private final @Nullable Template splitOn;
    private final List<Template> conditions;
    private final @Nullable Template trackingId;

    PlannedTrigger(RunPlan plan, StepDefinition definition) {
        this.plan = plan;
        this.definition = definition;
        name = definition.name();
        inputs = evaluatedInputs();
        splitOn = template(definition.get("splitOn"));
        conditions = definition
                .get("conditions")
                .valueStream()
                .map(each -> Values.property(each, "expression"))
                .filter(each -> !each.isMissingNode())
                .map(Template::condition)
                .toList();
        Template ofItem = template(definition.get("splitOnConfiguration", "correlation", "clientTrackingId"));
        trackingId = ofItem != null ? ofItem : template(definition.get("correlation", "clientTrackingId"));
    }

    /** The most runs of a workflow that may be under way at once, if it limits them. */
    public static Optional<Integer> mostRuns(WorkflowDefinition definition, EvaluationContext constants) {
        return definition.triggers().stream()
                .flatMap(trigger -> {
                    JsonNode runs = trigger.get("runtimeConfiguration", "concurrency", "runs");
                    return trigger.hasOption("SingleInstance")
                            ? Stream.of(1)
                            : Stream.ofNullable(template(runs))
                                    .map(count -> ControlLimits.runs(count.evaluate(constants)));
                })
                .min(Integer::compare);
    }

    /** Whether a firing may make anything but one run. */
    public boolean selects() {
        return splitOn != null || !conditions.isEmpty();
    }

    /** One event for each run that a firing starts. Throws {@link ExpressionException}. */
    public List<RunEvent> select(RunEvent fired, long valueLimit) {
        List<RunEvent> events = new ArrayList<>();
        if (splitOn == null) {
            events.add(fired);
        } else {
            JsonNode items = splitOn.evaluate(new TriggerScope(plan, fired, NO_RUN, fired.at(), valueLimit));
            if (!items.isArray() && !items.isNull()) {
                throw new ExpressionException("The result of splitOn is not an array.");
            } else if (items.size() > ControlLimits.MOST_ITEMS) {
                throw new ExpressionException(
                        "splitOn gives " + items.size() + " items, and the limit is " + ControlLimits.MOST_ITEMS + ".");
            }
            items.forEach(item -> events.add(withBody(fired, item)));
        }
        events.removeIf(event -> !holds(new TriggerScope(plan, event, NO_RUN, fired.at(), valueLimit)));
        return events;
    }

    /** The event with another body, and the rest of its outputs. */
    public static RunEvent withBody(RunEvent fired, JsonNode body) {
        TriggerEvent event = fired.event();
        ObjectNode outputs = JsonNodeFactory.instance.objectNode();
        event.outputs().forEachEntry(outputs::set);
        outputs.set("body", body);
        return new RunEvent(new TriggerEvent(event.trigger(), outputs, null, event.facts()), fired.at());
    }

    /** The trigger's own if it gave one, else the definition's, else the run's id. One that cannot be made costs no run. */
    public String trackingId(RunEvent start, String runId, long valueLimit) {
        boolean ofItem = definition
                .get("splitOnConfiguration", "correlation", "clientTrackingId")
                .isTextual();
        String found =
                ofItem ? "" : start.event().facts().path("clientTrackingId").asText("");
        try {
            if (found.isEmpty() && trackingId != null) {
                found = Values.text(trackingId.evaluate(
                        new TriggerScope(plan, start, new RunIdentity(runId, runId), start.at(), valueLimit)));
            }
        } catch (ExpressionException e) {
            return runId;
        }
        return found.isEmpty() ? runId : TextClipper.cut(found, LONGEST_TRACKING_ID);
    }

    JsonNode inputs() {
        return inputs;
    }

    private boolean holds(TriggerScope scope) {
        return conditions.stream().allMatch(condition -> ActionScope.truth(condition.evaluate(scope)));
    }

    /** Without the credentials, since workflows pass {@code trigger()} on to logs and callers. */
    private JsonNode evaluatedInputs() {
        JsonNode written = definition.get("inputs").deepCopy();
        if (written instanceof ObjectNode object) {
            object.properties()
                    .removeIf(input -> Operation.CREDENTIAL_INPUTS.stream().anyMatch(input.getKey()::equalsIgnoreCase));
        }
        try {
            return Template.of(written).evaluate(plan.constants);
        } catch (ExpressionException needsARun) {
            return written;
        }
    }

    private static @Nullable Template template(JsonNode json) {
        return json.asText("").isEmpty() ? null : Template.of(json);
    }
}
