package dev.serai.workflow.machine;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.serai.wdl.Values;
import dev.serai.workflow.control.ControlAction;
import dev.serai.workflow.state.Execution;
import dev.serai.workflow.state.RunChange;
import dev.serai.workflow.state.RunVariable;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Initializes and changes variables. Each action is one step of the interpreter, so parallel iterations lose no update. */
final class VariableActions {
    private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

    private VariableActions() {}

    /** Gives the action's outputs. */
    static JsonNode initialize(RunContext run, Execution by, JsonNode inputs) {
        List<RunChange> changes = new ArrayList<>();
        for (JsonNode variable : Values.property(inputs, "variables")) {
            String name = Values.property(variable, "name").asText();
            String type = Values.property(variable, "type").asText().toLowerCase(Locale.ROOT);
            changes.add(new RunChange.VariableChanged(
                    by, name, type, false, fit(name, type, Values.property(variable, "value"))));
        }
        changes.forEach(run.progress::change);
        return MissingNode.getInstance();
    }

    /** Gives the action's outputs. */
    static JsonNode change(RunContext run, ControlAction kind, Execution by, JsonNode inputs) {
        String name = Values.property(inputs, "name").asText();
        RunVariable variable = run.progress.variable(name);
        if (variable == null) {
            throw failure("The variable " + name + " has not been initialized.");
        }
        JsonNode given = Values.property(inputs, "value");
        JsonNode value =
                switch (kind) {
                    case SET -> fit(name, variable.type, given);
                    case APPEND_TO_STRING -> TextNode.valueOf(Values.text(given));
                    case APPEND_TO_ARRAY -> element(name, given);
                    default -> step(variable, given, kind == ControlAction.DECREMENT);
                };
        if (kind != ControlAction.SET) {
            run.host.limits().requireWithin(variable.size() + Values.size(value), "The variable " + name);
        }
        run.progress.change(
                new RunChange.VariableChanged(by, variable.name, variable.type, kind != ControlAction.SET, value));
        ObjectNode outputs = JSON.objectNode();
        boolean counts = kind == ControlAction.INCREMENT || kind == ControlAction.DECREMENT;
        outputs.putObject("body").put("name", name).set("value", counts ? variable.value() : value);
        return outputs;
    }

    static String typeOf(JsonNode value) {
        return switch (value.getNodeType()) {
            case NUMBER -> value.isIntegralNumber() ? "integer" : "float";
            case MISSING -> "null";
            default -> value.getNodeType().name().toLowerCase(Locale.ROOT);
        };
    }

    private static JsonNode fit(String name, String type, JsonNode value) {
        if (value.isMissingNode()) {
            return switch (type) {
                case "string" -> TextNode.valueOf("");
                case "integer" -> Values.integer(0);
                case "float" -> JSON.numberNode(0.0);
                case "boolean" -> JSON.booleanNode(false);
                case "array" -> JSON.arrayNode();
                default -> JSON.nullNode();
            };
        } else if (value.isNull() || typeOf(value).equals(type) || (type.equals("float") && value.isNumber())) {
            return value;
        }
        throw failure("The variable " + name + " has the type " + type + ", and cannot take a value of the type "
                + typeOf(value) + ".");
    }

    private static JsonNode element(String name, JsonNode value) {
        if (value.isArray() || value.isNull() || value.isMissingNode()) {
            throw failure("A value of the type " + typeOf(value) + " cannot be appended to the variable " + name + ".");
        }
        return value;
    }

    private static JsonNode step(RunVariable variable, JsonNode given, boolean down) {
        JsonNode step =
                given.isMissingNode() || given.isNull() ? Values.integer(1) : fit(variable.name, variable.type, given);
        if (variable.type.equals("float")) {
            double signed = down ? -step.asDouble() : step.asDouble();
            if (Double.isFinite(variable.value().asDouble() + signed)) {
                return JSON.numberNode(signed);
            }
        } else {
            BigInteger signed = down ? step.bigIntegerValue().negate() : step.bigIntegerValue();
            if (signed.bitLength() < Long.SIZE
                    && signed.add(variable.value().bigIntegerValue()).bitLength() < Long.SIZE) {
                return Values.integer(signed.longValue());
            }
        }
        throw failure("The variable " + variable.name + " would be beyond the range of its type.");
    }

    private static ActionFailure failure(String message) {
        return new ActionFailure("BadRequest", message);
    }
}
