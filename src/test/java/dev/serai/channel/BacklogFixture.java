package dev.serai.channel;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.serai.testing.GatewayClient;
import dev.serai.testing.Receiver;
import dev.serai.testing.TestGateway;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.ProducerTemplate;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.io.TempDir;

/** For tests that fill channels, change the routes, and look at the payload store. */
public abstract class BacklogFixture {
    public static final String LARGE = "x".repeat(5000);

    @AutoClose
    public final Receiver receiver = new Receiver();

    @TempDir
    public Path folder;

    /** The settings that choose the broker, which has every channel that starts with "ordered" as an ordered one. */
    protected Map<String, String> broker() {
        return Map.of();
    }

    /** Routes that deliver each of these channels to the receiver. */
    public static String reading(String... channels) {
        return Stream.concat(Stream.of("idle"), Stream.of(channels))
                .map(channel -> """
                        - from:
                            uri: serai:%s
                            steps:
                              - to: kamelet:serai-http-sink?url={{receiver}}/%1$s
                        """.formatted(channel))
                .collect(Collectors.joining());
    }

    /** A gateway that sweeps at once and often, on the data folder below {@code home}. */
    public TestGateway gateway(String home, String... settings) {
        TestGateway gateway = new TestGateway(
                folder.resolve(home),
                "receiver=" + receiver.url(),
                "serai.claim-check.threshold=2KB",
                "serai.claim-check.sweep-interval=100ms",
                "serai.claim-check.sweep-grace=1s");
        broker().forEach((key, value) -> gateway.set(key + "=" + value));
        gateway.set(settings);
        return gateway.routes(reading());
    }

    public static void send(TestGateway gateway, String channel, String body, Map<String, Object> headers)
            throws IOException {
        try (ProducerTemplate template = gateway.context().createProducerTemplate()) {
            template.sendBodyAndHeaders("serai:" + channel, body, headers);
        }
    }

    static Path plantOrphan(Path store, String channel) throws IOException {
        return Files.writeString(
                Files.createDirectories(store.resolve(channel))
                        .resolve(UUID.randomUUID().toString()),
                LARGE);
    }

    /** Returns once a sweep has judged everything that was in this channel's folder. */
    public static void awaitSweep(Path store, String channel) throws IOException {
        for (int sweep = 0; sweep < 2; sweep++) {
            Path orphan = plantOrphan(store, channel);
            await("the sweep of " + channel).until(() -> Files.notExists(orphan));
        }
    }

    static List<Path> setAside(Path store) {
        return GatewayClient.filesBelow(store.resolve(".serai/aside-1"));
    }

    /** A missing node when the list does not have it. */
    static JsonNode listed(GatewayClient gateway, String channel) {
        return gateway.admin("/api/channels")
                .get("items")
                .valueStream()
                .filter(each -> each.get("name").asText().equals(channel))
                .findAny()
                .orElse(MissingNode.getInstance());
    }

    public static String metrics(GatewayClient gateway) {
        return GatewayClient.call(HttpRequest.newBuilder(gateway.adminUrl("/metrics")))
                .body();
    }
}
