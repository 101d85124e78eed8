package dev.serai.broker.servicebus;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import dev.serai.broker.Broker;
import dev.serai.broker.Delivery;
import dev.serai.broker.Envelope;
import dev.serai.broker.Subscription;
import dev.serai.content.Content;
import dev.serai.edge.servicebus.ReceivedHeaders;
import dev.serai.settings.Settings;
import dev.serai.testing.servicebus.EntityOptions;
import dev.serai.testing.servicebus.ServiceBusServer;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A test server of its own, a broker on it, and one channel, so that a test can do what it likes to all three. */
final class BrokerRig implements AutoCloseable {
    static final String QUEUE = "orders";

    final ServiceBusServer server = ServiceBusServer.start();
    final MeterRegistry meters = new SimpleMeterRegistry();
    final BlockingQueue<Delivery> received = new LinkedBlockingQueue<>();
    ServiceBusBroker broker;

    /** Each setting is a key below {@code serai.servicebus} and then its value. */
    BrokerRig open(String... settings) {
        Map<String, String> values = new HashMap<>(server.brokerSettings());
        for (int i = 0; i < settings.length; i += 2) {
            values.put("serai.servicebus." + settings[i], settings[i + 1]);
        }
        broker = new ServiceBusBroker(new Settings(values), meters, new ReceivedHeaders());
        return this;
    }

    void start(EntityOptions options, String... settings) {
        server.queue(QUEUE, options);
        open(settings).broker.declare(QUEUE);
    }

    CompletableFuture<Broker.Stored> send(String text, @Nullable String orderKey) {
        return broker.send(QUEUE, new Envelope(Map.of(), Content.of(text.getBytes(UTF_8)), null, null, orderKey));
    }

    void send(String text) {
        send(text, null).join();
    }

    /** Stores m0, m1 and so on, in that order. */
    void sendMany(int count) {
        EntitySender sender = broker.namespace().sender(QUEUE);
        IntStream.range(0, count)
                .mapToObj(n -> new Envelope(Map.of(), Content.of(("m" + n).getBytes(UTF_8))))
                .map(envelope -> ServiceBusBroker.store(
                        sender, envelope, UUID.randomUUID().toString(), "many"))
                .toList()
                .forEach(CompletableFuture::join);
    }

    Subscription subscribe(int window) {
        Subscription subscription = broker.subscribe(QUEUE, received::add);
        subscription.window(window);
        return subscription;
    }

    Delivery next() throws InterruptedException {
        return Objects.requireNonNull(received.poll(60, TimeUnit.SECONDS), "no delivery came");
    }

    /** The bodies in the queue, oldest first. */
    List<String> stored() {
        return server.messages(QUEUE).stream()
                .map(message -> new String(ServiceBusServer.body(message), UTF_8))
                .toList();
    }

    ServiceBusServer.Counts counts() {
        return server.counts(QUEUE);
    }

    double count(String meter) {
        return meters.counter("serai.servicebus." + meter, "entity", QUEUE).count();
    }

    static String text(Delivery delivery) {
        try {
            return new String(delivery.envelope().body().bytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static void eventually(Callable<Boolean> condition) {
        await().atMost(Duration.ofSeconds(60))
                .pollInterval(Duration.ofMillis(20))
                .until(condition);
    }

    @Override
    public void close() {
        if (broker != null) {
            broker.close();
        }
        server.close();
    }
}
