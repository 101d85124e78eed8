package dev.serai.edge.connect;

import dev.serai.channel.Parts;
import dev.serai.concurrent.DaemonThreads;
import dev.serai.retry.Faults;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.apache.camel.Processor;
import org.apache.camel.support.DefaultConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a source's rounds until its route stops, through every outage. */
final class SourceConsumer extends DefaultConsumer {
    private static final Logger LOG = LoggerFactory.getLogger(SourceConsumer.class);
    private static final Duration SOON = Duration.ofMillis(50);
    private static final Duration LONGEST_BACKOFF = Duration.ofSeconds(30);
    private static final long STOP_MILLIS = 5000;

    private final Source source;
    private final Faults faults = new Faults(List.of());
    private CountDownLatch stop = new CountDownLatch(0);
    private @Nullable Thread thread;

    SourceConsumer(Source source, Processor route) {
        super(source, route);
        this.source = source;
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        Source.Fetcher fetcher = source.fetcher();
        stop = new CountDownLatch(1);
        Handover handover = new Handover(this, fetcher.name(), stop);
        thread = DaemonThreads.named("serai-source").newThread(() -> run(fetcher, handover));
        thread.start();
    }

    @Override
    protected void doStop() throws Exception {
        // No interrupt, which would close any file channel that the route is writing to.
        stop.countDown();
        if (thread != null) {
            thread.join(STOP_MILLIS);
        }
        super.doStop();
    }

    private void run(Source.Fetcher fetcher, Handover handover) {
        while (!source.getCamelContext().isStarted()) {
            if (!handover.pause(SOON)) {
                return;
            }
        }
        MeterRegistry meters = Parts.of(source.getCamelContext()).meters();
        Gauge up = Gauge.builder("serai.source.up", () -> handover.isTroubled() ? 0 : 1)
                .tag("source", fetcher.name())
                .register(meters);
        try {
            Duration pause;
            do {
                pause = round(fetcher, handover);
            } while (handover.pause(pause));
        } finally {
            meters.remove(up);
            fetcher.close();
        }
    }

    private Duration round(Source.Fetcher fetcher, Handover handover) {
        try {
            fetcher.round(handover);
            handover.recovered();
            return fetcher.interval();
        } catch (Exception | LinkageError | OutOfMemoryError e) {
            int failures = handover.troubled(faults.classify(e).detail());
            Duration backoff = Collections.min(List.of(
                    fetcher.interval().multipliedBy(1L << Math.min(failures - 1, 10)), LONGEST_BACKOFF));
            LOG.debug("A round of {} failed", fetcher.name(), e);
            return Collections.max(List.of(backoff, fetcher.interval()));
        }
    }
}
