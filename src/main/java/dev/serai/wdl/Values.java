package dev.serai.wdl;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.LongNode;
import java.util.Map;

/** The values of the language are Jackson's nodes. They are shared, so none is changed once it has been handed on. */
public final class Values {
    /** The deepest nesting of JSON or XML that is read. */
    public static final int DEEPEST_READ = 256;

    /** Leaves room for what a run wraps around a value that it has read. */
    private static final int DEEPEST = 500;

    private Values() {}

    /** A property by its exact name, else by its name in any case; a missing node when there is none. */
    public static JsonNode property(JsonNode parent, String name) {
        JsonNode exact = parent.path(name);
        if (exact.isMissingNode()) {
            for (Map.Entry<String, JsonNode> field : parent.properties()) {
                if (field.getKey().equalsIgnoreCase(name)) {
                    return field.getValue();
                }
            }
        }
        return exact;
    }

    /** A property of a property, and so on. */
    public static JsonNode at(JsonNode parent, String... path) {
        JsonNode node = parent;
        for (String name : path) {
            node = property(node, name);
        }
        return node;
    }

    /** The value as it is shown inside a string. Null and a missing node are empty, and content is its text. */
    public static String text(JsonNode value) {
        return switch (value.getNodeType()) {
            case NULL, MISSING -> "";
            case BOOLEAN -> value.booleanValue() ? "True" : "False";
            case NUMBER -> CompactJsonWriter.number(value);
            case OBJECT -> ContentValues.isContent(value) ? ContentValues.text(value) : json(value);
            case ARRAY -> json(value);
            default -> value.asText();
        };
    }

    /** Compact JSON. A missing node is empty. */
    public static String json(JsonNode value) {
        return value.isMissingNode() ? "" : CompactJsonWriter.json(value);
    }

    /** Reads JSON as Logic Apps does, which allows comments and trailing commas. Throws {@link ExpressionException}. */
    public static JsonNode parse(String json) {
        return ValueParser.parse(json, false);
    }

    /** As {@code json()} reads, which also allows single quotes and names without quotes. */
    public static JsonNode parseLeniently(String json) {
        return ValueParser.parse(json, true);
    }

    /** The node that reading this integer would give. */
    public static JsonNode integer(long value) {
        return value == (int) value ? IntNode.valueOf((int) value) : LongNode.valueOf(value);
    }

    /** What {@code equals()} says: numbers by their value, strings exactly, and properties in any order. */
    public static boolean equal(JsonNode left, JsonNode right) {
        return ValueComparison.equal(left, right);
    }

    /** Logic Apps' word for the type, for messages. */
    public static String typeName(JsonNode value) {
        return switch (value.getNodeType()) {
            case NULL, MISSING -> "Null";
            case BOOLEAN -> "Boolean";
            case NUMBER -> value.isIntegralNumber() ? "Integer" : value.isBigDecimal() ? "Decimal" : "Float";
            case OBJECT -> "Object";
            case ARRAY -> "Array";
            default -> "String";
        };
    }

    /** About as many bytes as its JSON has. Throws {@link ExpressionException} for a value that is nested too deeply. */
    public static long size(JsonNode value) {
        return size(value, Long.MAX_VALUE);
    }

    /** The same, but it stops counting once it is past the limit. */
    public static long size(JsonNode value, long limit) {
        return size(value, limit, 0);
    }

    /** A form from which {@link #restore} gives the very same value, with the kinds of its numbers. */
    public static byte[] store(JsonNode value) {
        return StoredValue.write(value);
    }

    /** Throws {@link IllegalArgumentException} for bytes that are damaged, or of a later version. */
    public static JsonNode restore(byte[] stored) {
        return StoredValue.read(stored);
    }

    static int deeper(int depth) {
        if (depth >= DEEPEST) {
            throw new ExpressionException("The value is nested more than " + DEEPEST + " levels deep.");
        }
        return depth + 1;
    }

    private static long size(JsonNode value, long limit, int depth) {
        if (!value.isContainerNode()) {
            return scalarSize(value);
        }
        int below = deeper(depth);
        long size = value.isEmpty() ? 2 : 1;
        if (value.isArray()) {
            for (int i = 0; i < value.size() && size <= limit; i++) {
                size += 1 + size(value.get(i), limit - size, below);
            }
        }
        for (Map.Entry<String, JsonNode> field : value.properties()) {
            if (size > limit) {
                break;
            }
            size += field.getKey().length() + 4 + size(field.getValue(), limit - size, below);
        }
        return size;
    }

    private static long scalarSize(JsonNode value) {
        if (value.isInt() || value.isLong()) {
            int digits = value.longValue() < 0 ? 2 : 1;
            for (long rest = value.longValue() / 10; rest != 0; rest /= 10) {
                digits++;
            }
            return digits;
        }
        return value instanceof DoubleNode ? 6 : value.asText().length() + (value.isTextual() ? 2L : 0L);
    }
}
