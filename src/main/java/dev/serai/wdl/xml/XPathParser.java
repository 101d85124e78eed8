package dev.serai.wdl.xml;

import dev.serai.wdl.ExpressionException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Parses XPath 1.0. There are no variables, and no prefixes but {@code xml}, as in Logic Apps. */
final class XPathParser {
    private static final int MOST_TOKENS = 2000;
    private static final int DEEPEST = 32;
    private static final String NAME = "[\\p{L}_][\\p{L}\\p{N}\\p{M}._\u00b7-]*+";
    private static final Pattern TOKEN = Pattern.compile("'[^']*+'|\"[^\"]*+\"|\\d++(?:\\.\\d*+)?|\\.\\d++|" + NAME
            + "(?::(?:\\*|" + NAME + "))?|\\.\\.|//|::|[!<>]=|\\S");
    private static final List<Set<String>> OPERATORS = List.of(
            Set.of("or"),
            Set.of("and"),
            Set.of("=", "!="),
            Set.of("<", "<=", ">", ">="),
            Set.of("+", "-"),
            Set.of("*", "div", "mod"));
    private static final Set<String> NODE_TYPES = Set.of("node", "text", "comment", "processing-instruction");

    private final List<String> tokens;
    private int at;
    private int depth;

    private XPathParser(List<String> tokens) {
        this.tokens = tokens;
    }

    static XPathTerm parse(String xpath) {
        XPathParser parser = new XPathParser(TOKEN.matcher(xpath)
                .results()
                .limit(MOST_TOKENS + 1L)
                .map(MatchResult::group)
                .toList());
        if (parser.tokens.size() > MOST_TOKENS) {
            throw new ExpressionException(
                    "The XPath has more than " + MOST_TOKENS + " names and signs, which is the limit.");
        }
        XPathTerm term = parser.expression();
        parser.expect("");
        return term;
    }

    private XPathTerm expression() {
        if (++depth > DEEPEST) {
            throw new ExpressionException("The XPath is nested more than " + DEEPEST + " levels deep.");
        }
        XPathTerm term = binary(0);
        depth--;
        return term;
    }

    private XPathTerm binary(int level) {
        if (level == OPERATORS.size()) {
            return unary();
        }
        XPathTerm first = binary(level + 1);
        List<Map.Entry<String, XPathTerm>> rest = new ArrayList<>();
        while (OPERATORS.get(level).contains(peek(0))) {
            rest.add(Map.entry(next(), binary(level + 1)));
        }
        return rest.isEmpty()
                ? first
                : focus -> {
                    Object value = first.evaluate(focus);
                    for (Map.Entry<String, XPathTerm> operation : rest) {
                        value = apply(operation.getKey(), value, operation.getValue(), focus);
                    }
                    return value;
                };
    }

    private static Object apply(String operator, Object left, XPathTerm right, XPathTerm.Focus focus) {
        XPathValues values = focus.values();
        values.spend(1);
        return switch (operator) {
            case "or" -> values.bool(left) || values.bool(right.evaluate(focus));
            case "and" -> values.bool(left) && values.bool(right.evaluate(focus));
            case "+" -> values.number(left) + values.number(right.evaluate(focus));
            case "-" -> values.number(left) - values.number(right.evaluate(focus));
            case "*" -> values.number(left) * values.number(right.evaluate(focus));
            case "div" -> values.number(left) / values.number(right.evaluate(focus));
            case "mod" -> values.number(left) % values.number(right.evaluate(focus));
            default -> values.compare(operator, left, right.evaluate(focus));
        };
    }

    private XPathTerm unary() {
        int signs = 0;
        while (take("-")) {
            signs++;
        }
        XPathTerm operand = union();
        double factor = signs % 2 == 0 ? 1 : -1;
        return signs == 0 ? operand : focus -> factor * focus.values().number(operand.evaluate(focus));
    }

    private XPathTerm union() {
        List<XPathTerm> paths = new ArrayList<>();
        do {
            paths.add(path());
        } while (take("|"));
        return paths.size() == 1
                ? paths.get(0)
                : focus -> {
                    Set<XmlNode> all = new LinkedHashSet<>();
                    paths.forEach(path -> all.addAll(focus.values().nodes(path.evaluate(focus))));
                    return new XPathValues.Nodes(XPathStep.inOrder(all, focus.values()));
                };
    }

    private XPathTerm path() {
        List<XPathStep> steps = new ArrayList<>();
        XPathTerm start;
        if (peek(0).equals("/") || peek(0).equals("//")) {
            start = focus -> new XPathValues.Nodes(List.of(focus.node().root()));
            if (peek(0).equals("/") && !startsStep(1)) {
                at++;
                return start;
            }
        } else if (startsStep(0)) {
            start = focus -> new XPathValues.Nodes(List.of(focus.node()));
            steps.add(step());
        } else {
            start = filtered(primary());
        }
        while (peek(0).equals("/") || peek(0).equals("//")) {
            if (next().equals("//")) {
                steps.add(XPathStep.any(XPathAxis.DESCENDANT_OR_SELF));
            }
            steps.add(step());
        }
        return steps.isEmpty()
                ? start
                : focus -> {
                    List<XmlNode> nodes = focus.values().nodes(start.evaluate(focus));
                    for (XPathStep step : steps) {
                        nodes = step.from(nodes, focus.values());
                    }
                    return new XPathValues.Nodes(nodes);
                };
    }

    private boolean startsStep(int ahead) {
        String token = peek(ahead);
        return Set.of(".", "..", "@", "*").contains(token)
                || (isName(token) && (!peek(ahead + 1).equals("(") || NODE_TYPES.contains(token)));
    }

    private XPathTerm filtered(XPathTerm primary) {
        List<XPathTerm> predicates = predicates();
        return predicates.isEmpty()
                ? primary
                : focus -> new XPathValues.Nodes(
                        XPathStep.filter(focus.values().nodes(primary.evaluate(focus)), predicates, focus.values()));
    }

    private XPathTerm primary() {
        String token = next();
        if (token.equals("(")) {
            XPathTerm inner = expression();
            expect(")");
            return inner;
        } else if (isLiteral(token) || token.matches("\\.?\\d.*")) {
            Object value = isLiteral(token) ? token.substring(1, token.length() - 1) : Double.valueOf(token);
            return focus -> value;
        } else if (!isName(token)) {
            throw unexpected(token);
        }
        expect("(");
        List<XPathTerm> arguments = new ArrayList<>();
        if (!take(")")) {
            do {
                arguments.add(expression());
            } while (take(","));
            expect(")");
        }
        return XPathFunctions.call(token, arguments)
                .orElseThrow(() -> ExpressionException.quoting(
                        "XPath 1.0 has no function '", token, "' with " + arguments.size() + " arguments."));
    }

    private XPathStep step() {
        if (peek(0).equals(".") || peek(0).equals("..")) {
            return XPathStep.any(next().equals(".") ? XPathAxis.SELF : XPathAxis.PARENT);
        }
        XPathAxis axis = take("@") ? XPathAxis.ATTRIBUTE : XPathAxis.CHILD;
        if (peek(1).equals("::")) {
            String name = next();
            axis = XPathAxis.named(name).orElseThrow(() -> unexpected(name));
            at++;
        }
        Predicate<XmlNode> test = test(axis);
        boolean numbered = peek(0).equals("[") && peek(1).matches("\\d{1,9}") && peek(2).equals("]");
        int enough = numbered ? Integer.parseInt(peek(1)) : Integer.MAX_VALUE;
        return new XPathStep(axis, test, predicates(), enough);
    }

    private Predicate<XmlNode> test(XPathAxis axis) {
        String name = next();
        if (NODE_TYPES.contains(name) && take("(")) {
            return nodeType(name);
        } else if (name.equals("*")) {
            return node -> node.kind == axis.principal();
        } else if (!isName(name)) {
            throw unexpected(name);
        } else if (name.contains(":") && !name.startsWith("xml:")) {
            throw ExpressionException.quoting(
                    "The XPath has the name '",
                    name,
                    "', but no prefix is declared. Select by local-name() and namespace-uri().");
        }
        return node -> node.kind == axis.principal()
                && node.name.equals(name)
                && (node.namespace.isEmpty() || name.contains(":"));
    }

    private Predicate<XmlNode> nodeType(String type) {
        String target = type.startsWith("p") && isLiteral(peek(0)) ? next().replaceAll("^.|.$", "") : null;
        expect(")");
        return switch (type) {
            case "node" -> node -> true;
            case "text" -> XmlNode::isText;
            case "comment" -> node -> node.kind == XmlNode.Kind.COMMENT;
            default -> node -> node.kind == XmlNode.Kind.INSTRUCTION && (target == null || node.name.equals(target));
        };
    }

    private List<XPathTerm> predicates() {
        List<XPathTerm> predicates = new ArrayList<>();
        while (take("[")) {
            predicates.add(expression());
            expect("]");
        }
        return predicates;
    }

    private static boolean isName(String token) {
        return !token.isEmpty() && XmlEscapes.startsName(token.charAt(0));
    }

    private static boolean isLiteral(String token) {
        return token.length() > 1 && (token.charAt(0) == '\'' || token.charAt(0) == '"');
    }

    private String peek(int ahead) {
        return at + ahead < tokens.size() ? tokens.get(at + ahead) : "";
    }

    private String next() {
        at++;
        return peek(-1);
    }

    private boolean take(String token) {
        boolean found = peek(0).equals(token);
        at += found ? 1 : 0;
        return found;
    }

    private void expect(String token) {
        if (!take(token)) {
            throw unexpected(peek(0));
        }
    }

    private static ExpressionException unexpected(String token) {
        return token.isEmpty()
                ? new ExpressionException("The XPath is not valid: it ends too early.")
                : ExpressionException.quoting("The XPath is not valid: '", token, "' is not expected there.");
    }
}
