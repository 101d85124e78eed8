package dev.serai.channel.registry;

import dev.serai.broker.Broker;
import dev.serai.channel.Backends;
import dev.serai.channel.claimcheck.Installation;
import dev.serai.ledger.LedgerException;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The channels that this node knows: those that its routes name, and any other that holds messages. */
public final class ChannelDirectory {
    private static final Logger LOG = LoggerFactory.getLogger(ChannelDirectory.class);

    /** The names of all channels so far, for a broker that cannot list its queues. */
    private static final String KIND = "channel-1";

    private static final int MOST_CHANNELS = 10_000;
    private static final Duration REMINDER = Duration.ofHours(1);

    private final Backends backends;
    private final Broker broker;
    private final Supplier<Set<String>> polled;
    private final Consumer<Channel> added;
    private final ClusterReaders cluster;
    private final Map<String, Channel> channels = new ConcurrentHashMap<>();
    private final Set<String> heardOf = ConcurrentHashMap.newKeySet();
    private final Set<String> missing = new HashSet<>();
    private final Map<String, Long> warnedAt = new HashMap<>();
    private volatile Set<String> readElsewhere = Set.of();
    private volatile boolean recordsNames;

    /**
     * Makes an empty directory.
     *
     * @param added hears of each new channel, perhaps more than once
     */
    public ChannelDirectory(Backends backends, Supplier<Set<String>> polled, Consumer<Channel> added) {
        this.backends = backends;
        this.polled = polled;
        this.added = added;
        broker = backends.broker();
        cluster = new ClusterReaders(backends);
    }

    public Collection<Channel> all() {
        return channels.values();
    }

    public Optional<Channel> known(String name) {
        return Optional.ofNullable(channels.get(name));
    }

    /** The channel that a route names. Its queues are made if need be. */
    public Channel declare(String name) {
        Channel known = channels.get(name);
        if (known != null && known.routed) {
            return known;
        }
        broker.declare(name);
        Channel channel = add(name);
        channel.routed = true;
        if (recordsNames) {
            putOffOnFailure(() -> record(name));
        }
        return channel;
    }

    /** The channel, if the broker has it. */
    public Optional<Channel> find(String name) {
        return known(name).or(() -> broker.attach(name) ? Optional.of(add(name)) : Optional.empty());
    }

    /** The channel, whether or not a route names it. Its queues are made if need be. */
    public Channel findOrMake(String name) {
        return find(name).orElseGet(() -> {
            broker.declare(name);
            return add(name);
        });
    }

    /** Has a channel looked for at the next survey. */
    public void hearOf(String name) {
        heardOf.add(name);
    }

    public List<ChannelStatus> status() {
        return all().stream()
                .<ChannelStatus>mapMulti((channel, list) -> {
                    ChannelStatus status = channel.status();
                    if (channel.routed || !status.counted() || status.depth().total() + status.deadOnBroker() > 0) {
                        list.accept(status);
                    }
                })
                .sorted(Comparator.comparing(ChannelStatus::name))
                .toList();
    }

    public boolean isRead(String name) {
        return known(name).map(Channel::isRead).orElseGet(() -> readElsewhere.contains(name));
    }

    /** Finds out who reads what. While the ledger is out of reach, the last answer about other nodes stands. */
    public void refreshReaders() {
        Set<String> toBePolled = polled.get();
        Set<String> here = new HashSet<>(toBePolled);
        all().stream().filter(channel -> !channel.consumers().isEmpty()).forEach(channel -> here.add(channel.name));
        Set<String> elsewhere = new HashSet<>(toBePolled);
        try {
            elsewhere.addAll(cluster.exchange(here));
        } catch (IOException | LedgerException e) {
            LOG.debug("The readers on other nodes are not known", e);
            elsewhere.addAll(readElsewhere);
        }
        readElsewhere = elsewhere;
        all().forEach(channel -> channel.readElsewhere = elsewhere.contains(channel.name));
    }

    /** Takes up the channels that hold messages but are in no route here, and warns of those that nobody reads. */
    public synchronized void survey() {
        putOffOnFailure(() -> heardOf.addAll(broker.channels().orElseGet(this::recorded)));
        for (String name : heardOf) {
            putOffOnFailure(() -> takeUpIfHolding(name));
        }
        all().forEach(channel -> putOffOnFailure(() -> warnIfUnread(channel)));
    }

    public void close() {
        putOffOnFailure(cluster::leave);
    }

    private Channel add(String name) {
        Channel channel = channels.computeIfAbsent(name, absent -> new Channel(name, backends));
        channel.readElsewhere = readElsewhere.contains(name);
        added.accept(channel);
        return channel;
    }

    /** Records the names that are new, and gives all that the ledger has. */
    private Set<String> recorded() {
        Set<String> names = new HashSet<>();
        backends.ledger().records().list(KIND, MOST_CHANNELS).forEach(entry -> names.add(entry.key()));
        channels.keySet().stream().filter(name -> !names.contains(name)).forEach(this::record);
        if (!recordsNames) {
            // An earlier release recorded no names, but its dead letters have some.
            names.addAll(backends.ledger().deadLetters().countByChannel().keySet());
        }
        recordsNames = true;
        return names;
    }

    private void record(String name) {
        backends.ledger()
                .records()
                .put(KIND, name, new byte[0], backends.clock().instant().plus(Installation.FOR_EVER));
    }

    private void takeUpIfHolding(String name) {
        if (channels.containsKey(name) || missing.contains(name)) {
            return;
        }
        if (!broker.attach(name)) {
            missing.add(name);
        } else if (Channel.held(broker, name) > 0) {
            var unused = add(name);
        }
    }

    private void warnIfUnread(Channel channel) {
        long held = channel.unread();
        long now = System.nanoTime();
        Long last = warnedAt.get(channel.name);
        if (held == 0) {
            warnedAt.remove(channel.name);
        } else if (last == null || now - last > REMINDER.toNanos()) {
            warnedAt.put(channel.name, now);
            LOG.warn(
                    "Channel {} holds {} {}, and no route reads it. Add a route from serai:{}, or run: serai channels move {} CHANNEL",
                    channel.name,
                    held,
                    held == 1 ? "message" : "messages",
                    channel.name,
                    channel.name);
        }
    }

    /** Readiness reports an outage, and the next survey tries again. */
    private static void putOffOnFailure(Runnable step) {
        try {
            step.run();
        } catch (RuntimeException e) {
            LOG.debug("A look at the channels is put off", e);
        }
    }
}
