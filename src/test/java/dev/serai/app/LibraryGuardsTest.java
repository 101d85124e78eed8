package dev.serai.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.WireComponent;
import dev.serai.testing.Receiver;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LibraryGuardsTest {
    @Test
    void routesThatAreBuiltBeforeTheFirstChannelAreGuardedToo(@TempDir Path data) throws Exception {
        WireComponent wire = new WireComponent(Map.of("SeraiDocumentId", "forged", "id", "{{erp.secret}}"));
        try (Receiver receiver = new Receiver();
                DefaultCamelContext context = new DefaultCamelContext()) {
            Properties properties = new Properties();
            properties.putAll(Map.of("serai.data.dir", data.toString(), "rx", receiver.url(), "erp.secret", "hunter2"));
            context.getPropertiesComponent().setInitialProperties(properties);
            context.addComponent("wire", wire);
            LibraryComponent.prepare(context);
            RouteBuilder.addRoutes(context, routes -> {
                routes.from("wire:in").to("direct:store");
                routes.from("direct:send").recipientList(routes.simple("{{rx}}/${header.id}"));
                routes.from("direct:store").to("serai:in");
                routes.from("serai:in").to("direct:send");
            });
            context.start();

            wire.receive();

            Receiver.Request request = receiver.awaitAccepted(1).get(0);
            assertThat(request.uri().getPath()).isEqualTo("/in/{{erp.secret}}");
            assertThat(request.header("Idempotency-Key")).isNotNull().doesNotContain("forged");
        }
    }
}
