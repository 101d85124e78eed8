package dev.serai.broker.artemis;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.serai.broker.Broker;
import dev.serai.broker.BrokerContract;
import dev.serai.settings.Settings;
import dev.serai.testing.ArtemisServer;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class ArtemisBrokerTest extends BrokerContract {
    private static ArtemisServer server;

    @BeforeAll
    static void startServer() {
        server = ArtemisServer.started(
                Map.of("addressSettings.\"serai.channel.stalling.*\".prefetchPageMessages", "2000"));
    }

    @AfterAll
    static void stopServer() {
        if (server != null) {
            server.close();
        }
    }

    @Test
    void limitsUnderWhichABacklogCanStallAreWarnedOfOnceAndTheShippedOnesAreNot() {
        Logger logger = (Logger) LoggerFactory.getLogger(QueueControl.class);
        ListAppender<ILoggingEvent> log = new ListAppender<>();
        log.start();
        logger.addAppender(log);
        try (Broker broker = open()) {
            broker.declare("shipped");
            broker.declare("stalling.a");
            broker.declare("stalling.b");
        } finally {
            logger.detachAppender(log);
        }

        assertThat(log.list)
                .map(ILoggingEvent::getFormattedMessage)
                .filteredOn(line -> line.contains("can stop delivering"))
                .singleElement()
                .asString()
                .contains("serai.channel.stalling.a");
    }

    @Override
    protected Broker open() {
        return ArtemisBroker.open(new Settings(server.settings()), channel -> false);
    }
}
