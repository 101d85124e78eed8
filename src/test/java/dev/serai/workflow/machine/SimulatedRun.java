package dev.serai.workflow.machine;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.serai.retry.RetryPolicies;
import dev.serai.retry.RetryPolicy;
import dev.serai.settings.Settings;
import dev.serai.testing.ShortDefinitions;
import dev.serai.wdl.Values;
import dev.serai.wdl.definition.StepDefinition;
import dev.serai.workflow.control.ControlSteps;
import dev.serai.workflow.load.AppSettings;
import dev.serai.workflow.load.Workflow;
import dev.serai.workflow.load.WorkflowBinder;
import dev.serai.workflow.load.WorkflowProject;
import dev.serai.workflow.request.RequestSteps;
import dev.serai.workflow.spi.ActionCall;
import dev.serai.workflow.spi.ActionResult;
import dev.serai.workflow.spi.Binding;
import dev.serai.workflow.spi.Connector;
import dev.serai.workflow.spi.Operation;
import dev.serai.workflow.spi.Settlement;
import dev.serai.workflow.spi.TriggerEvent;
import dev.serai.workflow.state.ActionState;
import dev.serai.workflow.state.ActionValue;
import dev.serai.workflow.state.CheckpointFormat;
import dev.serai.workflow.state.RunChange;
import dev.serai.workflow.state.RunCheckpoint;
import dev.serai.workflow.state.RunProgress;
import dev.serai.workflow.state.RunValue;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A run on a clock that jumps. After every pass the progress is stored and, when no call is under way, read back, so
 * whatever a test sees has come through the checkpoints. The action type {@code Call} has an effect.
 */
final class SimulatedRun implements RunHost {
    static final Instant START = Instant.parse("2026-03-01T12:00:00Z");

    final List<OperationCall> calls = new ArrayList<>();
    final List<CheckpointFormat.Parts> journal = new ArrayList<>();
    final List<JsonNode> tracked = new ArrayList<>();
    RunLimits limits = new RunLimits(1 << 20, 8 << 20, 100_000);
    Instant now = START;
    int mostAtOnce;
    long mostInHand;
    boolean bySnapshot;

    /** Null leaves the call without a result. By default it echoes its inputs, and fails for an input {@code fail}. */
    Function<OperationCall, ActionResult> answers =
            call -> call.inputs.path("fail").asBoolean()
                    ? ActionResult.failed("Refused", "No.")
                    : ActionResult.body(call.inputs);

    private final RunPlan plan;
    private RunProgress progress;
    private RunMachine machine;

    SimulatedRun(String definition) {
        Workflow workflow = bind(definition);
        if (!workflow.isRunnable()) {
            throw new AssertionError(workflow.problems());
        }
        plan = new RunPlan("w", workflow.definition(), workflow::operation, workflow.constants());
    }

    static SimulatedRun of(String actions) {
        return new SimulatedRun(ShortDefinitions.of(actions));
    }

    static Workflow bind(String definition) {
        Connector stub = new Connector() {
            @Override
            public Optional<Operation> action(StepDefinition action, Binding binding) {
                if (!action.is("Call", "Compose")) {
                    return Optional.empty();
                }
                binding.understands("inputs");
                return Optional.of(new Operation() {
                    @Override
                    public ActionResult perform(ActionCall call) {
                        throw new UnsupportedOperationException();
                    }

                    @Override
                    public boolean hasEffect() {
                        return action.is("Call");
                    }
                });
            }
        };
        Settings settings = new Settings(Map.of());
        JsonNode none = MissingNode.getInstance();
        return new WorkflowBinder(
                        new WorkflowProject(
                                Path.of("workflows"), none, none, settings, new AppSettings(settings, Map.of())),
                        List.of(new ControlSteps(), new RequestSteps(), stub))
                .bind("w", Values.parse(definition));
    }

    SimulatedRun run(String body) {
        progress = RunMachine.begin(
                plan,
                new RunEvent(new TriggerEvent("manual", Values.parseLeniently("{body: " + body + "}"), null), now),
                "seed");
        machine = new RunMachine(plan, progress, new RunIdentity("run", "tracking"), this);
        return finish();
    }

    SimulatedRun run() {
        return run("null");
    }

    boolean resume() {
        boolean resumed = machine.resume(visitor -> changes().forEach(visitor));
        finish();
        return resumed;
    }

    RunProgress progress() {
        return progress;
    }

    String status() {
        return progress.status().word();
    }

    /** Those of the top level's actions that have begun or were skipped. */
    String statuses(String... actions) {
        return Stream.of(actions)
                .map(progress.top()::action)
                .map(state -> state == null ? "-" : state.status().word())
                .collect(Collectors.joining(" "));
    }

    ActionState action(String name) {
        return progress.top().action(name);
    }

    String outputs(String action) {
        return Values.json(action(action).value(ActionValue.OUTPUTS)).replace('"', '\'');
    }

    String variable(String name) {
        return Values.json(progress.variable(name).value()).replace('"', '\'');
    }

    String error() {
        return progress.value(RunValue.ERROR).path("message").asText();
    }

    long storedBytes() {
        return journal.stream()
                .mapToLong(parts -> Values.size(parts.facts()) + Values.size(parts.values()))
                .sum();
    }

    @Override
    public Instant now() {
        return now;
    }

    @Override
    public RunLimits limits() {
        return limits;
    }

    @Override
    public RetryPolicy defaultPolicy() {
        return new RetryPolicies(new Settings(Map.of())).named("default").orElseThrow();
    }

    @Override
    public ActionResult compute(OperationCall call) {
        return ActionResult.outputs(call.inputs);
    }

    @Override
    public boolean mayCall() {
        return true;
    }

    @Override
    public void tracked(JsonNode properties) {
        tracked.add(properties);
    }

    @Override
    public String callbackUrl(String trigger) {
        return "http://gateway/" + trigger;
    }

    @Override
    public Optional<Settlement> unsettled(TriggerEvent event) {
        return Optional.empty();
    }

    private Stream<RunChange> changes() {
        return journal.stream()
                .flatMap(parts -> CheckpointFormat.read(parts.facts(), parts.values()).changes().stream());
    }

    private SimulatedRun finish() {
        List<OperationCall> hanging = new ArrayList<>();
        while (true) {
            RunMachine.Standing standing = machine.advance();
            journal.add(stored(progress.checkpoint()));
            mostInHand = Math.max(mostInHand, progress.size());
            mostAtOnce = Math.max(mostAtOnce, standing.calls().size());
            for (OperationCall call : standing.calls()) {
                calls.add(call);
                ActionResult result = answers.apply(call);
                if (result == null) {
                    hanging.add(call);
                } else {
                    machine.ended(call, result);
                }
            }
            hanging.removeIf(OperationCall::isAbandoned);
            if (standing.calls().isEmpty() && hanging.isEmpty()) {
                reload();
            }
            if (progress.status().isFinal()) {
                return this;
            } else if (standing.calls().isEmpty() && !standing.more()) {
                now = Objects.requireNonNull(standing.due(), "the run is stuck");
            }
        }
    }

    private void reload() {
        List<CheckpointFormat.Parts> source = bySnapshot ? List.of(stored(progress.snapshot())) : journal;
        progress = new RunProgress();
        source.forEach(parts -> progress.restore(CheckpointFormat.read(parts.facts(), parts.values())));
        machine = new RunMachine(plan, progress, new RunIdentity("run", "tracking"), this);
    }

    private static CheckpointFormat.Parts stored(RunCheckpoint checkpoint) {
        CheckpointFormat.Parts parts = CheckpointFormat.write(checkpoint);
        return new CheckpointFormat.Parts(
                Values.restore(Values.store(parts.facts())), Values.restore(Values.store(parts.values())));
    }
}
