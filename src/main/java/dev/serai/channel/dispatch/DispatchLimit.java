package dev.serai.channel.dispatch;

/** Says how many messages a reader of a channel can take. It is asked under the dispatcher's lock. */
public interface DispatchLimit {
    /** How many more attempts may start beside those that are running. */
    int free(int running, boolean probing);

    /** Claims one of the free places; false when it has gone meanwhile. */
    boolean claim();

    /** Whether messages may be taken from the broker before they can start. */
    boolean allowsPrefetch();

    /** The callers that are waiting for a message. */
    default int waiting() {
        return 0;
    }

    /** The limit of an event-driven consumer, which probes with one message at a time. */
    record Concurrency(int attempts) implements DispatchLimit {
        @Override
        public int free(int running, boolean probing) {
            return (probing ? 1 : attempts) - running;
        }

        @Override
        public boolean claim() {
            return true;
        }

        @Override
        public boolean allowsPrefetch() {
            return true;
        }
    }
}
