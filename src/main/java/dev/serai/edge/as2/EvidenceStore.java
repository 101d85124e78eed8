package dev.serai.edge.as2;

import dev.serai.as2.As2Names;
import dev.serai.as2.partner.As2Settings;
import dev.serai.as2.partner.Partner;
import dev.serai.as2.partner.Station;
import dev.serai.content.Sha256;
import dev.serai.ledger.LedgerException;
import dev.serai.ledger.Records;
import dev.serai.settings.Settings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** The evidence in the ledger, which all nodes share. */
public final class EvidenceStore {

    /** Names one message. It goes by the AS2 names, so that it outlasts a renaming in the settings. */
    public record Key(String kind, String hash) {
        public static Key received(Station station, Partner partner, String messageId) {
            return of("as2-received", station, partner, messageId);
        }

        public static Key sent(Station station, Partner partner, String messageId) {
            return of("as2-sent", station, partner, messageId);
        }

        private static Key of(String kind, Station station, Partner partner, String messageId) {
            return new Key(kind, Sha256.of(station.id() + "\n" + partner.id() + "\n" + As2Names.bare(messageId)));
        }
    }

    private final Records records;
    private final Duration retention;
    private final Clock clock;

    public EvidenceStore(Records records, Settings settings, Clock clock) {
        this.records = records;
        this.clock = clock;
        retention = settings.get(As2Settings.RETENTION);
    }

    public Optional<As2Evidence> find(Key key) {
        return records.get(key.kind(), key.hash()).map(EvidenceStore::decode);
    }

    /** Keeps the first entry for a key. */
    boolean add(Key key, As2Evidence evidence) {
        return records.putIfAbsent(key.kind(), key.hash(), encode(evidence), expiry());
    }

    /**
     * Changes an entry without losing what another node writes meanwhile, and gives the result.
     *
     * @param absent stands in for an entry that is not there
     */
    As2Evidence update(Key key, As2Evidence absent, UnaryOperator<As2Evidence> change) {
        while (true) {
            Optional<byte[]> stored = records.get(key.kind(), key.hash());
            As2Evidence before = stored.map(EvidenceStore::decode).orElse(absent);
            As2Evidence after = change.apply(before);
            boolean done = stored.isEmpty()
                    ? add(key, after)
                    : after.equals(before)
                            || records.replace(key.kind(), key.hash(), stored.get(), encode(after), expiry());
            if (done) {
                return after;
            }
        }
    }

    private Instant expiry() {
        return clock.instant().plus(retention);
    }

    private static byte[] encode(As2Evidence evidence) {
        try {
            return evidence.encode();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static As2Evidence decode(byte[] stored) {
        try {
            return As2Evidence.decode(stored);
        } catch (IOException e) {
            throw new LedgerException("Cannot read AS2 evidence in the ledger: " + e.getMessage(), e);
        }
    }
}
