package dev.serai.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.testing.Receiver;
import dev.serai.testing.TestGateway;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChannelsCommandTest {
    private static final String ROUTES = """
            - from:
                uri: kamelet:serai-http-source
                steps:
                  - to: serai:NAME
            - from:
                uri: serai:NAME
                steps:
                  - to: kamelet:serai-http-sink?url={{receiver}}
            - from:
                uri: serai:sorted
                steps:
                  - log: sorted
            """;

    @AutoClose
    private final Receiver receiver = new Receiver().statuses(400, 200);

    @AutoClose
    private TestGateway gateway;

    @Test
    void aReplayIntoARenamedChannelSaysSoAndAMoveDeliversIt(@TempDir Path folder) {
        gateway = new TestGateway(
                folder,
                "receiver=" + receiver.url(),
                "serai.channels.sorted.ordered=true",
                "serai.channels.new.rate-limit=1/h");
        String id = gateway.routes(ROUTES.replace("NAME", "old")).start().send("order");
        gateway.awaitDeadLetters(1);
        gateway.close();
        gateway.routes(ROUTES.replace("NAME", "new")).start();

        assertThat(serai("dead-letters replay --all", 0)).contains("No route reads channel old", "Replayed 1 of 1");
        assertThat(serai("channels list", 0)).containsPattern("old +unread +1 ").contains("serai channels move old");
        assertThat(serai("channels move old nwe", 1)).contains("There is no channel 'nwe'", "new, old");
        assertThat(serai("channels move old old", 1)).contains("into itself");
        assertThat(serai("channels move new old", 1)).contains("Pause it first");
        serai("channels pause sorted", 0);
        assertThat(serai("channels move sorted new", 1)).contains("is ordered");

        assertThat(serai("channels move old new", 0)).contains("Moved 1 message.");
        assertThat(receiver.awaitAccepted(1).get(0).header("Idempotency-Key"))
                .isEqualTo(receiver.requests().get(0).header("Idempotency-Key"));
        assertThat(serai("channels list", 0)).doesNotContain("old");
        assertThat(serai("dead-letters actions", 0)).containsPattern("move .*\"toChannel\":\"new\"");
        await().until(() -> gateway.admin("/api/messages/" + id).get("outcome").asText(), "delivered"::equals);

        // The rate limit keeps this one in the route's hands.
        gateway.send("another");
        serai("channels pause new", 0);
        assertThat(serai("channels move new old", 0)).contains("Moved 1 message.", "No route reads channel old");
    }

    private String serai(String command, int exit) {
        Cli run = Cli.run(Stream.concat(
                        Stream.of(command.split(" ")),
                        Stream.of("--url", gateway.adminUrl("").toString(), "--token", TestGateway.TOKEN))
                .toArray());
        assertThat(run.exit()).as(run.printed()).isEqualTo(exit);
        return run.printed();
    }
}
