package dev.serai.claim;

import dev.serai.content.Content;
import dev.serai.content.Spool;
import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Holds claim-checked bodies, in bounded memory. Every method blocks and is safe for use by many threads. An {@link
 * IOException} other than {@link PayloadLostException} means that the store cannot be reached, and is worth a retry.
 *
 * <p>A payload that was set aside comes back by itself when {@link #get} or {@link #copy} asks for it.
 */
public interface PayloadStore extends AutoCloseable {
    /** A stored payload, and when it was last written or copied. */
    record Entry(String key, Instant written) {}

    /** Returns once the content would survive a power cut. */
    void put(String key, Content content) throws IOException;

    /** Gives a payload a second key with a life of its own, as cheaply as the store can. */
    void copy(String key, String newKey) throws IOException;

    /**
     * The stored bytes, readable until the spool closes or the key is deleted. The caller checks their hash.
     *
     * @throws PayloadLostException when there is no such key
     */
    Content get(String key, Spool spool) throws IOException;

    /** Deletes a payload, set aside or not. Does nothing when there is no such key. */
    void delete(String key) throws IOException;

    /** Visits every payload, and every half-written one that the store would not discard by itself. */
    void list(Consumer<Entry> visitor) throws IOException;

    /** Takes a payload out of the list, and keeps its bytes. False when there is no such key. */
    boolean setAside(String key) throws IOException;

    /** Visits the payloads that were set aside, each with the time of that. One that came back may be among them. */
    void listSetAside(Consumer<Entry> visitor) throws IOException;

    /** Brings back a payload that was set aside, unless it is back. */
    void restore(String key) throws IOException;

    /** Deletes what was set aside under this key, and spares a payload that came back. */
    void purge(String key) throws IOException;

    /** The mark that says whose store this is. */
    Optional<String> owner() throws IOException;

    /**
     * Marks the store, unless its mark has changed since it was read.
     *
     * @param expected null for a store without a mark
     * @param mark at most 100 letters, digits and hyphens
     */
    void markOwner(@Nullable String expected, String mark) throws IOException;

    @Override
    default void close() {}
}
