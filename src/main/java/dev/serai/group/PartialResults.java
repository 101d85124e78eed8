package dev.serai.group;

import dev.serai.content.Spool;
import dev.serai.ledger.Groups.WaitingGroup;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/**
 * What an aggregation strategy has made of the latest few groups so far. It only saves reading a group's members again
 * each time that one joins: the ledger has the truth, and a result that is out of date is dropped.
 */
final class PartialResults {
    private static final int MOST_GROUPS = 256;
    private static final long MOST_BYTES = 8L << 20;

    /** The result of a group's first members. The spool holds their large bodies. */
    static final class PartialResult implements AutoCloseable {
        final Spool spool;

        @Nullable
        Exchange exchange;

        int size;
        private long bytes;

        PartialResult(Spool spool) {
            this.spool = spool;
        }

        @Override
        public void close() {
            spool.close();
        }
    }

    private final Map<String, PartialResult> results = new LinkedHashMap<>();
    private long bytes;

    /** A strategy changes what it is given, so a result is in one pair of hands at a time. */
    synchronized Optional<PartialResult> take(WaitingGroup group) {
        PartialResult known = remove(group.id());
        if (known != null && known.size != group.size()) {
            known.close();
            return Optional.empty();
        }
        return Optional.ofNullable(known);
    }

    synchronized void put(WaitingGroup group, PartialResult result) {
        Optional.ofNullable(remove(group.id())).ifPresent(PartialResult::close);
        result.bytes = group.bytes();
        bytes += result.bytes;
        results.put(group.id(), result);
        Iterator<PartialResult> oldest = results.values().iterator();
        while (results.size() > MOST_GROUPS || (bytes > MOST_BYTES && results.size() > 1)) {
            PartialResult dropped = oldest.next();
            oldest.remove();
            bytes -= dropped.bytes;
            dropped.close();
        }
    }

    synchronized void clear() {
        results.values().forEach(PartialResult::close);
        results.clear();
        bytes = 0;
    }

    private @Nullable PartialResult remove(String groupId) {
        PartialResult known = results.remove(groupId);
        bytes -= known == null ? 0 : known.bytes;
        return known;
    }
}
