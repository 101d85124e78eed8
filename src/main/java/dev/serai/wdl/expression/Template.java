package dev.serai.wdl.expression;

import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.wdl.EvaluationContext;
import dev.serai.wdl.ExpressionException;
import dev.serai.wdl.function.Expression;
import dev.serai.wdl.function.FunctionTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A JSON value whose strings and keys may hold expressions. It is parsed once, and safe for many threads. */
public final class Template {
    /**
     * One call of a function.
     *
     * @param function its name in small letters
     * @param name its first argument, if that is a literal string
     */
    public record Call(String function, @Nullable String name) {
        private static final Set<String> READ_AN_ACTION = Set.of(
                "actions",
                "outputs",
                "body",
                "actionoutputs",
                "actionbody",
                "result",
                "formdatavalue",
                "formdatamultivalues",
                "multipartbody");

        /** Whether it reads what the action that it names has left. */
        public boolean readsAction() {
            return READ_AN_ACTION.contains(function);
        }

        /** Whether its first argument is the name of an action, which may be a loop that is under way. */
        public boolean namesAction() {
            return readsAction() || function.equals("items") || function.equals("iterationindexes");
        }
    }

    private static final Set<String> JOIN_CONDITIONS = Set.of("and", "or", "not");

    private final Expression root;

    private Template(Expression root) {
        this.root = root;
    }

    /** Throws {@link ExpressionException} for bad syntax. A missing node evaluates to a missing node. */
    public static Template of(JsonNode json) {
        return new Template(value(json));
    }

    /** The condition of an If, an Until or a trigger: an expression, or a JSON tree whose keys are functions. */
    public static Template condition(JsonNode json) {
        return new Template(tree(json, true));
    }

    /** The result shares its parts with the template and with the context's values. */
    public JsonNode evaluate(EvaluationContext context) {
        return root.evaluate(context);
    }

    Expression root() {
        return root;
    }

    /** Every call in it, at any depth. */
    public List<Call> calls() {
        return nodes(root)
                .flatMap(node -> node instanceof FunctionCall call
                        ? Stream.of(call(call.function().name(), call))
                        : node instanceof FailingCall failing
                                ? Stream.of(call(failing.name(), failing))
                                : Stream.empty())
                .toList();
    }

    /** The functions that it calls and that do not exist, as it spells them. */
    public List<String> unknownFunctions() {
        return failing()
                .filter(FailingCall::unknown)
                .map(FailingCall::name)
                .distinct()
                .toList();
    }

    /** A sentence for each call with too few or too many arguments. Such a call fails when it is reached. */
    public List<String> wrongCalls() {
        return failing()
                .filter(call -> !call.unknown())
                .map(FailingCall::message)
                .distinct()
                .toList();
    }

    /** What it joins with {@code @{...}} or {@code concat()}, in order; else itself. */
    public List<Template> pieces() {
        return pieces(root).map(Template::new).toList();
    }

    /** Where a condition must stand, an object is a call. Elsewhere it is one only if its one key names a function. */
    private static Expression tree(JsonNode json, boolean isCondition) {
        if (!json.isObject()) {
            return value(json);
        }
        String name = json.size() == 1 ? json.fieldNames().next() : "";
        if (!isCondition && FunctionTable.find(name).isEmpty()) {
            return value(json);
        } else if (json.size() != 1) {
            throw new ExpressionException("A condition must be an object with one property, which names a function.");
        }
        JsonNode operands = json.get(name);
        boolean ofConditions = JOIN_CONDITIONS.contains(name.toLowerCase(Locale.ROOT));
        return FunctionCall.of(
                name,
                (operands.isArray() ? operands.valueStream() : Stream.of(operands))
                        .map(operand -> tree(operand, ofConditions))
                        .toList());
    }

    private static Expression value(JsonNode json) {
        if (json.isTextual()) {
            return ExpressionParser.parse(json.textValue());
        } else if (!json.isContainerNode()) {
            return new Constant(json);
        }
        List<Expression> parts = new ArrayList<>();
        if (json.isArray()) {
            json.forEach(item -> parts.add(value(item)));
        }
        json.forEachEntry((key, value) -> {
            parts.add(ExpressionParser.parse(key));
            parts.add(value(value));
        });
        Expression container = new JsonStructure(json.isArray(), List.copyOf(parts));
        return parts.stream().allMatch(Constant.class::isInstance)
                ? new Constant(container.evaluate(new EvaluationContext() {}))
                : container;
    }

    private static Stream<Expression> nodes(Expression top) {
        List<Expression> all = new ArrayList<>();
        collect(top, all);
        return all.stream();
    }

    private static void collect(Expression node, List<Expression> all) {
        all.add(node);
        node.children().forEach(child -> collect(child, all));
    }

    private Stream<FailingCall> failing() {
        return nodes(root).filter(FailingCall.class::isInstance).map(FailingCall.class::cast);
    }

    private static Call call(String function, Expression call) {
        List<Expression> arguments = call.children();
        String literal = !arguments.isEmpty() && arguments.get(0) instanceof Constant first
                ? first.value().textValue()
                : null;
        return new Call(function.toLowerCase(Locale.ROOT), literal);
    }

    private static Stream<Expression> pieces(Expression expression) {
        boolean joins = expression instanceof Interpolation
                || (expression instanceof FunctionCall call
                        && call.function().name().equals("concat"));
        return joins ? expression.children().stream().flatMap(Template::pieces) : Stream.of(expression);
    }
}
