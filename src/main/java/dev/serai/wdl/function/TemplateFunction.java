package dev.serai.wdl.function;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.serai.wdl.EvaluationContext;
import dev.serai.wdl.ExpressionException;
import java.time.DateTimeException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * A function of the language.
 *
 * @param lazy whether it evaluates only the arguments that it needs
 */
public record TemplateFunction(String name, int fewest, int most, boolean lazy, Function<Arguments, JsonNode> body) {
    /** What is wrong with a call that has this many arguments. */
    public Optional<String> wrongCount(int count) {
        if (count >= fewest && count <= most) {
            return Optional.empty();
        }
        String expected = most == FunctionTable.ANY
                ? "at least " + fewest
                : fewest == most ? "" + fewest : fewest + " to " + most;
        return Optional.of("The template language function '" + name + "' expects " + expected
                + (expected.endsWith("1") ? " parameter" : " parameters") + ", but was invoked with " + count + ".");
    }

    public JsonNode call(List<Expression> operands, EvaluationContext context) {

        Arguments arguments = new Arguments(name, operands, context);
        for (int i = 0; !lazy && i < operands.size(); i++) {
            var unused = arguments.get(i);
        }
        try {
            JsonNode result = body.apply(arguments);
            return result.isMissingNode() ? NullNode.getInstance() : result;
        } catch (ExpressionException e) {
            throw lazy || String.valueOf(e.getMessage()).startsWith(arguments.subject())
                    ? e
                    : e.after(arguments.subject() + "failed. ");
        } catch (IllegalArgumentException | ArithmeticException | DateTimeException e) {
            throw ExpressionException.quoting(
                    arguments.subject() + "was invoked with a parameter that is not valid. ",
                    String.valueOf(e.getMessage()),
                    "");
        }
    }
}
