package dev.serai.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.content.Content;
import dev.serai.testing.GatewayProcess;
import dev.serai.testing.LivePayloads;
import dev.serai.testing.Receiver;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The promises about crashes, stops and memory, on real processes. */
class CrashIT {
    private final Receiver receiver = new Receiver();
    private final Set<String> acknowledged = ConcurrentHashMap.newKeySet();
    private final AtomicInteger numbers = new AtomicInteger();
    private GatewayProcess gateway;

    @BeforeEach
    void prepare(@TempDir Path folder) {
        gateway = new GatewayProcess(
                folder,
                "serai.deliver.url=" + receiver.url(),
                "serai.retry.default.type=fixed",
                "serai.retry.default.interval=2s",
                "serai.retry.default.count=50",
                "serai.claim-check.sweep-interval=200ms",
                "serai.claim-check.threshold=2KB");
    }

    @AfterEach
    void stop() {
        gateway.close();
        receiver.close();
    }

    @Test
    void everyAcknowledgedMessageArrivesAfterASigkillWithRetriesPending() {
        Set<String> refusedOnce = ConcurrentHashMap.newKeySet();
        receiver.answer(request -> new Receiver.Answer(
                request.text().hashCode() % 3 == 0 && refusedOnce.add(request.text()) ? 503 : 200, ""));
        gateway.start();
        CompletableFuture<Void> load = load();
        await().until(() -> acknowledged.size() > 400 && refusedOnce.size() > 30);
        gateway.kill();
        load.join();
        assertThat(delivered()).as("work was pending at the kill").hasSizeLessThan(acknowledged.size());

        gateway.start();
        await().until(() -> new HashSet<>(delivered()).containsAll(acknowledged));
        await().until(() -> LivePayloads.in(gateway.data().resolve("payloads")).isEmpty());
        gateway.awaitDeadLetters(0);
    }

    @Test
    void sigtermFinishesTheWorkInFlightAndRepeatsNothing() throws InterruptedException {
        receiver.answer(request -> {
            Thread.sleep(300);
            return new Receiver.Answer(200, "");
        });
        gateway.start();
        CompletableFuture<Void> load = load();
        receiver.awaitAccepted(40);
        gateway.process().destroy();
        assertThat(gateway.process().waitFor(10, TimeUnit.SECONDS))
                .as("it exits within 10 s")
                .isTrue();
        load.join();
        assertThat(gateway.log()).contains("Stopped.").doesNotContain("WARN", "ERROR");

        receiver.statuses(200);
        gateway.start();
        await().until(() -> new HashSet<>(delivered()).containsAll(acknowledged)
                && gateway.files("payloads").isEmpty());
        assertThat(delivered()).doesNotHaveDuplicates().hasSameSizeAs(acknowledged);
    }

    @Test
    void aBodyLargerThanTheHeapPassesIntact(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("large");
        byte[] piece = new byte[1 << 20];
        new Random(3).nextBytes(piece);
        try (OutputStream out = Files.newOutputStream(file)) {
            for (int i = 0; i < 300; i++) {
                out.write(piece);
            }
        }
        gateway.smallHeap().start().send(BodyPublishers.ofFile(file));
        assertThat(receiver.awaitAccepted(1).get(0).sha256())
                .isEqualTo(Content.of(file).sha256());
        await().until(() ->
                gateway.files("payloads").isEmpty() && gateway.files("scratch").isEmpty());
    }

    @Test
    void aMessageThatKeepsKillingTheProcessBecomesADeadLetterAndItsNeighbourDoesNot() {
        receiver.answer(request -> {
            if (request.text().contains("poison")) {
                gateway.kill();
            }
            return new Receiver.Answer(200, "");
        });
        gateway.set("serai.channels.default.crash-limit=2");
        gateway.start().admin("/api/channels/json/pause", "{}");
        gateway.send("[\"poison\"]");
        gateway.send("[\"innocent\"]");
        await().until(() -> gateway.admin("/api/channels").toString().contains("\"waiting\":2"));
        CompletableFuture.runAsync(() -> gateway.admin("/api/channels/json/resume", "{}"));
        for (int crash = 0; crash < 2; crash++) {
            gateway.awaitExit();
            gateway.launch();
        }
        gateway.awaitExit();
        assertThat(gateway.start().awaitDeadLetters(1).get(0).get("reason").asText())
                .isEqualTo("crash-loop");
        await().until(() -> delivered().contains("[\"innocent\"]"));
    }

    private List<String> delivered() {
        return receiver.accepted().stream().map(Receiver.Request::text).toList();
    }

    /** Eight senders, each going on until the gateway refuses or breaks off; one body in ten is claim-checked. */
    private CompletableFuture<Void> load() {
        Runnable sender = () -> {
            try {
                while (true) {
                    int n = numbers.incrementAndGet();
                    String body = "{\"n\":" + n + ",\"pad\":\"" + "x".repeat(n % 10 == 0 ? 5000 : 1) + "\"}";
                    HttpResponse<String> response = gateway.post("/messages", BodyPublishers.ofString(body));
                    if (response.statusCode() != 202) {
                        return;
                    }
                    acknowledged.add(body);
                }
            } catch (UncheckedIOException stopped) {
                return;
            }
        };
        return CompletableFuture.allOf(IntStream.range(0, 8)
                .mapToObj(i -> CompletableFuture.runAsync(sender, task -> new Thread(task).start()))
                .toArray(CompletableFuture[]::new));
    }
}
