package dev.serai.ledger;

import dev.serai.content.Content;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * Small durable values that all nodes share, such as AS2 receipts and paused channels. A write returns once it would
 * survive a power cut; concurrent writes share one commit. An expired value reads as absent and is purged in time.
 */
public interface Records {
    /** A value with its key. */
    record Entry(String key, Content value) {}

    void put(String kind, String key, byte[] value, Instant expires);

    /** False, with nothing changed, when the key has a value. */
    boolean putIfAbsent(String kind, String key, byte[] value, Instant expires);

    /** False, with nothing changed, unless the key has exactly the expected value. */
    boolean replace(String kind, String key, byte[] expected, byte[] value, Instant expires);

    Optional<byte[]> get(String kind, String key);

    void remove(String kind, String key);

    /** The latest written first. */
    List<Entry> list(String kind, int limit);
}
