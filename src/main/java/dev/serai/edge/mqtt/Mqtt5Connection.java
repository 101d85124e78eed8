package dev.serai.edge.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.channel.Headers;
import dev.serai.content.Content;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.eclipse.paho.mqttv5.client.IMqttToken;
import org.eclipse.paho.mqttv5.client.MqttAsyncClient;
import org.eclipse.paho.mqttv5.client.MqttCallback;
import org.eclipse.paho.mqttv5.client.MqttConnectionOptions;
import org.eclipse.paho.mqttv5.client.MqttDisconnectResponse;
import org.eclipse.paho.mqttv5.client.persist.MemoryPersistence;
import org.eclipse.paho.mqttv5.common.MqttException;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.eclipse.paho.mqttv5.common.MqttSubscription;
import org.eclipse.paho.mqttv5.common.packet.MqttProperties;
import org.eclipse.paho.mqttv5.common.packet.UserProperty;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** MQTT 5. It announces no largest packet, since a broker silently drops what exceeds that. */
final class Mqtt5Connection implements MqttConnection {
    private static final Logger LOG = LoggerFactory.getLogger(Mqtt5Connection.class);
    private static final int WINDOW = 32;
    private static final int RETAINED_ONLY_IF_NEW = 1;
    private static final int FIRST_ERROR_CODE = 0x80;
    private static final Map<Integer, String> FINAL_REFUSALS =
            Map.of(0x87, "not authorized", 0x90, "topic name invalid", 0x99, "payload format invalid");

    private final MqttAsyncClient client;
    private final boolean resumed;
    private final long largestPacket;

    Mqtt5Connection(MqttLogin login, Consumer<Publication> listener) throws IOException {
        Duration session = login.session();
        MqttConnectionOptions options = new MqttConnectionOptions();
        options.setCleanStart(session == null);
        options.setSessionExpiryInterval(session == null ? 0 : session.toSeconds());
        options.setReceiveMaximum(WINDOW);
        options.setSocketFactory(login.tls());
        Optional.ofNullable(login.username()).ifPresent(options::setUserName);
        Optional.ofNullable(login.password()).map(text -> text.getBytes(UTF_8)).ifPresent(options::setPassword);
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
            largestPacket = Optional.ofNullable(connected.getResponseProperties())
                    .map(MqttProperties::getMaximumPacketSize)
                    .orElse(Long.MAX_VALUE);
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
        MqttSubscription[] subscriptions = filters.stream()
                .map(filter -> {
                    MqttSubscription subscription = new MqttSubscription(filter, AT_LEAST_ONCE);
                    subscription.setRetainHandling(RETAINED_ONLY_IF_NEW);
                    return subscription;
                })
                .toArray(MqttSubscription[]::new);
        try {
            IMqttToken token = client.subscribe(subscriptions);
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
        if (payload.length >= largestPacket) {
            throw new FaultException(Fault.permanent(
                    "message-too-large",
                    "The MQTT broker takes packets of up to " + largestPacket + " bytes, and the body has "
                            + payload.length + "."));
        }
        MqttProperties properties = new MqttProperties();
        List<UserProperty> user = new ArrayList<>();
        headers.forEach((name, value) -> {
            switch (name) {
                case Headers.CONTENT_TYPE -> properties.setContentType(value);
                case Headers.CORRELATION_ID -> properties.setCorrelationData(value.getBytes(UTF_8));
                default -> user.add(new UserProperty(name, value));
            }
        });
        properties.setUserProperties(user);
        try {
            IMqttToken token = client.publish(topic, new MqttMessage(payload, AT_LEAST_ONCE, retain, properties));
            token.waitForCompletion(TIMEOUT_MILLIS);
            // Paho takes a PUBACK that refuses the message for a success.
            for (int code : Objects.requireNonNullElse(token.getReasonCodes(), new int[0])) {
                if (code >= FIRST_ERROR_CODE) {
                    String detail = "The MQTT broker refused the message for " + topic + ": "
                            + FINAL_REFUSALS.getOrDefault(code, "reason code " + code) + ".";
                    throw new FaultException(new Fault(FINAL_REFUSALS.containsKey(code), "mqtt-" + code, detail, null));
                }
            }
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
        return new IOException("MQTT 5: " + e, e);
    }

    private record Callback(Consumer<Publication> listener) implements MqttCallback {
        @Override
        public void messageArrived(String topic, MqttMessage message) {
            MqttProperties properties = Objects.requireNonNullElseGet(message.getProperties(), MqttProperties::new);
            String correlation = Optional.ofNullable(properties.getCorrelationData())
                    .map(data -> new String(data, UTF_8))
                    .filter(text -> text.matches("[!-~]{1,128}"))
                    .orElse(null);
            listener.accept(new Publication(
                    message.getId(),
                    message.getQos(),
                    topic,
                    Content.of(message.getPayload()),
                    properties.getContentType(),
                    correlation));
        }

        @Override
        public void disconnected(MqttDisconnectResponse response) {
            LOG.debug("An MQTT connection is lost: {}", response);
        }

        @Override
        public void mqttErrorOccurred(MqttException cause) {
            LOG.debug("An MQTT error", cause);
        }

        @Override
        public void deliveryComplete(IMqttToken token) {}

        @Override
        public void connectComplete(boolean again, String url) {}

        @Override
        public void authPacketArrived(int code, MqttProperties properties) {}
    }
}
