package dev.serai.workflow.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.serai.content.Sha256;
import dev.serai.settings.ValueType;
import dev.serai.wdl.Values;
import dev.serai.wdl.definition.StepDefinition;
import dev.serai.wdl.expression.Template;
import dev.serai.workflow.spi.Binding;
import dev.serai.workflow.spi.Connection;
import java.time.Duration;
import java.util.Map;

/** What the definition and the settings say of the request of one action or trigger. */
final class HttpStep {
    /** That of Standard, which is the longer one. */
    private static final Duration USUAL_TIMEOUT = Duration.ofSeconds(225);

    final String workflow;
    final CallAddress address;
    final HostRules hosts;
    final CallAuthentication authentication;
    final Template cookie;
    final Duration timeout;
    final boolean secured;
    final boolean decompresses;

    private final Map<String, String> naming;

    HttpStep(StepDefinition step, CallAddress address, JsonNode authentication, Binding binding) {
        binding.understandsOptions("DisableAutomaticDecompression", "SuppressWorkflowHeaders");
        workflow = binding.workflow();
        this.address = address;
        hosts = new HostRules(binding.settings(), address.starts());
        this.authentication = new CallAuthentication(step, authentication, address.starts(), binding);
        cookie = Template.of(step.get("inputs", "cookie"));
        timeout = timeout(step, binding);
        secured = step.secures("inputs") || step.secures("outputs");
        decompresses = !step.hasOption("DisableAutomaticDecompression");
        naming = step.hasOption("SuppressWorkflowHeaders")
                ? Map.of()
                : Map.of(
                        "x-ms-workflow-id", Sha256.of(binding.workflow()).substring(0, 32),
                        "x-ms-workflow-name", binding.workflow(),
                        "x-ms-workflow-operation-name", step.name());
    }

    /** For the types that have a method, queries, headers and a body of their own. */
    static HttpStep of(StepDefinition step, CallAddress address, Binding binding) {
        binding.understands("inputs.method", "inputs.queries", "inputs.headers", "inputs.body", "inputs.cookie");
        JsonNode inputs = step.get("inputs");
        if (!inputs.isObject()) {
            binding.missing("Serai does not have inputs that are computed as a whole for " + step.type() + ".");
        } else if (step.is("Http") && Values.text(step.get("inputs", "method")).isBlank()) {
            binding.invalid("It has no method.");
        }
        JsonNode authentication = step.get("inputs", "authentication");
        Connection connection = binding.connection().orElse(null);
        if (authentication.isMissingNode()
                && connection != null
                && connection
                        .value("authentication.type")
                        .orElse("")
                        .equalsIgnoreCase(CallAuthentication.MANAGED_IDENTITY)) {
            authentication = JsonNodeFactory.instance
                    .objectNode()
                    .put("type", CallAuthentication.MANAGED_IDENTITY)
                    .put("audience", connection.value("authentication.audience").orElse(""))
                    .put("identity", connection.value("authentication.identity").orElse(""));
        }
        return new HttpStep(step, address, authentication, binding);
    }

    /** The headers that name the workflow and the step, unless the step suppresses them. */
    Map<String, String> naming() {
        return naming;
    }

    private static Duration timeout(StepDefinition step, Binding binding) {
        binding.understands("runtimeConfiguration.requestOptions.timeout");
        JsonNode written = step.get("runtimeConfiguration", "requestOptions", "timeout");
        if (Values.text(written).isEmpty()) {
            return USUAL_TIMEOUT;
        }
        try {
            return ValueType.POSITIVE_DURATION
                    .parser()
                    .apply(Values.text(binding.constant(written).orElse(written)));
        } catch (IllegalArgumentException e) {
            binding.invalid("Its requestOptions.timeout is not a fixed duration such as PT30S.");
            return USUAL_TIMEOUT;
        }
    }
}
