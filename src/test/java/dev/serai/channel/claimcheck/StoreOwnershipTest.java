package dev.serai.channel.claimcheck;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.channel.BacklogFixture;
import dev.serai.channel.MessageIds;
import dev.serai.testing.GatewayClient;
import dev.serai.testing.LivePayloads;
import dev.serai.testing.TestGateway;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class StoreOwnershipTest extends BacklogFixture {
    private Path store;

    @BeforeEach
    void placeTheStore() {
        store = folder.resolve("share");
    }

    @Test
    void anotherDataFolderLeavesTheStoreAloneUntilItAdoptsIt() throws IOException {
        List<Path> owners = park("owner");
        try (TestGateway other = onTheStore("other").start()) {
            assertLeftAlone(other, owners, "belongs to another installation, which has a different data folder");
            assertThat(metrics(other)).contains("serai_payload_store_foreign 1.0");
            adopt(other);
            await().until(() -> LivePayloads.in(store).isEmpty());
            assertThat(other.admin("/api/status").get("warnings")).isEmpty();
        }
        try (TestGateway former = onTheStore("owner").routes(reading("held")).start()) {
            assertThat(receiver.awaitAccepted(1).get(0).text()).isEqualTo(LARGE);
            assertThat(warning(former)).contains("belongs to another installation");
        }
    }

    @Test
    void aCopyOfTheDataFolderOrANewLedgerIsAnotherInstallation() throws IOException {
        List<Path> owners = park("owner");
        PathUtils.copyDirectory(folder.resolve("owner"), folder.resolve("copy"));
        try (TestGateway copy = onTheStore("copy").start()) {
            assertLeftAlone(copy, owners, "different data folder");
        }
        PathUtils.deleteDirectory(folder.resolve("owner/data/ledger"));
        try (TestGateway owner = onTheStore("owner").start()) {
            assertLeftAlone(owner, owners, "different ledger");
        }
    }

    @Test
    void theOwnerSparesWhatAnotherGatewayOrAnEarlierReleaseWritesIntoItsStore() throws IOException {
        park("owner");
        park("other");
        Files.writeString(store.resolve("held/" + MessageIds.next(Clock.systemUTC())), LARGE);
        try (TestGateway owner = onTheStore("owner").start()) {
            awaitSweep(store, "held");
            assertThat(LivePayloads.in(store)).hasSize(3);
            assertThat(owner.admin("/api/status").get("warnings")).isEmpty();
        }
    }

    @Test
    void aStoreOfAnEarlierReleaseIsClaimedOnlyByTheGatewayThatRefersToItsPayloads() throws IOException {
        // Its keys were made for another place, and so say no more about their writer than an earlier release's do.
        List<Path> owners = park("before");
        Files.move(folder.resolve("before"), folder.resolve("owner"));
        PathUtils.deleteDirectory(store.resolve(".serai"));
        try (TestGateway other = onTheStore("other").start()) {
            assertLeftAlone(other, owners, "has no owner's mark");
            assertThat(warning(other)).endsWith("serai.claim-check.adopt=unmarked.");
        }
        Path orphan = Files.writeString(store.resolve("held/" + MessageIds.next(Clock.systemUTC())), LARGE);
        try (TestGateway owner = onTheStore("owner").start()) {
            await().until(() -> Files.notExists(orphan));
            assertThat(LivePayloads.in(store)).isEqualTo(owners);
            assertThat(owner.admin("/api/status").get("warnings")).isEmpty();
        }
    }

    @Test
    void aDeadLetterWhosePayloadWasSetAsideIsShownAndReplayed() throws IOException {
        receiver.statuses(400, 200);
        try (TestGateway gateway = onTheStore("owner").start()) {
            send(gateway, "idle", LARGE, Map.of());
            String letter = "/api/dead-letters/"
                    + gateway.awaitDeadLetters(1).at("/0/id").asText();
            Path payload = LivePayloads.in(store).get(0);
            Path aside = Files.createDirectories(store.resolve(".serai/aside-1/idle"))
                    .resolve(payload.getFileName());

            Files.move(payload, aside);
            assertThat(gateway.admin(letter).at("/preview/content").asText()).isEqualTo(LARGE);
            Files.move(payload, aside);
            gateway.admin("/api/dead-letters/replay", "{\"all\":true}");
            assertThat(receiver.awaitAccepted(1).get(0).text()).isEqualTo(LARGE);
        }
    }

    private TestGateway onTheStore(String home) {
        return gateway(home, "serai.claim-check.folder=" + store);
    }

    /** Leaves one large message waiting, and gives the store's payloads. */
    private List<Path> park(String home) throws IOException {
        try (TestGateway gateway = onTheStore(home).start()) {
            await().until(() -> Files.exists(store.resolve(".serai/owner-1")));
            send(gateway, "held", LARGE, Map.of());
        }
        return LivePayloads.in(store);
    }

    private void assertLeftAlone(TestGateway gateway, List<Path> payloads, String why) {
        assertThat(warning(gateway)).contains(why);
        await().during(Duration.ofMillis(700))
                .until(() -> LivePayloads.in(store).equals(payloads));
    }

    private static void adopt(TestGateway gateway) {
        String setting = warning(gateway).replaceFirst(".* set (\\S+)\\.$", "$1");
        gateway.close();
        gateway.set(setting);
        gateway.start();
    }

    private static String warning(GatewayClient gateway) {
        return await().until(
                        () -> gateway.admin("/api/status").at("/warnings/0").asText(), text -> !text.isEmpty());
    }
}
