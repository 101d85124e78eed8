package dev.serai.channel;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.content.Sha256;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.util.UUID;

/** Makes message ids. */
public final class MessageIds {
    private static final long VARIANT = 0x8000_0000_0000_0000L;

    private MessageIds() {}

    /** A version 7 UUID: ids in time order keep the ledger's indexes cheap. */
    public static String next(Clock clock) {
        UUID random = UUID.randomUUID();
        return new UUID(
                        clock.millis() << 16 | 0x7000 | (random.getMostSignificantBits() & 0xfff),
                        random.getLeastSignificantBits())
                .toString();
    }

    /** The id of the message that has this duplicate key: a version 8 UUID from its hash. */
    public static String of(String duplicateKey) {
        ByteBuffer hash = ByteBuffer.wrap(Sha256.digest().digest(duplicateKey.getBytes(UTF_8)));
        return new UUID((hash.getLong() & ~0xf000L) | 0x8000, hash.getLong() >>> 2 | VARIANT).toString();
    }
}
