package dev.serai.testing;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A server in a process of its own, with a folder that outlives its restarts. */
final class ServerProcess implements AutoCloseable {
    private final Path folder;
    private final Thread orphanGuard = new Thread(this::kill);
    private volatile Process process;

    ServerProcess(String name) {
        try {
            folder = Files.createTempDirectory("serai-" + name);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Runtime.getRuntime().addShutdownHook(orphanGuard);
    }

    Path folder() {
        return folder;
    }

    /** Returns once the output holds the text. Does nothing while the server runs. */
    void start(List<String> command, String ready) {
        if (process != null && process.isAlive()) {
            return;
        }
        Path log = folder.resolve("output.log");
        try {
            process = new ProcessBuilder(command)
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            await().atMost(Duration.ofMinutes(2))
                    .pollInterval(Duration.ofMillis(50))
                    .until(() -> !process.isAlive() || Files.readString(log).contains(ready));
            if (!process.isAlive()) {
                throw new IllegalStateException("The server did not start: " + Files.readString(log));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void stop() {
        process.destroy();
        await().atMost(Duration.ofMinutes(1))
                .pollInterval(Duration.ofMillis(20))
                .until(() -> !process.isAlive());
    }

    long pid() {
        return process.pid();
    }

    List<ProcessHandle> descendants() {
        return process == null ? List.of() : process.descendants().toList();
    }

    void kill() {
        if (process != null) {
            process.destroyForcibly().onExit().join();
        }
    }

    @Override
    public void close() {
        kill();
        Runtime.getRuntime().removeShutdownHook(orphanGuard);
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder())
                    .forEach(file -> file.toFile().delete());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
