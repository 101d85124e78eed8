package dev.serai.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.app.Main;
import dev.serai.channel.Backends;
import dev.serai.ledger.DeadLetters;
import dev.serai.ledger.LetterFilter;
import dev.serai.testing.GatewayClient;
import dev.serai.testing.Outside;
import dev.serai.testing.Receiver;
import dev.serai.testing.TestGateway;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Against a gateway on TLS, on a port that the system chose, with a generated token: the commands must find all three. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AdminCommandsTest {
    private final Receiver receiver = new Receiver();
    private TestGateway gateway;
    private Path folder;

    private record Result(int code, String text) {}

    @BeforeAll
    void start(@TempDir Path temporary) throws Exception {
        folder = temporary;
        String openssl = Outside.program("openssl")
                + " req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=serai -addext subjectAltName=IP:127.0.0.1";
        assertThat(new ProcessBuilder(openssl.split(" "))
                        .directory(folder.toFile())
                        .redirectError(ProcessBuilder.Redirect.DISCARD)
                        .start()
                        .waitFor())
                .isZero();
        gateway = new TestGateway(
                        folder,
                        "serai.deliver.url=" + receiver.url(),
                        "serai.admin.port=0",
                        "serai.admin.token=",
                        "serai.admin.tls.certificate=" + folder.resolve("cert.pem"),
                        "serai.admin.tls.key=" + folder.resolve("key.pem"))
                .start();
    }

    @AfterAll
    void stop() {
        if (gateway != null) {
            gateway.close();
        }
        receiver.close();
    }

    @BeforeEach
    void forgetEarlierLetters() {
        ok("dead-letters", "discard", "--all");
        receiver.reset();
    }

    private Result serai(String... arguments) {
        StringWriter text = new StringWriter();
        List<String> all = new ArrayList<>(List.of(arguments));
        all.addAll(List.of(
                "-p",
                "serai.data.dir=" + gateway.data(),
                "--trust",
                folder.resolve("cert.pem").toString()));
        int code = Main.commandLine()
                .setOut(new PrintWriter(text))
                .setErr(new PrintWriter(text))
                .execute(all.toArray(String[]::new));
        return new Result(code, text.toString());
    }

    private String ok(String... arguments) {
        Result result = serai(arguments);
        assertThat(result.code()).as(result.text()).isZero();
        return result.text();
    }

    private String fails(String... arguments) {
        Result result = serai(arguments);
        assertThat(result.code()).as(result.text()).isOne();
        assertThat(result.text()).hasLineCount(1);
        return result.text();
    }

    private String awaitLetters(int count) {
        DeadLetters letters = Backends.of(gateway.context()).ledger().deadLetters();
        return await().until(() -> letters.list(LetterFilter.ALL, 0, 1), page -> page.total() == count)
                .items()
                .get(0)
                .id();
    }

    @Test
    void aLetterIsListedShownHarmlesslyEditedAndTraced() throws IOException {
        String body = "to \u001b[2Jwhom\u202e\nline two";
        receiver.answer(request -> new Receiver.Answer(400, "no \u009b1m customer"));
        String messageId = gateway.send(body, "Content-Type", "text/plain", "X-Correlation-Id", "po/47 11");
        String id = awaitLetters(1);
        receiver.reset();
        Path saved = folder.resolve("saved.txt");

        assertThat(ok("dead-letters", "list", "--reason", "http-400"))
                .contains(id, "1 dead letter.")
                .doesNotContain("\u009b");
        assertThat(ok("dead-letters", "list", "--groups")).containsPattern("1 +text +http-400");
        assertThat(ok("dead-letters", "show", id, "--save", saved.toString()))
                .contains("  to \\u001b[2Jwhom\\u202e\n  line two", messageId);
        assertThat(GatewayClient.JSON
                        .readTree(ok("dead-letters", "show", id, "--json"))
                        .at("/preview/content")
                        .asText())
                .isEqualTo(body);
        assertThat(saved).hasContent(body);
        assertThat(serai("dead-letters", "show", id, "--save", saved.toString()).text())
                .contains("exists already");

        assertThat(ok(
                        "dead-letters",
                        "replay",
                        id,
                        "--edit",
                        Files.writeString(saved, "fixed").toString()))
                .contains("Replayed 1 of 1 dead letter.");

        assertThat(receiver.awaitAccepted(1).get(0).text()).isEqualTo("fixed");
        assertThat(await().until(() -> ok("trace", "po/47 11"), trace -> trace.contains("delivered")))
                .containsSubsequence(
                        messageId,
                        "received",
                        "dead-lettered",
                        "http-400",
                        "replayed",
                        "the original is " + id,
                        "completed");
    }

    @Test
    void aBulkReplayIsFollowedToItsEnd() {
        receiver.statuses(400);
        IntStream.range(0, 6).forEach(i -> gateway.send("<a>" + i + "</a>"));
        awaitLetters(6);
        receiver.reset();

        assertThat(ok("dead-letters", "replay", "--channel", "xml", "--rate", "4"))
                .contains("Replayed 6 of 6 dead letters.");

        receiver.awaitAccepted(6);
        assertThat(ok("dead-letters", "list")).isEqualToIgnoringNewLines("No dead letters.");
        assertThat(ok("dead-letters", "actions")).containsPattern("replay +finished +6/6");
    }

    @Test
    void aChannelIsPausedAndResumed() {
        ok("channels", "pause", "json");
        gateway.send("{}");
        await().untilAsserted(() -> assertThat(ok("channels", "list")).containsPattern("json +paused +1 "));
        assertThat(receiver.requests()).isEmpty();

        assertThat(ok("channels", "resume", "json")).contains("Channel json is resumed.");
        receiver.awaitAccepted(1);
    }

    @Test
    void aMistakeIsOneLineThatSaysWhatToDo() {
        assertThat(fails("dead-letters", "discard")).contains("--all");
        assertThat(fails("dead-letters", "discard", "--all", "--channel", "")).contains("'channel' is empty");
        assertThat(fails("dead-letters", "replay", "nope")).contains("No dead letters match");
        assertThat(fails("dead-letters", "show", "nope")).contains("no dead letter 'nope'");
        assertThat(fails("dead-letters", "replay", "a", "--edit", folder.toString()))
                .contains("not a readable file");
        assertThat(fails("trace", "nope")).contains("serai.history.retention");
        assertThat(fails("channels", "list", "--token", "wrong")).contains("refused the admin token");
        assertThat(fails("channels", "list", "--url", gateway.url("").toString()))
                .contains("Is it the admin port?");
    }

    @Test
    void theGeneratedTokenIsPrivateAndSurvivesARestart() throws IOException {
        Path file = gateway.data().resolve("admin.token");
        String token = Files.readString(file).strip();
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");

        gateway.close();
        assertThat(fails("channels", "list")).contains("No gateway answers");
        gateway.start();

        assertThat(ok("channels", "list", "--token", token)).contains("inbox");
    }
}
