package dev.serai.workflow.load;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.serai.channel.RunStamps;
import dev.serai.wdl.EvaluationContext;
import dev.serai.wdl.definition.StepDefinition;
import dev.serai.wdl.definition.WorkflowDefinition;
import dev.serai.workflow.spi.Connection;
import dev.serai.workflow.spi.Operation;
import dev.serai.workflow.spi.Trigger;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** A definition whose triggers and actions are bound to what implements them. */
public final class Workflow {
    private final String name;
    private final WorkflowDefinition definition;
    private final WorkflowParameters parameters;
    private final Map<StepDefinition, Operation> operations = new HashMap<>();
    private final Map<StepDefinition, Trigger> triggers = new LinkedHashMap<>();
    private final Map<StepDefinition, Connection> connections = new HashMap<>();
    private final Set<WorkflowProblem> problems = new LinkedHashSet<>();

    private final ObjectNode usedParameters = JsonNodeFactory.instance.objectNode();

    Workflow(String name, WorkflowDefinition definition, WorkflowParameters parameters) {
        this.name = name;
        this.definition = definition;
        this.parameters = parameters;
    }

    /** The channel whose messages are the runs of a workflow. */
    public static String channelOf(String workflow) {
        return RunStamps.CHANNEL_PREFIX + workflow;
    }

    public String name() {
        return name;
    }

    public WorkflowDefinition definition() {
        return definition;
    }

    /** Answers {@code parameters()} and {@code appsetting()}, and nothing else. */
    public EvaluationContext constants() {
        return parameters;
    }

    /** Every action of a workflow that can start has one. */
    public Operation operation(StepDefinition action) {
        return Objects.requireNonNull(operations.get(action), action.name());
    }

    public List<Trigger> triggers() {
        return List.copyOf(triggers.values());
    }

    /** Where its actions send to, by their names, as far as that is known before a run. */
    public Map<String, List<String>> destinations() {
        Map<String, List<String>> destinations = new LinkedHashMap<>();
        definition.allActions().forEach(action -> {
            Operation operation = operations.get(action);
            if (operation != null && !operation.destinations().isEmpty()) {
                destinations.put(action.name(), operation.destinations());
            }
        });
        return destinations;
    }

    /** The endpoints from which its triggers take what other routes send. */
    public List<String> sources() {
        return triggers().stream()
                .flatMap(trigger -> trigger.sources().stream())
                .toList();
    }

    /** The same of one trigger. */
    public List<String> sourcesOf(StepDefinition trigger) {
        return Optional.ofNullable(triggers.get(trigger)).map(Trigger::sources).orElse(List.of());
    }

    /** The connection that a trigger or an action names, if that step is implemented. */
    public Optional<Connection> connection(StepDefinition step) {
        return Optional.ofNullable(connections.get(step));
    }

    public List<WorkflowProblem> problems() {
        return List.copyOf(problems);
    }

    /** Whether every trigger, action, option and function in it is implemented. */
    public boolean isRunnable() {
        return problems.stream().noneMatch(WorkflowProblem::preventsRunning);
    }

    /**
     * What a run keeps of it: the file, and the values that it reads from {@code parameters.json}. Secure parameters,
     * app settings and connections are left out, so a run always has the present ones.
     */
    public JsonNode snapshot() {
        ObjectNode snapshot = JsonNodeFactory.instance.objectNode();
        snapshot.set("file", definition.file());
        snapshot.set("parameters", usedParameters);
        return snapshot;
    }

    WorkflowParameters parameters() {
        return parameters;
    }

    void add(StepDefinition action, Operation operation) {
        operations.put(action, operation);
    }

    boolean readsInputsOf(StepDefinition step) {
        return Optional.ofNullable(triggers.get(step)).map(Trigger::readsInputs).orElse(true);
    }

    void add(StepDefinition step, Trigger trigger) {
        triggers.put(step, trigger);
    }

    void add(StepDefinition step, Connection connection) {
        connections.put(step, connection);
    }

    void add(WorkflowProblem problem) {
        problems.add(problem);
    }

    void keepParameter(String parameter, JsonNode entry) {
        usedParameters.set(parameter, entry);
    }
}
