package dev.serai.channel.deadletter;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** The routes that read dead letters, each of which watches every channel that this node knows. */
public final class DeadLetterCollectors {
    private final List<DeadLetterConsumer> collectors = new CopyOnWriteArrayList<>();
    private final Set<String> channels = ConcurrentHashMap.newKeySet();

    public boolean isEmpty() {
        return collectors.isEmpty();
    }

    /** May be repeated. */
    public void watch(String channel) {
        channels.add(channel);
        collectors.forEach(collector -> collector.watch(channel));
    }

    /** Takes no further letter, and waits for those in hand. */
    public void quiesce() {
        collectors.forEach(DeadLetterConsumer::quiesce);
    }

    void add(DeadLetterConsumer collector) {
        collectors.add(collector);
        channels.forEach(collector::watch);
    }

    void remove(DeadLetterConsumer collector) {
        collectors.remove(collector);
    }
}
