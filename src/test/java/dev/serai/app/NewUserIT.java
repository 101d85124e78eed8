package dev.serai.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.serai.testing.Outside;
import dev.serai.testing.Program;
import dev.serai.testing.UserShell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Types the commands of the README and the tutorial, as they stand in those files. */
class NewUserIT {
    /** Commands, and the output that the page shows right after them. */
    @TempDir
    Path folder;

    @BeforeAll
    static void needCurl() {
        Outside.program("curl");
    }

    /** Unpacks the archive, into a folder with a space in its name, and gives its one top folder. */
    static Path unpack(Path folder) throws IOException {
        Path archive = Path.of("target/serai-0.1.0.tar.gz").toAbsolutePath();
        assumeTrue(Files.exists(archive), "the archive has not been built; `mvn verify` builds it");
        Path into = folder.resolve("my programs");
        try (UserShell terminal = new UserShell(into, folder)) {
            terminal.succeed("tar xzf '" + archive + "'");
        }
        assertThat(into.toFile().list()).containsExactly("serai-0.1.0");
        return into.resolve("serai-0.1.0");
    }

    @Test
    void theArchiveRunsTheReadmeFromAnyFolderAndThenTheTutorial() throws IOException {
        Path home = unpack(folder);
        followReadme(
                home,
                folder.resolve("elsewhere"),
                command -> command.replace("bin/serai", "'" + home + "/bin/serai'")
                        .replace("@examples/", "@'" + home + "'/examples/"));
        assertThat(home.resolve("data")).doesNotExist();
        followTutorial(home);
    }

    @Test
    void aCloneBuildsItselfAndRunsTheReadmeAndTheTutorial() throws IOException {
        Outside.program("git");
        Outside.program("mvn");
        assumeTrue(Files.exists(Path.of(".git")), "this is not a git checkout");
        try (UserShell terminal = new UserShell(folder, folder)) {
            terminal.succeed("git clone --quiet 'file://" + Path.of("").toAbsolutePath() + "' serai");
        }
        Path home = folder.resolve("serai");
        followReadme(home, home, UnaryOperator.identity());
        followTutorial(home);
    }

    private void followReadme(Path home, Path workingFolder, UnaryOperator<String> adapt) throws IOException {
        String firstScreen = Files.readString(home.resolve("README.md")).split("\n## ")[0];
        List<String> commands = UserShell.BLOCK
                .matcher(firstScreen)
                .results()
                .flatMap(block -> block.group(1).lines())
                .filter(command -> !command.startsWith("mvn "))
                .toList();
        assertThat(commands).anyMatch(command -> command.startsWith("cat "));
        try (UserShell terminal = new UserShell(workingFolder, folder)) {
            for (String command : commands) {
                String shown = command.startsWith("cat ") ? "Bäckerei Müller &amp; Söhne\nencoding=\"UTF-8\"" : "";
                type(terminal, adapt.apply(command), shown);
            }
            terminal.stopGateway();
        }
    }

    private void followTutorial(Path home) throws IOException {
        List<MatchResult> blocks = UserShell.BLOCK
                .matcher(Files.readString(home.resolve("docs/guides/tutorial.md")))
                .results()
                .toList();
        assertThat(blocks.stream().map(block -> block.group(1)).reduce("", String::concat))
                .contains("serai init", ".java", "serai check", "serai test", "serai run --dev");
        try (UserShell terminal = new UserShell(home, folder)) {
            for (MatchResult block : blocks) {
                type(terminal, block.group(1).strip(), block.group(2) == null ? "" : block.group(2));
            }
            terminal.stopGateway();
        }
    }

    /** Each piece of what the page shows, between line ends and "...", must be in the output. */
    private static void type(UserShell terminal, String commands, String shown) throws IOException {
        List<String> pieces = Pattern.compile("\n|\\.\\.\\.")
                .splitAsStream(shown)
                .map(String::strip)
                .toList();
        if (commands.matches("[^\n]*serai'? run[^\n]*")) {
            terminal.startGateway(commands);
        } else if (shown.contains("Reloaded.")) {
            terminal.succeed(commands);
            await().atMost(Program.PATIENCE).until(() -> terminal.log().contains("eloaded"));
            assertThat(terminal.log()).contains(pieces);
        } else if (commands.matches("(cat data/|serai dead-letters list).*")) {
            // A person is slower than the gateway, and a test is not.
            await().atMost(Duration.ofMinutes(1))
                    .untilAsserted(() -> assertThat(terminal.succeed(commands)).contains(pieces));
        } else {
            UserShell.Output output = terminal.run(commands);
            assertThat(output.text()).as(commands).contains(pieces);
            assertThat(output.exit()).as(commands + "\n" + output.text()).isEqualTo(shown.contains("error:") ? 1 : 0);
        }
    }
}
