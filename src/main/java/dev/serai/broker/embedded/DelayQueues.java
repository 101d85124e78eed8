package dev.serai.broker.embedded;

import dev.serai.broker.Envelope;
import dev.serai.broker.Subscription;
import dev.serai.broker.artemis.ArtemisMessages;
import dev.serai.concurrent.DaemonThreads;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.activemq.artemis.api.core.Message;
import org.apache.activemq.artemis.core.server.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Keeps scheduled messages out of memory. Artemis holds every scheduled message on the heap, so only a few are
 * scheduled that way. The rest wait in ordinary queues, which page: room n keeps each message for 2^n seconds, so its
 * head is always the first to leave, for its channel or for a smaller room.
 */
final class DelayQueues {
    static final String PREFIX = "serai.wait.";

    private static final int ROOMS = 24;
    private static final int WINDOW = 256;
    private static final long SMALLEST_MILLIS = 1000;
    private static final String DUE = "seraiDue";
    private static final String LEAVES = "seraiLeaves";

    private final Clock clock;
    private final BiFunction<String, Consumer<EmbeddedDelivery>, Subscription> subscriber;
    private final Map<String, Subscription> watched = new ConcurrentHashMap<>();
    private final Set<String> suspended = ConcurrentHashMap.newKeySet();
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(DaemonThreads.named("serai-waiting-rooms"));

    DelayQueues(Clock clock, BiFunction<String, Consumer<EmbeddedDelivery>, Subscription> subscriber) {
        this.clock = clock;
        this.subscriber = subscriber;
    }

    /** Adds the message to the channel, to be delivered when it is due. */
    void place(JournalTransaction batch, String channel, Envelope envelope, @Nullable Instant due) throws Exception {
        Queue queue = batch.server().queue(ArtemisMessages.queue(channel));
        Message message = batch.message(envelope);
        long now = clock.millis();
        if (due == null || due.toEpochMilli() <= now) {
            batch.add(queue, message);
        } else if (!queue.getPagingStore().isPaging()
                && queue.getPagingStore().getAddressSize() < EmbeddedServer.QUEUE_MEMORY / 2) {
            batch.add(queue, message.setScheduledDeliveryTime(due.toEpochMilli()));
        } else {
            long seconds = Math.max(1, (due.toEpochMilli() - now) / SMALLEST_MILLIS);
            int room = Math.min(ROOMS - 1, 63 - Long.numberOfLeadingZeros(seconds));
            message.putLongProperty(DUE, due.toEpochMilli());
            message.putLongProperty(LEAVES, now + (SMALLEST_MILLIS << room));
            batch.add(batch.server().queue(name(channel, room)), message);
            watch(channel, name(channel, room));
        }
    }

    /** Takes up the rooms that an earlier run left. */
    void resume(EmbeddedServer server, String channel) {
        delayQueues(server, channel)
                .forEach(room -> watch(channel, room.getName().toString()));
    }

    /** Leaves a channel's rooms to another reader, until the result is run. */
    Runnable suspend(Supplier<EmbeddedServer> server, String channel) {
        suspended.add(channel);
        IntStream.range(0, ROOMS)
                .mapToObj(room -> watched.remove(name(channel, room)))
                .filter(Objects::nonNull)
                .forEach(Subscription::close);
        return () -> {
            suspended.remove(channel);
            resume(server.get(), channel);
        };
    }

    /** When a message is due, in a room or on Artemis's own schedule. */
    static @Nullable Instant due(Message message) {
        return message.containsProperty(DUE)
                ? Instant.ofEpochMilli(message.getLongProperty(DUE))
                : ArtemisMessages.scheduledFor(message);
    }

    List<Queue> delayQueues(EmbeddedServer server, String channel) {
        return IntStream.range(0, ROOMS)
                .mapToObj(room -> server.existing(name(channel, room)))
                .flatMap(Optional::stream)
                .toList();
    }

    void close() {
        timer.shutdownNow();
    }

    private void watch(String channel, String room) {
        if (!suspended.contains(channel)) {
            watched.computeIfAbsent(room, absent -> {
                Subscription reader = subscriber.apply(room, delivery -> moveOnLater(channel, delivery));
                reader.window(WINDOW);
                return reader;
            });
        }
    }

    private void moveOnLater(String channel, EmbeddedDelivery delivery) {
        Instant due = due(delivery.message());
        long wait = delivery.message().getLongProperty(LEAVES) - clock.millis();
        Runnable move = () -> {
            var unused = delivery.replace(batch -> place(batch, channel, delivery.envelope(), due));
        };
        var unused = timer.schedule(move, wait, TimeUnit.MILLISECONDS);
    }

    private static String name(String channel, int room) {
        return PREFIX + room + "." + channel;
    }
}
