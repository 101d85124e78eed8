package dev.serai.wdl.function;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.serai.payload.HeaderParameters;
import dev.serai.payload.MediaType;
import dev.serai.wdl.ContentText;
import dev.serai.wdl.ContentValues;
import dev.serai.wdl.Values;
import java.util.Map;

/** The functions that read the run: its trigger, actions, variables and parameters. */
final class RunFunctions {
    private RunFunctions() {}

    static void addTo(FunctionTable table) {
        table.value("parameters", 1, 1, call -> call.context().parameter(call.string(0)));
        table.value("appsetting", 1, 1, call -> call.context().appSetting(call.string(0)));
        table.value("variables", 1, 1, call -> call.context().variable(call.string(0)));
        table.value("workflow", 0, 0, call -> call.context().workflow());
        table.value("listCallbackUrl", 0, 0, call -> call.context().callbackUrl());
        table.value("item", 0, 0, call -> call.context().item());
        table.value("items", 1, 1, call -> call.context().items(call.string(0)));
        table.value("iterationIndexes", 1, 1, call -> call.context().iterationIndex(call.string(0)));
        table.value("result", 1, 1, call -> call.context().result(call.string(0)));
        table.value("action", 0, 0, call -> call.context().currentAction());
        table.value("actions", 1, 1, call -> call.context().action(call.string(0)));
        table.value("outputs actionOutputs", 1, 1, RunFunctions::outputs);
        table.value("body actionBody", 1, 1, RunFunctions::body);
        table.value("formDataValue", 2, 2, call -> single(call, fields(call, body(call), 1)));
        table.value("formDataMultiValues", 2, 2, call -> fields(call, body(call), 1));
        table.value("multipartBody", 2, 2, call -> part(call, body(call), 1));
        table.value("trigger triggers", 0, 0, call -> call.context().trigger());
        table.value("triggerOutputs", 0, 0, call -> call.context().trigger().path("outputs"));
        table.value("triggerBody", 0, 0, RunFunctions::triggerBody);
        table.value("triggerFormDataValue", 1, 1, call -> single(call, fields(call, triggerBody(call), 0)));
        table.value("triggerFormDataMultiValues", 1, 1, call -> fields(call, triggerBody(call), 0));
        table.value("triggerMultipartBody", 1, 1, call -> part(call, triggerBody(call), 0));
    }

    private static JsonNode outputs(Arguments call) {
        return call.context().action(call.string(0)).path("outputs");
    }

    /** After its loop, an action has the outputs of every round, and so as many bodies. */
    private static JsonNode body(Arguments call) {
        JsonNode action = call.context().action(call.string(0));
        JsonNode outputs = action.path("outputs");
        if (!outputs.isArray() || !action.has("repetitionCount")) {
            return Values.property(outputs, "body");
        }
        return bodies(outputs);
    }

    /** An action in nested loops has an array of outputs for each iteration of the outer one. */
    private static JsonNode bodies(JsonNode outputs) {
        ArrayNode bodies = JsonNodeFactory.instance.arrayNode(outputs.size());
        for (JsonNode round : outputs) {
            JsonNode body = round.isArray() ? bodies(round) : Values.property(round, "body");
            bodies.add(body.isMissingNode() ? NullNode.getInstance() : body);
        }
        return bodies;
    }

    private static JsonNode triggerBody(Arguments call) {
        return Values.property(call.context().trigger().path("outputs"), "body");
    }

    private static JsonNode fields(Arguments call, JsonNode body, int index) {
        String key = call.string(index);
        if (!body.has(ContentValues.FORM) && !body.has(ContentValues.PARTS)) {
            throw call.failure(
                    "expects content of the type 'multipart/form-data' or 'application/x-www-form-urlencoded' that can be read.");
        }
        ArrayNode found = JsonNodeFactory.instance.arrayNode();
        for (JsonNode field : body.path(ContentValues.FORM)) {
            if (key.equalsIgnoreCase(field.path("key").asText())) {
                found.add(field.get("value"));
            }
        }
        for (JsonNode part : body.path(ContentValues.PARTS)) {
            Map<String, String> disposition = HeaderParameters.parse(
                    Values.at(part, "headers", "Content-Disposition").asText());
            if (key.equalsIgnoreCase(disposition.get("name"))) {
                boolean plain = !disposition.containsKey("filename")
                        && Values.at(part, "headers", "Content-Type").isMissingNode();
                found.add(plain ? plainField(part.path("body")) : part.get("body"));
            }
        }
        return found;
    }

    /** A browser sends what was typed without a Content-Type. */
    private static JsonNode plainField(JsonNode body) {
        return ContentText.exactly(ContentValues.bytes(body), MediaType.NONE)
                .<JsonNode>map(TextNode::valueOf)
                .orElse(body);
    }

    private static JsonNode single(Arguments call, JsonNode values) {
        if (values.size() > 1) {
            throw call.failure("found " + values.size() + " values for the key, and expects at most one.");
        }
        return values.path(0);
    }

    private static JsonNode part(Arguments call, JsonNode body, int index) {
        JsonNode parts = body.path(ContentValues.PARTS);
        long wanted = call.integer(index);
        if (!parts.isArray()) {
            throw call.failure("expects multipart content that can be read.");
        } else if (wanted < 0 || wanted >= parts.size()) {
            throw call.failure("was given an index outside the " + parts.size() + " parts of the content.");
        }
        return parts.get((int) wanted).path("body");
    }
}
