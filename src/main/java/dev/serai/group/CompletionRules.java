package dev.serai.group;

import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import org.apache.camel.Exchange;
import org.apache.camel.ExchangePropertyKey;
import org.apache.camel.Expression;
import org.apache.camel.processor.aggregate.AggregateProcessor;
import org.apache.camel.processor.aggregate.GroupedBodyAggregationStrategy;
import org.apache.camel.processor.aggregate.GroupedExchangeAggregationStrategy;
import org.apache.camel.processor.aggregate.GroupedMessageAggregationStrategy;
import org.apache.camel.processor.aggregate.StringAggregationStrategy;
import org.apache.camel.processor.aggregate.UseLatestAggregationStrategy;
import org.jspecify.annotations.Nullable;

/** When a group of one {@code aggregate} step is complete, by the options that Camel has read for it. */
record CompletionRules(AggregateProcessor options) {
    /** These take any member, and never complete a group. */
    private static final Set<Class<?>> PASSIVE_STRATEGIES = Set.of(
            GroupedBodyAggregationStrategy.class,
            GroupedExchangeAggregationStrategy.class,
            GroupedMessageAggregationStrategy.class,
            StringAggregationStrategy.class,
            UseLatestAggregationStrategy.class);

    /** Whether a member can join without a look at those before it. */
    boolean onlyCount() {
        return PASSIVE_STRATEGIES.contains(options.getAggregationStrategy().getClass())
                && options.getCompletionPredicate() == null
                && options.getCompletionSizeExpression() == null
                && !options.isCompletionOnNewCorrelationGroup();
    }

    Optional<String> bySize(int size) {
        return reached(size, options.getCompletionSize());
    }

    /** The exchange is the result so far or, with {@code eagerCheckCompletion}, the member that is joining. */
    Optional<String> byContent(Exchange exchange, int size) {
        Object flag = exchange.removeProperty(ExchangePropertyKey.AGGREGATION_COMPLETE_CURRENT_GROUP);
        if (Boolean.parseBoolean(String.valueOf(flag))) {
            return Optional.of(AggregateProcessor.COMPLETED_BY_STRATEGY);
        } else if (options.getCompletionPredicate() != null
                && options.getCompletionPredicate().matches(exchange)) {
            return Optional.of(AggregateProcessor.COMPLETED_BY_PREDICATE);
        }
        return reached(size, positive(options.getCompletionSizeExpression(), exchange, options.getCompletionSize()));
    }

    /** A time-out counts from the latest member. An interval ends at a multiple of itself, which all nodes agree on. */
    @Nullable
    Instant due(Exchange member, Instant now) {
        long interval = options.getCompletionInterval();
        if (interval > 0) {
            return Instant.ofEpochMilli((now.toEpochMilli() / interval + 1) * interval);
        }
        long timeout = positive(options.getCompletionTimeoutExpression(), member, options.getCompletionTimeout());
        return timeout > 0 ? now.plusMillis(timeout) : null;
    }

    boolean keepsKey() {
        return options.getCloseCorrelationKeyOnCompletion() != null;
    }

    private static Optional<String> reached(int size, long wanted) {
        return wanted > 0 && size >= wanted ? Optional.of(AggregateProcessor.COMPLETED_BY_SIZE) : Optional.empty();
    }

    private static long positive(@Nullable Expression expression, Exchange exchange, long otherwise) {
        Long value = expression == null ? null : expression.evaluate(exchange, Long.class);
        return value != null && value > 0 ? value : otherwise;
    }
}
