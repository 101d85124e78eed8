package dev.serai.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.channel.Backends;
import dev.serai.content.Content;
import dev.serai.edge.http.HttpReply;
import io.vertx.ext.web.Router;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.camel.CamelContext;

/** Liveness and readiness. Neither blocks, so both are answered however busy the API is. */
final class HealthApi {
    private static final HttpReply UP = new HttpReply(
            200, Map.of("Content-Type", "application/json"), Content.of("{\"status\":\"up\"}".getBytes(UTF_8)));

    private final CamelContext context;
    private final Backends backends;

    HealthApi(CamelContext context, Backends backends) {
        this.context = context;
        this.backends = backends;
    }

    void mount(Router router) {
        router.get("/health/live").handler(routing -> ApiRoutes.send(routing, UP));
        router.get("/health/ready").handler(routing -> {
            List<String> problems = problems();
            ApiRoutes.send(
                    routing,
                    problems.isEmpty()
                            ? UP
                            : HttpReply.problem(503, String.join(" ", problems)).with("Retry-After", "5"));
        });
    }

    /** Why the gateway is not ready; empty when it is. */
    List<String> problems() {
        List<String> problems = new ArrayList<>();
        if (!context.isStarted()) {
            problems.add(context.isStopping() ? "The gateway is stopping." : "The routes have not started.");
        }
        backends.broker().trouble().ifPresent(problems::add);
        backends.ledger().trouble().ifPresent(problems::add);
        return problems;
    }
}
