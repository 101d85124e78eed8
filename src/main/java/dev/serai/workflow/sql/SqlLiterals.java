package dev.serai.workflow.sql;

import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.edge.sql.jdbc.SqlDialect;
import dev.serai.edge.sql.jdbc.SqlValue;
import dev.serai.payload.convert.input.ConversionLimits;
import dev.serai.wdl.Values;
import dev.serai.workflow.spi.Binding;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Binds what a run puts into the text of a query, as the literal that the author meant it to be.
 *
 * @param doublesQuotes whether the workflow itself doubles apostrophes, as one must in Azure
 */
record SqlLiterals(SqlDialect dialect, boolean doublesQuotes) {
    private static final int MOST_ITEMS = 2000;
    private static final Pattern LITERAL = Pattern.compile(
            "(?i)\\s*+(?:(null)|(true|false)|([-+]?\\d{1,1000}+(?:\\.\\d{1,1000}+)?(?:e[-+]?\\d{1,3})?)|n?'((?:[^']++|'')*+)')\\s*+(,(?!\\s*+\\z)|\\z)");
    private static final Pattern DOUBLES_QUOTES = Pattern.compile("''''\\s*,\\s*''''''\\s*\\)");
    private static final Pattern QUOTED = Pattern.compile("(?s)[nN]?'(.*)'");
    private static final Pattern BETWEEN_ITEMS = Pattern.compile("'\\s*+,\\s*+[nN]?'");

    static SqlLiterals of(SqlDialect dialect, Binding binding) {
        return new SqlLiterals(
                dialect,
                DOUBLES_QUOTES
                        .matcher(binding.definition().get("actions").toString())
                        .find());
    }

    /** A quoted text, in which each mark takes the next of the values. */
    BoundSql quoted(String content, List<JsonNode> values) {
        String[] parts = content.split(String.valueOf(InterpolatedText.HOLE), -1);
        StringBuilder text = new StringBuilder(parts[0]);
        for (int index = 1; index < parts.length; index++) {
            text.append(meant(Values.text(values.get(index - 1)))).append(parts[index]);
        }
        return BoundSql.value(text.toString());
    }

    /** What stands in {@code IN ('...')}. */
    BoundSql quotedList(JsonNode value, boolean array) {
        if (array && value.isArray()) {
            return list(
                    value.isEmpty()
                            ? List.of(BoundSql.value(""))
                            : value.valueStream()
                                    .map(item -> BoundSql.value(meant(Values.text(item))))
                                    .toList());
        } else if (array || BETWEEN_ITEMS.matcher(Values.text(value)).find()) {
            throw SqlAction.refusal(
                    "A value in IN ('...') is one text, and this one is meant as a list. For an array, write"
                            + " IN ('@{join(array, ''',''')}') in the query itself.");
        }
        return BoundSql.value(meant(Values.text(value)));
    }

    /** What stands outside quotes: a number, true, false, NULL or a quoted text, and in a list several of them. */
    BoundSql bare(JsonNode value, boolean list, String expression) {
        String text = value.isNull() ? "null" : Values.text(value);
        List<BoundSql> items = new ArrayList<>();
        Matcher literal = LITERAL.matcher(text);
        for (int at = 0;
                literal.region(at, text.length()).lookingAt() && items.size() <= MOST_ITEMS;
                at = literal.end()) {
            items.add(literal(literal));
            if (literal.group(5).isEmpty() || items.size() > MOST_ITEMS) {
                return list || items.size() == 1 ? list(items) : unescaped(text, expression);
            }
        }
        return unescaped(text, expression);
    }

    /** A workflow that puts quotes round a text seldom thinks of the apostrophes in it. */
    private static BoundSql unescaped(String text, String expression) {
        Matcher quoted = QUOTED.matcher(text);
        if (!quoted.matches()) {
            throw SqlAction.refusal("The value of @{" + ConversionLimits.shorten(expression, 80)
                    + "} stands outside quotes in the query, and is not a number, true, false, NULL or a quoted text.");
        }
        return BoundSql.value(quoted.group(1));
    }

    private BoundSql literal(Matcher found) {
        if (found.group(1) != null) {
            return BoundSql.of("null");
        } else if (found.group(2) != null) {
            return typed(new SqlValue(SqlValue.Kind.BOOLEAN, found.group(2).toLowerCase(Locale.ROOT)), "boolean");
        } else if (found.group(3) == null) {
            return BoundSql.value(found.group(4).replace("''", "'"));
        }
        BigDecimal number = new BigDecimal(found.group(3));
        int bits = number.scale() == 0 ? number.unscaledValue().bitLength() : Long.SIZE;
        return typed(
                SqlValue.number(number.toPlainString()),
                bits < Integer.SIZE ? "integer" : bits < Long.SIZE ? "bigint" : "numeric");
    }

    /** PostgreSQL gets a parameter without a type, and a literal has one. */
    private BoundSql typed(SqlValue value, String type) {
        return dialect == SqlDialect.POSTGRESQL
                ? BoundSql.of("cast(", BoundSql.value(value), " as " + type + ")")
                : BoundSql.value(value);
    }

    /** The text without the doubling that the workflow has done, since a bound value needs none. */
    String meant(String text) {
        return doublesQuotes && text.replace("''", "").indexOf('\'') < 0 ? text.replace("''", "'") : text;
    }

    private static BoundSql list(List<BoundSql> items) {
        if (items.size() > MOST_ITEMS) {
            throw SqlAction.refusal("A list in the query has more than " + MOST_ITEMS + " values.");
        }
        return BoundSql.join(", ", items);
    }
}
