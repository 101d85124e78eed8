package dev.serai.workspace.check;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.apache.camel.model.EnrichDefinition;
import org.apache.camel.model.ExpressionNode;
import org.apache.camel.model.FilterDefinition;
import org.apache.camel.model.KameletDefinition;
import org.apache.camel.model.LoopDefinition;
import org.apache.camel.model.OnWhenDefinition;
import org.apache.camel.model.PollDefinition;
import org.apache.camel.model.PollEnrichDefinition;
import org.apache.camel.model.RecipientListDefinition;
import org.apache.camel.model.RoutingSlipDefinition;
import org.apache.camel.model.SendDefinition;
import org.apache.camel.model.ToDynamicDefinition;
import org.apache.camel.model.ValidateDefinition;
import org.apache.camel.model.WhenDefinition;
import org.apache.camel.model.errorhandler.DeadLetterChannelDefinition;
import org.apache.camel.model.language.ConstantExpression;
import org.apache.camel.model.language.ExpressionDefinition;
import org.apache.camel.model.language.SimpleExpression;

/** What Camel's route model does not say of itself in one way for all its steps. */
final class RouteModel {
    private static final String PACKAGE = "org.apache.camel.model";

    /** Fields that lead out of a step, or hold text for people. */
    private static final Set<String> PASSED_OVER =
            Set.of("parent", "blocks", "description", "note", "location", "restDefinition", "templateParameters");

    private static final Set<String> PREDICATES = Set.of("handled", "continued", "retryWhile", "completionPredicate");

    private RouteModel() {}

    /** Visits each text and each piece of the model that the node holds, with the name of its field. */
    static void children(Object node, BiConsumer<String, Object> visitor) {
        for (Class<?> type = node.getClass(); type != null; type = type.getSuperclass()) {
            for (Field field : type.getName().startsWith(PACKAGE) ? type.getDeclaredFields() : new Field[0]) {
                if (!Modifier.isStatic(field.getModifiers()) && !PASSED_OVER.contains(field.getName())) {
                    Object value = read(field, node);
                    for (Object one : value instanceof Collection<?> many ? new ArrayList<>(many) : List.of(value)) {
                        if (one instanceof String
                                || (one != null && one.getClass().getName().startsWith(PACKAGE))) {
                            visitor.accept(field.getName(), one);
                        }
                    }
                }
            }
        }
    }

    /** Whether the field's expression is read as a condition. */
    static boolean isPredicate(Object node, String field, boolean nodeIsPredicate) {
        boolean condition = node instanceof WhenDefinition
                || node instanceof OnWhenDefinition
                || node instanceof FilterDefinition
                || node instanceof ValidateDefinition
                || (node instanceof LoopDefinition loop && "true".equals(loop.getDoWhile()));
        return PREDICATES.contains(field) || (field.startsWith("expression") && (condition || nodeIsPredicate));
    }

    /** The URIs that the step sends to, as far as they are written down. */
    static List<String> targets(Object node) {
        String uri = null;
        if (node instanceof SendDefinition<?> send) {
            uri = send.getEndpointUri();
        } else if (node instanceof ToDynamicDefinition send) {
            uri = send.getUri();
        } else if (node instanceof DeadLetterChannelDefinition handler) {
            uri = handler.getDeadLetterUri();
        } else if (node instanceof KameletDefinition kamelet) {
            uri = "kamelet:" + kamelet.getName();
        } else if ((node instanceof EnrichDefinition || node instanceof RecipientListDefinition)
                && ((ExpressionNode) node).getExpression() instanceof ConstantExpression constant) {
            uri = constant.getExpression();
            if (uri != null && node instanceof RecipientListDefinition<?> list) {
                String delimiter = Optional.ofNullable(list.getDelimiter()).orElse(",");
                return List.of(uri.split(java.util.regex.Pattern.quote(delimiter)));
            }
        }
        return uri == null ? List.of() : List.of(uri);
    }

    /** As {@link #targets}, and with the addresses of which only the start is written down, as in seda:${header.a}. */
    static List<String> addresses(Object node) {
        String delimiter;
        if (node instanceof RecipientListDefinition<?> list) {
            delimiter = list.getDelimiter();
        } else if (node instanceof RoutingSlipDefinition<?> slip) {
            delimiter = slip.getUriDelimiter();
        } else if (node instanceof EnrichDefinition enrich) {
            return text(enrich).stream().toList();
        } else {
            return targets(node);
        }
        String between = java.util.regex.Pattern.quote(delimiter == null ? "," : delimiter);
        return text((ExpressionNode) node)
                .map(all -> List.of(all.split(between)))
                .orElse(List.of());
    }

    /** The URI that the step takes a message from, as far as it is written down. */
    static Optional<String> polled(Object node) {
        if (node instanceof PollDefinition poll) {
            return Optional.ofNullable(poll.getEndpointUri());
        }
        return node instanceof PollEnrichDefinition enrich ? text(enrich) : Optional.empty();
    }

    private static Optional<String> text(ExpressionNode step) {
        ExpressionDefinition expression = step.getExpression();
        return expression instanceof ConstantExpression || expression instanceof SimpleExpression
                ? Optional.ofNullable(expression.getExpression())
                : Optional.empty();
    }

    private static Object read(Field field, Object node) {
        try {
            field.setAccessible(true);
            return Optional.ofNullable(field.get(node)).orElse(List.of());
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }
}
