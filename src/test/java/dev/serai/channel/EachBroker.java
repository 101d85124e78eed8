package dev.serai.channel;

import dev.serai.testing.ArtemisServer;
import dev.serai.testing.GatewayClient;
import dev.serai.testing.servicebus.EntityOptions;
import dev.serai.testing.servicebus.ServiceBusServer;
import java.time.Duration;
import java.util.Map;

/** The three brokers, for a test that holds on each. A channel's queue has sessions if its name begins with "ordered". */
enum EachBroker {
    EMBEDDED,
    ARTEMIS,
    SERVICE_BUS;

    /** Starts the broker and points the gateway at it; closing the result stops the broker. */
    AutoCloseable serve(GatewayClient gateway) {
        return switch (this) {
            case EMBEDDED -> gateway;
            case ARTEMIS -> {
                ArtemisServer server = ArtemisServer.started();
                yield serving(gateway, server.settings(), server);
            }
            case SERVICE_BUS -> {
                EntityOptions options = EntityOptions.CHANNEL.withLock(Duration.ofSeconds(10));
                ServiceBusServer server = ServiceBusServer.start()
                        .queuesOnDemand(name -> options.withSessions(name.startsWith("ordered")));
                yield serving(gateway, server.brokerSettings(), server);
            }
        };
    }

    private static AutoCloseable serving(GatewayClient gateway, Map<String, String> settings, AutoCloseable server) {
        settings.forEach((key, value) -> gateway.set(key + "=" + value));
        return () -> {
            try (server) {
                gateway.close();
            }
        };
    }
}
