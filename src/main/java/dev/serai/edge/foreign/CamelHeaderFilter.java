package dev.serai.edge.foreign;

import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.spi.HeaderFilterStrategy;
import org.apache.camel.spi.HeaderFilterStrategyAware;
import org.jspecify.annotations.Nullable;

/**
 * Refuses {@code Camel*} headers from outside, whatever a component's own filter says. Only there can they be told from
 * the ones that the component sets itself.
 */
record CamelHeaderFilter(HeaderFilterStrategy own) implements HeaderFilterStrategy {
    static void addTo(Endpoint endpoint) {
        HeaderFilterStrategyAware holder = holder(endpoint);
        HeaderFilterStrategy own = holder == null ? null : holder.getHeaderFilterStrategy();
        if (holder != null && own != null && !(own instanceof CamelHeaderFilter)) {
            holder.setHeaderFilterStrategy(new CamelHeaderFilter(own));
        }
    }

    @Override
    public boolean applyFilterToCamelHeaders(String name, @Nullable Object value, Exchange exchange) {
        return own.applyFilterToCamelHeaders(name, value, exchange);
    }

    @Override
    public boolean applyFilterToExternalHeaders(@Nullable String name, @Nullable Object value, Exchange exchange) {
        return name == null
                || ReservedHeaders.isCamels(name)
                || own.applyFilterToExternalHeaders(name, value, exchange);
    }

    /** Service Bus, Kafka and others keep the filter in a configuration, for which Camel has only a convention. */
    private static @Nullable HeaderFilterStrategyAware holder(Endpoint endpoint) {
        if (endpoint instanceof HeaderFilterStrategyAware holder) {
            return holder;
        }
        try {
            Object configuration =
                    endpoint.getClass().getMethod("getConfiguration").invoke(endpoint);
            return configuration instanceof HeaderFilterStrategyAware holder ? holder : null;
        } catch (ReflectiveOperationException noConfiguration) {
            return null;
        }
    }
}
