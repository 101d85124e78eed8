package dev.serai.broker.servicebus.flow;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReadAheadTest {
    private static final long MILLI = 1_000_000;

    private final ReadAhead ahead = ReadAhead.forMessagesUpTo(256 << 10);

    @Test
    void itFollowsThePaceAndEndsWithIt() {
        work(ahead, 40, 1);
        assertThat(ahead.messages(10 * MILLI)).isEqualTo(40);
        assertThat(ahead.messages(300 * MILLI)).isEqualTo(40);
        assertThat(ahead.messages(600 * MILLI)).isZero();
    }

    @Test
    void slowWorkAndATrickleGetNone() {
        work(ahead, 100, 300);
        work(ahead, 7, 1);
        assertThat(ahead.messages(0)).isZero();
    }

    @Test
    void itIsBoundedInMessagesAndInBytes() {
        ReadAhead large = ReadAhead.forMessagesUpTo(8 << 20);
        work(ahead, 1000, 1);
        work(large, 1000, 1);
        assertThat(ahead.messages(0)).isEqualTo(128);
        assertThat(large.messages(0)).isEqualTo(4);
    }

    private static void work(ReadAhead ahead, int messages, long millisEach) {
        IntStream.range(0, messages).forEach(n -> ahead.done(-millisEach * MILLI, 0));
    }
}
