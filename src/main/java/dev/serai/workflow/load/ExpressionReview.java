package dev.serai.workflow.load;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.serai.retry.RetryPolicies;
import dev.serai.settings.Secrets;
import dev.serai.wdl.ExpressionException;
import dev.serai.wdl.Values;
import dev.serai.wdl.definition.StepDefinition;
import dev.serai.wdl.expression.Template;
import dev.serai.workflow.control.ControlLimits;
import dev.serai.workflow.control.VariableRules;
import dev.serai.workflow.control.WaitTimes;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Finds what is wrong with a workflow's expressions before it runs: syntax, functions, and the names that they use. */
final class ExpressionReview {

    private static final List<String> EVALUATED = List.of(
            "foreach",
            "splitOn",
            "splitOnConfiguration",
            "limit",
            "trackedProperties",
            "correlation",
            "runtimeConfiguration");

    private final Workflow workflow;
    private final JsonNode shared;
    private final AppSettings appSettings;
    private final Set<String> seenParameters = new HashSet<>();
    private final Set<String> seenSettings = new HashSet<>();

    ExpressionReview(Workflow workflow, JsonNode shared, AppSettings appSettings) {
        this.workflow = workflow;
        this.shared = shared;
        this.appSettings = appSettings;
    }

    void review(StepDefinition step) {
        String name = step.name();
        for (String part : EVALUATED) {
            review(name, () -> Template.of(step.get(part)));
        }
        step.blocks().forEach(block -> review(name, () -> Template.of(block.caseValue())));
        if (workflow.readsInputsOf(step)) {
            review(name, () -> Template.of(step.get("recurrence")));
            review(name, () -> Template.of(evaluatedInputs(step)));
        }
        reviewWrittenLimits(step);
        JsonNode expression = step.get("expression");
        if (!expression.isMissingNode()) {
            review(name, () -> step.is("Switch") ? Template.of(expression) : Template.condition(expression));
        }
        step.get("conditions")
                .forEach(each -> review(name, () -> Template.condition(Values.property(each, "expression"))));
    }

    void review(String step, Supplier<Template> parser) {
        try {
            Template template = parser.get();
            template.unknownFunctions()
                    .forEach(function -> add(
                            WorkflowProblem.Kind.MISSING,
                            step,
                            "Serai does not have the function " + function + "()."));
            template.wrongCalls().forEach(sentence -> add(WorkflowProblem.Kind.WARNING, step, sentence));
            template.calls().forEach(call -> review(step, call));
        } catch (ExpressionException e) {
            add(WorkflowProblem.Kind.INVALID, step, String.valueOf(e.getMessage()));
        }
    }

    /** What is computed is checked when it is used. */
    private void reviewWrittenLimits(StepDefinition step) {
        JsonNode runs = step.get("runtimeConfiguration", "concurrency", "runs");
        JsonNode timeout = step.get("limit", "timeout");
        JsonNode policy = step.get("inputs", "retryPolicy");
        try {
            if (runs.isNumber()) {
                var unused = ControlLimits.runs(runs);
            }
            if (timeout.isTextual() && !timeout.asText().contains("@")) {
                var unused = WaitTimes.after(timeout, Instant.EPOCH);
            }
            if (!policy.isEmpty() && !policy.toString().contains("@")) {
                var unused = RetryPolicies.ofAction(policy);
            }
        } catch (ExpressionException e) {
            add(WorkflowProblem.Kind.INVALID, step.name(), String.valueOf(e.getMessage()));
        } catch (IllegalArgumentException e) {
            add(WorkflowProblem.Kind.INVALID, step.name(), "The retryPolicy is wrong: " + e.getMessage() + ".");
        }
    }

    /** A Request's schema and a script's code are not templates, and may well hold an {@code @}. */
    private static JsonNode evaluatedInputs(StepDefinition step) {
        JsonNode inputs = step.get("inputs");
        if (!inputs.isObject() || !step.is("Request", "Response", "JavaScriptCode")) {
            return inputs;
        }
        ObjectNode evaluated = JsonNodeFactory.instance.objectNode();
        inputs.forEachEntry((key, value) -> {
            if (!key.matches("(?i)schema|headersSchema|code")) {
                evaluated.set(key, value);
            }
        });
        return evaluated;
    }

    private void review(String step, Template.Call call) {
        String name = call.name();
        if (call.function().equals("listcallbackurl")
                && workflow.definition().triggers().stream().noneMatch(trigger -> trigger.is("Request", "Manual"))) {
            add(WorkflowProblem.Kind.MISSING, step, "Serai has listCallbackUrl() only for a Request trigger.");
        } else if (name == null) {
            if (call.function().equals("appsetting")) {
                add(
                        WorkflowProblem.Kind.WARNING,
                        step,
                        "The name in appsetting() is computed. Make sure that a sender cannot choose it.");
            } else if (call.function().equals("parameters")) {
                shared.fieldNames().forEachRemaining(this::keep);
            }
        } else if (call.function().equals("appsetting")) {
            reviewAppSetting(step, name);
        } else if (call.function().equals("parameters")) {
            reviewParameter(step, name);
        } else if (call.function().equals("variables")
                && VariableRules.typeOf(workflow.definition(), name).isEmpty()) {
            add(WorkflowProblem.Kind.INVALID, step, "No InitializeVariable declares the variable " + name + ".");
        } else if (call.namesAction() && workflow.definition().action(name).isEmpty()) {
            add(
                    WorkflowProblem.Kind.INVALID,
                    step,
                    "An expression names the action " + name + ", which the workflow does not have.");
        }
    }

    private void reviewAppSetting(String step, String name) {
        if (seenSettings.add(name) && appSettings.find(name).isEmpty()) {
            workflow.add(new WorkflowProblem(
                    WorkflowProblem.Kind.UNSET_APP_SETTING,
                    step,
                    "The app setting " + name + " has no value, so it reads as null.",
                    name,
                    Secrets.isSecretName(name)));
        }
    }

    private void reviewParameter(String step, String name) {
        WorkflowParameters parameters = workflow.parameters();
        // These two only lead to a managed connection, which is found by its key.
        if (name.equalsIgnoreCase("$connections")
                || name.equalsIgnoreCase("$authentication")
                || !seenParameters.add(name)) {
            return;
        }
        if (parameters.written(name).isEmpty()) {
            workflow.add(new WorkflowProblem(
                    WorkflowProblem.Kind.NEEDS_PARAMETER,
                    step,
                    "The parameter " + name + " has no value. Give it one in parameters.json.",
                    name,
                    parameters.isSecure(name) || Secrets.isSecretName(name)));
            return;
        }
        keep(name);
        parameters.template(name).ifPresent(template -> review(step, () -> template));
        try {
            var unused = parameters.parameter(name);
        } catch (ExpressionException e) {
            List<String> unset = parameters.template(name).stream()
                    .flatMap(template -> template.calls().stream())
                    .filter(call -> call.function().equals("appsetting"))
                    .flatMap(call -> Stream.ofNullable(call.name()))
                    .filter(setting -> appSettings.find(setting).isEmpty())
                    .distinct()
                    .toList();
            if (unset.isEmpty()) {
                throw e;
            }
            unset.forEach(setting -> workflow.add(new WorkflowProblem(
                    WorkflowProblem.Kind.NEEDS_SETTING,
                    step,
                    "The parameter " + name + " is made of it.",
                    setting,
                    Secrets.isSecretName(setting))));
        }
    }

    private void keep(String parameter) {
        JsonNode entry = Values.property(shared, parameter);
        if (!entry.isMissingNode() && !workflow.parameters().isSecure(parameter)) {
            workflow.keepParameter(parameter, entry);
        }
    }

    private void add(WorkflowProblem.Kind kind, String step, String sentence) {
        workflow.add(new WorkflowProblem(kind, step, sentence));
    }
}
