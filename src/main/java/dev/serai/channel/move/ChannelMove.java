package dev.serai.channel.move;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The latest move out of a channel.
 *
 * @param moved how many messages so far; a crash can leave a few uncounted
 * @param error why it waits, or why it stopped
 */
public record ChannelMove(
        String from,
        String to,
        State state,
        long moved,
        @Nullable String error) {
    /** How far it is. */
    public enum State {
        RUNNING,
        FINISHED,
        /** It has ended, and left messages where they were. */
        STOPPED
    }

    /** A move as the ledger keeps it, with the node that has the right to work on it. */
    record Leased(ChannelMove move, String worker, Instant until) {
        static Leased decode(String from, byte[] value) {
            String[] fields = new String(value, UTF_8).split("\n", 6);
            String error = fields[5].isEmpty() ? null : fields[5];
            return new Leased(
                    new ChannelMove(from, fields[0], State.valueOf(fields[1]), Long.parseLong(fields[2]), error),
                    fields[3],
                    Instant.parse(fields[4]));
        }

        byte[] encode() {
            return String.join(
                            "\n",
                            move.to(),
                            move.state().name(),
                            Long.toString(move.moved()),
                            worker,
                            until.toString(),
                            move.error() == null ? "" : move.error())
                    .getBytes(UTF_8);
        }
    }

    ChannelMove after(int more) {
        return new ChannelMove(from, to, state, moved + more, null);
    }

    ChannelMove in(State next, @Nullable String why) {
        return new ChannelMove(from, to, next, moved, why);
    }
}
