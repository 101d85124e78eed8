package dev.serai.channel.registry;

import dev.serai.channel.Backends;
import dev.serai.channel.claimcheck.Installation;
import dev.serai.ledger.LedgerException;
import dev.serai.ledger.Records;
import java.util.Collection;
import java.util.Set;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps each channel's pause in the ledger, where all nodes and later runs see it. */
public final class PausedChannels {
    private static final Logger LOG = LoggerFactory.getLogger(PausedChannels.class);
    private static final String KIND = "paused-channel";
    private static final int MOST_CHANNELS = 10_000;

    private final Backends backends;

    public PausedChannels(Backends backends) {
        this.backends = backends;
    }

    public synchronized void set(Channel channel, boolean paused) {
        if (paused) {
            backends.ledger()
                    .records()
                    .put(
                            KIND,
                            channel.name,
                            new byte[] {1},
                            backends.clock().instant().plus(Installation.FOR_EVER));
        } else {
            backends.ledger().records().remove(KIND, channel.name);
        }
        channel.pause(paused);
    }

    /** Brings the channels into line with the ledger; while that is out of reach, they stay as they are. */
    public synchronized void apply(Collection<Channel> channels) {
        try {
            Set<String> paused = backends.ledger().records().list(KIND, MOST_CHANNELS).stream()
                    .map(Records.Entry::key)
                    .collect(Collectors.toSet());
            channels.forEach(channel -> channel.pause(paused.contains(channel.name)));
        } catch (LedgerException e) {
            LOG.debug("The paused channels cannot be read", e);
        }
    }
}
