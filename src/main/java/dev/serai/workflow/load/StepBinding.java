package dev.serai.workflow.load;

import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.settings.Settings;
import dev.serai.wdl.EvaluationContext;
import dev.serai.wdl.ExpressionException;
import dev.serai.wdl.definition.StepDefinition;
import dev.serai.wdl.definition.WorkflowDefinition;
import dev.serai.wdl.expression.Template;
import dev.serai.workflow.spi.Binding;
import dev.serai.workflow.spi.Connection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** The binding of one step, which writes what a connector says into the workflow's problems. */
final class StepBinding implements Binding {
    private static final List<String> OF_ANY_STEP =
            List.of("type", "kind", "description", "metadata", "operationOptions", "runtimeConfiguration.secureData");
    private static final List<String> OF_AN_ACTION = List.of("runAfter", "trackedProperties", "limit.timeout");
    private static final List<String> OF_A_TRIGGER = List.of(
            "conditions.expression",
            "splitOn",
            "correlation.clientTrackingId",
            "splitOnConfiguration.correlation",
            "runtimeConfiguration.concurrency",
            "evaluatedRecurrence");

    private final WorkflowProject project;
    private final Workflow workflow;
    private final StepDefinition step;
    private final UnderstoodProperties understood = new UnderstoodProperties();
    private final Set<String> options = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

    StepBinding(WorkflowProject project, Workflow workflow, StepDefinition step) {
        this.project = project;
        this.workflow = workflow;
        this.step = step;
        OF_ANY_STEP.forEach(understood::add);
        (step.isTrigger() ? OF_A_TRIGGER : OF_AN_ACTION).forEach(understood::add);
        if (step.isTrigger()) {
            options.add("SingleInstance");
        } else if (step.get("runtimeConfiguration", "staticResult", "staticResultOptions")
                        .asText()
                        .equalsIgnoreCase("Disabled")
                || hasStaticResult()) {
            understood.add("runtimeConfiguration.staticResult");
        }
        if (step.is("ServiceProvider")) {
            understood.add("inputs.serviceProviderConfiguration");
        } else if (step.is("ApiConnection")) {
            understands("inputs.host", "inputs.method", "inputs.path", "inputs.authentication");
        }
        if (step.is("ServiceProvider", "ApiConnection")) {
            // These shape Azure's HTTP calls to its connector, and Serai makes none.
            understands("runtimeConfiguration.contentTransfer");
            understandsOptions("DisableAsyncPattern", "DisableAutomaticDecompression", "SuppressWorkflowHeaders");
            if (step.isTrigger()) {
                // A connector's trigger never gives up.
                understands("inputs.retryPolicy");
            }
        }
    }

    @Override
    public String workflow() {
        return workflow.name();
    }

    @Override
    public WorkflowDefinition definition() {
        return workflow.definition();
    }

    @Override
    public Settings settings() {
        return project.settings();
    }

    @Override
    public Path folder() {
        return project.folder();
    }

    @Override
    public Optional<Connection> connection() {
        return NamedConnection.of(step, project.connections(), workflow.parameters(), this);
    }

    @Override
    public Optional<JsonNode> constant(JsonNode part) {
        try {
            return Optional.of(Template.of(part).evaluate(workflow.constants()))
                    .filter(value -> !value.isMissingNode());
        } catch (ExpressionException needsARun) {
            return Optional.empty();
        }
    }

    @Override
    public EvaluationContext constants() {
        return workflow.constants();
    }

    @Override
    public Optional<String> appSetting(String name) {
        return project.appSettings().find(name);
    }

    @Override
    public void understands(String... paths) {
        Arrays.stream(paths).forEach(understood::add);
    }

    @Override
    public void understandsOptions(String... words) {
        options.addAll(List.of(words));
    }

    @Override
    public void missing(String sentence) {
        workflow.add(new WorkflowProblem(WorkflowProblem.Kind.MISSING, step.name(), sentence));
    }

    @Override
    public void invalid(String sentence) {
        workflow.add(new WorkflowProblem(WorkflowProblem.Kind.INVALID, step.name(), sentence));
    }

    @Override
    public void needsSetting(String key, String meaning, boolean secret) {
        if (workflow.problems().stream()
                .noneMatch(said -> said.kind() == WorkflowProblem.Kind.NEEDS_SETTING
                        && said.subject().equals(key))) {
            workflow.add(new WorkflowProblem(WorkflowProblem.Kind.NEEDS_SETTING, step.name(), meaning, key, secret));
        }
    }

    @Override
    public void needsFile(Path file) {

        if (!Files.isRegularFile(file)) {
            workflow.add(new WorkflowProblem(
                    WorkflowProblem.Kind.NEEDS_FILE,
                    step.name(),
                    "There is no file " + file + ".",
                    file.toString(),
                    false));
        }
    }

    @Override
    public void warn(String sentence) {
        workflow.add(new WorkflowProblem(WorkflowProblem.Kind.WARNING, step.name(), sentence));
    }

    private boolean hasStaticResult() {
        String name = step.get("runtimeConfiguration", "staticResult", "name").asText();
        return workflow.definition().get("staticResults", name).isObject();
    }

    /** Reports the properties and options that the connector has not said it understands. */
    void reportTheRest() {
        understood
                .others(step.get())
                .forEach(path -> missing("Serai does not have the option " + path + " of " + step.type() + "."));
        step.options().stream()
                .filter(option -> !options.contains(option))
                .forEach(option ->
                        missing("Serai does not have the operation option " + option + " of " + step.type() + "."));
    }
}
