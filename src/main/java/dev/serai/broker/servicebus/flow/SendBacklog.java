package dev.serai.broker.servicebus.flow;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The unanswered messages for one queue or topic. Many requests may be under way, but only one with messages of any one
 * sequence: the SDK reorders concurrent requests, and Service Bus may throttle one and accept the next. Used on one thread.
 */
public final class SendBacklog {
    private static final int BATCH_BYTES = 240 * 1024;
    private static final int BATCH_MESSAGES = 100;
    private static final int MOST_REQUESTS = 64;

    /** Requests share the line, and each must get through in the time for one try. */
    private static final int MOST_BYTES = 1024 * 1024;

    /** What waits, for each sequence that has a message waiting or under way. */
    private final Map<Object, Deque<PendingSend>> waiting = new HashMap<>();

    /** The sequences that have a message waiting and none under way, in turn. */
    private final Deque<Deque<PendingSend>> ready = new ArrayDeque<>();

    private int requests;
    private long bytes;
    private boolean partitioned;

    public void add(PendingSend send) {
        Deque<PendingSend> line = waiting.get(send.sequence);
        if (line == null) {
            line = new ArrayDeque<>(1);
            waiting.put(send.sequence, line);
            ready.add(line);
        }
        line.add(send);
    }

    /** Whether no request is under way. */
    public boolean isIdle() {
        return requests == 0;
    }

    /** From now on only messages of one session share a request. */
    public void keepPartitionsApart() {
        partitioned = true;
    }

    /** The messages for another request, which ends with one of the methods below; none if no request may start. */
    public List<PendingSend> next() {
        if (ready.isEmpty()
                || requests == MOST_REQUESTS
                || (requests > 0 && bytes + ready.element().element().size > MOST_BYTES)) {
            return List.of();
        }
        List<PendingSend> batch = new ArrayList<>();
        long room = Math.min(BATCH_BYTES, MOST_BYTES - bytes);
        while (!ready.isEmpty() && mayJoin(batch, ready.element().element(), room)) {
            Deque<PendingSend> line = ready.remove();
            while (!line.isEmpty() && mayJoin(batch, line.element(), room)) {
                room -= line.element().size;
                bytes += line.element().size;
                batch.add(line.remove());
            }
        }
        requests++;
        return batch;
    }

    /** The messages are stored, or refused for a fault of their own. Those behind them may follow. */
    public void finish(List<PendingSend> batch) {
        for (Object sequence : ended(batch)) {
            if (line(sequence).isEmpty()) {
                waiting.remove(sequence);
            } else {
                ready.add(line(sequence));
            }
        }
    }

    /** Puts the messages back at the front, for another try: each in a request of its own if the batch was refused. */
    public void putBack(List<PendingSend> batch, boolean refused) {
        for (int i = batch.size() - 1; i >= 0; i--) {
            PendingSend send = batch.get(i);
            send.alone |= refused;
            line(send.sequence).addFirst(send);
        }
        List<Object> sequences = ended(batch);
        for (int i = sequences.size() - 1; i >= 0; i--) {
            ready.addFirst(line(sequences.get(i)));
        }
    }

    /** Gives the messages up, and returns them with those that wait behind them, which would else overtake them. */
    public List<PendingSend> giveUp(List<PendingSend> batch) {
        List<PendingSend> failed = new ArrayList<>(batch);
        for (Object sequence : ended(batch)) {
            failed.addAll(line(sequence));
            waiting.remove(sequence);
        }
        return failed;
    }

    /** As {@link #giveUp}, for the waiting messages whose time is up before the next try. */
    public List<PendingSend> giveUpBefore(Instant nextTry) {
        List<PendingSend> failed = new ArrayList<>();
        for (int left = ready.size(); left > 0; left--) {
            Deque<PendingSend> line = ready.remove();
            if (line.element().deadline.isBefore(nextTry)) {
                failed.addAll(line);
                waiting.remove(line.element().sequence);
            } else {
                ready.add(line);
            }
        }
        return failed;
    }

    private boolean mayJoin(List<PendingSend> batch, PendingSend next, long room) {
        if (batch.isEmpty()) {
            return true;
        }
        PendingSend first = batch.get(0);
        // Without a SessionId, the partition may come from the MessageId, which no two messages share.
        String session = first.message.getSessionId();
        boolean onePartition = !partitioned || (session != null && session.equals(next.message.getSessionId()));
        return onePartition && !first.alone && !next.alone && next.size <= room && batch.size() < BATCH_MESSAGES;
    }

    /** Counts a request off, and gives the sequences that it held up. */
    private List<Object> ended(List<PendingSend> batch) {
        requests--;
        batch.forEach(send -> bytes -= send.size);
        return batch.stream().map(send -> send.sequence).distinct().toList();
    }

    private Deque<PendingSend> line(Object sequence) {
        return Objects.requireNonNull(waiting.get(sequence));
    }
}
