package dev.serai.edge.sql.jdbc;

import dev.serai.content.Sha256;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * The latest statements whose rows were too large to be fetched several at a time. A workflow can compute ever new ones,
 * and forgetting one only costs it another retry.
 */
final class LargeRowStatements {
    static final int MOST = 1000;

    /** Hashes, since a statement may be long. The one that was used longest ago comes first. */
    private final Set<String> hashes = new LinkedHashSet<>();

    synchronized boolean contains(SqlText sql) {
        if (hashes.isEmpty()) {
            return false;
        }
        String hash = Sha256.of(sql.jdbc());
        return hashes.remove(hash) && hashes.add(hash);
    }

    /** False when it is known already. */
    synchronized boolean add(SqlText sql) {
        boolean added = hashes.add(Sha256.of(sql.jdbc()));
        if (hashes.size() > MOST) {
            hashes.remove(hashes.iterator().next());
        }
        return added;
    }
}
