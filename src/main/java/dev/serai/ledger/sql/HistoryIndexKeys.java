package dev.serai.ledger.sql;

import java.util.Arrays;

/**
 * The keys of the history index. Ids and order numbers are random, so in one large index each new entry would dirty a
 * page of its own. A key therefore starts with a segment number: writes stay within the last few megabytes, a search
 * looks once into each segment, and a purge deletes a range.
 *
 * <p>Block ids advance by the number of entries of each block, which keeps segments the same size at any rate of traffic.
 */
final class HistoryIndexKeys {
    private static final int ENTRY_BITS = 17;
    private static final int HASH_BITS = 40;

    private HistoryIndexKeys() {}

    static long of(long blockId) {
        return blockId >>> ENTRY_BITS;
    }

    /**
     * The keys of a block's entries. Two hashes can give one key, which is listed once here, because an insert that
     * allows for conflicts costs PostgreSQL a second search and a second WAL record for every row.
     */
    static long[] ofBlock(long blockId, long[] hashes) {
        long[] keys = new long[hashes.length];
        Arrays.setAll(keys, i -> key(of(blockId), hashes[i]));
        Arrays.sort(keys);
        int count = 0;
        for (long key : keys) {
            if (count == 0 || keys[count - 1] != key) {
                keys[count++] = key;
            }
        }
        return Arrays.copyOf(keys, count);
    }

    static long key(long segment, long hash) {
        return (segment << HASH_BITS) | (hash & ((1L << HASH_BITS) - 1));
    }
}
