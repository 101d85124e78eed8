package dev.serai.edge.mqtt;

import dev.serai.content.Content;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** MQTT 3.1.1. */
final class Mqtt3Connection implements MqttConnection {
    private static final Logger LOG = LoggerFactory.getLogger(Mqtt3Connection.class);

    private final MqttAsyncClient client;
    private final boolean resumed;

    Mqtt3Connection(MqttLogin login, Consumer<Publication> listener) throws IOException {
        MqttConnectOptions options = new MqttConnectOptions();
        options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
        options.setCleanSession(login.session() == null);
        options.setMaxInflight(100);
        options.setSocketFactory(login.tls());
        Optional.ofNullable(login.username()).ifPresent(options::setUserName);
        Optional.ofNullable(login.password()).map(String::toCharArray).ifPresent(options::setPassword);
        try {
            client = new MqttAsyncClient(login.url(), login.clientId(), new MemoryPersistence());
        } catch (MqttException e) {
            throw failure(e);
        }
        client.setManualAcks(true);
        client.setCallback(new Callback(listener));
        try {
            IMqttToken connected = client.connect(options);
            connected.waitForCompletion(TIMEOUT_MILLIS);
            resumed = connected.getSessionPresent();
        } catch (MqttException e) {
            close();
            throw failure(e);
        }
    }

    @Override
    public boolean isResumed() {
        return resumed;
    }

    @Override
    public boolean isOpen() {
        return client.isConnected();
    }

    @Override
    public Pending subscribe(List<String> filters) throws IOException {
        try {
            IMqttToken token = client.subscribe(
                    filters.toArray(String[]::new),
                    filters.stream().mapToInt(each -> AT_LEAST_ONCE).toArray());
            return () -> token.getResponse() != null && MqttConnection.requireGranted(filters, token.getGrantedQos());
        } catch (MqttException e) {
            throw failure(e);
        }
    }

    @Override
    public void acknowledge(Publication publication) throws IOException {
        try {
            client.messageArrivedComplete(publication.id(), publication.qos());
        } catch (MqttException e) {
            throw failure(e);
        }
    }

    @Override
    public void publish(String topic, byte[] payload, boolean retain, Map<String, String> headers) throws IOException {
        try {
            client.publish(topic, payload, AT_LEAST_ONCE, retain).waitForCompletion(TIMEOUT_MILLIS);
        } catch (MqttException e) {
            throw failure(e);
        }
    }

    @Override
    public void close() {
        try {
            try {
                client.disconnect(PARTING_MILLIS).waitForCompletion(2 * PARTING_MILLIS);
            } catch (MqttException alreadyBroken) {
                client.disconnectForcibly(0, 1, false);
            }
            client.close(true);
        } catch (MqttException | RuntimeException e) {
            LOG.debug("An MQTT client did not close cleanly", e);
        }
    }

    private static IOException failure(MqttException e) {
        return new IOException("MQTT 3.1.1: " + e, e);
    }

    private record Callback(Consumer<Publication> listener) implements MqttCallback {
        @Override
        public void messageArrived(String topic, MqttMessage message) {
            listener.accept(new Publication(
                    message.getId(), message.getQos(), topic, Content.of(message.getPayload()), null, null));
        }

        @Override
        public void connectionLost(Throwable cause) {
            LOG.debug("An MQTT connection is lost", cause);
        }

        @Override
        public void deliveryComplete(IMqttDeliveryToken token) {}
    }
}
