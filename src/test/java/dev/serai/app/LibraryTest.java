package dev.serai.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Properties;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.mock.MockEndpoint;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LibraryTest {
    @Test
    void aRouteThatComesBeforeTheFirstChannelStillGivesEachDocumentItsOwnId(@TempDir Path data) throws Exception {
        try (DefaultCamelContext context = new DefaultCamelContext()) {
            context.getPropertiesComponent().addInitialProperty("serai.data.dir", data.toString());
            RouteBuilder.addRoutes(context, routes -> {
                routes.from("direct:twice").loop(2).to("direct:send");
                routes.from("direct:send").to("serai:out");
                routes.from("serai:in").to("direct:twice");
                routes.from("serai:out").to("mock:out");
            });
            context.start();
            MockEndpoint out = context.getEndpoint("mock:out", MockEndpoint.class);
            out.expectedMessageCount(2);
            out.setResultWaitTime(60_000);

            context.createProducerTemplate().sendBody("serai:in", "x");

            out.assertIsSatisfied();
            assertThat(out.getReceivedExchanges())
                    .map(exchange -> exchange.getMessage().getHeader("SeraiDocumentId"))
                    .doesNotHaveDuplicates();
        }
    }

    @Test
    void aPlainCamelApplicationGetsChannelsDefaultsAndKameletFailures(@TempDir Path data) throws Exception {
        try (DefaultCamelContext context = new DefaultCamelContext()) {
            Properties properties = new Properties();
            properties.setProperty("serai.data.dir", data.toString());
            context.getPropertiesComponent().setInitialProperties(properties);
            LibraryComponent.prepare(context);
            RouteBuilder.addRoutes(
                    context,
                    routes -> routes.from("serai:in")
                            .precondition("{{configured:serai.data}}")
                            .onException(Exception.class)
                            .handled(true)
                            .to("mock:failed")
                            .end()
                            .to("kamelet:serai-unwrap-action"));
            context.start();
            MockEndpoint failed = context.getEndpoint("mock:failed", MockEndpoint.class);
            failed.expectedBodiesReceived("{");
            failed.setResultWaitTime(60_000);
            context.createProducerTemplate().sendBodyAndHeader("serai:in", "{", "Content-Type", "application/json");
            failed.assertIsSatisfied();
            assertThat(context.resolvePropertyPlaceholders(
                            "{{serai.http.port}} {{configured:serai.http}} {{serai.data.dir}}"))
                    .isEqualTo("8080 false " + data);
        }
    }
}
