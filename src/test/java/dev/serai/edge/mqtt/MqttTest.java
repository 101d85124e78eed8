package dev.serai.edge.mqtt;

import static dev.serai.edge.connect.ConnectorTests.awaitHeldUp;
import static dev.serai.edge.connect.ConnectorTests.breakStore;
import static dev.serai.edge.connect.ConnectorTests.certificate;
import static dev.serai.edge.connect.ConnectorTests.documented;
import static dev.serai.edge.connect.ConnectorTests.large;
import static dev.serai.edge.connect.ConnectorTests.tapped;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.serai.channel.Headers;
import dev.serai.edge.connect.ConnectorTests.Taken;
import dev.serai.edge.connect.ConnectorTests.Tap;
import dev.serai.testing.Mosquitto;
import dev.serai.testing.TestGateway;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs serai-mqtt-source and serai-mqtt-sink against Mosquitto. */
class MqttTest {
    @TempDir
    static Path keys;

    private static Mosquitto broker;

    @TempDir
    Path folder;

    private final String client = "c" + UUID.randomUUID();
    private final Tap tap = new Tap();

    @BeforeAll
    static void startBroker() throws Exception {
        certificate(keys);
        broker = new Mosquitto(keys);
    }

    @AfterAll
    static void stopBroker() {
        if (broker != null) {
            broker.close();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"5", "3.1.1"})
    void nothingIsAcknowledgedWhileTheStoreFailsAndAllComesInOrderAfterwards(String version) throws Exception {
        try (TestGateway gateway =
                gateway(version, "", "serai.mqtt.topics=a/+/json,b/#", "serai.limits.message-size=300KB")) {
            Path obstacle = breakStore(gateway);
            subscribed(gateway);
            publish("a/1/json", large(0), Map.of());
            publish("b/huge", "x".repeat(400_000), Map.of());
            awaitHeldUp(gateway);
            gateway.close();
            assertThat(broker.logged("Received PUBACK from " + client)).isZero();

            List<String> backlog = java.util.stream.IntStream.range(1, 100)
                    .mapToObj(number -> "<n>" + number + "</n>")
                    .toList();
            try (MqttConnection publisher = publisher()) {
                for (String text : backlog) {
                    publisher.publish("b/xml", text.getBytes(UTF_8), false, Map.of());
                }
            }
            awaitHeldUp(gateway.start());
            Files.delete(obstacle);
            Taken first = tap.next();
            assertThat(first.text()).isEqualTo(large(0));
            assertThat(first.headers())
                    .containsEntry("Content-Type", "application/json")
                    .containsEntry("SeraiMeta.mqtt.topic", "a/1/json");
            await().until(() -> broker.logged("Received PUBACK from " + client) == 101
                    && tap.rest().size() == 99);
            assertThat(tap.rest()).map(Taken::text).isEqualTo(backlog);
            assertThat(gateway.files("refused/mqtt"))
                    .map(Files::readString)
                    .hasSize(2)
                    .contains("x".repeat(400_000));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"5", "3.1.1"})
    void sourceAndSinkMeetOverTlsAndOutliveARestartOfTheBroker(String version) throws Exception {
        String[] settings = {
            "serai.mqtt.topics=#",
            "serai.mqtt.url=ssl://localhost:" + broker.tlsPort(),
            "serai.mqtt.trust=" + keys.resolve("certificate.pem"),
            "serai.retry.default.type=fixed",
            "serai.retry.default.interval=200ms",
            "serai.retry.default.count=90"
        };
        try (TestGateway gateway = subscribed(gateway(version, documented("mqtt-out"), settings))) {
            byte[] bytes = {0, -1, 13, 10};
            var producer = gateway.context().createProducerTemplate();
            producer.sendBodyAndHeaders(
                    "serai:commands",
                    bytes,
                    Map.of("Content-Type", "image/png", Headers.CORRELATION_ID, "c-1", "Other", "x"));
            Taken taken = tap.next();
            assertThat(taken.body()).isEqualTo(bytes);
            assertThat(taken.headers()).doesNotContainKey("Other");
            assertThat(taken.headers().get("Content-Type")).isEqualTo(version.equals("5") ? "image/png" : null);
            assertThat(taken.headers().get(Headers.CORRELATION_ID).equals("c-1"))
                    .isEqualTo(version.equals("5"));

            broker.restart();
            // With an ACL file, Mosquitto 2.0.11 queues nothing for a restored session until its client is back.
            await().until(() -> broker.logged("Sending CONNACK to " + client + " (1, 0)") > 0);
            producer.sendBody("serai:commands", "again");
            await().until(() -> tap.rest().stream().map(Taken::text).anyMatch("again"::equals));
        }
    }

    @Test
    void theContentTypeBeatsTheTopicAndARefusalByTheBrokerIsADeadLetter() throws Exception {
        String routes =
                documented("mqtt-out").replace("plant/commands", "forbidden/x") + """
                - route:
                    from:
                      uri: kamelet:serai-mqtt-source
                      parameters:
                        url: %s
                        clientId: %s
                        topics: "#"
                        password: "#unused"
                      steps:
                        - to: serai:inbox
                """.formatted(broker.url(), client);
        try (TestGateway gateway = subscribed(gateway("5", routes))) {
            publish("t/json", "a,b", Map.of("Content-Type", "text/csv", "CamelFileName", "x"));
            assertThat(tap.next().headers())
                    .containsEntry("Content-Type", "text/csv")
                    .doesNotContainKey("CamelFileName");
            gateway.context().createProducerTemplate().sendBody("serai:commands", "no");
            assertThat(gateway.awaitDeadLetters(1).get(0).get("detail").asText())
                    .contains("not authorized");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aCertificateForAnotherHostIsRefused(boolean five) {
        var tls = dev.serai.edge.connect.PemTrustStore.only(keys.resolve("certificate.pem"));
        MqttLogin login = new MqttLogin("ssl://127.0.0.1:" + broker.tlsPort(), five, client, null, null, null, tls);
        assertThatThrownBy(() -> login.connect(ignored -> {})).hasStackTraceContaining("No subject alternative names");
    }

    @Test
    void aBadFilterStopsTheStart() {
        assertThatThrownBy(() -> gateway("5", "", "serai.mqtt.topics=a/#/b").start())
                .hasMessageContaining("serai.mqtt.topics");
    }

    private TestGateway gateway(String version, String routes, String... settings) {
        TestGateway gateway = new TestGateway(
                folder,
                "serai.mqtt.url=" + broker.url(),
                "serai.mqtt.version=" + version,
                "serai.mqtt.client-id=" + client);
        gateway.set(settings);
        return gateway.routes(tapped("inbox") + routes, "mqtt").bean("tap", tap);
    }

    private TestGateway subscribed(TestGateway gateway) {
        gateway.start();
        await().until(() -> broker.logged("Sending SUBACK to " + client) > 0);
        return gateway;
    }

    private static MqttConnection publisher() throws IOException {
        return new MqttLogin(broker.url(), true, "publisher", null, null, null, null).connect(ignored -> {});
    }

    private static void publish(String topic, String text, Map<String, String> headers) throws IOException {
        try (MqttConnection publisher = publisher()) {
            publisher.publish(topic, text.getBytes(UTF_8), false, headers);
        }
    }
}
