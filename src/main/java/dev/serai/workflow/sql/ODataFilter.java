package dev.serai.workflow.sql;

import dev.serai.edge.sql.jdbc.SqlValue;
import dev.serai.payload.convert.input.ConversionLimits;
import dev.serai.retry.FaultException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses an OData {@code $filter} into a condition whose columns are the table's, and whose values are all bound. */
final class ODataFilter {
    private static final int DEEPEST = 100;
    private static final int LONGEST = 64 << 10;
    private static final String LITERAL = "(?:datetime|datetimeoffset|guid)?'(?<text>(?:[^']++|'')*+)'"
            + "|(?<plain>\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12}|\\d{4}-\\d\\d-\\d\\d(?:T[-+:.\\dZ]++)?)"
            + "|(?<number>-?\\d{1,100}+(?:\\.\\d++)?(?:e[-+]?\\d{1,3})?)[mldf]?(?!\\w)|(?<word>true|false|null)(?!\\w)";
    private static final Pattern VALUE = Pattern.compile("(?i)\\s*+(?:" + LITERAL + ")\\s*+");
    private static final Pattern TIME = Pattern.compile("[-\\d]{10}T.+");
    private static final Pattern TOKEN = Pattern.compile("\\s*+([\\p{L}_][\\p{L}\\p{N}_]*+|[(),])\\s*+");
    private static final Map<String, String> COMPARISONS =
            Map.of("eq", "=", "ne", "<>", "gt", ">", "ge", ">=", "lt", "<", "le", "<=");
    private static final Map<String, String> ARITHMETIC =
            Map.of("add", "+", "sub", "-", "mul", "*", "div", "/", "mod", "%");

    /** @param literal its value, if it is one */
    private record Term(
            BoundSql sql, boolean condition, @Nullable SqlValue literal) {
        Term(boolean condition, Object... parts) {
            this(BoundSql.of(parts), condition, null);
        }

        boolean is(SqlValue.Kind kind) {
            return literal != null && literal.kind() == kind;
        }

        /** A Boolean column is a condition to OData, but not to SQL Server. */
        BoundSql asCondition() {
            return condition
                    ? sql
                    : BoundSql.of(sql, " = ", BoundSql.value(new SqlValue(SqlValue.Kind.BOOLEAN, "true")));
        }
    }

    private final String text;
    private final UnaryOperator<String> column;
    private final boolean sqlServer;
    private int at;
    private int depth;

    /** @param column gives the quoted name of a column, or throws */
    ODataFilter(String text, UnaryOperator<String> column, boolean sqlServer) {
        this.text = text;
        this.column = column;
        this.sqlServer = sqlServer;
    }

    /** Whether it is one literal, or several with commas between them. */
    static boolean isLiterals(String text) {
        Matcher value = VALUE.matcher(text);
        for (int at = 0; value.region(at, text.length()).lookingAt(); at = value.end() + 1) {
            if (!text.startsWith(",", value.end())) {
                return value.end() == text.length();
            }
        }
        return false;
    }

    /** Throws a {@link FaultException} that says where the filter is wrong. */
    BoundSql condition() {
        if (text.length() > LONGEST) {
            throw SqlAction.refusal("The $filter has more than " + LONGEST + " characters.");
        }
        Term whole = either();
        if (at < text.length()) {
            throw unexpected();
        }
        return BoundSql.of("(", whole.asCondition(), ")");
    }

    private Term either() {
        return chain("or", () -> chain("and", this::comparison));
    }

    private Term chain(String word, Supplier<Term> part) {
        List<Term> parts = new ArrayList<>(List.of(part.get()));
        while (accept(word)) {
            parts.add(part.get());
        }
        return parts.size() == 1
                ? parts.get(0)
                : new Term(
                        true,
                        BoundSql.join(
                                " " + word + " ",
                                parts.stream().map(Term::asCondition).toList()));
    }

    private Term comparison() {
        if (accept("not")) {
            return new Term(true, "not (", deeper(this::comparison).asCondition(), ")");
        }
        Term left = sum();
        if (accept("in")) {
            return new Term(
                    true,
                    left.sql(),
                    " in (",
                    BoundSql.join(", ", arguments().stream().map(Term::sql).toList()),
                    ")");
        }
        String operator = COMPARISONS.get(peek());
        if (operator == null || !accept(peek())) {
            return left;
        }
        Term right = sum();
        if (right.is(SqlValue.Kind.NULL) && operator.matches("=|<>")) {
            return new Term(true, left.sql(), operator.equals("=") ? " is null" : " is not null");
        } else if (left.condition() && right.is(SqlValue.Kind.BOOLEAN) && operator.matches("=|<>")) {
            boolean holds =
                    operator.equals("=") == right.sql().values().get(0).text().equals("true");
            return holds ? left : new Term(true, "not (", left.sql(), ")");
        }
        return new Term(true, left.sql(), " " + operator + " ", right.sql());
    }

    /** SQL gives the operators the same precedence as OData does. */
    private Term sum() {
        Term sum = operand();
        for (String sign = ARITHMETIC.get(peek()); sign != null && accept(peek()); sign = ARITHMETIC.get(peek())) {
            sum = new Term(false, sum.sql(), " " + sign + " ", operand().sql());
        }
        return sum;
    }

    private Term operand() {
        Matcher value = VALUE.matcher(text).region(at, text.length());
        if (value.lookingAt()) {
            at = value.end();
            SqlValue literal = literal(value);
            BoundSql bound = BoundSql.value(literal);
            // PostgreSQL would want a whole number beside another, and SQL Server few decimals beside a datetime.
            boolean cast = sqlServer
                    ? TIME.matcher(literal.text()).matches()
                            && !value.group().strip().startsWith("'")
                    : literal.kind() == SqlValue.Kind.NUMBER && literal.text().contains(".");
            return new Term(
                    cast ? BoundSql.of("cast(", bound, sqlServer ? " as datetimeoffset)" : " as numeric)") : bound,
                    false,
                    literal);
        } else if (accept("(")) {
            Term inner = deeper(this::either);
            expect(")");
            return new Term(inner.condition(), "(", inner.sql(), ")");
        }
        Matcher name = TOKEN.matcher(text).region(at, text.length());
        if (!name.lookingAt() || name.group(1).matches("[),]")) {
            throw unexpected();
        }
        at = name.end();
        return peek().equals("(")
                ? function(name.group(1).toLowerCase(Locale.ROOT), arguments())
                : new Term(false, column.apply(name.group(1)));
    }

    private static SqlValue literal(Matcher value) {
        if (value.group("word") != null) {
            String word = value.group("word").toLowerCase(Locale.ROOT);
            return word.equals("null") ? SqlValue.NULL : new SqlValue(SqlValue.Kind.BOOLEAN, word);
        } else if (value.group("number") != null) {
            return SqlValue.number(new BigDecimal(value.group("number")).toPlainString());
        }
        return SqlValue.of(
                value.group("text") == null
                        ? value.group("plain")
                        : value.group("text").replace("''", "'"));
    }

    private Term function(String name, List<Term> arguments) {
        BoundSql first = arguments.get(0).sql();
        return switch (name + "/" + arguments.size()) {
            case "contains/2" -> like(first, "%", arguments.get(1), "%");
            case "substringof/2" -> like(arguments.get(1).sql(), "%", arguments.get(0), "%");
            case "startswith/2" -> like(first, "", arguments.get(1), "%");
            case "endswith/2" -> like(first, "%", arguments.get(1), "");
            case "tolower/1", "toupper/1" -> new Term(false, name.substring(2) + "(", first, ")");
            case "trim/1" -> new Term(false, "ltrim(rtrim(", first, "))");
            case "length/1" -> new Term(false, sqlServer ? "len(" : "length(", first, ")");
            case "year/1", "month/1", "day/1", "hour/1", "minute/1" ->
                new Term(false, sqlServer ? "datepart(" + name + ", " : "extract(" + name + " from ", first, ")");
            default ->
                throw SqlAction.refusal("Serai does not have the function " + ConversionLimits.quote(name)
                        + " of $filter with " + arguments.size() + " arguments.");
        };
    }

    private static Term like(BoundSql subject, String before, Term part, String after) {
        if (part.literal() == null) {
            throw SqlAction.refusal("In $filter, the text to look for must be in quotes.");
        }
        String pattern = before + part.literal().text().replaceAll("[!%_\\[]", "!$0") + after;
        return new Term(true, subject, " like ", BoundSql.value(pattern), " escape '!'");
    }

    private List<Term> arguments() {
        expect("(");
        List<Term> arguments = new ArrayList<>();
        do {
            arguments.add(deeper(this::sum));
        } while (accept(","));
        expect(")");
        return arguments;
    }

    private Term deeper(Supplier<Term> part) {
        if (++depth > DEEPEST) {
            throw SqlAction.refusal("The $filter is nested more than " + DEEPEST + " deep.");
        }
        Term term = part.get();
        depth--;
        return term;
    }

    private String peek() {
        Matcher token = TOKEN.matcher(text).region(at, text.length());
        return token.lookingAt() ? token.group(1).toLowerCase(Locale.ROOT) : "";
    }

    private boolean accept(String word) {
        Matcher token = TOKEN.matcher(text).region(at, text.length());
        boolean found = token.lookingAt() && token.group(1).equalsIgnoreCase(word);
        at = found ? token.end() : at;
        return found;
    }

    private void expect(String sign) {
        if (!accept(sign)) {
            throw unexpected();
        }
    }

    private FaultException unexpected() {
        return SqlAction.refusal(
                at == text.length()
                        ? "The $filter ends too soon."
                        : "Serai cannot read the $filter from " + ConversionLimits.quote(text.substring(at)) + " on.");
    }
}
