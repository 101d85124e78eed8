package dev.serai.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.channel.component.Channels;
import dev.serai.channel.component.SeraiComponent;
import dev.serai.settings.Settings;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.camel.CamelContext;
import org.apache.camel.Processor;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Intervals keep their length when the time of day is set. */
class ClockStepTest extends ChannelFixture {
    private final CamelContext context = new DefaultCamelContext();
    private final AtomicInteger delivered = new AtomicInteger();
    private volatile Duration step = Duration.ZERO;

    @AfterEach
    void stopContext() {
        context.stop();
    }

    @Test
    void aStepBackDoesNotStallARateLimit() throws Exception {
        read("serai:stepped?rateLimit=20/s", exchange -> step = Duration.ofHours(-1));
        send(3);
        await().until(() -> delivered.get() == 3);
    }

    @Test
    void stepsForwardDoNotLiftARateLimit() throws Exception {
        read("serai:stepped?rateLimit=1/h", exchange -> step = step.plusHours(2));
        send(3);
        await().until(() -> delivered.get() > 0);
        await().during(Duration.ofMillis(300)).atMost(Duration.ofSeconds(5)).until(() -> delivered.get() == 1);
    }

    @Test
    void aStepBackDoesNotKeepTheBreakerOpen() throws Exception {
        AtomicBoolean down = new AtomicBoolean(true);
        read("serai:stepped?breakerThreshold=1&probeInterval=5s", exchange -> {
            if (down.getAndSet(false)) {
                throw new java.net.ConnectException("down");
            }
        });
        send(1);
        await().until(() -> Channels.of(context).status().get(0).retried() == 1);
        step = Duration.ofHours(-1);
        send(1);
        await().until(() -> delivered.get() > 0);
        assertThat(down).isFalse();
    }

    private void send(int count) {
        for (int n = 0; n < count; n++) {
            context.createProducerTemplate().sendBody("serai:stepped", "m" + n);
        }
    }

    /** Runs a route on the gateway's parts, with a clock that the test can set. */
    private void read(String uri, Processor work) throws Exception {
        Backends backends = Backends.of(gateway.start().context());
        Settings settings = backends.settings();
        Backends stepped = new Backends(
                settings,
                backends.broker(),
                backends.payloads(),
                backends.ledger(),
                backends.meters(),
                new SteppedClock());
        context.addComponent("serai", new SeraiComponent(any -> stepped));
        RouteBuilder.addRoutes(
                context, routes -> routes.from(uri).process(work).process(exchange -> delivered.incrementAndGet()));
        context.start();
    }

    private final class SteppedClock extends Clock {
        @Override
        public Instant instant() {
            return Instant.now().plus(step);
        }

        @Override
        public ZoneId getZone() {
            return ZoneOffset.UTC;
        }

        @Override
        public Clock withZone(ZoneId zone) {
            throw new UnsupportedOperationException();
        }
    }
}
