package dev.serai.ledger.history;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Each message's way through the gateway. */
public interface History {
    /** The most messages that one search counts. */
    int SEARCH_LIMIT = 1000;

    /**
     * What a search found, the latest first.
     *
     * @param searchedBackTo set when the search stopped at a limit: there may be more, up to this time
     */
    record Found(List<Trace> traces, @Nullable Instant searchedBackTo) {}

    /** Never blocks and never throws: steps are written in batches, and dropped and counted if they pile up. */
    void record(Step step);

    /** Records nothing more of a channel whose messages are the gateway's own bookkeeping. */
    void leaveOut(String channel);

    /** Sees all that this node has recorded so far. The work is bounded, however much history there is. */
    Found search(HistorySearch search);
}
