package dev.serai.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.azure.storage.blob.BlobContainerClient;
import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.broker.Broker;
import dev.serai.broker.artemis.ArtemisBroker;
import dev.serai.content.Sha256;
import dev.serai.settings.Settings;
import dev.serai.testing.ArtemisServer;
import dev.serai.testing.Azurite;
import dev.serai.testing.GatewayClient;
import dev.serai.testing.GatewayProcess;
import dev.serai.testing.LivePayloads;
import dev.serai.testing.Postgres;
import dev.serai.testing.Receiver;
import java.io.UncheckedIOException;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two gateway processes with the shipped routes share Artemis, Azurite and PostgreSQL. */
class TwoNodesIT {
    private static final int MESSAGES_A_PHASE = 100;
    private static final String PADDING = "x".repeat(250_000);

    /** The hash of each message that got its 202, by id. */
    private final Map<String, String> acknowledged = new ConcurrentHashMap<>();

    private final AtomicInteger numbers = new AtomicInteger();
    private final AtomicBoolean sending = new AtomicBoolean(true);

    @Test
    void nothingAcknowledgedIsLostAndEitherNodeReplaysTheDeadLetters(@TempDir Path folder) throws Exception {
        try (Postgres postgres = new Postgres();
                Azurite azurite = Azurite.started();
                ArtemisServer artemis = ArtemisServer.started();
                Broker observer = ArtemisBroker.open(new Settings(artemis.settings()), channel -> false);
                Receiver receiver = new Receiver();
                GatewayProcess first = new GatewayProcess(folder.resolve("first"));
                GatewayProcess second = new GatewayProcess(folder.resolve("second"))) {
            Map<String, String> shared = new HashMap<>(postgres.newLedger());
            shared.putAll(azurite.settings("nodes"));
            shared.putAll(artemis.settings());
            shared.putAll(Map.of(
                    "serai.deliver.url",
                    receiver.url(),
                    "serai.retry.default.interval",
                    "200ms",
                    "serai.retry.default.count",
                    "1000"));
            shared.put("serai.retry.default.max-interval", "1s");
            List<GatewayProcess> nodes = List.of(first, second);
            shared.forEach((key, value) -> nodes.forEach(node -> node.set(key + "=" + value)));
            nodes.forEach(GatewayProcess::launch);
            nodes.forEach(GatewayProcess::awaitReady);
            receiver.answer(request -> new Receiver.Answer(request.text().contains("\"bad\":true") ? 400 : 200, ""));

            failUnderLoad(first, second, artemis);
            await().during(Duration.ofMillis(300)).until(() -> isDrained(observer));

            List<JsonNode> letters = deadLetters(second);
            assertThat(letters)
                    .hasSizeGreaterThan(10)
                    .allMatch(letter -> letter.get("reason").asText().equals("http-400"));
            Set<String> accountedFor = new HashSet<>(delivered(receiver).keySet());
            letters.forEach(letter -> accountedFor.add(letter.get("messageId").asText()));
            assertThat(accountedFor).containsAll(acknowledged.keySet());

            receiver.statuses(200);
            List<JsonNode> rest = letters.subList(letters.size() / 2, letters.size());
            replay(second, letters.subList(0, letters.size() / 2));
            await().until(() -> deadLetters(second).equals(rest) && isDrained(observer));

            // The node that was killed comes back and sweeps eagerly. It must spare what the other one collected.
            BlobContainerClient container = azurite.container("nodes");
            String orphan = "serai-payloads/json/" + UUID.randomUUID();
            container
                    .getBlobClient(orphan)
                    .getBlockBlobClient()
                    .commitBlockListWithResponse(List.of(), null, Map.of("seraipayload", "1"), null, null, null, null);
            first.set("serai.claim-check.sweep-grace=1s", "serai.claim-check.sweep-interval=200ms");
            first.start();
            await().until(() -> !container.getBlobClient(orphan).exists());
            assertThat(deadLetters(first)).isEqualTo(rest);
            first.admin("/api/dead-letters/replay", "{\"all\":true}");

            await().until(() ->
                    deadLetters(first).isEmpty() && delivered(receiver).keySet().containsAll(acknowledged.keySet()));
            assertThat(delivered(receiver)).containsAllEntriesOf(acknowledged);
            await().until(() -> LivePayloads.in(container).isEmpty());
        }
    }

    private void failUnderLoad(GatewayProcess first, GatewayProcess second, ArtemisServer artemis) throws Exception {
        ExecutorService senders = Executors.newCachedThreadPool();
        List<Future<Boolean>> load = new ArrayList<>();
        try {
            for (GatewayProcess node : List.of(first, second, first, second, first, second)) {
                load.add(senders.submit(() -> keepSending(node)));
            }
            awaitMoreAcknowledged();
            first.kill();
            awaitMoreAcknowledged();
            artemis.kill();
            await().until(() -> readiness(second) == 503);
            artemis.start();
            awaitMoreAcknowledged();
        } finally {
            sending.set(false);
            senders.shutdown();
        }
        for (Future<Boolean> sender : load) {
            sender.get();
        }
        await().until(() -> readiness(second) == 200);
    }

    /** Every seventh message is one that the receiver refuses, and every fifth is claim-checked. */
    private boolean keepSending(GatewayClient node) throws InterruptedException {
        while (sending.get()) {
            int n = numbers.incrementAndGet();
            String body = "{\"n\":" + n + ",\"bad\":" + (n % 7 == 0) + ",\"padding\":\"" + (n % 5 == 0 ? PADDING : "")
                    + "\"}";
            try {
                HttpResponse<String> response = node.post("/messages", BodyPublishers.ofString(body));
                assertThat(response.statusCode()).as(response.body()).isIn(202, 503);
                if (response.statusCode() == 202) {
                    acknowledged.put(GatewayClient.json(response).get("id").asText(), Sha256.of(body));
                } else {
                    Thread.sleep(500);
                }
            } catch (UncheckedIOException killed) {
                return false;
            }
        }
        return true;
    }

    private void awaitMoreAcknowledged() {
        int enough = acknowledged.size() + MESSAGES_A_PHASE;
        await().pollInterval(Duration.ofMillis(10)).until(() -> acknowledged.size() >= enough);
    }

    private static boolean isDrained(Broker observer) {
        return observer.isDrained("inbox") && observer.isDrained("json");
    }

    private static int readiness(GatewayClient node) {
        return GatewayClient.call(HttpRequest.newBuilder(node.adminUrl("/health/ready")))
                .statusCode();
    }

    private static Map<String, String> delivered(Receiver receiver) {
        return receiver.accepted().stream()
                .collect(Collectors.toMap(
                        request -> request.header("Serai-Message-Id"),
                        Receiver.Request::sha256,
                        (one, again) -> one.equals(again) ? one : "differs"));
    }

    private static List<JsonNode> deadLetters(GatewayClient node) {
        JsonNode page = node.admin("/api/dead-letters?limit=500");
        assertThat(page.get("total").asInt()).isLessThanOrEqualTo(500);
        List<JsonNode> letters = new ArrayList<>();
        page.get("items").forEach(letters::add);
        return letters;
    }

    private static void replay(GatewayClient node, List<JsonNode> letters) {
        node.admin(
                "/api/dead-letters/replay",
                letters.stream()
                        .map(letter -> letter.get("id").toString())
                        .collect(Collectors.joining(",", "{\"ids\":[", "]}")));
    }

    private static ConditionFactory await() {
        return Awaitility.await().atMost(Duration.ofSeconds(180)).pollInterval(Duration.ofMillis(100));
    }
}
