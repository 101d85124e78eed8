package dev.serai.edge.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.serai.testing.TestGateway;
import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import org.apache.camel.CamelContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IntakeStartTest {
    private static final String LATE_ROUTE = """
            - route:
                id: late
                autoStartup: false
                from:
                  uri: serai-http:/late
                  steps:
                    - to: serai:inbox
            """;

    @Test
    void aRequestThatMeetsTheEndOfTheStartIsNotToldThatItsPathIsUnknown(@TempDir Path folder) throws Exception {
        try (TestGateway gateway = new TestGateway(folder).routes(LATE_ROUTE).start()) {
            CamelContext context = gateway.context();
            // The last route starts, and the start ends, just as the intake asks whether it has.
            Object endingItsStart = Proxy.newProxyInstance(
                    getClass().getClassLoader(), new Class<?>[] {CamelContext.class}, (proxy, method, arguments) -> {
                        if (method.getName().equals("isStarted")) {
                            context.getRouteController().startRoute("late");
                        }
                        return method.invoke(context, arguments);
                    });
            Field asked = Intake.class.getDeclaredField("camelContext");
            asked.setAccessible(true);
            asked.set(Intake.of(context), endingItsStart);

            var answer = gateway.post("/late", HttpRequest.BodyPublishers.ofString("{}"));

            assertThat(answer.statusCode()).as(answer.body()).isEqualTo(202);
        }
    }
}
