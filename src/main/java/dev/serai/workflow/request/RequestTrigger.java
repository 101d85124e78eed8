package dev.serai.workflow.request;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.serai.content.TextClipper;
import dev.serai.payload.PayloadException;
import dev.serai.wdl.ExpressionException;
import dev.serai.wdl.Values;
import dev.serai.wdl.definition.StepDefinition;
import dev.serai.wdl.expression.Template;
import dev.serai.workflow.data.WorkflowSchema;
import dev.serai.workflow.spi.Binding;
import dev.serai.workflow.spi.TriggerEvent;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a Request trigger does with a call, whether that comes over HTTP or from a parent workflow. */
public final class RequestTrigger {
    /** The header by which a caller names all the runs that its call leads to. */
    public static final String TRACKING_HEADER = "x-ms-client-tracking-id";

    /** How the caller gets the workflow's Response. */
    public enum Answering {
        /** There is none, or there are many runs. */
        NEVER,
        WHILE_IT_WAITS,
        BY_POLLING
    }

    private final String workflow;
    private final StepDefinition step;
    private final Answering answering;
    private final boolean namesRuns;
    private final @Nullable WorkflowSchema schema;
    private final TrackingIds trackingIds;

    RequestTrigger(StepDefinition step, Binding binding) {
        workflow = binding.workflow();
        this.step = step;
        List<StepDefinition> responses = binding.definition()
                .allActions()
                .filter(action -> action.is("Response"))
                .toList();
        if (responses.isEmpty() || !Values.text(step.get("splitOn")).isEmpty()) {
            answering = Answering.NEVER;
        } else {
            answering = responses.stream().anyMatch(response -> response.hasOption("Asynchronous"))
                    ? Answering.BY_POLLING
                    : Answering.WHILE_IT_WAITS;
        }
        namesRuns = !step.hasOption("SuppressWorkflowHeadersOnResponse");
        schema = step.hasOption("EnableSchemaValidation") ? schema(step.get("inputs", "schema"), binding) : null;
        trackingIds = new TrackingIds(step, binding);
    }

    /** A parameter that has no value yet keeps the workflow from starting, and has been reported as that. */
    static void reportComputed(String name, JsonNode written, Binding binding) {
        boolean needsParameter = Template.of(written).calls().stream()
                .anyMatch(call ->
                        call.function().equals("parameters") && !hasValue(String.valueOf(call.name()), binding));
        if (!needsParameter) {
            binding.invalid("The " + name + " cannot be evaluated from parameters and app settings alone.");
        }
    }

    private static boolean hasValue(String parameter, Binding binding) {
        try {
            return !binding.constants().parameter(parameter).isMissingNode();
        } catch (ExpressionException unset) {
            return false;
        }
    }

    private static @Nullable WorkflowSchema schema(JsonNode written, Binding binding) {
        if (!written.isMissingNode() && binding.constant(written).isEmpty()) {
            reportComputed("schema", written, binding);
        }
        return WorkflowSchema.bind(written, binding).orElse(null);
    }

    public String workflow() {
        return workflow;
    }

    public String name() {
        return step.name();
    }

    public Answering answering() {
        return answering;
    }

    /**
     * The event of a call, whose facts the caller may add to.
     *
     * @throws TriggerRefusedException when the body does not match a schema that is to be checked
     */
    public TriggerEvent event(JsonNode outputs, @Nullable String key, ObjectNode facts) {
        if (schema != null) {
            validate(schema, outputs.path("body"));
        }
        trackingIds.of(outputs).ifPresent(id -> facts.put("clientTrackingId", id));
        return new TriggerEvent(name(), outputs, key, facts);
    }

    /** The headers that tell a caller which run its call has started. */
    public Map<String, String> runHeaders(String runId, JsonNode facts) {
        if (!namesRuns) {
            return Map.of();
        }
        return Map.of(
                "x-ms-workflow-name",
                workflow,
                "x-ms-workflow-run-id",
                runId,
                "x-ms-trigger-history-name",
                runId,
                TRACKING_HEADER,
                facts.path("clientTrackingId").asText(runId));
    }

    public boolean keepsAuthorization() {
        return step.hasOption("IncludeAuthorizationHeadersInOutputs");
    }

    private void validate(WorkflowSchema against, JsonNode body) {
        String wrong;
        try {
            wrong = against.errors(body)
                    .valueStream()
                    .limit(10)
                    .map(error -> error.path("message").asText()
                            + (error.path("path").asText().isEmpty()
                                    ? ""
                                    : " (" + error.path("path").asText() + ")"))
                    .collect(Collectors.joining(" "));
        } catch (PayloadException e) {
            wrong = e.detail();
        }
        if (!wrong.isEmpty()) {
            throw new TriggerRefusedException(
                    400,
                    "TriggerInputSchemaMismatch",
                    "The body does not match the schema of the trigger " + name() + ": "
                            + TextClipper.abbreviate(wrong, 2000));
        }
    }
}
