package dev.serai.testing.servicebus;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;

/** The MessageIds of the last hour, as digests: all that the server keeps of a message that is settled. */
final class RecentIds {
    private static final long WINDOW_MILLIS = Duration.ofHours(1).toMillis();

    private final Map<UUID, Long> firstSeen = new LinkedHashMap<>();

    /** False for a duplicate. */
    boolean add(String id) {
        long now = Entity.now();
        Iterator<Long> oldest = firstSeen.values().iterator();
        while (oldest.hasNext() && oldest.next() + WINDOW_MILLIS < now) {
            oldest.remove();
        }
        return firstSeen.putIfAbsent(UUID.nameUUIDFromBytes(id.getBytes(UTF_8)), now) == null;
    }
}
