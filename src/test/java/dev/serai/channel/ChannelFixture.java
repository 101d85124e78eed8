package dev.serai.channel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.serai.channel.component.Channels;
import dev.serai.channel.registry.ChannelStatus;
import dev.serai.testing.Receiver;
import dev.serai.testing.TestGateway;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A gateway that is not started yet, and a receiver at {@code {{rx}}}. */
abstract class ChannelFixture {
    final Receiver receiver = new Receiver();
    TestGateway gateway;
    private AutoCloseable broker;

    @BeforeEach
    void prepare(@TempDir Path folder) {
        gateway = new TestGateway(folder, "rx=" + receiver.url(), "serai.channels.ordered.ordered=true");
        broker = gateway;
    }

    @AfterEach
    void stop() throws Exception {
        try (receiver) {
            broker.close();
        }
    }

    void use(EachBroker chosen) {
        broker = chosen.serve(gateway);
    }

    void store(String channel, Object body) {
        store(channel, body, Map.of());
    }

    void store(String channel, Object body, Map<String, Object> headers) {
        var exchange = gateway.context().getEndpoint("serai:" + channel).createExchange();
        exchange.getMessage().setBody(body);
        exchange.getMessage().getHeaders().putAll(headers);
        try (var template = gateway.context().createProducerTemplate()) {
            assertThat(template.send("serai:" + channel, exchange).getException())
                    .isNull();
        } catch (java.io.IOException e) {
            throw new java.io.UncheckedIOException(e);
        }
    }

    Channels channels() {
        return Channels.of(gateway.context());
    }

    ChannelStatus status(String channel) {
        return channels().status().stream()
                .filter(status -> status.name().equals(channel))
                .findFirst()
                .orElseThrow();
    }

    List<String> accepted() {
        return receiver.accepted().stream().map(Receiver.Request::text).toList();
    }
}
