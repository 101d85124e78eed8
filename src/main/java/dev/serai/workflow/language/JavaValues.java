package dev.serai.workflow.language;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.serai.wdl.ContentValues;
import dev.serai.wdl.ExpressionException;
import dev.serai.wdl.Values;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.Temporal;
import java.util.Collection;
import java.util.Date;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Converts between the language's values and what routes hold in bodies, headers and variables. */
final class JavaValues {
    private JavaValues() {}

    /** A fraction is a BigDecimal, which prints without an exponent and keeps the zeros of 1.10. Content is its bytes. */
    static @Nullable Object toJava(JsonNode value) {
        return switch (value.getNodeType()) {
            case NULL, MISSING -> null;
            case BOOLEAN -> value.booleanValue();
            case NUMBER -> number(value);
            case ARRAY -> new JsonArrayBody(value);
            case OBJECT -> ContentValues.isContent(value) ? ContentValues.bytes(value) : new JsonObjectBody(value);
            default -> value.asText();
        };
    }

    /** The function converts what has no JSON form of its own, such as bytes. */
    static JsonNode toValue(@Nullable Object value, Function<Object, JsonNode> other) {
        return toValue(value, other, 0);
    }

    private static Number number(JsonNode value) {
        if (value.isDouble() && Double.isFinite(value.doubleValue())) {
            return new BigDecimal(new BigDecimal(Values.text(value)).toPlainString());
        }
        return value.numberValue();
    }

    private static JsonNode toValue(@Nullable Object value, Function<Object, JsonNode> other, int depth) {
        if (depth > Values.DEEPEST_READ) {
            throw new ExpressionException("The value is nested more than " + Values.DEEPEST_READ + " levels deep.");
        } else if (value instanceof JsonObjectBody object) {
            return object.node();
        } else if (value instanceof JsonArrayBody array) {
            return array.node();
        } else if (value instanceof JsonNode node) {
            return node;
        } else if (value instanceof Map<?, ?> map) {
            ObjectNode object = JsonNodeFactory.instance.objectNode();
            map.forEach((key, field) -> object.set(String.valueOf(key), toValue(field, other, depth + 1)));
            return object;
        } else if (value instanceof Collection<?> items) {
            ArrayNode array = JsonNodeFactory.instance.arrayNode();
            items.forEach(item -> array.add(toValue(item, other, depth + 1)));
            return array;
        }
        return value == null ? NullNode.getInstance() : scalar(value, other);
    }

    private static JsonNode scalar(Object value, Function<Object, JsonNode> other) {
        if (value instanceof Boolean truth) {
            return BooleanNode.valueOf(truth);
        } else if (value instanceof BigDecimal decimal) {
            return DecimalNode.valueOf(decimal);
        } else if (value instanceof Double || value instanceof Float) {
            return DoubleNode.valueOf(Double.parseDouble(value.toString()));
        } else if (value instanceof Number) {
            return Values.parse(value.toString());
        } else if (value instanceof Date date) {
            return TextNode.valueOf(instantOf(date).toString());
        }
        boolean text = value instanceof CharSequence
                || value instanceof Enum<?>
                || value instanceof UUID
                || value instanceof Temporal;
        return text ? TextNode.valueOf(value.toString()) : other.apply(value);
    }

    /** The dates of JDBC refuse {@code toInstant()}. */
    @SuppressWarnings("JavaUtilDate")
    private static Instant instantOf(Date date) {
        return Instant.ofEpochMilli(date.getTime());
    }
}
