package dev.serai.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** The real application in a process of its own: {@code new GatewayProcess(folder, "key=value").start()}. */
public final class GatewayProcess extends GatewayClient {
    private final List<String> options = new ArrayList<>(
            List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx256m", "-XX:+ExitOnOutOfMemoryError"));
    private List<String> prefix = List.of();
    private boolean ownClassData;
    private Process process;

    public GatewayProcess(Path folder, String... settings) {
        super(folder, settings);
    }

    /** Runs these YAML routes instead of the shipped ones, beside the named shipped files, such as "intake". */
    public GatewayProcess routes(String yaml, String... shipped) {
        writeRoutes(yaml, shipped);
        return this;
    }

    public GatewayProcess routes(Path routeFolder) {
        routes = routeFolder.toAbsolutePath();
        return this;
    }

    /** A 128 MB heap, and the optimising compiler, without which hashing hundreds of megabytes is slow. */
    public GatewayProcess smallHeap() {
        return jvm("-Xmx128m", "-XX:TieredStopAtLevel=4");
    }

    public GatewayProcess jvm(String... more) {
        options.addAll(List.of(more));
        return this;
    }

    /** For many starts of one workspace: the first {@link #stop} records the classes that it has needed. */
    public GatewayProcess ownClassData() {
        ownClassData = true;
        return this;
    }

    /** Runs the JVM under another program, such as a tracer. */
    public GatewayProcess under(String... command) {
        prefix = List.of(command);
        return this;
    }

    /** Starts it, the first time or again, and waits until it is ready. */
    public GatewayProcess start() {
        return launch().awaitReady();
    }

    /** Starts it without waiting. */
    public GatewayProcess launch() {
        List<String> command = new ArrayList<>(prefix);
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ownClassData ? QuickStart.options(folder.resolve("classes.jsa")) : QuickStart.options());
        command.addAll(options);
        command.addAll(List.of("-Dserai.home=" + Path.of("").toAbsolutePath(), "dev.serai.app.Main", "run"));
        if (routes != null) {
            command.addAll(List.of("--routes", routes.toString()));
        }
        settings.forEach((key, value) -> command.addAll(List.of("-p", key + "=" + value)));
        try {
            Files.createDirectories(folder);
            ProcessBuilder builder = new ProcessBuilder(command)
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(logFile().toFile());
            builder.environment().put("CLASSPATH", QuickStart.classPath());
            process = builder.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return this;
    }

    public GatewayProcess awaitReady() {
        await().atMost(Duration.ofSeconds(120)).until(() -> log().contains(" is ready.") || !process.isAlive());
        assertThat(log()).contains(" is ready.");
        return this;
    }

    /** SIGKILL. */
    public void kill() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly().onExit().join();
    }

    /** SIGTERM; gives the exit code. */
    public int stop() {
        process.destroy();
        return awaitExit();
    }

    public int awaitExit() {
        return process.onExit().orTimeout(120, TimeUnit.SECONDS).join().exitValue();
    }

    /** Makes the kernel refuse the process's writes beyond this many bytes of any file, or "unlimited". */
    public void limitFileSize(String bytes) throws IOException, InterruptedException {
        String prlimit = Outside.program("prlimit").toString();
        assertThat(new ProcessBuilder(prlimit, "--pid=" + process.pid(), "--fsize=" + bytes + ":")
                        .start()
                        .waitFor())
                .isZero();
    }

    public Process process() {
        return process;
    }

    /** What the latest run has printed. */
    public String log() {
        try {
            return new String(Files.readAllBytes(logFile()), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        if (process != null) {
            kill();
        }
    }

    private Path logFile() {
        return folder.resolve("gateway.log");
    }
}
