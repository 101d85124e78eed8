package dev.serai.edge.dynamic;

import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import dev.serai.settings.SetupException;
import java.io.FileNotFoundException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.camel.AsyncProducer;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.Route;
import org.apache.camel.Service;
import org.apache.camel.component.kamelet.KameletEndpoint;
import org.apache.camel.model.ModelCamelContext;
import org.apache.camel.model.ModelLifecycleStrategySupport;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.spi.InterceptSendToEndpoint;
import org.apache.camel.spi.RoutePolicy;
import org.apache.camel.support.LifecycleStrategySupport;
import org.apache.camel.support.NormalizedUri;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.service.ServiceHelper;
import org.apache.camel.util.ObjectHelper;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Adds the route of one Kamelet to a running context, and removes it with all that only it needed. */
final class KameletRoutes {
    private static final Logger LOG = LoggerFactory.getLogger(KameletRoutes.class);

    private final ModelCamelContext context;

    /** The routes that the present call has added, or has found to be unused. */
    private final Deque<String> touched = new ArrayDeque<>();

    /** Camel makes a route's policies services of the context, and keeps them when the route has gone. */
    private final Set<RoutePolicy> policies = new HashSet<>();

    record Instance(Endpoint endpoint, AsyncProducer producer) {}

    /** Whoever calls {@link #add} or {@link #remove} holds the lock. */
    KameletRoutes(CamelContext context, ReentrantLock lock) {
        this.context = (ModelCamelContext) context;
        this.context.addModelLifecycleStrategy(new ModelLifecycleStrategySupport() {
            @Override
            public void onAddRouteDefinition(RouteDefinition route) {
                if (lock.isHeldByCurrentThread()) {
                    touched.add(route.getId());
                }
            }
        });
        // With a route, Camel drops the endpoints that no other route has. Those of Kamelets have routes in turn.
        context.addLifecycleStrategy(new LifecycleStrategySupport() {
            @Override
            public void onEndpointRemove(Endpoint endpoint) {
                if (lock.isHeldByCurrentThread()) {
                    touch(endpoint);
                }
            }

            @Override
            public void onServiceAdd(CamelContext same, Service service, @Nullable Route route) {
                if (lock.isHeldByCurrentThread() && service instanceof RoutePolicy policy) {
                    policies.add(policy);
                }
            }
        });
    }

    Instance add(String uri) throws Exception {
        touched.clear();
        try {
            Endpoint endpoint = context.getCamelContextExtension()
                    .getPrototypeEndpoint(NormalizedUri.newNormalizedUri(uri, false, true));
            AsyncProducer producer =
                    PluginHelper.getInternalProcessorFactory(context).createAsyncProducer(endpoint);
            ServiceHelper.startService(producer);
            return new Instance(endpoint, producer);
        } catch (Exception e) {
            removeTouched();
            throw explain(e);
        }
    }

    void remove(Instance kamelet) {
        ServiceHelper.stopAndShutdownServices(kamelet.producer(), kamelet.endpoint());
        touched.clear();
        touch(kamelet.endpoint());
        removeTouched();
    }

    private void touch(Endpoint endpoint) {
        if (original(endpoint) instanceof KameletEndpoint kamelet) {
            touched.add(kamelet.getRouteId());
        }
    }

    private void removeTouched() {
        Set<String> removed = new HashSet<>();
        for (String id = touched.poll(); id != null; id = touched.poll()) {
            if (removed.add(id)) {
                removeRoute(id);
            }
        }
        removeUnusedPolicies();
    }

    private void removeUnusedPolicies() {
        Set<RoutePolicy> unused = new HashSet<>(policies);
        context.getRoutes().forEach(route -> route.getRoutePolicyList().forEach(unused::remove));
        policies.removeAll(unused);
        for (RoutePolicy policy : unused) {
            try {
                context.removeService(policy);
                ServiceHelper.stopService(policy);
            } catch (Exception e) {
                LOG.warn("A route policy of a computed Kamelet did not stop: {}", e.toString());
            }
        }
    }

    private void removeRoute(String id) {
        try {
            RouteDefinition route = context.getRouteDefinition(id);
            if (route != null) {
                context.removeRouteDefinition(route);
            }
            // A route that failed to start leaves its ends behind.
            for (Endpoint endpoint : List.copyOf(context.getEndpoints())) {
                if (original(endpoint) instanceof KameletEndpoint end && id.equals(end.getRouteId())) {
                    context.removeEndpoint(endpoint);
                }
            }
        } catch (Exception e) {
            LOG.warn("The route {} of a computed Kamelet could not be removed, and stays: {}", id, e.toString());
        }
    }

    private static Endpoint original(Endpoint endpoint) {
        return endpoint instanceof InterceptSendToEndpoint intercepted ? intercepted.getOriginalEndpoint() : endpoint;
    }

    /** A name or a property that is wrong now is wrong on every attempt. */
    private static Exception explain(Exception failure) {
        for (Throwable cause : ObjectHelper.createExceptionIterable(failure)) {
            if (cause instanceof SetupException || cause instanceof FileNotFoundException) {
                return new FaultException(Fault.permanent(
                        "bad-address",
                        "The Kamelet that was computed from this message cannot start. " + cause.getMessage()));
            }
        }
        return failure;
    }
}
