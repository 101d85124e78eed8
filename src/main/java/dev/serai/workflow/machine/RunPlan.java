package dev.serai.workflow.machine;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.serai.wdl.EvaluationContext;
import dev.serai.wdl.Values;
import dev.serai.wdl.definition.StepDefinition;
import dev.serai.wdl.definition.WorkflowDefinition;
import dev.serai.wdl.expression.Template;
import dev.serai.workflow.control.ControlAction;
import dev.serai.workflow.spi.Operation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A workflow made ready to be run. One serves all its runs at once. */
public final class RunPlan {

    public final String workflow;
    public final WorkflowDefinition definition;
    public final EvaluationContext constants;

    final List<PlannedAction> top;
    final Template outputs;
    final SecuredValues secured;

    private final List<PlannedTrigger> triggers;
    private final Map<String, PlannedAction> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    /** The constants answer {@code parameters()} and {@code appsetting()}. */
    public RunPlan(
            String workflow,
            WorkflowDefinition definition,
            Function<StepDefinition, Operation> operations,
            EvaluationContext constants) {
        this.workflow = workflow;
        this.definition = definition;
        this.constants = constants;
        top = plan(definition.actions(), null, operations);
        outputs = Template.of(definition.get("outputs"));
        for (PlannedAction action : byName.values()) {
            // An Until's condition stands inside its round.
            List<PlannedAction> around = new ArrayList<>(action.loops);
            if (action.control == ControlAction.UNTIL) {
                around.add(action);
            }
            keepFor(action.calls(), around);
            if (action.tracked != null) {
                keepFor(action.tracked.calls(), action.loops);
            }
        }
        keepFor(outputs.calls(), List.of());
        secured = new SecuredValues(definition, byName);
        triggers = definition.triggers().stream()
                .map(trigger -> new PlannedTrigger(this, trigger))
                .toList();
    }

    /** The trigger of this name, or else the first: an event may be older than the definition. */
    public PlannedTrigger trigger(String name) {
        return triggers.stream()
                .filter(trigger -> trigger.name.equalsIgnoreCase(name))
                .findFirst()
                .orElse(triggers.get(0));
    }

    /** By its name in any case. */
    @Nullable
    PlannedAction find(String name) {
        return byName.get(name);
    }

    PlannedAction action(String name) {
        return Objects.requireNonNull(byName.get(name), name);
    }

    /** The actions of the block that this one stands in. */
    List<PlannedAction> beside(PlannedAction action) {
        PlannedAction parent = action.parent;
        return parent == null
                ? top
                : parent.blocks.stream()
                        .map(PlannedAction.Block::actions)
                        .filter(each -> each.contains(action))
                        .findFirst()
                        .orElseThrow();
    }

    private List<PlannedAction> plan(
            List<StepDefinition> block,
            @Nullable PlannedAction parent,
            Function<StepDefinition, Operation> operations) {
        Map<String, PlannedAction> ordered = new LinkedHashMap<>();
        while (ordered.size() < block.size()) {
            for (StepDefinition step : block) {
                if (!ordered.containsKey(step.name())
                        && ordered.keySet().containsAll(step.runAfter().keySet())) {
                    PlannedAction action = new PlannedAction(step, operations.apply(step), parent, staticResult(step));
                    ordered.put(step.name(), action);
                    byName.put(step.name(), action);
                    step.blocks()
                            .forEach(inner -> action.blocks.add(new PlannedAction.Block(
                                    inner.kind(),
                                    Template.of(inner.caseValue()),
                                    plan(inner.actions(), action, operations))));
                }
            }
        }
        return List.copyOf(ordered.values());
    }

    private JsonNode staticResult(StepDefinition step) {
        JsonNode choice = step.get("runtimeConfiguration", "staticResult");
        return Values.property(choice, "staticResultOptions").asText().equalsIgnoreCase("Enabled")
                ? definition.get(
                        "staticResults", Values.property(choice, "name").asText())
                : MissingNode.getInstance();
    }

    /** Notes what these calls, made inside these loops, need of iterations that have ended. */
    private void keepFor(List<Template.Call> calls, List<PlannedAction> around) {
        for (Template.Call call : calls) {
            if (call.readsAction()) {
                String name = call.name();
                for (PlannedAction target : name == null
                        ? byName.values()
                        : Stream.ofNullable(byName.get(name)).toList()) {
                    keep(target, around, false);
                    if (call.function().equals("result")) {
                        target.children().forEach(child -> keep(child, around, true));
                    }
                }
            }
        }
    }

    private static void keep(PlannedAction target, List<PlannedAction> around, boolean everyRound) {
        List<PlannedAction> loops = target.loops;
        for (int i = 0; i < loops.size(); i++) {
            PlannedAction loop = loops.get(i);
            if (!around.contains(loop)) {
                boolean all = loop.control == ControlAction.FOREACH || (everyRound && loop.equals(target.parent));
                Set<String> names = all ? loop.kept : loop.keptOfLast;
                names.add(i + 1 < loops.size() ? loops.get(i + 1).name : target.name);
            }
        }
    }
}
