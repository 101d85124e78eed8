package dev.serai.app;

import org.apache.camel.CamelContext;

/** What the gateway and the library both add to Camel, so that the routes which users write keep the promises. */
final class RouteInstrumentation {
    private RouteInstrumentation() {}

    /** Comes before any route is built. */
    static void install(CamelContext context) {}
}
