package dev.serai.workflow.data;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.serai.payload.PayloadException;
import dev.serai.wdl.Values;
import dev.serai.wdl.definition.StepDefinition;
import dev.serai.wdl.expression.Template;
import dev.serai.workflow.spi.ActionCall;
import dev.serai.workflow.spi.ActionResult;
import dev.serai.workflow.spi.Binding;
import java.io.IOException;
import java.util.Set;
import java.util.StringJoiner;

/** Query, Select and Join. */
final class ArrayActions {
    private ArrayActions() {}

    /** Works through the items of {@code from}, and evaluates one input for each. */
    private record ForEachItem(Set<String> deferredInputs, DataOperation work) implements DataOperation {
        @Override
        public ActionResult compute(ActionCall call) throws IOException {
            return work.compute(call);
        }
    }

    static DataOperation query(StepDefinition action, Binding binding) {
        DataOperation.require(action, binding, "from", "where");
        JsonNode written = action.get("inputs", "where");
        Template where = written.isObject() ? Template.condition(written) : Template.of(written);
        return new ForEachItem(Set.of("where"), call -> {
            ArrayNode kept = JsonNodeFactory.instance.arrayNode();
            for (JsonNode item : from(call)) {
                JsonNode verdict = call.evaluate(where, item);
                if (!verdict.isBoolean()) {
                    throw wrongType("where", verdict, "true or false");
                } else if (verdict.booleanValue()) {
                    kept.add(item);
                }
            }
            return ActionResult.body(kept);
        });
    }

    static DataOperation select(StepDefinition action, Binding binding) {
        DataOperation.require(action, binding, "from", "select");
        Template select = Template.of(action.get("inputs", "select"));
        return new ForEachItem(Set.of("select"), call -> {
            ArrayNode made = JsonNodeFactory.instance.arrayNode();
            long size = 0;
            for (JsonNode item : from(call)) {
                JsonNode value = call.evaluate(select, item);
                size += Values.size(value, call.valueLimit()) + 1;
                DataOperation.requireRoom(size, call);
                made.add(value);
            }
            return ActionResult.body(made);
        });
    }

    static DataOperation join(StepDefinition action, Binding binding) {
        DataOperation.require(action, binding, "from", "joinWith");
        return call -> {
            StringJoiner joined = new StringJoiner(Values.text(Values.property(call.inputs(), "joinWith")));
            for (JsonNode item : from(call)) {
                DataOperation.requireRoom(joined.add(Values.text(item)).length(), call);
            }
            return ActionResult.body(TextNode.valueOf(joined.toString()));
        };
    }

    static JsonNode from(ActionCall call) {
        JsonNode from = Values.property(call.inputs(), "from");
        if (!from.isArray()) {
            throw wrongType("from", from, "an array");
        }
        return from;
    }

    private static PayloadException wrongType(String input, JsonNode value, String wanted) {
        return new PayloadException(
                "bad-request",
                "The input '" + input + "' is of type '" + Values.typeName(value) + "', and must be " + wanted + ".");
    }
}
