package dev.serai.ledger.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.content.Content;
import dev.serai.content.Sha256;
import dev.serai.ledger.Records;
import dev.serai.ledger.database.MonitoredDatabase;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Records in one table. */
final class SqlRecords implements Records {
    private static final int PURGE_BATCH = 1000;
    private static final String UPSERT = "insert into serai_records values (?, ?, ?, ?, ?, ?) on conflict (kind, slot)"
            + " do update set content = excluded.content, written_at = excluded.written_at, expires_at = excluded.expires_at";
    private static final String LIVE = " where kind = ? and slot = ? and expires_at > ?";

    private final MonitoredDatabase store;
    private final Clock clock;

    SqlRecords(MonitoredDatabase store, Clock clock) {
        this.store = store;
        this.clock = clock;
    }

    @Override
    public void put(String kind, String key, byte[] value, Instant expires) {
        String slot = slot(key);
        store.write(sql -> sql.update(UPSERT, kind, slot, key.getBytes(UTF_8), value, clock.instant(), expires));
    }

    @Override
    public boolean putIfAbsent(String kind, String key, byte[] value, Instant expires) {
        String slot = slot(key);
        Instant now = clock.instant();
        String ifExpired = UPSERT + " where serai_records.expires_at <= ?";
        return store.write(sql -> sql.update(ifExpired, kind, slot, key.getBytes(UTF_8), value, now, expires, now)) > 0;
    }

    @Override
    public boolean replace(String kind, String key, byte[] expected, byte[] value, Instant expires) {
        Instant now = clock.instant();
        String update =
                "update serai_records set content = ?, written_at = ?, expires_at = ?" + LIVE + " and content = ?";
        return store.write(sql -> sql.update(update, value, now, expires, kind, slot(key), now, expected)) > 0;
    }

    @Override
    public Optional<byte[]> get(String kind, String key) {
        return store.read(sql -> sql.first(
                "select content from serai_records" + LIVE, row -> row.getBytes(1), kind, slot(key), clock.instant()));
    }

    @Override
    public void remove(String kind, String key) {
        store.write(sql -> sql.update("delete from serai_records where kind = ? and slot = ?", kind, slot(key)));
    }

    @Override
    public List<Entry> list(String kind, int limit) {
        return store.read(sql -> sql.list(
                "select name, content from serai_records where kind = ? and expires_at > ?"
                        + " order by written_at desc limit ?",
                row -> new Entry(new String(row.getBytes(1), UTF_8), Content.of(row.getBytes(2))),
                kind,
                clock.instant(),
                limit));
    }

    /** Whether there may be more to purge. */
    boolean purge() {
        Instant now = clock.instant();
        // The outer test spares a value that another node renews meanwhile.
        String delete = "delete from serai_records where expires_at <= ?"
                + " and (kind, slot) in (select kind, slot from serai_records where expires_at <= ? limit ?)";
        return store.write(sql -> sql.update(delete, now, now, PURGE_BATCH)) == PURGE_BATCH;
    }

    /** Hashes the characters and not their UTF-8, which is the same for all lone surrogates. */
    static String slot(String key) {
        ByteBuffer characters = ByteBuffer.allocate(2 * key.length());
        characters.asCharBuffer().put(key);
        MessageDigest digest = Sha256.digest();
        digest.update(characters);
        return Sha256.hex(digest);
    }
}
