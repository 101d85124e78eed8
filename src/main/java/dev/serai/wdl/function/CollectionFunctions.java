package dev.serai.wdl.function;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.serai.wdl.TextSearch;
import dev.serai.wdl.ValueComparison;
import dev.serai.wdl.Values;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** The functions on arrays, most of which also take a string or an object. */
final class CollectionFunctions {
    private static final int LONGEST_RANGE = 100_000;

    private CollectionFunctions() {}

    static void addTo(FunctionTable table) {
        table.value("createArray", 0, FunctionTable.ANY, call -> call.limited(array(call.all())));
        table.value("array", 1, 1, call -> call.get(0).isArray() ? call.get(0) : call.limited(array(call.all())));
        table.value("range", 2, 2, CollectionFunctions::range);
        table.integer("length", 1, 1, call -> length(call.sequence(0)));
        table.test(
                "empty",
                1,
                1,
                call -> length(call.require(
                                0, value -> !value.isNumber() && !value.isBoolean(), "an object, an array or a string"))
                        == 0);
        table.test("contains", 2, 2, CollectionFunctions::contains);
        table.value("first", 1, 1, call -> item(call.sequence(0), 0));
        table.value("last", 1, 1, call -> item(call.sequence(0), length(call.get(0)) - 1));
        table.value("take", 2, 2, call -> part(call.sequence(0), 0, count(call, 0)));
        table.value("skip", 2, 2, call -> part(call.sequence(0), count(call, 0), Integer.MAX_VALUE));
        table.value("chunk", 2, 2, CollectionFunctions::chunk);
        table.value("reverse", 1, 1, CollectionFunctions::reverse);
        table.value("sort", 1, 2, CollectionFunctions::sort);
        table.value(
                "union",
                1,
                FunctionTable.ANY,
                call -> call.limited(call.get(0).isObject() ? ObjectFunctions.union(call) : union(call)));
        table.value(
                "intersection",
                1,
                FunctionTable.ANY,
                call -> call.get(0).isObject() ? ObjectFunctions.intersection(call) : intersection(call));
    }

    private static ArrayNode array(Collection<JsonNode> items) {
        return JsonNodeFactory.instance.arrayNode(items.size()).addAll(items);
    }

    private static int length(JsonNode value) {
        return value.isTextual() ? value.textValue().length() : value.size();
    }

    private static JsonNode range(Arguments call) {
        long start = call.integer(0);
        long count = call.integer(1);
        if (count < 0 || count > LONGEST_RANGE || start < Integer.MIN_VALUE || start > Integer.MAX_VALUE - count) {
            throw call.failure("expects a count from 0 to " + LONGEST_RANGE + ", whose sum with the start is at most "
                    + Integer.MAX_VALUE + ".");
        }
        return call.limited(array(
                LongStream.range(start, start + count).mapToObj(Values::integer).toList()));
    }

    private static boolean contains(Arguments call) {
        JsonNode collection = call.require(
                0, value -> value.isContainerNode() || value.isTextual(), "an object, an array or a string");
        if (collection.isArray()) {
            return collection.valueStream().anyMatch(item -> Values.equal(item, call.get(1)));
        }
        return collection.isObject()
                ? collection.has(call.string(1))
                : new TextSearch(collection.textValue(), call.string(1)).next(0) >= 0;
    }

    private static JsonNode item(JsonNode sequence, int index) {
        return sequence.isArray() ? sequence.path(index) : part(sequence, Math.max(0, index), index + 1L);
    }

    private static int count(Arguments call, int least) {
        if (call.integer(1) < least) {
            throw call.failure("expects its second parameter to be at least " + least + ".");
        }
        return (int) Math.min(Integer.MAX_VALUE, call.integer(1));
    }

    private static JsonNode part(JsonNode sequence, long from, long to) {
        int end = (int) Math.min(to, length(sequence));
        int start = (int) Math.min(from, end);
        if (sequence.isTextual()) {
            return TextNode.valueOf(sequence.textValue().substring(start, end));
        }
        ArrayNode part = JsonNodeFactory.instance.arrayNode(end - start);
        for (int i = start; i < end; i++) {
            part.add(sequence.get(i));
        }
        return part;
    }

    private static JsonNode chunk(Arguments call) {
        JsonNode sequence = call.sequence(0);
        int size = count(call, 1);
        long chunks = (length(sequence) + (size - 1L)) / size;
        call.reserveItems(chunks);
        call.reserve(Values.size(sequence) + 2 * chunks);
        ArrayNode all = JsonNodeFactory.instance.arrayNode();
        for (long from = 0; from < length(sequence); from += size) {
            all.add(part(sequence, from, from + size));
        }
        return all;
    }

    private static List<JsonNode> items(Arguments call) {
        return call.array(0).valueStream().collect(Collectors.toCollection(ArrayList::new));
    }

    private static JsonNode reverse(Arguments call) {
        List<JsonNode> items = items(call);
        Collections.reverse(items);
        return array(items);
    }

    private static JsonNode sort(Arguments call) {
        List<JsonNode> items = items(call);
        UnaryOperator<JsonNode> key =
                call.has(1) ? item -> Values.property(item, call.string(1)) : UnaryOperator.identity();
        if (items.stream().map(key).anyMatch(JsonNode::isMissingNode)) {
            throw call.failure("expects every item to have the property '", call.string(1), "'.");
        }
        items.sort((left, right) -> order(call, key.apply(left), key.apply(right)));
        return array(items);
    }

    /** Null comes first, and false before true. */
    private static int order(Arguments call, JsonNode left, JsonNode right) {
        if (left.isNull() || right.isNull()) {
            return Boolean.compare(right.isNull(), left.isNull());
        }
        return left.isBoolean() && right.isBoolean()
                ? Boolean.compare(left.booleanValue(), right.booleanValue())
                : LogicFunctions.compare(call, left, right);
    }

    private static Map<String, JsonNode> distinct(JsonNode items, Map<String, JsonNode> into) {
        items.forEach(item -> into.putIfAbsent(ValueComparison.key(item), item));
        return into;
    }

    private static JsonNode union(Arguments call) {
        Map<String, JsonNode> all = new LinkedHashMap<>();
        long size = 0;
        for (int i = 0; i < call.count(); i++) {
            for (JsonNode item : call.array(i)) {
                if (all.putIfAbsent(ValueComparison.key(item), item) == null) {
                    size += Values.size(item);
                    call.reserve(size);
                }
            }
        }
        return array(all.values());
    }

    private static JsonNode intersection(Arguments call) {
        Map<String, JsonNode> common = distinct(call.array(0), new LinkedHashMap<>());
        for (int i = 1; i < call.count(); i++) {
            common.keySet().retainAll(distinct(call.array(i), new HashMap<>()).keySet());
        }
        return array(common.values());
    }
}
