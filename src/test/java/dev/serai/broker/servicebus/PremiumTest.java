package dev.serai.broker.servicebus;

import static dev.serai.broker.servicebus.BrokerRig.QUEUE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.serai.broker.Envelope;
import dev.serai.content.Content;
import dev.serai.testing.servicebus.EntityOptions;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PremiumTest {
    private static final int MESSAGE_SIZE = 2 << 20;

    @AutoClose
    private final BrokerRig rig = new BrokerRig();

    @Test
    void aMessageMayBeLargerThanABatch() {
        rig.server.partitionedPremium(MESSAGE_SIZE);
        rig.start(EntityOptions.CHANNEL, "message-size", "2MB");
        assertThat(rig.broker.namespace().sender(QUEUE).check()).isEqualTo(MESSAGE_SIZE);
        rig.broker
                .send(QUEUE, new Envelope(Map.of(), Content.of(new byte[rig.broker.sizeLimit()])))
                .join();
        assertThat(rig.server.messages(QUEUE)).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPartitionedQueueThatHasRefusedAMixedBatchGetsNoOther(boolean sessions) {
        rig.server.partitionedPremium(MESSAGE_SIZE);
        rig.start(EntityOptions.CHANNEL.withSessions(sessions));
        int sent = 0;
        while (rig.server.refusedBatches() == 0 && sent < 1500) {
            sent = sendMore(sent, sessions);
        }
        int refused = rig.server.refusedBatches();
        sent = sendMore(sent, sessions);

        assertThat(rig.server.refusedBatches()).isPositive().isEqualTo(refused);
        List<Integer> stored = rig.stored().stream().map(Integer::valueOf).toList();
        // The sort keeps the order within a session.
        assertThat(stored.stream().sorted(Comparator.comparing(n -> sessions ? n / 3 : n)))
                .isEqualTo(IntStream.range(0, sent).boxed().toList());
    }

    private int sendMore(int from, boolean sessions) {
        IntStream.range(from, from + 150)
                .mapToObj(n -> rig.send("" + n, sessions ? "key" + n / 3 : null))
                .toList()
                .forEach(CompletableFuture::join);
        return from + 150;
    }
}
