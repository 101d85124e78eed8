package dev.serai.ledger.sql;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HistoryIndexKeysTest {
    @Test
    void hashesThatDifferOnlyBeyondTheKeysBitsGiveOneEntry() {
        long[] hashes = {7, 3, 7 + (1L << 50), 0, 1L << 63};

        assertThat(HistoryIndexKeys.ofBlock(0, hashes)).containsExactly(0, 3, 7);
    }
}
