package dev.serai.edge.digest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import dev.serai.channel.Backends;
import dev.serai.content.Content;
import dev.serai.ledger.DeadLetter;
import dev.serai.ledger.DeadLetters;
import dev.serai.ledger.Ledger;
import dev.serai.ledger.MovableClock;
import dev.serai.ledger.Records;
import dev.serai.ledger.sql.SqlLedger;
import dev.serai.settings.Settings;
import dev.serai.testing.GatewayClient;
import dev.serai.testing.Outside;
import dev.serai.testing.Receiver;
import dev.serai.testing.TestGateway;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import jakarta.mail.internet.MimeMessage;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DigestTest {
    private static final Duration QUIET = Duration.ofMinutes(1);
    private static final Duration MAX_WAIT = Duration.ofMinutes(3);

    private final MovableClock clock = new MovableClock();

    @TempDir
    Path folder;

    private Ledger ledger;
    private BurstDetector node;
    private BurstDetector otherNode;

    private void open() {
        ledger = SqlLedger.open(
                new Settings(Map.of("serai.data.dir", folder.toString())), new SimpleMeterRegistry(), clock);
        node = new BurstDetector(ledger, "hook", QUIET, MAX_WAIT, List.of("digest"));
        otherNode = new BurstDetector(ledger, "hook", QUIET, MAX_WAIT, List.of("digest"));
        node.begin(clock.instant());
    }

    @AfterEach
    void close() {
        if (ledger != null) {
            ledger.close();
        }
    }

    private static DeadLetter letter(String channel) {
        return new DeadLetter(
                UUID.randomUUID().toString(),
                "m",
                "c",
                channel,
                "timeout",
                "",
                1,
                Instant.EPOCH,
                Map.of(),
                Content.of(new byte[1]),
                null);
    }

    private void arrive(String channel) {
        clock.advance(Duration.ofSeconds(30));
        ledger.deadLetters().add(letter(channel));
    }

    private static long total(BurstDetector.Burst burst) {
        return burst.groups().stream().mapToLong(DeadLetters.Group::count).sum();
    }

    @Test
    void oneNodeReportsABurstOnceItIsOverAndAnotherIfThatOneDies() {
        open();
        arrive("xml");
        arrive("json");
        assertThat(node.take(clock.instant())).isEmpty();

        BurstDetector.Burst burst = node.take(clock.advance(QUIET)).orElseThrow();
        assertThat(otherNode.take(clock.instant())).isEmpty();
        BurstDetector.Burst again = otherNode.take(clock.advance(QUIET)).orElseThrow();
        otherNode.confirm(again);

        assertThat(total(burst)).isEqualTo(2);
        assertThat(again.mark().upTo()).isEqualTo(burst.mark().upTo());
        arrive("digest");
        assertThat(node.take(clock.advance(MAX_WAIT))).isEmpty();
    }

    @Test
    void anEndlessBurstIsReportedInPiecesThatAddUp() {
        open();
        List<Long> pieces = new ArrayList<>();
        for (int i = 0; i < 20; i++) {
            arrive("xml");
            node.take(i == 19 ? clock.advance(QUIET) : clock.instant()).ifPresent(burst -> {
                pieces.add(total(burst));
                node.confirm(burst);
            });
        }

        assertThat(pieces).containsExactly(6L, 6L, 6L, 2L);
    }

    @Test
    void theShippedRoutesPostAndMailTheDigest() throws Exception {
        ServerSetup smtp = new ServerSetup(Outside.freePort(), "127.0.0.1", "smtp");
        smtp.setServerStartupTimeout(60_000);
        GreenMail mail = new GreenMail(smtp);
        mail.start();
        try (Receiver hook = new Receiver();
                TestGateway gateway = new TestGateway(
                                folder,
                                "serai.digest.url=" + hook.url() + "?key=a%2Bb&x=1",
                                "serai.digest.quiet=500ms",
                                "serai.digest.mail-to=ops+serai@example.com",
                                "serai.smtp.host=127.0.0.1",
                                "serai.smtp.port=" + smtp.getPort(),
                                "serai.smtp.security=none",
                                "serai.smtp.from=serai@example.com")
                        .start()) {
            gateway.send("<broken>", "Content-Type", "application/xml");

            Receiver.Request request = hook.awaitAccepted(1).get(0);

            JsonNode digest = GatewayClient.JSON.readTree(request.body());
            assertThat(request.uri().getRawQuery()).isEqualTo("key=a%2Bb&x=1");
            assertThat(digest.get("total").asInt()).isOne();
            assertThat(digest.get("text").asText()).contains("1 in channel inbox: malformed-xml");
            Records records = Backends.of(gateway.context()).ledger().records();
            await().until(
                            () -> BurstDetector.Mark.decode(
                                    records.get("digest", "webhook").orElseThrow()),
                            mark -> mark.reported().equals(mark.upTo()));
            MimeMessage sent = await().until(mail::getReceivedMessages, all -> all.length == 1)[0];
            assertThat(sent.getSubject()).isEqualTo("Serai: 1 new dead letter");
            assertThat(sent.getHeader("To")).containsExactly("ops+serai@example.com");
            assertThat(sent.getContent()).asString().contains("1 in channel inbox: malformed-xml");
        } finally {
            mail.stop();
        }
    }
}
