package dev.serai.channel.claimcheck;

import static org.assertj.core.api.Assertions.assertThat;

import dev.serai.claim.PayloadStore;
import java.io.IOException;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PayloadScanTest {
    @Test
    void aChannelTooLargeForOneScanIsCoveredBySeveralAndThenAgain() throws IOException {
        List<PayloadStore.Entry> store = Stream.generate(
                        () -> new PayloadStore.Entry("deep/" + UUID.randomUUID(), Instant.EPOCH))
                .limit(30_000)
                .toList();
        PayloadScan scan = new PayloadScan();
        for (int round = 0; round < 2; round++) {
            Set<String> seen =
                    new HashSet<>(scan.next(store::forEach, (entry, id) -> true).get("deep"));
            assertThat(seen.size()).isLessThan(store.size());
            seen.addAll(scan.next(store::forEach, (entry, id) -> true).get("deep"));
            assertThat(seen.size()).isEqualTo(store.size());
        }
    }
}
