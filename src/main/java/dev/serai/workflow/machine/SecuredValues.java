package dev.serai.workflow.machine;

import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.wdl.Values;
import dev.serai.wdl.definition.WorkflowDefinition;
import dev.serai.wdl.expression.Template;
import dev.serai.workflow.control.ControlAction;
import dev.serai.workflow.state.ActionValue;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out what {@code secureData} hides. It follows secured data through every action that only computes, every
 * variable and every loop's items, and stops at the answer of another system.
 */
final class SecuredValues {
    private final Map<String, PlannedAction> actions;
    private final Set<String> variables = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    private final boolean trigger;

    /** Fills in {@link PlannedAction#secured}. */
    SecuredValues(WorkflowDefinition definition, Map<String, PlannedAction> actions) {
        this.actions = actions;
        trigger = definition.triggers().stream().anyMatch(each -> each.secures("outputs") || each.secures("inputs"));
        boolean spreading = trigger
                || actions.values().stream()
                        .anyMatch(each -> each.definition.secures("inputs") || each.definition.secures("outputs"));
        while (spreading) {
            spreading = false;
            for (PlannedAction action : actions.values()) {
                spreading |= secure(action);
            }
        }
        for (PlannedAction action : actions.values()) {
            if (action.tracked != null && (action.isSecured() || isRead(action.tracked.calls(), action))) {
                action.secured.add(ActionValue.TRACKED);
            }
        }
    }

    boolean securesTrigger() {
        return trigger;
    }

    /** Whether these calls, made where the action stands or else at the top level, may give secured data. */
    boolean isRead(List<Template.Call> calls, @Nullable PlannedAction reader) {
        return calls.stream().anyMatch(call -> isRead(call, reader));
    }

    private boolean secure(PlannedAction action) {
        boolean inputs = action.definition.secures("inputs") || isRead(action.calls(), action);
        boolean outputs = action.definition.secures("outputs");
        if (!inputs && !outputs) {
            return false;
        }
        boolean computes = !action.operation.hasEffect();
        boolean changed = action.secured.add(ActionValue.MESSAGE);
        changed |= (inputs || computes) && action.secured.add(ActionValue.INPUTS);
        changed |= (outputs || computes) && action.secured.add(ActionValue.OUTPUTS);
        ControlAction control = action.control;
        if (control == ControlAction.INITIALIZE) {
            for (JsonNode variable : action.definition.get("inputs", "variables")) {
                changed |= variables.add(Values.property(variable, "name").asText());
            }
        } else if (control != null && control.changesVariable()) {
            changed |= variables.add(action.definition.get("inputs", "name").asText());
        }
        return changed;
    }

    private boolean isRead(Template.Call call, @Nullable PlannedAction reader) {
        String function = call.function();
        String name = call.name();
        if (function.startsWith("trigger")) {
            return trigger;
        } else if (function.equals("variables")) {
            return name == null ? !variables.isEmpty() : variables.contains(name);
        } else if (function.equals("item") || function.equals("items")) {
            return reader != null
                    && reader.loops.stream()
                            .anyMatch(loop ->
                                    loop.control == ControlAction.FOREACH && loop.secured.contains(ActionValue.INPUTS));
        } else if (!call.readsAction()) {
            return false;
        }
        Stream<PlannedAction> named = name == null ? actions.values().stream() : Stream.ofNullable(actions.get(name));
        return switch (function) {
            case "result" ->
                named.flatMap(PlannedAction::children).anyMatch(each -> each.secured.contains(ActionValue.MESSAGE));
            case "actions" -> named.anyMatch(each -> each.secured.contains(ActionValue.MESSAGE));
            default -> named.anyMatch(each -> each.secured.contains(ActionValue.OUTPUTS));
        };
    }
}
