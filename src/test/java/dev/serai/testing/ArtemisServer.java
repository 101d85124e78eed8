package dev.serai.testing;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.impl.SecurityConfiguration;
import org.apache.activemq.artemis.core.deployers.impl.FileConfigurationParser;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.JournalType;
import org.apache.activemq.artemis.core.server.impl.ActiveMQServerImpl;
import org.apache.activemq.artemis.spi.core.security.ActiveMQJAASSecurityManager;
import org.apache.activemq.artemis.spi.core.security.jaas.InVMLoginModule;

/**
 * An Artemis server process on loopback, configured by the shipped {@code deploy/artemis/broker.xml}. It wants a login,
 * and has a plain port and a TLS port. Its journal and its ports outlive a stop or a kill.
 */
public final class ArtemisServer implements AutoCloseable {
    public static final String USER = "serai";
    public static final String PASSWORD = "test-password";

    /** Has the same password and the role {@code guest}, which may do nothing unless a test grants it. */
    public static final String GUEST = "guest";

    private static final String READY = "The test server is ready.";

    private final ServerProcess process;
    private final int port = Outside.freePort();
    private final int tlsPort = Outside.freePort();
    private final List<String> command = new ArrayList<>();

    private ArtemisServer(Map<String, String> brokerProperties, List<String> javaOptions) {
        Path openssl = Outside.program("openssl");
        process = new ServerProcess("artemis");
        run(
                openssl
                        + " req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out certificate.pem");
        run(openssl + " pkcs12 -export -inkey key.pem -in certificate.pem -out server.p12 -passout pass:" + PASSWORD);
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(javaOptions);
        command.addAll(List.of("-cp", classPath()));
        brokerProperties.forEach((key, value) -> command.add("-Dbrokerconfig." + key + "=" + value));
        command.addAll(List.of(
                Main.class.getName(),
                Path.of("deploy/artemis/broker.xml").toAbsolutePath().toString(),
                "" + port,
                "" + tlsPort));
    }

    public static ArtemisServer started() {
        return started(Map.of());
    }

    /** Takes Artemis broker properties, such as {@code addressSettings."serai.channel.a".expiryDelay}. */
    public static ArtemisServer started(Map<String, String> brokerProperties) {
        return started(brokerProperties, List.of("-Xmx256m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    }

    /** With these options for its JVM, in place of those that make it start quickly. */
    public static ArtemisServer started(Map<String, String> brokerProperties, List<String> javaOptions) {
        ArtemisServer server = new ArtemisServer(brokerProperties, javaOptions);
        server.start();
        return server;
    }

    public void start() {
        process.start(command, READY);
    }

    public void stop() {
        process.stop();
    }

    public void kill() {
        process.kill();
    }

    public long pid() {
        return process.pid();
    }

    public String url() {
        return "tcp://127.0.0.1:" + port;
    }

    public int tlsPort() {
        return tlsPort;
    }

    /** The self-signed certificate of the TLS port, which is for 127.0.0.1. */
    public Path certificate() {
        return process.folder().resolve("certificate.pem");
    }

    /** The settings that make this server a gateway's broker. */
    public Map<String, String> settings() {
        return Map.of(
                "serai.broker",
                "artemis",
                "serai.artemis.url",
                url(),
                "serai.artemis.user",
                USER,
                "serai.artemis.password",
                PASSWORD);
    }

    @Override
    public void close() {
        process.close();
    }

    /** Leaves out the large libraries that the server does not use, which it would search at its start. */
    private static String classPath() {
        return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !entry.matches(".*/(camel|azure|selenium|bc|sqlite|vertx|opentelemetry)[^/]*\\.jar"))
                .map(entry -> Path.of(entry).toAbsolutePath().toString())
                .collect(Collectors.joining(File.pathSeparator));
    }

    private void run(String line) {
        try {
            Process tool = new ProcessBuilder(line.split(" "))
                    .directory(process.folder().toFile())
                    .redirectErrorStream(true)
                    .start();
            String output = new String(tool.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (tool.onExit().join().exitValue() != 0) {
                throw new IOException(output);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The server's side. Its arguments are the configuration file and the two ports. */
    public static final class Main {
        private Main() {}

        public static void main(String[] arguments) throws Exception {
            Configuration configuration;
            try (InputStream in = Files.newInputStream(Path.of(arguments[0]))) {
                configuration = new FileConfigurationParser().parseMainConfig(in);
            }
            configuration
                    .setJournalType(JournalType.NIO)
                    .setJournalBufferTimeout_NIO(200_000)
                    .setPageSyncTimeout(200_000)
                    .setJMXManagementEnabled(false)
                    .setMaxDiskUsage(-1)
                    .setMessageExpiryScanPeriod(200)
                    .addAcceptorConfiguration("plain", "tcp://127.0.0.1:" + arguments[1])
                    .addAcceptorConfiguration(
                            "tls",
                            "tcp://127.0.0.1:" + arguments[2]
                                    + "?sslEnabled=true;keyStorePath=server.p12;keyStorePassword=" + PASSWORD);
            SecurityConfiguration users = new SecurityConfiguration();
            for (String name : List.of(USER, GUEST)) {
                users.addUser(name, PASSWORD);
                users.addRole(name, name);
            }
            ActiveMQServer server = new ActiveMQServerImpl(
                    configuration, new ActiveMQJAASSecurityManager(InVMLoginModule.class.getName(), users));
            server.start();
            if (!server.isActive()) {
                System.exit(1);
            }
            CountDownLatch stopped = new CountDownLatch(1);
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                try {
                    server.stop();
                } catch (Exception e) {
                    throw new IllegalStateException(e);
                } finally {
                    stopped.countDown();
                }
            }));
            System.out.println(READY);
            stopped.await();
        }
    }
}
