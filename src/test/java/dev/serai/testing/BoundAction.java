package dev.serai.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.serai.app.feature.Features;
import dev.serai.channel.Headers;
import dev.serai.settings.Settings;
import dev.serai.wdl.EvaluationContext;
import dev.serai.wdl.Values;
import dev.serai.wdl.definition.StepDefinition;
import dev.serai.wdl.expression.Template;
import dev.serai.workflow.Connectors;
import dev.serai.workflow.load.AppSettings;
import dev.serai.workflow.load.Workflow;
import dev.serai.workflow.load.WorkflowBinder;
import dev.serai.workflow.load.WorkflowFolder;
import dev.serai.workflow.load.WorkflowProblem;
import dev.serai.workflow.load.WorkflowProject;
import dev.serai.workflow.spi.ActionCall;
import dev.serai.workflow.spi.ActionResult;
import dev.serai.workflow.spi.RunService;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.support.DefaultExchange;

/** One action, bound as the gateway would bind it, and performed without a run around it. */
public final class BoundAction {
    private static final String NAME = "Action";

    /** The bytes for which the action has asked for room. */
    public final List<Long> roomAsked = new CopyOnWriteArrayList<>();

    private final Workflow workflow;

    /** @param settings each as {@code key=value}; app settings are among them */
    public BoundAction(Path folder, String action, String... settings) {
        Map<String, String> values = new HashMap<>();
        Arrays.stream(settings).map(each -> each.split("=", 2)).forEach(each -> values.put(each[0], each[1]));
        Settings checked = Features.catalog().check(values);
        Path connections = folder.resolve(WorkflowFolder.CONNECTIONS);
        WorkflowProject project = new WorkflowProject(
                folder,
                MissingNode.getInstance(),
                Files.exists(connections) ? WorkflowFolder.json(connections) : MissingNode.getInstance(),
                checked,
                new AppSettings(checked, Map.of()));
        workflow = new WorkflowBinder(project, Connectors.ALL).bind("test", Values.parse("""
                {"triggers": {"manual": {"type": "Request", "kind": "Http"}}, "actions": {"%s": %s}}
                """.formatted(NAME, action)));
    }

    /** What the binding has said about the action. */
    public List<WorkflowProblem> problems() {
        return workflow.problems().stream()
                .filter(problem -> problem.step().equals(NAME))
                .toList();
    }

    public ActionResult perform(CamelContext context, JsonNode triggerBody) throws Exception {
        return perform(context, triggerBody, UUID.randomUUID().toString(), MissingNode.getInstance());
    }

    /** @param state what an earlier call gave as {@link ActionResult.Later} */
    public ActionResult perform(CamelContext context, JsonNode triggerBody, String key, JsonNode state)
            throws Exception {
        StepDefinition step = workflow.definition().action(NAME).orElseThrow();
        return workflow.operation(step).perform(new Call(context, workflow, step, triggerBody, key, state, roomAsked));
    }

    private record Call(
            CamelContext context,
            Workflow workflow,
            StepDefinition step,
            JsonNode body,
            String idempotencyKey,
            JsonNode state,
            List<Long> roomAsked)
            implements ActionCall {
        @Override
        public void awaitRoom(long bytes) {
            roomAsked.add(bytes);
        }

        @Override
        public RunService runs() {
            throw new UnsupportedOperationException("Use WorkflowGateway for an action that starts runs.");
        }

        @Override
        public String runId() {
            return "run";
        }

        @Override
        public JsonNode inputs() {
            JsonNode inputs =
                    workflow.operation(step).inputs(step.get("inputs")).deepCopy();
            if (inputs instanceof ObjectNode object) {
                Set<String> deferred = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
                deferred.addAll(workflow.operation(step).deferredInputs());
                object.properties().removeIf(field -> deferred.contains(field.getKey()));
            }
            return evaluate(Template.of(inputs));
        }

        @Override
        public JsonNode evaluate(Template template) {
            return evaluate(template, MissingNode.getInstance());
        }

        @Override
        public JsonNode evaluate(Template template, JsonNode item) {
            return template.evaluate(new Surroundings(this, item));
        }

        @Override
        public int attempt() {
            return 1;
        }

        @Override
        public JsonNode triggerFacts() {
            return MissingNode.getInstance();
        }

        @Override
        public Instant now() {
            return Instant.now();
        }

        @Override
        public Optional<Instant> deadline() {
            return Optional.empty();
        }

        @Override
        public long valueLimit() {
            return 1 << 20;
        }

        @Override
        public Exchange exchange() {
            Exchange exchange = new DefaultExchange(context);
            exchange.getMessage().setHeader(Headers.MESSAGE_ID, runId());
            exchange.getMessage().setHeader(Headers.DOCUMENT_ID, idempotencyKey);
            return exchange;
        }
    }

    private record Surroundings(Call call, JsonNode item) implements EvaluationContext {
        @Override
        public Instant now() {
            return call.now();
        }

        @Override
        public JsonNode trigger() {
            ObjectNode trigger = JsonNodeFactory.instance.objectNode();
            trigger.putObject("outputs").set("body", call.body());
            return trigger;
        }

        @Override
        public JsonNode appSetting(String name) {
            return call.workflow().constants().appSetting(name);
        }
    }
}
