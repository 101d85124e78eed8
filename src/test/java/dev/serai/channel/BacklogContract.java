package dev.serai.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.testing.GatewayClient;
import dev.serai.testing.GatewayProcess;
import dev.serai.testing.LivePayloads;
import dev.serai.testing.Receiver;
import dev.serai.testing.TestGateway;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What waits in a channel keeps its payload, is seen and can be moved, on whichever broker a subclass sets up. */
public abstract class BacklogContract extends BacklogFixture {
    private static final int BACKLOG = 150;

    @Test
    void orphansLeaveChannelsThatAreNeverEmptyAndNoPayloadThatIsNeededDoes() throws IOException {
        List<String> channels = List.of("paused", "delayed", "ordered-delayed", "failing");
        receiver.statuses(400);
        try (TestGateway gateway =
                gateway("one", "serai.channels.ordered-delayed.ordered=true", "serai.dead-letters.collect=false")) {
            gateway.routes(reading(channels.toArray(String[]::new))).start();
            gateway.admin("/api/channels/paused/pause", "{}");
            for (String channel : channels) {
                send(gateway, channel, LARGE, channel.endsWith("delayed") ? Map.of(Headers.DELAY, "300d") : Map.of());
            }
            await().until(() -> receiver.requests().size() == 1);
            Path store = gateway.data().resolve("payloads");
            List<Path> needed = LivePayloads.in(store);
            for (String channel : channels) {
                plantOrphan(store, channel);
            }

            await().untilAsserted(() -> assertThat(setAside(store)).hasSize(4));
            assertThat(LivePayloads.in(store)).hasSize(4).isEqualTo(needed);

            // As if a sweep had been wrong about them all.
            gateway.close();
            for (Path payload : needed) {
                Files.move(payload, store.resolve(".serai/aside-1").resolve(store.relativize(payload)));
            }
            gateway.set("serai.claim-check.sweep-retention=1s");
            gateway.start();
            await().until(() ->
                    setAside(store).isEmpty() && LivePayloads.in(store).equals(needed));
        }
    }

    @Test
    void aChannelThatLeftTheRoutesIsShownAndIsMovedWholeThroughASigkill() throws IOException {
        try (TestGateway gateway = gateway("one", "serai.channels.ordered-new.ordered=true")) {
            Path store = gateway.data().resolve("payloads");
            fillAndLeave();

            gateway.routes(reading("ordered-new"));
            try (GatewayProcess killed = new GatewayProcess(folder.resolve("one"))) {
                gateway.settings().forEach((key, value) -> killed.set(key + "=" + value));
                killed.routes(folder.resolve("one/routes")).start();
                assertThat(killed.log()).contains("Channel ordered-old holds 150 messages, and no route reads it");
                assertThat(metrics(killed)).contains("serai_channel_unread{channel=\"ordered-old\"} 150.0");
                assertThat(listed(killed, "ordered-old").path("unread").asBoolean())
                        .isTrue();
                assertThat(listed(killed, "ordered-old").path("waiting").asInt())
                        .isEqualTo(BACKLOG);
                killed.admin("/api/channels/ordered-new/pause", "{}");

                killed.admin("/api/channels/ordered-old/move", "{\"to\":\"ordered-new\"}");
                while (GatewayClient.filesBelow(store.resolve("ordered-new")).size() < 12) {
                    assertThat(killed.admin("/api/channels/ordered-old/move")
                                    .get("state")
                                    .asText())
                            .isEqualTo("running");
                }
                killed.kill();
            }
            assertThat(GatewayClient.filesBelow(store.resolve("ordered-old")))
                    .as("what the kill left to move")
                    .isNotEmpty();

            gateway.start().admin("/api/channels/ordered-new/resume", "{}");
            assertThat(awaitMove(gateway, "ordered-old").get("state").asText()).isEqualTo("finished");
            List<Receiver.Request> arrived = receiver.awaitAccepted(BACKLOG);
            for (int key = 0; key < 3; key++) {
                String start = key + " ";
                assertThat(arrived.stream()
                                .filter(request -> request.text().startsWith(start))
                                .map(request -> request.header("Idempotency-Key") + " " + request.text()))
                        .containsExactlyElementsOf(IntStream.range(0, BACKLOG)
                                .filter(n -> body(n).startsWith(start))
                                .mapToObj(n -> "id" + n + " " + body(n))
                                .toList());
            }
            await().until(() -> listed(gateway, "ordered-old").isMissingNode()
                    && LivePayloads.in(store).isEmpty());
            assertThat(gateway.admin("/api/actions").findValuesAsText("kind")).contains("move");
        }
    }

    @Test
    void aMoveKeepsDelaysAndTheDeadLettersOfALeftChannelReachTheLedger() throws IOException {
        receiver.statuses(400, 200);
        try (TestGateway gateway = gateway("one", "serai.dead-letters.collect=false")) {
            gateway.routes(reading("old")).start();
            send(gateway, "old", "dead", Map.of());
            await().until(() -> listed(gateway, "old").path("deadLettered").asInt() == 1);
            send(gateway, "old", LARGE, Map.of(Headers.DELAY, "300d"));
            gateway.close();

            gateway.routes(reading("new")).start();
            assertThat(listed(gateway, "old").path("deadOnBroker").asInt()).isEqualTo(1);
            gateway.close();

            gateway.set("serai.dead-letters.collect=true");
            gateway.start().awaitDeadLetters(1);
            Instant due = Instant.now().plusSeconds(3);
            send(gateway, "old", "soon", Map.of(Headers.DELAY, due.toString()));
            gateway.admin("/api/channels/old/move", "{\"to\":\"new\"}");
            assertThat(awaitMove(gateway, "old").get("moved").asInt()).isEqualTo(2);
            assertThat(receiver.awaitAccepted(1)).singleElement().satisfies(request -> {
                assertThat(request.uri().getPath() + " " + request.text()).isEqualTo("/in/new soon");
                assertThat(request.at()).isAfter(due.minusMillis(20));
            });
            await().until(() -> listed(gateway, "new").path("scheduled").asInt() == 1);
            Path store = gateway.data().resolve("payloads");
            assertThat(LivePayloads.in(store)).singleElement().matches(file -> file.startsWith(store.resolve("new")));
        }
    }

    /** Afterwards neither the routes nor the settings name the channel. */
    private void fillAndLeave() throws IOException {
        try (TestGateway gateway = gateway("one", "serai.channels.ordered-old.ordered=true")) {
            gateway.routes(reading("ordered-old")).start().admin("/api/channels/ordered-old/pause", "{}");
            for (int n = 0; n < BACKLOG; n++) {
                send(gateway, "ordered-old", body(n), Map.of(Headers.MESSAGE_ID, "id" + n, Headers.ORDER_KEY, n % 3));
            }
        }
    }

    private static String body(int n) {
        return n % 3 + " " + n + (n % 2 == 0 ? LARGE : "");
    }

    private static JsonNode awaitMove(GatewayClient gateway, String from) {
        return await().until(
                        () -> gateway.admin("/api/channels/" + from + "/move"),
                        move -> !move.get("state").asText().equals("running"));
    }
}
