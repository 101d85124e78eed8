package dev.serai.channel.claimcheck;

import dev.serai.claim.Claim;
import dev.serai.content.Content;
import dev.serai.content.FileChecksum;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Checks every byte of a stored payload against its claim. For a large one that this process has hashed itself, a
 * checksum does that. It is no proof against forgery, so it serves only a store in the data folder, where whoever can
 * forge a payload has the gateway's other data too.
 */
final class PayloadVerifier {
    /** Up to this size, a SHA-256 costs about as much as a sync. */
    static final int ALWAYS_HASHED = 4 << 20;

    private static final int MOST_REMEMBERED = 1000;

    private final boolean inDataFolder;

    /** By SHA-256, the oldest first. */
    private final Map<String, FileChecksum> checksums = new LinkedHashMap<>();

    PayloadVerifier(boolean inDataFolder) {
        this.inDataFolder = inDataFolder;
    }

    void remember(Content stored) {
        if (inDataFolder && stored.size() > ALWAYS_HASHED) {
            FileChecksum.of(stored).ifPresent(this::add);
        }
    }

    boolean matches(Claim claim, Content content) throws IOException {
        if (content.size() != claim.size()) {
            return false;
        }
        FileChecksum known = find(claim.sha256());
        return known == null ? content.sha256().equals(claim.sha256()) : known.matches(content);
    }

    private synchronized void add(FileChecksum checksum) {
        checksums.put(checksum.sha256(), checksum);
        if (checksums.size() > MOST_REMEMBERED) {
            checksums.remove(checksums.keySet().iterator().next());
        }
    }

    private synchronized @Nullable FileChecksum find(String sha256) {
        return checksums.get(sha256);
    }
}
