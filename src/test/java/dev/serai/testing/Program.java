package dev.serai.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A process that inherits no variable but the PATH. */
public final class Program implements AutoCloseable {
    public static final Duration PATIENCE = Duration.ofMinutes(5);

    private final Process process;
    private final Path log;

    public Program(Path folder, Map<String, String> environment, List<String> command) throws IOException {
        this(folder, folder, environment, command);
    }

    /** Its output and its temporary files go below the second folder. */
    Program(Path folder, Path notes, Map<String, String> environment, List<String> command) throws IOException {
        Path scratch = Files.createTempDirectory(notes, ".program");
        log = scratch.resolve("output");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().keySet().retainAll(List.of("PATH"));
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().put("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -Xmx256m -Djava.io.tmpdir=" + scratch);
        builder.environment().putAll(environment);
        process = builder.start();
    }

    public Program awaitOutput(String text) throws IOException {
        await().atMost(PATIENCE).until(() -> output().contains(text) || !process.isAlive());
        assertThat(output()).contains(text);
        return this;
    }

    /** Waits for exit code 0, and gives the output. */
    public String succeed() throws IOException {
        assertThat(awaitExit()).as(output()).isZero();
        return output();
    }

    public int awaitExit() {
        try (this) {
            return process.onExit()
                    .orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS)
                    .join()
                    .exitValue();
        }
    }

    /** SIGTERM, to this process and none below it. */
    public void terminate() {
        process.toHandle().destroy();
    }

    public String output() throws IOException {
        return new String(Files.readAllBytes(log), UTF_8);
    }

    @Override
    public void close() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly().onExit().join();
    }
}
