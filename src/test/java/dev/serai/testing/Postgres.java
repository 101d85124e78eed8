package dev.serai.testing;

import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A real PostgreSQL server on loopback, from Debian's binaries. The test is skipped when they are missing. */
public final class Postgres implements AutoCloseable {
    public static final String USER = "serai";
    public static final String PASSWORD = "ledger-test-password";

    private static final boolean ROOT = "root".equals(System.getProperty("user.name"));

    private final Path programs = programs();
    private final int port = Outside.freePort();
    private final AtomicInteger databases = new AtomicInteger();
    private final Path folder;
    private final boolean fsync;
    private @Nullable Process server;

    /** Makes a cluster and starts it. It syncs nothing, which only a power cut would show. */
    public Postgres() throws IOException, InterruptedException {
        this(false);
    }

    private Postgres(boolean fsync) throws IOException, InterruptedException {
        this.fsync = fsync;
        folder = Files.createTempDirectory("serai-postgres");
        Path password = Files.writeString(folder.resolve("password"), PASSWORD);
        Files.setPosixFilePermissions(password, PosixFilePermissions.fromString("rw-r--r--"));
        if (ROOT) {
            Files.setOwner(
                    folder,
                    folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
        }
        if (run(
                                "initdb",
                                "-D",
                                "data",
                                "-U",
                                USER,
                                "--pwfile=password",
                                "-A",
                                "scram-sha-256",
                                "-E",
                                "UTF8",
                                "--locale=C",
                                "--no-sync")
                        .waitFor()
                != 0) {
            throw new IOException("initdb failed: " + Files.readString(folder.resolve("log")));
        }
        start();
    }

    /** A server that syncs its commits, as one in production does. */
    public static Postgres syncing() throws IOException, InterruptedException {
        return new Postgres(true);
    }

    /** The process of which all the server's others are children. */
    public long pid() {
        return Objects.requireNonNull(server, "The server is stopped.").pid();
    }

    /** Makes an empty database, and returns the settings that put a ledger in it. */
    public Map<String, String> newLedger() throws SQLException {
        String name = "ledger" + databases.incrementAndGet();
        execute(url("postgres"), "create database " + name);
        return Map.of("serai.ledger.url", url(name), "serai.ledger.user", USER, "serai.ledger.password", PASSWORD);
    }

    /** Makes an empty database, and returns the settings that give it this name for routes. */
    public Map<String, String> newDatabase(String name) throws SQLException {
        execute(url("postgres"), "create database " + name);
        String prefix = "serai.databases." + name;
        return Map.of(prefix + ".url", url(name), prefix + ".user", USER, prefix + ".password", PASSWORD);
    }

    /** The first column of each row. */
    public static List<String> column(String url, String query) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url, USER, PASSWORD);
                Statement statement = connection.createStatement();
                java.sql.ResultSet rows = statement.executeQuery(query)) {
            List<String> values = new ArrayList<>();
            while (rows.next()) {
                values.add(rows.getString(1));
            }
            return values;
        }
    }

    public static void execute(String url, String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url, USER, PASSWORD);
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    /** Starts the server on the same port and data as before, and waits until it answers. */
    public void start() throws IOException {
        server = run(
                "postgres", "-D", "data", "-p", String.valueOf(port), "-h", "127.0.0.1", "-k", "", "--fsync=" + fsync);
        org.awaitility.Awaitility.await("PostgreSQL to answer")
                .atMost(Duration.ofSeconds(60))
                .pollInterval(Duration.ofMillis(50))
                .ignoreExceptions()
                .untilAsserted(() -> execute(url("postgres"), "select 1"));
    }

    /** Stops the server as a crash would, cutting every connection. */
    public void stop() throws IOException, InterruptedException {
        if (server != null) {
            run("pg_ctl", "stop", "-D", "data", "-m", "immediate", "-W").waitFor();
            if (!server.waitFor(30, TimeUnit.SECONDS)) {
                server.destroyForcibly();
            }
            server = null;
        }
    }

    @Override
    public void close() throws IOException, InterruptedException {
        stop();
        org.apache.commons.io.file.PathUtils.deleteDirectory(folder);
    }

    public String url(String database) {
        return "jdbc:postgresql://127.0.0.1:" + port + "/" + database;
    }

    /** PostgreSQL refuses to run as root. */
    private Process run(String program, String... arguments) throws IOException {
        List<String> command = new ArrayList<>();
        if (ROOT) {
            command.addAll(List.of(
                    Outside.program("setpriv").toString(), "--reuid=nobody", "--regid=nogroup", "--clear-groups"));
        }
        command.add(programs.resolve(program).toString());
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(
                        ProcessBuilder.Redirect.appendTo(folder.resolve("log").toFile()))
                .start();
    }

    private static Path programs() {
        java.io.File[] versions = new java.io.File("/usr/lib/postgresql").listFiles();
        return Stream.ofNullable(versions)
                .flatMap(Stream::of)
                .map(version -> version.toPath().resolve("bin"))
                .filter(bin -> Files.isExecutable(bin.resolve("initdb")))
                .max(Comparator.naturalOrder())
                .orElseGet(() -> abort("PostgreSQL is not installed; .ci/run installs it"));
    }
}
