package dev.serai.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.channel.Headers;
import dev.serai.claim.Claim;
import dev.serai.claim.FolderPayloadStore;
import dev.serai.claim.PayloadStore;
import dev.serai.content.Content;
import dev.serai.ledger.DeadLetter;
import dev.serai.ledger.Ledger;
import dev.serai.ledger.LetterFilter;
import dev.serai.ledger.sql.SqlLedger;
import dev.serai.settings.Settings;
import dev.serai.testing.GatewayProcess;
import dev.serai.testing.Receiver;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayCrashIT {
    private static final int LETTERS = 1000;

    @Test
    void aBulkReplayThatIsKilledGoesOnAfterTheRestartAndLosesNone(@TempDir Path folder) throws IOException {
        try (Receiver receiver = new Receiver();
                GatewayProcess gateway = new GatewayProcess(folder, "serai.deliver.url=" + receiver.url())) {
            Set<String> hashes = fill(gateway);
            gateway.start();
            String action = "/api/actions/"
                    + gateway.admin("/api/dead-letters/replay", "{\"all\":true,\"rate\":250}")
                            .get("id")
                            .asText();
            receiver.awaitAccepted(LETTERS / 10);
            gateway.kill();
            try (Ledger ledger = open(gateway)) {
                assertThat(ledger.deadLetters().list(LetterFilter.ALL, 0, 1).total())
                        .as("letters left by the kill")
                        .isPositive();
            }

            gateway.start();

            JsonNode ended = await().until(() -> gateway.admin(action), now -> now.hasNonNull("endedAt"));
            assertThat(ended.get("done").asInt()).isEqualTo(LETTERS);
            await().until(() -> receiver.accepted().stream()
                    .map(Receiver.Request::sha256)
                    .collect(Collectors.toSet())
                    .equals(hashes));
            gateway.awaitDeadLetters(0);
        }
    }

    private static Ledger open(GatewayProcess gateway) {
        return SqlLedger.open(new Settings(gateway.settings()), new SimpleMeterRegistry(), Clock.systemUTC());
    }

    /** Every tenth body is in the payload store. */
    private static Set<String> fill(GatewayProcess gateway) throws IOException {
        Set<String> hashes = new HashSet<>();
        try (Ledger ledger = open(gateway);
                PayloadStore payloads = new FolderPayloadStore(gateway.data().resolve("payloads"))) {
            for (int i = 0; i < LETTERS; i++) {
                String id = "letter-" + i;
                Content body = Content.of(("{\"n\":" + i + "}").getBytes(UTF_8));
                Claim claim = i % 10 == 0 ? new Claim("json/" + id, body.size(), body.sha256()) : null;
                if (claim != null) {
                    payloads.put(claim.key(), body);
                }
                Map<String, String> headers = Map.of(
                        Headers.MESSAGE_ID, id, Headers.DOCUMENT_ID, id, Headers.CONTENT_TYPE, "application/json");
                ledger.deadLetters()
                        .add(new DeadLetter(
                                id,
                                id,
                                id,
                                "json",
                                "http-400",
                                "",
                                1,
                                Instant.now(),
                                headers,
                                claim == null ? body : body.slice(0, 0),
                                claim));
                hashes.add(body.sha256());
            }
        }
        return hashes;
    }
}
