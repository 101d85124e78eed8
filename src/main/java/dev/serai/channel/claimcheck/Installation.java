package dev.serai.channel.claimcheck;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.broker.BrokerSettings;
import dev.serai.channel.Backends;
import dev.serai.claim.ClaimSettings;
import dev.serai.content.Sha256;
import dev.serai.ledger.Records;
import dev.serai.settings.CoreSettings;
import dev.serai.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.UUID;

/**
 * One broker and one ledger: everything that can refer to a payload. Each is known by a short hash of what it has
 * recorded about itself.
 */
public record Installation(String broker, String ledger) {
    /** For records that must not expire. */
    public static final Duration FOR_EVER = Duration.ofDays(36_500);

    private static final String KIND = "installation-1";
    private static final String KEY = "id";
    private static final int DIGITS = 12;
    private static final int TAGGED_VERSION = 8;
    private static final long TAG_BITS = 0x3fff_ffff_0000_0000L;

    static Installation of(Backends backends) throws IOException {
        Settings settings = backends.settings();
        String broker = backends.broker().identity();
        if (BrokerSettings.isEmbedded(settings) && !storesInDataFolder(settings)) {
            // A copy of a data folder has the same journal and ledger, and then goes its own way.
            broker += " " + settings.get(CoreSettings.DATA_DIR).toRealPath();
        }
        return new Installation(digest(broker), digest(ledgerId(backends)));
    }

    static boolean storesInDataFolder(Settings settings) {
        Path data = settings.get(CoreSettings.DATA_DIR).toAbsolutePath().normalize();
        return settings.get(ClaimSettings.STORE).equals("folder")
                && ClaimSettings.folder(settings).toAbsolutePath().normalize().startsWith(data);
    }

    /** Whether the id says who wrote its payload. Earlier releases made ids that do not. */
    static boolean isTagged(UUID payload) {
        return payload.version() == TAGGED_VERSION;
    }

    /** A version 8 UUID: the time as in version 7, 30 bits that stand for this installation, and 44 random ones. */
    UUID newPayloadId(Clock clock) {
        UUID random = UUID.randomUUID();
        return new UUID(
                clock.millis() << 16 | TAGGED_VERSION << 12 | (random.getMostSignificantBits() & 0xfff),
                (random.getLeastSignificantBits() & ~TAG_BITS) | tag());
    }

    boolean wrote(UUID payload) {
        return isTagged(payload) && (payload.getLeastSignificantBits() & TAG_BITS) == tag();
    }

    private long tag() {
        return (Long.parseLong(broker, 16) ^ Long.parseLong(ledger, 16)) << 32 & TAG_BITS;
    }

    private static String ledgerId(Backends backends) {
        Records records = backends.ledger().records();
        if (records.get(KIND, KEY).isEmpty()) {
            records.putIfAbsent(
                    KIND,
                    KEY,
                    UUID.randomUUID().toString().getBytes(UTF_8),
                    backends.clock().instant().plus(FOR_EVER));
        }
        return new String(records.get(KIND, KEY).orElseThrow(), UTF_8);
    }

    private static String digest(String text) {
        return Sha256.of(text).substring(0, DIGITS);
    }
}
