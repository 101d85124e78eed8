package dev.serai.wdl.function;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.serai.wdl.Values;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/** All functions, by their names in any case. */
public final class FunctionTable {
    static final int ANY = Integer.MAX_VALUE;

    private static final FunctionTable ALL = new FunctionTable();

    private final Map<String, TemplateFunction> functions = new HashMap<>();

    private FunctionTable() {
        RunFunctions.addTo(this);
        LogicFunctions.addTo(this);
        StringFunctions.addTo(this);
        CollectionFunctions.addTo(this);
        ObjectFunctions.addTo(this);
        MathFunctions.addTo(this);
        ConversionFunctions.addTo(this);
        EncodingFunctions.addTo(this);
        UriFunctions.addTo(this);
        DateFunctions.addTo(this);
        XmlFunctions.addTo(this);
    }

    public static Optional<TemplateFunction> find(String name) {
        return Optional.ofNullable(ALL.functions.get(name.toLowerCase(Locale.ROOT)));
    }

    /** Several names, between spaces, are aliases. */
    void value(String names, int fewest, int most, Function<Arguments, JsonNode> body) {
        for (String name : names.split(" ", -1)) {
            add(new TemplateFunction(name, fewest, most, false, body));
        }
    }

    void lazy(String name, int fewest, int most, Function<Arguments, JsonNode> body) {
        add(new TemplateFunction(name, fewest, most, true, body));
    }

    void text(String names, int fewest, int most, Function<Arguments, String> body) {
        value(names, fewest, most, call -> {
            String text = body.apply(call);
            call.reserve(text.length());
            return TextNode.valueOf(text);
        });
    }

    void test(String names, int fewest, int most, Predicate<Arguments> body) {
        value(names, fewest, most, call -> BooleanNode.valueOf(body.test(call)));
    }

    void integer(String names, int fewest, int most, ToLongFunction<Arguments> body) {
        value(names, fewest, most, call -> Values.integer(body.applyAsLong(call)));
    }

    private void add(TemplateFunction function) {
        functions.put(function.name().toLowerCase(Locale.ROOT), function);
    }
}
