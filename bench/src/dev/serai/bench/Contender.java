package dev.serai.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.testing.GatewayClient;
import dev.serai.testing.Outside;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A gateway process under measurement: Serai from its launcher, or stock Camel. */
final class Contender implements AutoCloseable {
    final int port = Outside.freePort();
    final int adminPort = Outside.freePort();

    private final Path log;
    private Process process;

    private Contender(Path folder) throws IOException {
        log = Files.createDirectories(folder).resolve("log");
    }

    static Contender serai(Path folder, String javaOptions, String... settings) throws IOException {
        return launched(Path.of(""), folder, javaOptions, settings);
    }

    /** The Serai of a checkout or of a release's folder. */
    static Contender launched(Path home, Path folder, String javaOptions, String... settings) throws IOException {
        Contender serai = new Contender(folder);
        List<String> command = new ArrayList<>(
                List.of(home.resolve("bin/serai").toAbsolutePath().toString(), "run"));
        Stream<String> fixed = Stream.of("serai.http.port=" + serai.port, "serai.admin.port=" + serai.adminPort);
        Stream.concat(fixed, Stream.of(settings)).forEach(setting -> command.addAll(List.of("-p", setting)));
        return serai.start(command, folder, javaOptions + " " + System.getProperty("serai.java", ""));
    }

    /** With {@code queues} false, the same route with no queue and no disk. */
    static Contender stock(Path folder, String receiver, boolean queues) throws IOException {
        Contender stock = new Contender(folder);
        return stock.start(
                List.of(
                        "java",
                        "-XX:+UseParallelGC",
                        "-cp",
                        StockCamel.classPath(),
                        StockCamel.class.getName(),
                        "" + stock.port,
                        receiver,
                        "" + queues),
                folder,
                "");
    }

    /** Calls Serai's admin API. */
    String admin(String method, String path) throws IOException {
        String token = Files.readString(log.resolveSibling("data/admin.token")).strip();
        return GatewayClient.call(
                        java.net.http.HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + adminPort + path))
                                .header("Authorization", "Bearer " + token)
                                .method(method, java.net.http.HttpRequest.BodyPublishers.noBody()))
                .body();
    }

    /** The heap in use after a full collection. */
    double liveMegabytes() throws IOException {
        String histogram = new String(
                new ProcessBuilder("jcmd", "" + pid(), "GC.class_histogram")
                        .start()
                        .getInputStream()
                        .readAllBytes(),
                UTF_8);
        Matcher total = Pattern.compile("Total +\\d+ +(\\d+)").matcher(histogram);
        if (!total.find()) {
            throw new IOException("The process gave no heap figures:\n" + histogram + Files.readString(log));
        }
        return Long.parseLong(total.group(1)) / 1048576.0;
    }

    long pid() {
        return process.pid();
    }

    @Override
    public void close() {
        // Stock Camel takes a minute to stop, which is not what is measured.
        process.destroy();
        process.onExit().completeOnTimeout(process, 3, TimeUnit.SECONDS).join();
        process.destroyForcibly().onExit().join();
    }

    private Contender start(List<String> command, Path folder, String javaOptions) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().put("JAVA_OPTS", javaOptions);
        process = builder.start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
        while (!Files.readString(log).contains(" is ready.")) {
            if (!process.isAlive()) {
                throw new IOException(command.get(0) + " ended:\n" + Files.readString(log));
            }
            java.util.concurrent.locks.LockSupport.parkNanos(10_000_000);
        }
        return this;
    }
}
