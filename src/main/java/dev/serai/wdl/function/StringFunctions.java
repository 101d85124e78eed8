package dev.serai.wdl.function;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.serai.wdl.ContentText;
import dev.serai.wdl.TextSearch;
import dev.serai.wdl.Values;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Locale;
import java.util.UUID;
import java.util.function.IntUnaryOperator;
import java.util.random.RandomGenerator;

/** The functions on strings. Positions count UTF-16 units, as in .NET. */
final class StringFunctions {
    private StringFunctions() {}

    static void addTo(FunctionTable table) {
        table.text("concat", 1, FunctionTable.ANY, call -> join(call, call.all(), ""));
        table.text("join", 2, 2, call -> join(call, call.array(0), call.string(1)));
        table.text("toLower", 1, 1, call -> map(call.string(0), c -> c == 0x130 ? c : Character.toLowerCase(c)));
        table.text("toUpper", 1, 1, call -> upper(call.string(0)));
        table.text("trim", 1, 1, call -> trim(call.string(0)));
        table.text("trimByteOrderMark", 1, 1, call -> ContentText.withoutMark(Values.text(call.present(0))));
        table.test("startsWith", 2, 2, call -> upper(call.string(0)).startsWith(upper(call.string(1))));
        table.test("endsWith", 2, 2, call -> upper(call.string(0)).endsWith(upper(call.string(1))));
        table.integer("indexOf", 2, 2, call -> new TextSearch(upper(call.string(0)), upper(call.string(1))).next(0));
        table.integer("lastIndexOf", 2, 2, StringFunctions::lastIndexOf);
        table.integer("nthIndexOf", 3, 3, StringFunctions::nthIndexOf);
        table.text("replace", 3, 3, StringFunctions::replace);
        table.value("split", 2, 2, StringFunctions::split);
        table.text("substring", 2, 3, StringFunctions::substring);
        table.text("slice", 2, 3, StringFunctions::slice);
        table.text("guid", 0, 1, StringFunctions::guid);
    }

    static String join(Arguments call, Iterable<JsonNode> values, String separator) {
        StringBuilder joined = new StringBuilder();
        String before = "";
        for (JsonNode value : values) {
            String text = Values.text(value);
            call.reserve((long) joined.length() + before.length() + text.length());
            joined.append(before).append(text);
            before = separator;
        }
        return joined.toString();
    }

    /** Letter by letter, so that the length stays. The invariant culture leaves the Turkish i alone. */
    private static String upper(String text) {
        return map(text, c -> c == 0x131 ? c : Character.toUpperCase(c));
    }

    private static String map(String text, IntUnaryOperator letter) {
        StringBuilder out = new StringBuilder(text.length());
        text.codePoints().map(letter).forEach(out::appendCodePoint);
        return out.toString();
    }

    private static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isSpace(text.charAt(start))) {
            start++;
        }
        while (end > start && isSpace(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    private static boolean isSpace(char c) {
        return Character.isSpaceChar(c) || (c >= '\t' && c <= '\r') || c == 0x85;
    }

    private static int lastIndexOf(Arguments call) {
        String text = upper(call.string(0));
        String sought = upper(call.string(1));
        return sought.isEmpty() ? Math.max(0, text.length() - 1) : nthFromEnd(text, sought, 1);
    }

    private static int nthIndexOf(Arguments call) {
        String text = upper(call.string(0));
        String sought = upper(call.string(1));
        long n = call.integer(2);
        if (n == 0) {
            throw call.failure("expects an occurrence other than 0.");
        }
        return n > 0 ? new TextSearch(text, sought).nth(n) : nthFromEnd(text, sought, Math.negateExact(n));
    }

    private static int nthFromEnd(String text, String sought, long n) {
        int at = new TextSearch(
                        new StringBuilder(text).reverse().toString(),
                        new StringBuilder(sought).reverse().toString())
                .nth(n);
        return at < 0 ? -1 : text.length() - at - sought.length();
    }

    private static String replace(Arguments call) {
        String text = call.string(0);
        String old = call.string(1);
        String replacement = call.string(2);
        if (old.isEmpty()) {
            throw call.failure("expects its second parameter to be a string that is not empty.");
        }
        TextSearch search = new TextSearch(text, old);
        long length = text.length() + search.count() * (replacement.length() - old.length());
        call.reserve(length);
        StringBuilder out = new StringBuilder();
        search.split(piece -> out.append(piece).append(replacement));
        return out.substring(0, (int) length);
    }

    private static JsonNode split(Arguments call) {
        String text = call.string(0);
        String separator = call.string(1);
        ArrayNode pieces = JsonNodeFactory.instance.arrayNode();
        if (separator.isEmpty()) {
            return pieces.add(text);
        }
        TextSearch search = new TextSearch(text, separator);
        long count = search.count();
        call.reserveItems(count + 1);
        call.reserve(text.length() + count * (3L - separator.length()));
        search.split(pieces::add);
        return pieces;
    }

    private static String substring(Arguments call) {
        String text = call.string(0);
        long start = call.integer(1);
        long length = call.has(2) ? call.integer(2) : text.length() - start;
        if (start < 0 || length < 0 || length > text.length() - start) {
            throw call.failure("has parameters that are out of range: 'start index' and 'length' must be non-negative"
                    + " integers, and their sum must be no larger than the length of the string.");
        }
        return text.substring((int) start, (int) (start + length));
    }

    private static String slice(Arguments call) {
        String text = call.string(0);
        int start = position(call.integer(1), text.length());
        int end = call.has(2) ? position(call.integer(2), text.length()) : text.length();
        return start < end ? text.substring(start, end) : "";
    }

    private static int position(long index, int length) {
        return (int) (index < 0 ? Math.max(0, length + index) : Math.min(length, index));
    }

    private static String guid(Arguments call) {
        RandomGenerator random = call.context().random();
        long high = (random.nextLong() & ~0xf000L) | 0x4000L;
        long low = (random.nextLong() >>> 2) | Long.MIN_VALUE;
        String id = new UUID(high, low).toString();
        return switch (call.string(0, "D").toUpperCase(Locale.ROOT)) {
            case "D", "" -> id;
            case "N" -> id.replace("-", "");
            case "B" -> "{" + id + "}";
            case "P" -> "(" + id + ")";
            case "X" ->
                "{0x" + id.substring(0, 18).replace("-", ",0x") + ",{"
                        + HexFormat.ofDelimiter(",")
                                .withPrefix("0x")
                                .formatHex(ByteBuffer.allocate(Long.BYTES)
                                        .putLong(low)
                                        .array())
                        + "}}";
            default -> throw call.failure("expects one of the formats N, D, B, P and X.");
        };
    }
}
