package dev.serai.channel;

import dev.serai.ledger.LedgerException;
import dev.serai.ledger.Records;
import java.util.Collection;
import java.util.Set;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps each channel's pause in the ledger, where all nodes and later runs see it. */
final class Pauses {
    private static final Logger LOG = LoggerFactory.getLogger(Pauses.class);
    private static final String KIND = "paused-channel";
    private static final int MOST_CHANNELS = 10_000;

    private final Parts parts;

    Pauses(Parts parts) {
        this.parts = parts;
    }

    synchronized void set(Channel channel, boolean paused) {
        if (paused) {
            parts.ledger()
                    .records()
                    .put(
                            KIND,
                            channel.name,
                            new byte[] {1},
                            parts.clock().instant().plus(Installation.FOR_EVER));
        } else {
            parts.ledger().records().remove(KIND, channel.name);
        }
        channel.pause(paused);
    }

    /** Brings the channels into line with the ledger; while that is out of reach, they stay as they are. */
    synchronized void apply(Collection<Channel> channels) {
        try {
            Set<String> paused = parts.ledger().records().list(KIND, MOST_CHANNELS).stream()
                    .map(Records.Entry::key)
                    .collect(Collectors.toSet());
            channels.forEach(channel -> channel.pause(paused.contains(channel.name)));
        } catch (LedgerException e) {
            LOG.debug("The paused channels cannot be read", e);
        }
    }
}
