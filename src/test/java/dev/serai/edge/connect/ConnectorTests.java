package dev.serai.edge.connect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.channel.Backends;
import dev.serai.channel.Bodies;
import dev.serai.testing.GatewayClient;
import dev.serai.testing.Outside;
import dev.serai.testing.TestGateway;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;

/** What the tests of the connectors share. */
public final class ConnectorTests {
    /** No disk has this much free, so the store refuses every message. */
    public static final String FULL_DISK = "serai.limits.disk-reserve=1000000GB";

    public static final String ROOMY_DISK = "serai.limits.disk-reserve=1MB";

    /** A message as it came out of a channel. */
    public record Taken(Map<String, Object> headers, byte[] body) {
        public String text() {
            return new String(body, UTF_8);
        }
    }

    /** The end of a route, which keeps what it gets. */
    public static final class Tap implements Processor {
        private final BlockingQueue<Taken> taken = new LinkedBlockingQueue<>();

        @Override
        public void process(Exchange exchange) throws IOException {
            taken.add(new Taken(
                    Map.copyOf(exchange.getMessage().getHeaders()),
                    Bodies.read(exchange).bytes()));
        }

        public Taken next() {
            return await().until(taken::poll, Objects::nonNull);
        }

        public List<Taken> rest() {
            return List.copyOf(taken);
        }
    }

    private ConnectorTests() {}

    /** A route from a channel to the bean {@code tap}, one message at a time. */
    public static String tapped(String channel) {
        return """
                - route:
                    from:
                      uri: serai:%s?concurrency=1
                      steps:
                        - process:
                            ref: tap
                """.formatted(channel);
    }

    /** The example in the manual that has a route with this id. */
    public static String documented(String routeId) throws IOException {
        StringBuilder guides = new StringBuilder();
        for (Path page : GatewayClient.filesBelow(Path.of("docs/guides"))) {
            guides.append(Files.readString(page));
        }
        return Stream.of(guides.toString().split("```(yaml\n)?", -1))
                .filter(block -> block.contains("id: " + routeId + "\n"))
                .findFirst()
                .orElseThrow();
    }

    /** Makes the inbox fail to store every large message, until the file that this gives is deleted. */
    public static Path breakStore(TestGateway gateway) throws IOException {
        return Files.createFile(
                Files.createDirectories(gateway.data().resolve("payloads")).resolve("inbox"));
    }

    /** JSON that is too large to travel without the payload store. */
    public static String large(int number) {
        return "{\"id\":\"" + number + "\",\"pad\":\"" + "x ".repeat(100_000) + "\"}";
    }

    public static void awaitHeldUp(TestGateway gateway) {
        // GreenMail's threads throw when a client hangs up on them.
        await().dontCatchUncaughtExceptions()
                .until(() -> Backends.of(gateway.context()).meters().find("serai.source.up").gauges().stream()
                        .map(Gauge::value)
                        .anyMatch(up -> up == 0));
    }

    public static double refusals(TestGateway gateway) {
        return Backends.of(gateway.context()).meters().find("serai.source.refused").counters().stream()
                .mapToDouble(Counter::count)
                .sum();
    }

    /** Makes {@code key.pem}, {@code certificate.pem} for localhost, and {@code server.p12} with the password changeit. */
    public static void certificate(Path folder) throws IOException, InterruptedException {
        for (String arguments : List.of(
                "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=localhost -addext subjectAltName=DNS:localhost -keyout key.pem -out certificate.pem",
                "pkcs12 -export -inkey key.pem -in certificate.pem -passout pass:changeit -out server.p12")) {
            List<String> command =
                    new ArrayList<>(List.of(Outside.program("openssl").toString()));
            command.addAll(List.of(arguments.split(" ", -1)));
            Process openssl = new ProcessBuilder(command)
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .start();
            String output = new String(openssl.getInputStream().readAllBytes(), UTF_8);
            assertThat(openssl.waitFor()).as(output).isZero();
        }
    }
}
