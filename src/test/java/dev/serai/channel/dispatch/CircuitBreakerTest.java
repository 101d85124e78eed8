package dev.serai.channel.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.serai.channel.registry.BreakerState;
import dev.serai.retry.Fault;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CircuitBreakerTest {
    /** A monotonic clock starts anywhere, and may overflow. */
    private static final long NOW = Long.MAX_VALUE - 5;

    private static final Fault DOWN = Fault.temporary("http-503", "down");
    private static final Fault ERROR = Fault.temporary("http-500", "error");

    private final CircuitBreaker breaker = new CircuitBreaker(2, Duration.ofSeconds(10));

    @Test
    void oneBadMessageNeverOpensIt() {
        IntStream.range(0, 9).forEach(attempt -> breaker.failed("a", DOWN, false, NOW));
        assertThat(breaker.state(NOW)).isEqualTo(BreakerState.CLOSED);
    }

    @Test
    void aSuccessEndsTheRunOfFailures() {
        breaker.failed("a", DOWN, false, NOW);
        breaker.succeeded();
        breaker.failed("b", DOWN, false, NOW);
        assertThat(breaker.state(NOW)).isEqualTo(BreakerState.CLOSED);
    }

    @Test
    void theWaitBetweenProbesDoublesUpToItsLimit() {
        assertThat(waits(DOWN, true, 6)).containsExactly(1000L, 2000L, 4000L, 8000L, 10_000L, 10_000L);
    }

    @Test
    void anUntriedMessageWaitsLessWhenMessagesMayBeToBlame() {
        assertThat(waits(ERROR, true, 300)).startsWith(50L, 100L, 150L).endsWith(10_000L, 10_000L);
    }

    @Test
    void aMessageThatHasFailedWaitsAsInAnOutage() {
        assertThat(waits(ERROR, false, 3)).containsExactly(1000L, 2000L, 4000L);
    }

    @Test
    void aProbeWaitsAsLongAsTheReceiverAsked() {
        assertThat(waits(new Fault(false, "http-500", "", Duration.ofSeconds(90)), true, 1))
                .containsExactly(90_000L);
    }

    private List<Long> waits(Fault fault, boolean untried, int count) {
        breaker.failed("a", fault, false, NOW);
        List<Long> millis = new ArrayList<>();
        for (long now = NOW; millis.size() < count; now += breaker.untilProbe(untried, now)) {
            breaker.failed("b", fault, !breaker.isClosed(), now);
            millis.add(Duration.ofNanos(breaker.untilProbe(untried, now)).toMillis());
        }
        return millis;
    }
}
