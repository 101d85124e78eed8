package dev.serai.edge.foreign;

import java.util.Objects;
import java.util.Set;
import org.apache.camel.AggregationStrategy;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Expression;
import org.apache.camel.processor.PollEnricher;
import org.apache.camel.support.ExpressionAdapter;
import org.apache.camel.support.service.ServiceHelper;
import org.apache.camel.support.service.ServiceSupport;
import org.apache.camel.util.StringHelper;
import org.jspecify.annotations.Nullable;

/** Takes the reserved headers off what a poll of a foreign endpoint brings, before the route's strategy sees it. */
public final class PollHeaderFilter extends ServiceSupport implements AggregationStrategy {
    private static final String POLLED = "PolledAddress";

    /** Decides for an endpoint that Camel has not kept. */
    private static final Set<String> INSIDE = Set.of("serai", "kamelet", "direct", "seda");

    private final AggregationStrategy strategy;

    private PollHeaderFilter(AggregationStrategy strategy) {
        this.strategy = strategy;
    }

    /** The poll's address must pass through this, since a polled message need not say where it was polled. */
    public static Expression noting(Expression address) {
        return new ExpressionAdapter() {
            @Override
            public void init(CamelContext context) {
                address.init(context);
            }

            @Override
            public @Nullable Object evaluate(Exchange exchange) {
                Object polled = address.evaluate(exchange, Object.class);
                exchange.setProperty(POLLED, polled);
                return polled;
            }

            @Override
            public String toString() {
                return address.toString();
            }
        };
    }

    public static void addTo(PollEnricher poll, CamelContext context) {
        // Building gives a step without a strategy Camel's own.
        poll.setCamelContext(context);
        poll.build();
        poll.setAggregationStrategy(new PollHeaderFilter(poll.getAggregationStrategy()));
    }

    @Override
    public @Nullable Exchange aggregate(@Nullable Exchange given, @Nullable Exchange polled) {
        Exchange original = Objects.requireNonNull(given);
        Object address = original.removeProperty(POLLED);
        if (polled != null && isForeign(original.getContext(), address)) {
            ReservedHeaders.remove(polled.getMessage());
        }
        return strategy.aggregate(original, polled);
    }

    private static boolean isForeign(CamelContext context, @Nullable Object address) {
        String uri = String.valueOf(address).strip();
        Endpoint endpoint = address instanceof Endpoint given ? given : context.hasEndpoint(uri);
        return endpoint != null
                ? ForeignEndpoints.includes(endpoint)
                : !INSIDE.contains(StringHelper.before(uri, ":", uri));
    }

    @Override
    protected void doInit() {
        ServiceHelper.initService(strategy);
    }

    @Override
    protected void doStart() {
        ServiceHelper.startService(strategy);
    }

    @Override
    protected void doStop() {
        ServiceHelper.stopService(strategy);
    }

    @Override
    protected void doShutdown() {
        ServiceHelper.stopAndShutdownService(strategy);
    }
}
