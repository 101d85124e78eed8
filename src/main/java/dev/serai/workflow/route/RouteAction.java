package dev.serai.workflow.route;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.serai.channel.Bodies;
import dev.serai.channel.Headers;
import dev.serai.content.Content;
import dev.serai.edge.http.HttpReply;
import dev.serai.retry.Fault;
import dev.serai.retry.HttpFaults;
import dev.serai.wdl.ContentValues;
import dev.serai.wdl.ExpressionException;
import dev.serai.wdl.Values;
import dev.serai.wdl.definition.StepDefinition;
import dev.serai.workflow.spi.ActionCall;
import dev.serai.workflow.spi.ActionResult;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.jspecify.annotations.Nullable;

/** An action whose work a {@code direct:} route does. The route gets the inputs as JSON, and its answer is the outputs. */
final class RouteAction extends EndpointAction {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Map<String, String> naming = new HashMap<>();

    RouteAction(String endpoint, String workflow, StepDefinition action) {
        super(endpoint);
        naming.put(Headers.CALLING_WORKFLOW, workflow);
        naming.put(Headers.CALLING_ACTION, action.name());
    }

    @Override
    public ActionResult perform(ActionCall call) throws Exception {
        Exchange exchange = call.exchange();
        byte[] inputs = Values.json(inputs(call)).getBytes(StandardCharsets.UTF_8);
        fill(exchange, new ContentValues.Encoded(Content.of(inputs), "application/json"));
        exchange.getMessage().getHeaders().putAll(naming);
        exchange.getMessage().setHeader("Idempotency-Key", call.idempotencyKey());
        send(exchange);

        Message answer = exchange.getMessage();
        String type = answer.getHeader(Headers.CONTENT_TYPE, String.class);
        int status = Objects.requireNonNullElse(answer.getHeader(Exchange.HTTP_RESPONSE_CODE, Integer.class), 200);
        ObjectNode outputs = JsonNodeFactory.instance.objectNode().put("statusCode", status);
        ObjectNode headers = outputs.putObject("headers");
        Content content = content(exchange);
        if (content.size() > call.valueLimit()) {
            return ActionResult.failed(
                    "ResponseTooLarge",
                    "The route's answer is larger than " + call.valueLimit()
                            + " bytes, which is the limit for a value.");
        }
        byte[] bytes = content.bytes();
        if (bytes.length > 0) {
            type = isStructure(answer.getBody()) ? "application/json" : type;
            headers.put(Headers.CONTENT_TYPE, type);
            outputs.set("body", value(bytes, type, answer.getBody() instanceof CharSequence));
        }
        if (status / 100 == 2) {
            return ActionResult.outputs(outputs);
        }
        Fault fault = HttpFaults.of(status, null, "", call.now());
        return new ActionResult.Failed(
                outputs,
                HttpReply.nameOf(status),
                "The route answered with the status " + status + ".",
                !fault.permanent(),
                null);
    }

    private static Content content(Exchange exchange) throws IOException {
        Object body = exchange.getMessage().getBody();
        return isStructure(body) ? Content.of(JSON.writeValueAsBytes(body)) : Bodies.read(exchange);
    }

    private static boolean isStructure(@Nullable Object body) {
        return body instanceof Map
                || body instanceof Collection
                || body instanceof JsonNode
                || body instanceof Number
                || body instanceof Boolean;
    }

    /** A route that sets a body seldom changes the Content-Type, so what is called JSON may be any text. */
    private static JsonNode value(byte[] bytes, @Nullable String type, boolean isText) {
        try {
            return ContentValues.read(bytes, type == null && isText ? "text/plain" : type);
        } catch (ExpressionException notJson) {
            return ContentValues.read(bytes, "text/plain");
        }
    }
}
