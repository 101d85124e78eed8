package dev.serai.edge.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServer;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.apache.camel.CamelContext;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.Test;

class SharedVertxTest {
    private final List<String> events = new CopyOnWriteArrayList<>();

    @Test
    void eachServerIsClosedOnceAndBeforeTheEventLoops() {
        CamelContext context = new DefaultCamelContext();
        context.start();
        Vertx vertx = SharedVertx.of(context);
        Runnable closeIntake = SharedVertx.adopt(context, server("intake", vertx));
        Runnable closeAdmin = SharedVertx.adopt(context, server("admin", vertx));

        closeAdmin.run();
        context.stop();
        closeIntake.run();

        assertThat(events).containsExactly("admin closed on a running loop", "intake closed on a running loop");
        assertThat(vertx.nettyEventLoopGroup().terminationFuture().awaitUninterruptibly(60, TimeUnit.SECONDS))
                .isTrue();
    }

    /** Notes, when it is closed, whether an event loop still takes work. */
    private HttpServer server(String name, Vertx vertx) {
        return (HttpServer) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {HttpServer.class}, (self, method, arguments) -> {
                    if (method.getName().equals("equals")) {
                        return self == arguments[0];
                    }
                    CompletableFuture<String> loop = new CompletableFuture<>();
                    vertx.setTimer(50, timer -> loop.complete("running"));
                    events.add(name + " closed on a "
                            + loop.completeOnTimeout("stopped", 10, TimeUnit.SECONDS)
                                    .join() + " loop");
                    return Future.succeededFuture();
                });
    }
}
