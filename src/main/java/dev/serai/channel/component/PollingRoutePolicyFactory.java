package dev.serai.channel.component;

import dev.serai.channel.consumer.ChannelPoller;
import dev.serai.channel.consumer.RouteRun;
import dev.serai.channel.registry.PolledChannels;
import java.util.ArrayList;
import java.util.List;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.NamedNode;
import org.apache.camel.Route;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.spi.RoutePolicy;
import org.apache.camel.spi.RoutePolicyFactory;
import org.apache.camel.support.RoutePolicySupport;

/**
 * Prepares routes for polls of channels. It marks where each run begins, since any route may call one that polls, and
 * lets a polled channel count as read from the start of its route. Until a route polls, it does nothing.
 */
public final class PollingRoutePolicyFactory implements RoutePolicyFactory {
    private volatile boolean anyRoutePolls;

    @Override
    public RoutePolicy createRoutePolicy(CamelContext context, String routeId, NamedNode definition) {
        List<String> uris = definition instanceof RouteDefinition route
                ? PolledChannels.uris(route).toList()
                : List.of();
        if (!uris.isEmpty()) {
            anyRoutePolls = true;
        }
        return new PollingRoutePolicy(uris);
    }

    private final class PollingRoutePolicy extends RoutePolicySupport {
        private final List<String> uris;
        private final List<ChannelPoller> retained = new ArrayList<>();

        PollingRoutePolicy(List<String> uris) {
            this.uris = uris;
        }

        @Override
        public void onExchangeBegin(Route route, Exchange exchange) {
            if (anyRoutePolls) {
                var unused = RouteRun.of(exchange);
            }
        }

        @Override
        public synchronized void onStart(Route route) {
            CamelContext context = route.getCamelContext();
            for (String written : uris) {
                String uri = PolledChannels.resolve(context, written.strip());
                if (uri.startsWith("serai:")
                        && !uri.contains("{")
                        && context.getEndpoint(uri) instanceof ChannelEndpoint endpoint) {
                    ChannelPoller poller = endpoint.poller();
                    poller.retain();
                    retained.add(poller);
                }
            }
        }

        @Override
        public synchronized void onStop(Route route) {
            retained.forEach(ChannelPoller::release);
            retained.clear();
        }
    }
}
