package dev.serai.channel.claimcheck;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.channel.component.Channels;
import dev.serai.content.Content;
import dev.serai.testing.Receiver;
import dev.serai.testing.TestGateway;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.camel.Processor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Payloads that are large enough to be written back early, and to be checked by their checksum. */
class LargePayloadsTest {
    private static final int SIZE = 17 << 20;
    private static final String ROUTES = """
            - from:
                uri: kamelet:serai-http-source?path=/messages
                steps:
                  - to: serai:first
            - from:
                uri: serai:first
                steps:
                  - to: serai:second
            - from:
                uri: serai:second
                steps:
                  - process:
                      ref: counter
                  - to: kamelet:serai-folder-sink?folder={{serai.data.dir}}/out/binary
                  - to: serai:third
            - from:
                uri: serai:third
                steps:
                  - to: kamelet:serai-http-sink?url={{receiver}}
            """;

    private static final byte[] BODY = new byte[SIZE];
    private static final AtomicInteger PROCESSED = new AtomicInteger();
    private static Receiver receiver;
    private static TestGateway gateway;

    @BeforeAll
    static void start(@TempDir Path folder) {
        new Random(1).nextBytes(BODY);
        receiver = new Receiver();
        Processor counter = exchange -> PROCESSED.incrementAndGet();
        gateway = new TestGateway(folder, "receiver=" + receiver.url())
                .routes(ROUTES, "dead-letters")
                .bean("counter", counter)
                .start();
    }

    @AfterAll
    static void stop() {
        gateway.close();
        receiver.close();
    }

    @ParameterizedTest
    @CsvSource({"first, 9000000", "second, 0", "second, 17825791"})
    void damageIsADeadLetterOfItsChannelBeforeAnyStepHasRun(String channel, int place) throws IOException {
        List<Path> delivered = gateway.files("out");
        int processed = PROCESSED.get();
        List<Path> stored = gateway.files("payloads/" + channel);
        pause(channel, true);
        String id = gateway.send(BODY);
        damage(awaitNewPayload(channel, stored), place);
        pause(channel, false);

        JsonNode letter = await().until(() -> letterOf(id), Optional::isPresent).orElseThrow();
        assertThat(letter.get("reason").asText()).isEqualTo("payload-altered");
        assertThat(letter.get("channel").asText()).isEqualTo(channel);
        assertThat(PROCESSED).hasValue(processed);
        assertThat(gateway.files("out")).hasSameElementsAs(delivered);
    }

    @Test
    void aDeliveredFileSharesNothingWithThePayloadThatAnotherChannelStillNeeds() throws IOException {
        List<Path> stored = gateway.files("payloads/second");
        pause("second", true);
        pause("third", true);
        gateway.send(BODY);
        Path payload = awaitNewPayload("second", stored);
        Files.setPosixFilePermissions(payload, PosixFilePermissions.fromString("rwx------"));
        Files.setLastModifiedTime(payload, FileTime.fromMillis(0));
        pause("second", false);

        Path file = gateway.awaitOutput("binary", 1).get(0);
        assertThat(Content.of(file).sha256()).isEqualTo(Content.of(BODY).sha256());
        assertThat(Files.getPosixFilePermissions(file)).isNotEqualTo(PosixFilePermissions.fromString("rwx------"));
        assertThat(Files.getLastModifiedTime(file).toMillis()).isPositive();
        damage(file, 5);
        pause("third", false);
        assertThat(receiver.awaitAccepted(1).get(0).sha256())
                .isEqualTo(Content.of(BODY).sha256());
    }

    private static void pause(String channel, boolean paused) {
        Channels.of(gateway.context()).pause(channel, paused);
    }

    private static Path awaitNewPayload(String channel, List<Path> before) {
        return await().until(
                        () -> gateway.files("payloads/" + channel).stream()
                                .filter(file -> !before.contains(file))
                                .findAny(),
                        Optional::isPresent)
                .orElseThrow();
    }

    private static Optional<JsonNode> letterOf(String messageId) {
        return gateway.admin("/api/dead-letters")
                .get("items")
                .valueStream()
                .filter(letter -> letter.get("messageId").asText().equals(messageId))
                .findAny();
    }

    private static void damage(Path file, int place) throws IOException {
        try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
            open.seek(place);
            open.write(~BODY[place]);
        }
    }
}
