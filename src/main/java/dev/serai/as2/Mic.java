package dev.serai.as2;

import dev.serai.as2.crypto.DigestAlgorithm;
import java.util.Base64;
import java.util.Optional;

/**
 * A message integrity check: the hash that a receipt quotes to prove what arrived.
 *
 * @param value the hash in base64
 * @param spelling the name of the digest as it is written
 */
public record Mic(String value, DigestAlgorithm digest, String spelling) {
    public static Mic of(byte[] hash, DigestAlgorithm digest, String spelling) {
        return new Mic(Base64.getEncoder().encodeToString(hash), digest, spelling);
    }

    /** Reads a Received-Content-MIC field; nothing when it is empty or garbled. */
    public static Optional<Mic> parse(String field) {
        String[] halves = field.replaceAll("\\s", "").split(",", -1);
        if (halves.length != 2 || halves[0].isEmpty()) {
            return Optional.empty();
        }
        try {
            byte[] hash = Base64.getDecoder().decode(halves[0]);
            return DigestAlgorithm.named(halves[1]).map(digest -> of(hash, digest, halves[1]));
        } catch (IllegalArgumentException notBase64) {
            return Optional.empty();
        }
    }

    /** Whether both are the same hash, however its name is spelled. */
    public boolean matches(Mic other) {
        return digest == other.digest && value.equals(other.value);
    }

    @Override
    public String toString() {
        return value + ", " + spelling;
    }
}
