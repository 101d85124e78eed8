package dev.serai.workflow.sql;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.serai.edge.sql.jdbc.SqlDialect;
import dev.serai.payload.convert.input.ConversionLimits;
import dev.serai.retry.FaultException;
import dev.serai.wdl.Values;
import dev.serai.wdl.definition.StepDefinition;
import dev.serai.workflow.spi.Binding;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.regex.Pattern;

/** The {@code queries} of an action that reads rows, as they are written. A value in the filter stays one value. */
final class ODataOptions {
    private static final List<String> NAMES = List.of("filter", "orderby", "top", "skip", "select");
    private static final Pattern BEFORE_A_VALUE = Pattern.compile(
            "(?i)(?:\\b(?:eq|ne|gt|ge|lt|le|add|sub|mul|div|mod)\\s|\\bin\\s*+\\(|[-,:.]|(?:^|\\d)T)\\s*+\\z");

    private static final Pattern IN_A_TIME = Pattern.compile("\\x00[-:T]|[:T]\\x00|\\d-\\x00");

    private final String[] path;
    private final InterpolatedText filter;
    private final boolean computedWhole;
    private final SqlLiterals literals;

    /** @param path from the action's inputs to the options */
    ODataOptions(StepDefinition action, SqlDialect dialect, Binding binding, String... path) {
        this.path = path.clone();
        literals = SqlLiterals.of(dialect, binding);
        for (String name : NAMES) {
            binding.understands(
                    "inputs." + String.join(".", path) + ".$" + name, "inputs." + String.join(".", path) + "." + name);
        }
        // All rows come at once, so there are no further pages to ask for.
        binding.understands("runtimeConfiguration.paginationPolicy");
        JsonNode written = Values.at(action.get("inputs"), path);
        computedWhole = !written.isObject();
        if (written.isTextual() && binding.constant(written).isEmpty()) {
            binding.warn(
                    "A run writes all the options, and so the condition in $filter. Make sure that a sender cannot choose it.");
        }
        filter = InterpolatedText.of(ODataQuery.option(written, "filter"), binding);
        List<String> free = new ArrayList<>();
        String sample = fill(index -> TextNode.valueOf("1"), free::add);
        if (!free.isEmpty()) {
            binding.warn("A run writes the condition in $filter, with @{" + ConversionLimits.shorten(free.get(0), 80)
                    + "}. Make sure that a sender cannot choose it.");
            return;
        }
        try {
            // A time whose parts are values cannot be judged before they are there.
            var unused = new ODataQuery(
                            written, IN_A_TIME.matcher(filter.text()).find() ? "" : sample)
                    .filter(name -> name, false);
        } catch (FaultException e) {
            binding.missing(e.fault().detail());
        }
    }

    List<String> holes() {
        return filter.holes();
    }

    ODataQuery query(JsonNode inputs) {
        JsonNode queries = Values.at(inputs, path);
        queries.forEachEntry((name, value) -> {
            if (!NAMES.contains(name.toLowerCase(Locale.ROOT).replace("$", ""))
                    && !Values.text(value).isEmpty()) {
                throw SqlAction.refusal("Serai does not have the option " + ConversionLimits.quote(name) + ".");
            }
        });
        return new ODataQuery(
                queries,
                computedWhole
                        ? Values.text(ODataQuery.option(queries, "filter"))
                        : fill(SqlAction.boundValues(inputs)::get, expression -> {}));
    }

    /** @param free hears of each expression that stands where a condition does */
    private String fill(IntFunction<JsonNode> values, Consumer<String> free) {
        String[] parts = filter.text().split(String.valueOf(InterpolatedText.HOLE), -1);
        StringBuilder text = new StringBuilder(parts[0]);
        boolean quoted = false;
        for (int index = 0; index + 1 < parts.length; index++) {
            quoted ^= parts[index].chars().filter(c -> c == '\'').count() % 2 == 1;
            JsonNode value = values.apply(index);
            String given = Values.text(value);
            if (quoted) {
                text.append(literals.meant(given).replace("'", "''"));
            } else if (BEFORE_A_VALUE.matcher(parts[index]).find()) {
                if (!value.isNull() && !ODataFilter.isLiterals(given) && !given.matches("\\d[-+:.\\dTZ]*+")) {
                    throw SqlAction.refusal("The value of @{"
                            + ConversionLimits.shorten(filter.holes().get(index), 80)
                            + "} stands outside quotes in $filter, and is not one number, time or quoted text.");
                }
                text.append(value.isNull() ? "null" : given);
            } else {
                free.accept(filter.holes().get(index));
                text.append(given);
            }
            text.append(parts[index + 1]);
        }
        return text.toString();
    }
}
