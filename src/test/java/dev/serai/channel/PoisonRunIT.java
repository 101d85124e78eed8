package dev.serai.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.channel.registry.BreakerState;
import dev.serai.testing.Receiver;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A run of messages that fail for reasons of their own does not keep the good ones from their receiver. */
class PoisonRunIT extends ChannelFixture {
    @BeforeEach
    void refusePoison() {
        receiver.answer(request -> new Receiver.Answer(request.text().startsWith("good") ? 200 : 500, ""));
        gateway.routes("""
                - from:
                    uri: serai:ordered
                    steps:
                      - to: kamelet:serai-http-sink?url={{rx}}
                - from:
                    uri: serai:plain
                    steps:
                      - to: kamelet:serai-http-sink?url={{rx}}
                """);
    }

    @ParameterizedTest
    @EnumSource
    void aGoodMessageBehindFortyIsDelivered(EachBroker broker) {
        use(broker);
        gateway.start();
        for (String channel : List.of("ordered", "plain")) {
            poison(channel, 40);
            await().until(() -> status(channel).breaker() != BreakerState.CLOSED);
            store(channel, "good " + channel);
            await().until(() -> accepted().contains("good " + channel));
        }
    }

    @Test
    void aGoodMessageAfterAllTheBadOnesHaveFailedIsDelivered() {
        gateway.start();
        poison("plain", 30);
        await().until(() -> receiver.requests().stream()
                        .map(Receiver.Request::text)
                        .distinct()
                        .count()
                == 30);
        store("plain", "good");
        await().until(() -> accepted().contains("good"));
    }

    @Test
    void retriesThatAreAlwaysDueLeaveRoomForOtherKeys() {
        gateway.set("serai.channels.ordered.breaker.enabled=false", "serai.channels.ordered.concurrency=1");
        gateway.set("serai.retry.default.type=fixed", "serai.retry.default.interval=1ms");
        gateway.set("serai.retry.default.count=1000000");
        receiver.answer(request -> {
            Thread.sleep(20);
            return new Receiver.Answer(request.text().equals("good") ? 200 : 500, "");
        });
        gateway.start();
        poison("ordered", 5);
        store("ordered", "good");
        await().until(() -> !accepted().isEmpty());
        assertThat(status("ordered").deadLettered()).isZero();
    }

    @Test
    void otherKeysGetTheirTurnAsProbesWhenTheReceiverCallsItselfUnavailable() {
        receiver.answer(request -> new Receiver.Answer(request.text().equals("good") ? 200 : 503, ""));
        gateway.set("serai.channels.ordered.breaker.probe-interval=50ms");
        gateway.start();
        poison("ordered", 60);
        store("ordered", "good");
        await().until(() -> accepted().contains("good"));
    }

    private void poison(String channel, int count) {
        for (int n = 0; n < count; n++) {
            store(channel, "poison " + n);
        }
    }
}
