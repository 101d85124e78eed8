package dev.serai.broker.artemis;

import dev.serai.broker.Broker;
import dev.serai.broker.BrokerException;
import dev.serai.broker.Delivery;
import dev.serai.broker.Depth;
import dev.serai.broker.Envelope;
import dev.serai.broker.Subscription;
import dev.serai.broker.Transfer;
import dev.serai.broker.TransferBuffer;
import dev.serai.settings.Settings;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.activemq.artemis.api.core.QueueConfiguration;

/** The broker on an Artemis server that several nodes share, through the core protocol. */
public final class ArtemisBroker implements Broker {
    /** Bounds what a full window takes of the heap. */
    private static final int SIZE_LIMIT = 320 << 10;

    /** More than the clocks of a node and the server should differ. */
    private static final Duration TOO_EARLY = Duration.ofMinutes(5);

    private final Clock clock = Clock.systemUTC();
    private final ArtemisConnector connector;
    private final QueueControl control;
    private final Predicate<String> ordered;
    private final Map<String, Boolean> arranged = new ConcurrentHashMap<>();
    private final Set<String> declared = ConcurrentHashMap.newKeySet();
    private final Map<String, ArtemisSender> writers = new ConcurrentHashMap<>();
    private final List<ArtemisSubscription> readers = new ArrayList<>();
    private boolean closed;

    private ArtemisBroker(ArtemisConnector connector, Predicate<String> ordered) {
        this.ordered = ordered;
        this.connector = connector;
        control = new QueueControl(connector);
    }

    /**
     * Connects, or stops the start with the setting to look at.
     *
     * @param ordered which channels will be read in order, so that their queues are made for it
     */
    public static Broker open(Settings settings, Predicate<String> ordered) {
        ArtemisConnector connector = new ArtemisConnector(settings);
        try {
            return new ArtemisBroker(connector, ordered);
        } catch (RuntimeException e) {
            connector.close();
            throw e;
        }
    }

    @Override
    public void declare(String channel) {
        if (!declared.contains(channel)) {
            control.declare(channel, ordered.test(channel));
            declared.add(channel);
        }
    }

    @Override
    public boolean attach(String channel) {
        return control.has(channel);
    }

    @Override
    public Optional<Set<String>> channels() {
        return Optional.of(control.channels());
    }

    @Override
    public String identity() {
        return "artemis " + control.identity();
    }

    @Override
    public CompletableFuture<Stored> send(String channel, Envelope envelope) {
        if (envelope.size() > SIZE_LIMIT) {
            return CompletableFuture.failedFuture(new BrokerException(
                    "A message of " + envelope.size() + " bytes is over the limit of " + SIZE_LIMIT + "."));
        }
        ArtemisSender writer = writers.get(channel);
        return (writer == null ? writer(channel) : writer).send(envelope);
    }

    @Override
    public Subscription subscribe(String channel, Consumer<Delivery> receiver) {
        arrange(channel, false);
        return read(channel, ArtemisSubscription.Mode.SHARED, delivery -> deliverIfDue(delivery, receiver));
    }

    @Override
    public Subscription subscribeInOrder(String channel, Consumer<Delivery> receiver) {
        arrange(channel, true);
        return read(channel, ArtemisSubscription.Mode.IN_ORDER, delivery -> deliverIfDue(delivery, receiver));
    }

    @Override
    public Subscription subscribeToDead(String channel, Consumer<Delivery> receiver) {
        return read(channel, ArtemisSubscription.Mode.DEAD, receiver);
    }

    @Override
    public Transfer transfer(String from, String to) {
        TransferBuffer buffer = new TransferBuffer();
        QueueConfiguration target = QueueLayout.live(to, ordered.test(to));
        Subscription reader =
                read(from, ArtemisSubscription.Mode.IN_ORDER, delivery -> buffer.add(delivery.boundFor(target)));
        reader.window(TransferBuffer.WINDOW);
        return new ArtemisTransfer(control, from, reader, buffer);
    }

    @Override
    public Depth depth(String channel) {
        return control.depth(channel);
    }

    @Override
    public long deadLetterDepth(String channel) {
        return control.deadLetterDepth(channel);
    }

    @Override
    public void browseClaims(String channel, Consumer<String> visitor) throws InterruptedException {
        new ArtemisBrowser(connector, control).browseClaims(channel, visitor);
    }

    @Override
    public boolean isDrained(String channel) {
        return control.isDrained(channel);
    }

    @Override
    public int sizeLimit() {
        return SIZE_LIMIT;
    }

    @Override
    public Optional<String> trouble() {
        return control.trouble();
    }

    @Override
    public void close() {
        List<ArtemisSubscription> open;
        synchronized (this) {
            closed = true;
            open = List.copyOf(readers);
        }
        open.forEach(ArtemisSubscription::beginClose);
        writers.values().forEach(ArtemisSender::beginClose);
        open.forEach(ArtemisSubscription::close);
        writers.values().forEach(ArtemisSender::awaitClosed);
        control.close();
        connector.close();
    }

    /** A transfer that was cut short has taken messages off the server's schedule. They go back on it. */
    private void deliverIfDue(RemoteDelivery delivery, Consumer<Delivery> receiver) {
        Instant due = delivery.due();
        if (due != null && due.isAfter(clock.instant().plus(TOO_EARLY))) {
            var unused = delivery.retry(delivery.envelope().headers(), due);
        } else {
            receiver.accept(delivery);
        }
    }

    /** Asks the server only the first time, so that subscribing again works during an outage. */
    private void arrange(String channel, boolean inOrder) {
        if (!Boolean.valueOf(inOrder).equals(arranged.get(channel))) {
            control.arrange(channel, inOrder);
            arranged.put(channel, inOrder);
        }
    }

    private synchronized ArtemisSender writer(String channel) {
        ArtemisSender writer = writers.computeIfAbsent(
                channel,
                name -> new ArtemisSender(
                        connector,
                        name,
                        () -> QueueLayout.live(name, arranged.getOrDefault(name, ordered.test(name)))));
        if (closed) {
            writer.beginClose();
        }
        return writer;
    }

    private synchronized Subscription read(
            String channel, ArtemisSubscription.Mode mode, Consumer<? super RemoteDelivery> receiver) {
        ArtemisSubscription reader = new ArtemisSubscription(connector, channel, mode, receiver);
        readers.removeIf(ArtemisSubscription::hasEnded);
        readers.add(reader);
        if (closed) {
            reader.beginClose();
        }
        return reader;
    }
}
