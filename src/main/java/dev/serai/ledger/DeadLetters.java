package dev.serai.ledger;

import dev.serai.ledger.history.RoutePlace;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The dead letters in the ledger. They leave it through {@link OperatorActions}. */
public interface DeadLetters {
    /**
     * A letter without its headers and body. Its text is cut to size, and has U+FFFD for what a database cannot hold.
     *
     * @param actionId the action that is working on it, or that edited it
     * @param editedAt set on the original of an edited letter, which is no longer open
     * @param tracked one value of each name, which in a split is that of the part that failed
     */
    record Summary(
            String id,
            String messageId,
            String correlationId,
            String channel,
            String reason,
            String detail,
            int attempts,
            Instant failedAt,
            long size,
            @Nullable String actionId,
            @Nullable Instant editedAt,
            @Nullable RoutePlace failure,
            Map<String, String> tracked,
            Map<String, List<String>> trackedValues) {}

    /** The open letters of one channel and reason. */
    record Group(String channel, String reason, long count, Instant first, Instant last) {}

    /** Returns once the letter would survive a power cut; false when its id is there already. */
    boolean add(DeadLetter letter);

    /** Whether any dead letter still needs this payload. */
    boolean holds(String payloadKey);

    /** An open letter or the original of an edited one, as it was added. */
    Optional<DeadLetter> find(String id);

    Optional<Summary> summary(String id);

    /** The latest failure first. */
    Page<Summary> list(LetterFilter filter, int offset, int limit);

    /** The largest group first, with the times of failure. */
    List<Group> groups(LetterFilter filter);

    /** How many open letters each channel has that has any. */
    default Map<String, Long> countByChannel() {
        return groups(LetterFilter.ALL).stream().collect(Collectors.toMap(Group::channel, Group::count, Long::sum));
    }

    /** The open letters that reached the ledger after one time and up to another, with the times of arrival. */
    List<Group> arrivals(Instant after, Instant upTo);

    /** Deletes some originals of edited letters whose retention is over, and returns them. */
    List<DeadLetter> purgeEdited();
}
