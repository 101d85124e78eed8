package dev.serai.broker.artemis;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.stream.LongStream;

/**
 * Judges how far a server lets a queue read ahead from its pages. Artemis counts the scheduled messages that it loads at
 * its start against those limits, and never frees them. They can be as many as the address keeps in memory.
 */
final class PageReadLimits {
    private static final long DEFAULT_PAGE_BYTES = 10 << 20;

    private PageReadLimits() {}

    /** Whether those messages can use up a limit. Takes an address's settings, in which the server leaves out defaults. */
    static boolean canStall(JsonNode settings) {
        if (!settings.path("addressFullMessagePolicy").asText("PAGE").equals("PAGE")) {
            return false;
        }
        long inMemory = settings.path("maxSizeBytes").asLong(-1);
        long readBytes = settings.path("maxReadPageBytes")
                .asLong(2 * settings.path("pageSizeBytes").asLong(DEFAULT_PAGE_BYTES));
        long prefetchBytes = settings.path("prefetchPageBytes").asLong(readBytes);
        // With no limit at all, the server takes the size of the address for one.
        long leastBytes = LongStream.of(readBytes, prefetchBytes)
                .filter(limit -> limit > 0)
                .min()
                .orElse(inMemory);
        boolean countsMessages = settings.path("maxReadPageMessages").asLong(-1) > 0
                || settings.path("prefetchPageMessages").asLong(-1) > 0;
        return countsMessages || inMemory < 0 || leastBytes <= inMemory;
    }
}
