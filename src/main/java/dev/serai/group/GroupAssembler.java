package dev.serai.group;

import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.ledger.Groups;
import dev.serai.ledger.Groups.WaitingGroup;
import dev.serai.retry.Fault;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Makes one message of a complete group. This is all that one kind of group adds to {@link DurableGroups}. */
public interface GroupAssembler {
    /** A document as it is stored. */
    record StoredDocument(Map<String, String> headers, Content body) {}

    /** The channel of a group's message. With a fault, the message becomes a dead letter of that channel. */
    record Destination(String channel, @Nullable Fault fault) {}

    /**
     * What an open group waits for.
     *
     * @param size how many members complete it, if a number does
     * @param missing the names of what has not come, if its members have names
     * @param releaseTo the channel that it would go to if an operator released it now; null if it cannot be released
     */
    record Progress(
            @Nullable Integer size,
            List<String> missing,
            @Nullable String releaseTo) {}

    /** Takes a group's members in the order in which they joined. */
    @FunctionalInterface
    interface MemberVisitor {
        void visit(StoredDocument member) throws IOException;
    }

    /** Reads a group's members, a few at a time. Their bodies last as long as the spool. */
    @FunctionalInterface
    interface MemberSource {
        void read(Spool spool, MemberVisitor visitor) throws IOException;
    }

    /**
     * Gives the message, or nothing if the group is to be discarded. It may be called more than once for one group.
     *
     * @throws IOException when a store is out of reach; any other failure is taken to be the group's own
     */
    Optional<StoredDocument> assemble(WaitingGroup group, MemberSource members, Spool spool) throws IOException;

    /**
     * Where the message goes. A group that an operator has ended is closed by {@link GroupOperations#RELEASED} or {@link
     * GroupOperations#CANCELLED}, and the second becomes a dead letter of this channel.
     */
    default Destination destination(WaitingGroup group, StoredDocument message) {
        return new Destination(group.channel(), null);
    }

    /** Whether a group that gives no message is given up. One that only waits for an answer has ended well. */
    default boolean discards() {
        return true;
    }

    /** Without an answer, operators see only the members so far, and can release a group that has one destination. */
    default Optional<Progress> progress(WaitingGroup group, Groups ledger) {
        return Optional.empty();
    }

    /**
     * Whether a group that an operator cancels is assembled, to become one dead letter. Otherwise each member becomes
     * one, which is right where assembling does more than make a message, such as using up a number.
     */
    default boolean assemblesWhenCancelled() {
        return false;
    }

    /** The part of a stored key that operators see and search. */
    default String shownKey(String stored) {
        return stored;
    }

    /** What completes a group whose time is up. */
    default String timeoutReason() {
        return "timeout";
    }
}
