package dev.serai.testing.servicebus;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The messages of an entity that can be delivered, by session. No step looks through the messages. */
final class ReadyMessages {
    private static final String NO_SESSION = "";

    private final boolean hasSessions;

    /** Only sessions that have messages, in the order of their next turn. */
    private final Map<String, NavigableMap<Long, Stored>> bySession = new LinkedHashMap<>();

    ReadyMessages(boolean hasSessions) {
        this.hasSessions = hasSessions;
    }

    boolean isEmpty() {
        return bySession.isEmpty();
    }

    void add(Stored stored) {
        bySession
                .computeIfAbsent(hasSessions ? stored.sent.getGroupId() : NO_SESSION, first -> new TreeMap<>())
                .put(stored.sequence, stored);
    }

    /** Takes the oldest message of a session, or of an entity without sessions. */
    @Nullable
    Stored poll(@Nullable String session) {
        String key = session == null ? NO_SESSION : session;
        NavigableMap<Long, Stored> messages = bySession.get(key);
        if (messages == null) {
            return null;
        }
        if (messages.size() == 1) {
            bySession.remove(key);
        }
        return messages.pollFirstEntry().getValue();
    }

    @Nullable
    String longestWaiting(Predicate<String> isFree) {
        return bySession.keySet().stream().filter(isFree).findFirst().orElse(null);
    }

    /** Sends a session to the end of the line. */
    void accepted(String session) {
        NavigableMap<Long, Stored> messages = bySession.remove(session);
        if (messages != null) {
            bySession.put(session, messages);
        }
    }
}
