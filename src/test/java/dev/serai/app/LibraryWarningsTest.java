package dev.serai.app;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.serai.workspace.check.DurabilityWarnings;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class LibraryWarningsTest {
    @Test
    void withoutSourceLocationsAWarningNamesTheRoute() throws Exception {
        Logger logger = (Logger) LoggerFactory.getLogger(DurabilityWarnings.class);
        ListAppender<ILoggingEvent> log = new ListAppender<>();
        log.start();
        logger.addAppender(log);
        try (DefaultCamelContext context = new DefaultCamelContext()) {
            LibraryComponent.prepare(context);
            RouteBuilder.addRoutes(
                    context, routes -> routes.from("direct:in").routeId("in").to("seda:later"));
            context.start();
        } finally {
            logger.detachAppender(log);
        }

        assertThat(log.list)
                .map(ILoggingEvent::getFormattedMessage)
                .singleElement()
                .asString()
                .startsWith("The route in: warning: seda: is a queue in memory");
    }
}
