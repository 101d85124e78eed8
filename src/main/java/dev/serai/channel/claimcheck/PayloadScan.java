package dev.serai.channel.claimcheck;

import dev.serai.claim.PayloadStore;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Goes through a store's payloads in bounded memory: each scan takes up a large channel where the last one ended. */
final class PayloadScan {
    private static final int KEYS_A_CHANNEL = 20_000;

    /** A folder that the operator named may hold other files too. */
    private static final Pattern OWN_KEY = Pattern.compile("[^/]+/\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

    @FunctionalInterface
    interface Listing {
        void visit(Consumer<PayloadStore.Entry> visitor) throws IOException;
    }

    private final Map<String, String> lastKeys = new HashMap<>();

    /** Nothing for a key that Serai would not have made. */
    static Optional<UUID> idOf(String key) {
        return OWN_KEY.matcher(key).matches()
                ? Optional.of(UUID.fromString(key.substring(key.indexOf('/') + 1)))
                : Optional.empty();
    }

    static String channelOf(String key) {
        return key.substring(0, key.indexOf('/'));
    }

    /** The next keys of the payloads that are wanted, by channel. */
    Map<String, NavigableSet<String>> next(Listing listing, BiPredicate<PayloadStore.Entry, UUID> wanted)
            throws IOException {
        Map<String, NavigableSet<String>> found = new HashMap<>();
        listing.visit(entry -> idOf(entry.key())
                .filter(id -> wanted.test(entry, id))
                .ifPresent(id -> {
                    String channel = channelOf(entry.key());
                    NavigableSet<String> keys = found.computeIfAbsent(channel, name -> new TreeSet<>());
                    if (entry.key().compareTo(lastKeys.getOrDefault(channel, "")) > 0) {
                        keys.add(entry.key());
                    }
                    if (keys.size() > KEYS_A_CHANNEL) {
                        keys.pollLast();
                    }
                }));
        found.forEach((channel, keys) -> lastKeys.put(channel, keys.size() < KEYS_A_CHANNEL ? "" : keys.last()));
        return found;
    }
}
