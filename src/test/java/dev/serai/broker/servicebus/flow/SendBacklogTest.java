package dev.serai.broker.servicebus.flow;

import static org.assertj.core.api.Assertions.assertThat;

import com.azure.messaging.servicebus.ServiceBusMessage;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SendBacklogTest {
    private final SendBacklog backlog = new SendBacklog();

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void eachMessageIsStoredOnceAndInTheOrderOfItsKeyHoweverRequestsEnd(int seed) {
        Random random = new Random(seed);
        List<PendingSend> added = new ArrayList<>();
        List<PendingSend> stored = new ArrayList<>();
        List<List<PendingSend>> underWay = new ArrayList<>();
        while (added.size() < 500 || !underWay.isEmpty()) {
            for (int more = random.nextInt(8); more > 0 && added.size() < 500; more--) {
                String key = random.nextBoolean() ? null : "key" + random.nextInt(4);
                added.add(add(key, random.nextInt(10) == 0 ? 100_000 : 10, Instant.MAX));
            }
            if (!underWay.isEmpty() && random.nextBoolean()) {
                List<PendingSend> batch = underWay.remove(random.nextInt(underWay.size()));
                if (random.nextInt(3) == 0) {
                    backlog.putBack(batch, random.nextBoolean());
                } else {
                    stored.addAll(batch);
                    backlog.finish(batch);
                }
            }
            underWay.addAll(startAll());
            assertThat(underWay).hasSizeLessThanOrEqualTo(64);
            assertThat(underWay.stream()
                            .flatMap(List::stream)
                            .mapToLong(send -> send.size)
                            .sum())
                    .isLessThanOrEqualTo(1 << 20);
        }
        assertThat(bySequence(stored)).isEqualTo(bySequence(added));
    }

    @Test
    void aBatchHasAtMostAHundredMessagesAndALargeMessageGoesAlone() {
        IntStream.range(0, 150).forEach(n -> add(null, 10, Instant.MAX));
        add(null, 2 << 20, Instant.MAX);
        add(null, 10, Instant.MAX);
        List<List<PendingSend>> small = startAll();
        assertThat(small).extracting(List::size).containsExactly(100, 50);
        small.forEach(backlog::finish);
        assertThat(startAll()).extracting(List::size).containsExactly(1);
    }

    @Test
    void aMessageWhoseTimeIsUpTakesThoseOfItsKeyWithItAndNoOther() {
        PendingSend late = add("key", 10, Instant.EPOCH);
        PendingSend behind = add("key", 10, Instant.MAX);
        PendingSend other = add(null, 10, Instant.MAX);
        backlog.putBack(backlog.next(), false);
        assertThat(backlog.giveUpBefore(Instant.EPOCH.plusSeconds(1))).containsExactly(late, behind);
        PendingSend next = add("key", 10, Instant.MAX);
        assertThat(backlog.next()).containsExactly(other, next);
    }

    private PendingSend add(String key, int bytes, Instant deadline) {
        PendingSend send = new PendingSend(new ServiceBusMessage(new byte[bytes]), key, deadline);
        backlog.add(send);
        return send;
    }

    private List<List<PendingSend>> startAll() {
        return Stream.generate(backlog::next)
                .takeWhile(batch -> !batch.isEmpty())
                .toList();
    }

    private static Map<Object, List<PendingSend>> bySequence(List<PendingSend> sends) {
        return sends.stream().collect(Collectors.groupingBy(send -> send.sequence));
    }
}
