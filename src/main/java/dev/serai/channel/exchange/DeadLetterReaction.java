package dev.serai.channel.exchange;

import dev.serai.channel.Backends;
import dev.serai.channel.StoredHeaders;
import dev.serai.ledger.DeadLetter;
import dev.serai.ledger.Records;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One run of the dead-letter route. What it sends carries its stamp through every channel, so a letter that comes of it
 * is known for one. The reaction to such a letter may not send where an earlier reaction to the same failure has.
 *
 * @param generation 1 for the reaction to an ordinary letter, 2 for that to a letter which this one caused, and so on
 * @param origin the id of the ordinary letter
 */
public record DeadLetterReaction(int generation, String origin) {
    private static final Logger LOG = LoggerFactory.getLogger(DeadLetterReaction.class);
    private static final String KIND = "reaction-1";
    private static final Duration KEPT = Duration.ofDays(30);
    private static final int MOST_GENERATIONS = 8;

    public static DeadLetterReaction to(DeadLetter letter) {
        String stamp = letter.headers().get(StoredHeaders.REACTION);
        if (stamp == null) {
            return new DeadLetterReaction(1, letter.id());
        }
        return stamp.matches("\\d;.+")
                ? new DeadLetterReaction(stamp.charAt(0) - '0' + 1, stamp.substring(2))
                : new DeadLetterReaction(MOST_GENERATIONS + 1, letter.id());
    }

    String stamp() {
        return generation + ";" + origin;
    }

    boolean maySendTo(String channel, Backends backends) {
        Records records = backends.ledger().records();
        String key = origin + "/" + channel;
        byte[] own = {(byte) generation};
        boolean allowed = generation <= MOST_GENERATIONS
                && (records.putIfAbsent(
                                KIND, key, own, backends.clock().instant().plus(KEPT))
                        || records.get(KIND, key).orElse(own)[0] >= generation);
        if (!allowed) {
            backends.meters()
                    .counter("serai.reactions.withheld", "channel", channel)
                    .increment();
            LOG.warn(
                    "This dead letter comes of the reaction to the dead letter {}, so nothing more is sent to the channel {} for it.",
                    origin,
                    channel);
        }
        return allowed;
    }
}
