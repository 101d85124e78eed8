package dev.serai.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.app.Main;
import dev.serai.testing.TestGateway;
import dev.serai.testing.servicebus.EntityOptions;
import dev.serai.testing.servicebus.ServiceBusServer;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServiceBusCommandTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @Test
    void theBicepHasAQueueForEachChannelOfTheRoutes() {
        assertThat(serai(
                        "bicep",
                        "-p",
                        "serai.servicebus.queue-prefix=prod-",
                        "-p",
                        "serai.channels.edi.ordered=true",
                        "-p",
                        "serai.servicebus.message-size=2MB",
                        "--channel",
                        "extra"))
                .isZero();
        assertThat(out.toString())
                .contains(
                        "{ name: 'prod-inbox', sessions: false }",
                        "{ name: 'prod-edi', sessions: true }",
                        "'prod-extra'")
                .contains("requiresDuplicateDetection: true", "maxMessageSizeInKilobytes: 2048")
                .doesNotContain("dead-letters");
    }

    @Test
    void theShippedRoutesRunOnExactlyTheQueuesOfTheEmulatorConfig(@TempDir Path folder) throws Exception {
        assertThat(serai("emulator", "-p", "serai.channels.json.ordered=true")).isZero();
        try (ServiceBusServer server = ServiceBusServer.start();
                TestGateway gateway = new TestGateway(folder, "serai.channels.json.ordered=true")) {
            for (JsonNode queue : TestGateway.JSON.readTree(out.toString()).at("/UserConfig/Namespaces/0/Queues")) {
                boolean sessions = queue.at("/Properties/RequiresSession").asBoolean();
                server.queue(queue.get("Name").asText(), EntityOptions.CHANNEL.withSessions(sessions));
            }
            server.brokerSettings().forEach((key, value) -> gateway.set(key + "=" + value));
            gateway.start().send("{\"a\":1}");
            assertThat(gateway.awaitOutput("json", 1).get(0)).hasContent("{\"a\":1}");
        }
    }

    @Test
    void aNameThatServiceBusCannotHaveIsRefused() {
        assertThat(serai("bicep", "--channel", "it's")).isEqualTo(1);
        assertThat(serai("bicep", "--channel", "JSON")).isEqualTo(1);
        assertThat(err.toString()).contains("'it's' cannot be a Service Bus name", "only in case");
        assertThat(out.toString()).isEmpty();
    }

    private int serai(String... arguments) {
        return Main.commandLine()
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(Stream.concat(Stream.of("servicebus"), Stream.of(arguments))
                        .toArray(String[]::new));
    }
}
