package dev.serai.claim.blob;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.azure.core.util.BinaryData;
import com.azure.storage.blob.BlobClient;
import com.azure.storage.blob.BlobContainerClient;
import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.content.Content;
import dev.serai.testing.Azurite;
import dev.serai.testing.GatewayProcess;
import dev.serai.testing.LivePayloads;
import dev.serai.testing.Receiver;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A gateway process on a 128 MB heap whose payload store is Azurite. */
class BlobGatewayIT {
    private static final int TRANSFERS = 16;
    private static final String ROUTES = """
            - from:
                uri: kamelet:serai-http-source
                steps:
                  - to: serai:files
            - from:
                uri: serai:files
                steps:
                  - to: kamelet:serai-http-sink?url={{receiver}}
            """;

    private static Azurite azurite;
    private static BlobContainerClient container;
    private static Receiver receiver;
    private static GatewayProcess gateway;

    @BeforeAll
    static void start(@TempDir Path folder) {
        azurite = Azurite.started();
        receiver = new Receiver();
        gateway = new GatewayProcess(
                folder,
                "receiver=" + receiver.url(),
                "serai.retry.default.type=fixed",
                "serai.retry.default.interval=200ms",
                "serai.retry.default.count=10000");
        azurite.settings("files").forEach((key, value) -> gateway.set(key + "=" + value));
        gateway.routes(ROUTES, "dead-letters").smallHeap().start();
        container = azurite.container("files");
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable part : new AutoCloseable[] {gateway, receiver, azurite}) {
            if (part != null) {
                part.close();
            }
        }
    }

    @BeforeEach
    void forget() {
        receiver.reset();
    }

    @Test
    void transfersThatTogetherExceedTheHeapArriveWholeAndLeaveNoBlob() throws Exception {
        List<String> before = blobs();
        byte[] body = random(9 << 20);
        ExecutorService senders = Executors.newFixedThreadPool(TRANSFERS);
        try {
            Callable<String> send =
                    () -> gateway.send(BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(body)));
            for (Future<String> sent : senders.invokeAll(Collections.nCopies(TRANSFERS, send))) {
                sent.get();
            }
        } finally {
            senders.shutdownNow();
        }

        assertThat(receiver.awaitAccepted(TRANSFERS))
                .extracting(Receiver.Request::sha256)
                .containsOnly(Content.of(body).sha256());
        await().until(() -> before.containsAll(blobs()));
    }

    @Test
    void aMissingBlobGivesADeadLetterThatSaysSo() {
        assertThat(letterAfter(BlobClient::delete, "payload-missing")
                        .get("detail")
                        .asText())
                .contains("is missing from the payload store");
    }

    @Test
    void anAlteredBlobGivesADeadLetterThatSaysSo() {
        byte[] altered = random(300_000);
        altered[1234]++;

        assertThat(letterAfter(blob -> blob.upload(BinaryData.fromBytes(altered), true), "payload-altered")
                        .get("detail")
                        .asText())
                .contains("was altered");
    }

    @Test
    void anUnreachableStoreGivesARetryAndRefusesOnlyLargeMessages() throws IOException {
        byte[] body = random(300_000);
        receiver.answer(request -> new Receiver.Answer(request.size() > 100 ? 503 : 200, ""));
        String id = gateway.send(body);
        azurite.stop();
        try {
            await().until(() -> gateway.admin("/api/messages/" + id).toString().contains("payload-store-unavailable"));
            assertThat(gateway.post("/messages", BodyPublishers.ofByteArray(body))
                            .statusCode())
                    .isEqualTo(503);
            gateway.send("small");
            assertThat(receiver.awaitAccepted(1).get(0).text()).isEqualTo("small");
            receiver.statuses(200);
        } finally {
            azurite.start();
        }

        assertThat(receiver.awaitAccepted(2).get(1).sha256())
                .isEqualTo(Content.of(body).sha256());
        assertThat(gateway.log()).doesNotContain(Azurite.KEY);
    }

    /** Damages the blob of a message that is waiting for its receiver. */
    private static JsonNode letterAfter(Consumer<BlobClient> damage, String reason) {
        List<String> before = blobs();
        receiver.statuses(503);
        String id = gateway.send(random(300_000));
        blobs().stream()
                .filter(name -> !before.contains(name))
                .map(container::getBlobClient)
                .forEach(damage);

        JsonNode letters = await().atMost(Duration.ofMinutes(2))
                .until(
                        () -> gateway.admin("/api/dead-letters?reason=" + reason)
                                .get("items"),
                        items -> !items.isEmpty());
        assertThat(letters.findValuesAsText("messageId")).containsExactly(id);
        return letters.get(0);
    }

    private static List<String> blobs() {
        return LivePayloads.in(container);
    }

    private static byte[] random(int size) {
        byte[] bytes = new byte[size];
        new Random(size).nextBytes(bytes);
        return bytes;
    }
}
