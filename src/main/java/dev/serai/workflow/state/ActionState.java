package dev.serai.workflow.state;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.serai.wdl.Values;
import dev.serai.wdl.definition.WorkflowStatus;
import java.util.EnumMap;
import java.util.Map;

/** An action that has begun or was skipped. Only a change alters it. */
public final class ActionState {
    private final Map<ActionValue, JsonNode> values = new EnumMap<>(ActionValue.class);
    private final long[] sizes = new long[ActionValue.values().length];
    private ActionFacts facts;

    ActionState(ActionFacts facts) {
        this.facts = facts;
    }

    public ActionFacts facts() {
        return facts;
    }

    public WorkflowStatus status() {
        return facts.status();
    }

    /** A missing node when it has none. */
    public JsonNode value(ActionValue which) {
        return values.getOrDefault(which, MissingNode.getInstance());
    }

    Map<ActionValue, JsonNode> values() {
        return values;
    }

    long size() {
        long size = RunProgress.OVERHEAD;
        for (long each : sizes) {
            size += each;
        }
        return size;
    }

    /** Gives the size of the values that were set. */
    @SuppressWarnings({"ReferenceEquality", "EnumOrdinal"})
    long set(ActionFacts latest, Map<ActionValue, JsonNode> changed) {
        facts = latest;
        long added = 0;
        for (Map.Entry<ActionValue, JsonNode> each : changed.entrySet()) {
            JsonNode value = each.getValue();
            boolean shared = each.getKey() == ActionValue.OUTPUTS
                    && value == changed.getOrDefault(ActionValue.INPUTS, value(ActionValue.INPUTS));
            long size = value.isMissingNode() || shared ? 0 : Values.size(value);
            sizes[each.getKey().ordinal()] = size;
            values.put(each.getKey(), value);
            added += size;
        }
        return added;
    }
}
