package dev.serai.app.feature;

import dev.serai.broker.Broker;
import dev.serai.broker.BrokerSettings;
import dev.serai.broker.servicebus.ServiceBusBroker;
import dev.serai.broker.servicebus.ServiceBusLogin;
import dev.serai.broker.servicebus.ServiceBusSettings;
import dev.serai.edge.servicebus.ReceivedHeaders;
import dev.serai.edge.servicebus.ServiceBusSourceSettings;
import dev.serai.settings.SettingGroup;
import dev.serai.settings.Settings;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.camel.CamelContext;

/** Azure Service Bus: as the broker, as a source and a sink, and the command that prints the queues it needs. */
final class ServiceBusFeature implements Feature {
    @Override
    public List<SettingGroup> settings() {
        return List.of(ServiceBusSettings.GROUP, ServiceBusSourceSettings.GROUP);
    }

    @Override
    public List<String> check(Settings settings) {
        if (isBroker(settings)) {
            var unused = ServiceBusLogin.of(settings);
        }
        var unused = ServiceBusSourceSettings.check(settings);
        return List.of();
    }

    @Override
    public Optional<Broker> broker(Settings settings, MeterRegistry meters) {
        return isBroker(settings)
                ? Optional.of(new ServiceBusBroker(settings, meters, new ReceivedHeaders()))
                : Optional.empty();
    }

    @Override
    public Map<String, String> summary(CamelContext context, Settings settings) {
        return isBroker(settings)
                ? Map.of("Service Bus", ServiceBusLogin.of(settings).host())
                : Map.of();
    }

    private static boolean isBroker(Settings settings) {
        return settings.get(BrokerSettings.BROKER).equals("servicebus");
    }
}
