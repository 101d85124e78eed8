package dev.serai.edge.foreign;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.Ordered;
import org.apache.camel.Route;
import org.apache.camel.spi.CamelInternalProcessorAdvice;
import org.apache.camel.spi.InternalProcessor;
import org.apache.camel.spi.LifecycleStrategy;
import org.apache.camel.spi.UnitOfWork;
import org.apache.camel.support.LifecycleStrategySupport;
import org.jspecify.annotations.Nullable;

/** Takes the reserved headers off what a foreign consumer hands to its route, before anything else sees them. */
final class ConsumerHeaderFilter implements CamelInternalProcessorAdvice<Object>, Ordered {
    /** Path parameters become headers without passing the component's filter. */
    private static final Pattern PATH_PARAMETER =
            Pattern.compile("(?:\\{|%7B|/:)(Camel\\w*)", Pattern.CASE_INSENSITIVE);

    private final List<String> pathParameters;

    private ConsumerHeaderFilter(Route route) {
        pathParameters = PATH_PARAMETER
                .matcher(route.getEndpoint().getEndpointBaseUri())
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    static LifecycleStrategy forEveryRoute() {
        return new LifecycleStrategySupport() {
            @Override
            public void onRoutesAdd(Collection<Route> routes) {
                for (Route route : routes) {
                    if (ForeignEndpoints.includes(route.getEndpoint())
                            && route.getProcessor() instanceof InternalProcessor entry
                            && entry.getAdvice(ConsumerHeaderFilter.class) == null) {
                        entry.addAdvice(new ConsumerHeaderFilter(route));
                    }
                }
            }
        };
    }

    @Override
    public @Nullable Object before(Exchange exchange) {
        filter(exchange.getMessage());
        // A consumer that opens the unit of work itself has already kept a copy for useOriginalMessage.
        UnitOfWork work = exchange.getUnitOfWork();
        if (work != null && Boolean.TRUE.equals(exchange.getContext().isAllowUseOriginalMessage())) {
            Optional.ofNullable(work.getOriginalInMessage()).ifPresent(this::filter);
        }
        return null;
    }

    @Override
    public void after(Exchange exchange, @Nullable Object nothing) {
        exchange.getMessage().removeHeader(ReservedHeaders.RECEIVED_KEY);
    }

    @Override
    public boolean hasState() {
        return false;
    }

    @Override
    public int getOrder() {
        return HIGHEST;
    }

    private void filter(Message message) {
        Object key = ReservedHeaders.remove(message).get(ReservedHeaders.KEY);
        pathParameters.forEach(message::removeHeader);
        if (key != null) {
            message.setHeader(ReservedHeaders.KEY, key);
            message.setHeader(ReservedHeaders.RECEIVED_KEY, key);
        }
    }
}
