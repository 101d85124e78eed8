package dev.serai.broker.servicebus;

import dev.serai.channel.BacklogContract;
import dev.serai.testing.servicebus.EntityOptions;
import dev.serai.testing.servicebus.ServiceBusServer;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;

class ServiceBusBacklogIT extends BacklogContract {
    @AutoClose
    private final ServiceBusServer server = ServiceBusServer.start()
            .queuesOnDemand(name -> EntityOptions.CHANNEL.withSessions(name.startsWith("ordered")));

    @Override
    protected Map<String, String> broker() {
        return server.brokerSettings();
    }
}
