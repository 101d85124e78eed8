package dev.serai.claim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.serai.content.Content;
import dev.serai.content.Spool;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What every payload store must do. */
public abstract class PayloadStoreContract {
    private final String channel = "c" + UUID.randomUUID().toString().substring(0, 8);
    private PayloadStore store;
    private Spool spool;

    protected abstract PayloadStore open() throws Exception;

    @BeforeEach
    void openStore(@TempDir Path scratch) throws Exception {
        store = open();
        spool = new Spool(scratch);
    }

    @AfterEach
    void closeStore() {
        if (store != null) {
            spool.close();
            store.close();
        }
    }

    @Test
    void contentOfAnyKindComesBackByteForByte() throws IOException {
        Content large = random(9_000_000);
        List<Content> contents = List.of(Content.of(new byte[0]), random(10), large, large.slice(7, 500_000));
        for (int i = 0; i < contents.size(); i++) {
            store.put(key("k" + i), contents.get(i));
            assertThat(store.get(key("k" + i), spool).sha256())
                    .isEqualTo(contents.get(i).sha256());
        }
    }

    @Test
    void aPayloadOutlivesTheScratchFileThatItCameFrom() throws IOException {
        Content content = random(400_000);
        store.put(key("a"), content);
        spool.close();
        assertThat(store.get(key("a"), spool).sha256()).isEqualTo(content.sha256());
    }

    @Test
    void aCopyOutlivesItsOriginal() throws IOException {
        Content content = random(400_000);
        store.put(key("a"), content);
        store.copy(key("a"), key("b"));
        store.delete(key("a"));
        assertThat(store.get(key("b"), spool).sha256()).isEqualTo(content.sha256());
    }

    @Test
    void aMissingPayloadIsLostRatherThanUnreachable() throws IOException {
        store.delete(key("none"));
        assertThatThrownBy(() -> store.get(key("none"), spool))
                .isInstanceOf(PayloadLostException.class)
                .hasMessageContaining(key("none"));
        assertThatThrownBy(() -> store.copy(key("none"), key("b"))).isInstanceOf(PayloadLostException.class);
    }

    @Test
    void theListHasWhatIsStoredAndWhen() throws IOException {
        Instant before = Instant.now().minusSeconds(5);
        store.put(key("a"), random(10));
        store.put(key("b"), random(10));
        store.delete(key("a"));
        List<PayloadStore.Entry> entries = new ArrayList<>();
        store.list(entries::add);
        entries.removeIf(entry -> !entry.key().startsWith(channel));
        assertThat(entries).extracting(PayloadStore.Entry::key).containsExactly(key("b"));
        assertThat(entries.get(0).written()).isAfter(before);
    }

    @Test
    void whateverAsksForAPayloadThatWasSetAsideGetsItBack() throws IOException {
        Content content = random(3_000_000);
        for (String id : List.of("read", "copied")) {
            store.put(key(id), content);
            assertThat(store.setAside(key(id))).isTrue();
        }
        assertThat(store.setAside(key("none"))).isFalse();
        assertThat(keys(false)).isEmpty();
        assertThat(keys(true)).containsExactlyInAnyOrder(key("read"), key("copied"));

        assertThat(store.get(key("read"), spool).sha256()).isEqualTo(content.sha256());
        store.copy(key("copied"), key("copy"));
        store.purge(key("read"));

        assertThat(store.get(key("copy"), spool).sha256()).isEqualTo(content.sha256());
        assertThat(keys(false)).containsExactlyInAnyOrder(key("read"), key("copied"), key("copy"));
    }

    @Test
    void aPurgeOrADeletionEndsAPayloadThatWasSetAside() throws IOException {
        for (String id : List.of("purged", "deleted")) {
            store.put(key(id), random(10));
            store.setAside(key(id));
        }
        store.purge(key("purged"));
        store.delete(key("deleted"));

        assertThat(keys(true)).isEmpty();
        assertThatThrownBy(() -> store.get(key("purged"), spool)).isInstanceOf(PayloadLostException.class);
    }

    @Test
    void aMarkIsReplacedOnlyBySomeoneWhoHasReadIt() throws IOException {
        assertThat(store.owner()).isEmpty();
        store.markOwner(null, "first");
        store.markOwner(null, "second");
        store.markOwner("second", "third");
        assertThat(store.owner()).contains("first");

        store.markOwner("first", "adopted");
        assertThat(store.owner()).contains("adopted");
    }

    private List<String> keys(boolean setAside) throws IOException {
        List<PayloadStore.Entry> entries = new ArrayList<>();
        if (setAside) {
            store.listSetAside(entries::add);
        } else {
            store.list(entries::add);
        }
        return entries.stream()
                .map(PayloadStore.Entry::key)
                .filter(key -> key.startsWith(channel))
                .toList();
    }

    private String key(String id) {
        return channel + "/" + id;
    }

    private Content random(int size) throws IOException {
        byte[] bytes = new byte[size];
        new Random(size).nextBytes(bytes);
        return spool.copy(new ByteArrayInputStream(bytes));
    }
}
