package dev.serai.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.serai.testing.Outside;
import dev.serai.testing.Program;
import dev.serai.testing.UserShell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;

/** The built archive, installed once for all tests as the Dockerfile installs it. */
final class Distribution {
    static final String HOME_IN_IMAGE = "/opt/serai";

    private static Path home;

    private Distribution() {}

    /** A shell in the folder of one of the archive's examples. */
    static UserShell example(String name, Map<String, String> variables) throws IOException {
        return new UserShell(home().resolve("examples").resolve(name), home(), variables);
    }

    static synchronized Path home() throws IOException {
        if (home == null) {
            Outside.program("curl");
            Path archive = Path.of("target/serai-0.1.0.tar.gz").toAbsolutePath();
            assumeTrue(Files.exists(archive), "the archive has not been built; `mvn verify` builds it");
            Path into = Files.createTempDirectory("serai-distribution");
            Runtime.getRuntime().addShutdownHook(new Thread(() -> FileUtils.deleteQuietly(into.toFile())));
            new Program(into, Map.of(), List.of("tar", "-xzf", archive.toString(), "--strip-components=1")).succeed();
            List<String> prepare = Dockerfile.read().command("RUN").stream()
                    .map(word -> word.replace(HOME_IN_IMAGE, into.toString()))
                    .toList();
            new Program(into, Map.of(), prepare).succeed();
            assertThat(into.resolve("lib"))
                    .isDirectoryContaining(file ->
                            file.toString().endsWith(".jsa") && file.toFile().length() > 0);
            home = into;
        }
        return home;
    }
}
