package dev.serai.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.testing.Postgres;
import dev.serai.testing.TestGateway;
import dev.serai.testing.servicebus.EntityOptions;
import dev.serai.testing.servicebus.ServiceBusServer;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class UnreadChannelsIT extends BacklogFixture {
    @Test
    void aChannelIsUnreadOnlyOnceTheLastNodeThatReadsItHasLeft() throws Exception {
        try (Postgres postgres = new Postgres();
                ServiceBusServer bus = ServiceBusServer.start().queuesOnDemand(name -> EntityOptions.CHANNEL)) {
            String[] shared = Stream.of(bus.brokerSettings(), postgres.newLedger())
                    .flatMap(settings -> settings.entrySet().stream())
                    .map(Object::toString)
                    .toArray(String[]::new);
            try (TestGateway other = gateway("other", shared)) {
                try (TestGateway reader =
                        gateway("reader", shared).routes(reading("theirs")).start()) {
                    send(reader, "theirs", "later", Map.of(Headers.DELAY, "1h"));
                    other.start();

                    assertThat(listed(other, "theirs").path("scheduled").asInt())
                            .isEqualTo(1);
                    assertThat(metrics(other)).contains("serai_channel_unread{channel=\"theirs\"} 0.0");
                }
                await().until(() -> listed(other, "theirs").path("unread").asBoolean());
            }
        }
    }

    @Test
    void aChannelThatIsPolledIsReadBeforeItsFirstPoll() throws Exception {
        String routes = """
                - from:
                    uri: direct:seldom
                    steps:
                      - poll: serai:polled
                      - pollEnrich:
                          constant: serai:{{name}}
                """;
        try (TestGateway gateway =
                gateway("one", "name=enriching").routes(routes).start()) {
            for (String channel : new String[] {"polled", "enriching", "forgotten"}) {
                send(gateway, channel, "a", Map.of());
                assertThat(listed(gateway, channel).path("unread").asBoolean())
                        .as(channel)
                        .isEqualTo(channel.equals("forgotten"));
            }
        }
    }
}
