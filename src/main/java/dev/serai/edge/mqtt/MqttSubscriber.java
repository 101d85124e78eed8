package dev.serai.edge.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.channel.Headers;
import dev.serai.content.Content;
import dev.serai.content.DurableFiles;
import dev.serai.content.Spool;
import dev.serai.edge.connect.PollingSourceEndpoint;
import dev.serai.edge.connect.SourceDispatcher;
import dev.serai.edge.mqtt.MqttConnection.Publication;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;

/** Stores and acknowledges one message after the other, as MQTT demands. A round lasts as long as its connection. */
final class MqttSubscriber implements PollingSourceEndpoint.Fetcher {
    private static final int WAITING = 64;
    private static final int ROUTE_ATTEMPTS = 5;
    private static final long GLANCE_MILLIS = 100;
    private static final Duration RETRY = Duration.ofMillis(500);

    private final MqttLogin login;
    private final List<String> filters;
    private final Path refused;
    private boolean subscribed;

    MqttSubscriber(MqttLogin login, List<String> filters, Path refused) {
        this.login = login;
        this.filters = filters;
        this.refused = refused;
    }

    @Override
    public String name() {
        return "mqtt " + login.clientId() + " on " + login;
    }

    @Override
    public Duration interval() {
        return RETRY;
    }

    @Override
    public void round(SourceDispatcher dispatcher) throws IOException, InterruptedException {
        BlockingQueue<Publication> arrived = new ArrayBlockingQueue<>(WAITING);
        AtomicBoolean over = new AtomicBoolean();
        try (MqttConnection connection = login.connect(publication -> enqueue(publication, arrived, over))) {
            try {
                receive(connection, arrived, dispatcher);
            } finally {
                over.set(true);
            }
        }
    }

    private void receive(MqttConnection connection, BlockingQueue<Publication> arrived, SourceDispatcher dispatcher)
            throws IOException, InterruptedException {
        // Subscribing again would bring the retained messages again.
        subscribed &= connection.isResumed();
        MqttConnection.Pending pending = subscribed ? () -> true : connection.subscribe(filters);
        while (dispatcher.isRunning()) {
            if (!connection.isOpen()) {
                throw new IOException(
                        "The connection is lost. If that keeps happening, see whether another client has the id "
                                + login.clientId() + ".");
            }
            subscribed = pending.isGranted();
            Publication next = arrived.poll(GLANCE_MILLIS, TimeUnit.MILLISECONDS);
            if (next == null) {
                dispatcher.recovered();
            } else if (settle(next, dispatcher)) {
                connection.acknowledge(next);
            }
        }
    }

    /** A broker sends a message again only on a new connection, so it is tried again from here; false when stopping. */
    private boolean settle(Publication publication, SourceDispatcher dispatcher) {
        int failures = 0;
        do {
            try (Spool spool = dispatcher.spool()) {
                Optional<Fault> fault = dispatcher.store(publication.payload(), headers(publication), spool);
                if (fault.isEmpty()) {
                    return true;
                }
                String what = "A message on " + publication.topic();
                if (fault.get().permanent() || ++failures >= ROUTE_ATTEMPTS) {
                    dispatcher.refused(what, fault.get(), "It is kept as " + setAside(publication, fault.get()) + ".");
                    return true;
                }
                dispatcher.putOff(what, fault.get());
            } catch (IOException | FaultException outage) {
                dispatcher.troubled(String.valueOf(outage.getMessage()));
            }
        } while (dispatcher.pause(RETRY.multipliedBy(Math.max(1, failures))));
        return false;
    }

    private Path setAside(Publication publication, Fault fault) throws IOException {
        DurableFiles.createFolders(refused);
        String name = UUID.randomUUID().toString();
        Path file = refused.resolve(name + ".payload");
        DurableFiles.write(file, publication.payload());
        String note = "topic: " + publication.topic() + "\nreason: " + fault.reason() + "\n" + fault.detail() + "\n";
        DurableFiles.write(refused.resolve(name + ".reason"), Content.of(note.getBytes(UTF_8)));
        DurableFiles.sync(refused);
        return file;
    }

    private static Map<String, String> headers(Publication publication) {
        Map<String, String> headers = new HashMap<>();
        String topic = publication.topic();
        headers.put(Headers.META_PREFIX + "mqtt.topic", topic);
        headers.put(Headers.ORDER_KEY, topic);
        Optional.ofNullable(publication.contentType())
                .filter(type -> !type.isBlank())
                .or(() -> Stream.of("/json", "/xml")
                        .filter(topic::endsWith)
                        .map(end -> "application" + end)
                        .findFirst())
                .ifPresent(type -> headers.put(Headers.CONTENT_TYPE, type));
        Optional.ofNullable(publication.correlation()).ifPresent(id -> headers.put(Headers.CORRELATION_ID, id));
        return headers;
    }

    /** Blocking the client's thread is what stops it from reading more. */
    private static void enqueue(Publication publication, BlockingQueue<Publication> arrived, AtomicBoolean over) {
        try {
            boolean queued = false;
            while (!queued && !over.get()) {
                queued = arrived.offer(publication, GLANCE_MILLIS, TimeUnit.MILLISECONDS);
            }
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
        }
    }
}
