package dev.serai.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.admin.api.ApiException;
import dev.serai.admin.api.ApiRoutes;
import dev.serai.channel.Backends;
import dev.serai.channel.component.Channels;
import dev.serai.content.Content;
import dev.serai.edge.http.HttpReply;
import dev.serai.ledger.LedgerException;
import dev.serai.settings.CoreSettings;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.DiskSpaceMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.File;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** {@code /metrics}. Its own meters are made at the first scrape, which keeps them out of the start-up time. */
final class MetricsApi implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(MetricsApi.class);

    private final Backends backends;
    private final HealthApi health;
    private final Set<String> channelsSeen = new TreeSet<>();
    private @Nullable MultiGauge open;
    private volatile @Nullable JvmGcMetrics collections;

    MetricsApi(Channels channels, HealthApi health) {
        backends = channels.backends();
        this.health = health;
    }

    void mount(ApiRoutes endpoints) {
        endpoints.getForAll("/metrics", call -> scrape());
    }

    private synchronized HttpReply scrape() {
        if (!(backends.meters() instanceof PrometheusMeterRegistry prometheus)) {
            throw new ApiException(404, "This application's meters are not kept for Prometheus.");
        }
        if (open == null) {
            open = bind(prometheus);
        }
        countOpenLetters(open);
        return new HttpReply(
                200,
                Map.of("Content-Type", "text/plain; version=0.0.4; charset=utf-8"),
                Content.of(prometheus.scrape().getBytes(UTF_8)));
    }

    private MultiGauge bind(MeterRegistry meters) {
        JvmGcMetrics gc = new JvmGcMetrics();
        collections = gc;
        File data = backends.settings().get(CoreSettings.DATA_DIR).toFile();
        List.of(
                        gc,
                        new JvmMemoryMetrics(),
                        new JvmThreadMetrics(),
                        new ProcessorMetrics(),
                        new UptimeMetrics(),
                        new DiskSpaceMetrics(data))
                .forEach(binder -> binder.bindTo(meters));
        flag(
                "serai.ready",
                "1 when the gateway is ready",
                () -> health.problems().isEmpty());
        flag(
                "serai.broker.up",
                "1 when the broker can store",
                () -> backends.broker().trouble().isEmpty());
        flag(
                "serai.ledger.up",
                "1 when the ledger can be used",
                () -> backends.ledger().trouble().isEmpty());
        return MultiGauge.builder("serai.dead.letters.open")
                .description("Dead letters in the ledger, of all nodes")
                .register(meters);
    }

    private void flag(String name, String description, BooleanSupplier value) {
        Gauge.builder(name, () -> value.getAsBoolean() ? 1 : 0)
                .description(description)
                .register(backends.meters());
    }

    /** In an outage the last counts stand. A channel without letters reads 0, so that its first letter shows as a rise. */
    private void countOpenLetters(MultiGauge gauge) {
        if (backends.ledger().trouble().isPresent()) {
            return;
        }
        try {
            Map<String, Long> counts = backends.ledger().deadLetters().countByChannel();
            channelsSeen.addAll(counts.keySet());
            backends.meters()
                    .find("serai.channel.stored")
                    .counters()
                    .forEach(stored -> channelsSeen.add(stored.getId().getTag("channel")));
            gauge.register(
                    channelsSeen.stream()
                            .<MultiGauge.Row<?>>map(
                                    name -> MultiGauge.Row.of(Tags.of("channel", name), counts.getOrDefault(name, 0L)))
                            .toList(),
                    true);
        } catch (LedgerException e) {
            LOG.debug("Open dead letters could not be counted", e);
        }
    }

    @Override
    public void close() {
        Optional.ofNullable(collections).ifPresent(JvmGcMetrics::close);
    }
}
