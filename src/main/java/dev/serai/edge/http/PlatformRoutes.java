package dev.serai.edge.http;

import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.handler.BodyHandler;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpRouter;

/** Lets users' {@code platform-http:} and REST routes share the intake port, behind its authentication. */
final class PlatformRoutes {
    /** Camel's consumer holds a body in memory. */
    private static final long LARGEST_BODY = 4L << 20;

    /** The port that Camel's engine assumes, and finds its router by, when it runs no server of its own. */
    private static final int NOMINAL_PORT = 8080;

    private final Router router;

    PlatformRoutes(CamelContext context, Vertx vertx, long sizeLimit, Handler<RoutingContext> onRequest) {
        router = Router.router(vertx);
        long limit = Math.min(sizeLimit, LARGEST_BODY);
        Map.of(
                        400, "The request is malformed.",
                        404, "No route listens on this path.",
                        405, "The route on this path takes other methods.",
                        413, "The route on this path takes at most " + limit + " bytes.",
                        500, "The route failed.")
                .forEach((status, detail) -> router.errorHandler(
                        status,
                        call -> ReplyWriter.sendEarly(
                                vertx.getOrCreateContext(), call.request(), HttpReply.problem(status, detail))));
        String name = VertxPlatformHttpRouter.getRouterNameFromPort(NOMINAL_PORT);
        if (context.getRegistry().lookupByName(name) == null) {
            context.getRegistry().bind(name, new VertxPlatformHttpRouter(null, vertx, router, name) {
                @Override
                public Handler<RoutingContext> bodyHandler() {
                    BodyHandler reader = BodyHandler.create(false).setBodyLimit(limit);
                    return call -> {
                        onRequest.handle(call);
                        call.request().resume();
                        reader.handle(call);
                    };
                }
            });
        }
    }

    void handle(HttpServerRequest request) {
        router.handle(request);
    }
}
