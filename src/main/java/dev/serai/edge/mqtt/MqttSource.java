package dev.serai.edge.mqtt;

import dev.serai.channel.ContextSettings;
import dev.serai.edge.connect.KameletOptions;
import dev.serai.edge.connect.PollingSourceEndpoint;
import dev.serai.settings.CoreSettings;

/** {@code serai-mqtt-source}. */
public final class MqttSource extends PollingSourceEndpoint {
    @Override
    protected Fetcher fetcher() {
        KameletOptions options = new KameletOptions(getCamelContext(), getOption(), MqttSettings.URL);
        return new MqttSubscriber(
                MqttLogin.of(options, options.get(MqttSettings.CLIENT_ID), options.get(MqttSettings.SESSION_EXPIRY)),
                options.get(MqttSettings.TOPICS),
                ContextSettings.of(getCamelContext())
                        .get(CoreSettings.DATA_DIR)
                        .resolve("refused")
                        .resolve("mqtt"));
    }
}
