package dev.serai.edge.foreign;

import dev.serai.edge.StepFactory;
import org.apache.camel.CamelContext;
import org.apache.camel.DelegateEndpoint;
import org.apache.camel.Endpoint;
import org.apache.camel.ExtendedCamelContext;
import org.apache.camel.spi.InterceptSendToEndpoint;
import org.apache.camel.spi.InternalProcessorFactory;

/** Endpoints that reach outside the process and are not Serai's own. */
public final class ForeignEndpoints {
    private ForeignEndpoints() {}

    /** Guards every way in which a foreign endpoint takes or gives headers. */
    public static void install(CamelContext context) {
        ExtendedCamelContext extension = context.getCamelContextExtension();
        extension.registerEndpointCallback((uri, endpoint) -> {
            if (includes(endpoint)) {
                CamelHeaderFilter.addTo(unwrap(endpoint));
                HttpClientRules.addTo(unwrap(endpoint));
            }
            return endpoint;
        });
        extension.addContextPlugin(InternalProcessorFactory.class, new ForeignProducerFactory());
        context.addLifecycleStrategy(ConsumerHeaderFilter.forEveryRoute());
        StepFactory.add(context, HeaderSteps::build);
    }

    static boolean includes(Endpoint given) {
        Endpoint endpoint = unwrap(given);
        String type = endpoint.getClass().getName();
        // A Kamelet calls itself remote, but it is a route, and the endpoints in that route are judged themselves.
        return endpoint.isRemote()
                && !type.startsWith("dev.serai.")
                && !type.startsWith("org.apache.camel.component.kamelet.");
    }

    private static Endpoint unwrap(Endpoint endpoint) {
        if (endpoint instanceof InterceptSendToEndpoint intercepted) {
            return unwrap(intercepted.getOriginalEndpoint());
        }
        return endpoint instanceof DelegateEndpoint outer && outer.getEndpoint() != null
                ? unwrap(outer.getEndpoint())
                : endpoint;
    }
}
