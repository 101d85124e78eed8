package dev.serai.wdl;

import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.payload.dotnet.DotNetNumbers;
import java.util.Map;

/** Equality and order of values. A number is the same whatever its kind. */
public final class ValueComparison {
    private ValueComparison() {}

    /** Exact unless one of the two is a float. */
    public static int compareNumbers(JsonNode left, JsonNode right) {
        if (isFloat(left) || isFloat(right)) {
            // Adding zero makes -0.0 into 0.0.
            return Double.compare(left.doubleValue() + 0.0, right.doubleValue() + 0.0);
        }
        return left.isInt() && right.isInt()
                ? Integer.compare(left.intValue(), right.intValue())
                : left.decimalValue().compareTo(right.decimalValue());
    }

    /** As in a dictionary: case only decides between words that are otherwise alike, and then small letters lead. */
    public static int compareStrings(String left, String right) {
        int order = left.compareToIgnoreCase(right);
        return order == 0 ? right.compareTo(left) : order;
    }

    public static boolean isFloat(JsonNode number) {
        return number.isFloatingPointNumber() && !number.isBigDecimal();
    }

    /** A text that equal values share. Unlike a hash code, a sender cannot make many values share it. */
    public static String key(JsonNode value) {
        StringBuilder key = new StringBuilder();
        key(value, key, 0);
        return key.toString();
    }

    static boolean equal(JsonNode left, JsonNode right) {
        return equal(left, right, 0);
    }

    private static boolean equal(JsonNode left, JsonNode right, int depth) {
        if (left.isNumber() && right.isNumber()) {
            return compareNumbers(left, right) == 0;
        } else if (!left.isContainerNode()) {
            return left.equals(right) || (isNothing(left) && isNothing(right));
        } else if (left.getNodeType() != right.getNodeType() || left.size() != right.size()) {
            return false;
        }
        int below = Values.deeper(depth);
        for (int i = 0; left.isArray() && i < left.size(); i++) {
            if (!equal(left.get(i), right.get(i), below)) {
                return false;
            }
        }
        for (Map.Entry<String, JsonNode> field : left.properties()) {
            if (!right.has(field.getKey()) || !equal(field.getValue(), right.get(field.getKey()), below)) {
                return false;
            }
        }
        return true;
    }

    private static boolean isNothing(JsonNode value) {
        return value.isNull() || value.isMissingNode();
    }

    private static void key(JsonNode value, StringBuilder key, int depth) {
        if (value.isArray()) {
            key.append('[');
            value.forEach(item -> key(item, key, Values.deeper(depth)));
        } else if (value.isObject()) {
            key.append('{');
            value.propertyStream().sorted(Map.Entry.comparingByKey()).forEach(field -> {
                key.append(field.getKey().length()).append(':').append(field.getKey());
                key(field.getValue(), key, Values.deeper(depth));
            });
        } else if (value.isTextual()) {
            key.append('"').append(value.textValue().length()).append(':').append(value.textValue());
        } else if (isFloat(value)) {
            double number = value.doubleValue();
            key.append(Double.isFinite(number) ? DotNetNumbers.shortest(number) : number);
        } else {
            key.append(value.isNumber() ? value.decimalValue().stripTrailingZeros() : value.asText());
        }
        key.append(';');
    }
}
