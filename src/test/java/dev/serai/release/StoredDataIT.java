package dev.serai.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.serai.testing.ArtemisServer;
import dev.serai.testing.Azurite;
import dev.serai.testing.Postgres;
import dev.serai.testing.servicebus.EntityOptions;
import dev.serai.testing.servicebus.ServiceBusServer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.io.TempDir;

/** What a release has stored is delivered by this code exactly as the release itself would deliver it. */
class StoredDataIT {
    private record Outcome(Set<Upgrade.Delivery> deliveries, Set<String> headerNames) {}

    private static final Map<String, Outcome> WITHOUT_UPGRADE = new HashMap<>();

    @TempDir
    Path folder;

    @EachRelease
    void theEmbeddedPartsOpenWhole(String release) throws IOException {
        upgrade(release, Map.of());
    }

    @EachRelease
    void anArtemisServerBlobStorageAndPostgresqlOpenWhole(String release) throws Exception {
        try (Postgres postgres = new Postgres();
                Azurite azurite = Azurite.started();
                ArtemisServer artemis = ArtemisServer.started()) {
            Map<String, String> parts = new HashMap<>(postgres.newLedger());
            parts.putAll(azurite.settings("upgrade"));
            parts.putAll(artemis.settings());
            upgrade(release, parts);
        }
    }

    @EachRelease
    void serviceBusOpensWhole(String release) throws IOException {
        EntityOptions queue = EntityOptions.CHANNEL.withLock(Duration.ofSeconds(5));
        try (ServiceBusServer bus =
                ServiceBusServer.start().queuesOnDemand(name -> queue.withSessions(name.endsWith("ordered")))) {
            upgrade(release, bus.brokerSettings());
        }
    }

    private void upgrade(String name, Map<String, String> parts) throws IOException {
        Version release = Version.released(name);
        if (!WITHOUT_UPGRADE.containsKey(name)) {
            WITHOUT_UPGRADE.put(name, run(folder.resolve("restarted"), Map.of(), release, release));
        }
        Outcome expected = WITHOUT_UPGRADE.get(name);

        Outcome upgraded = run(folder.resolve("upgraded"), parts, release, Version.CURRENT);

        assertThat(onlyIn(upgraded, expected))
                .as("deliveries that differ from the release's")
                .containsExactlyElementsOf(onlyIn(expected, upgraded));
        assertThat(upgraded.headerNames()).containsAll(expected.headerNames());
    }

    private static List<Upgrade.Delivery> onlyIn(Outcome one, Outcome other) {
        return one.deliveries().stream()
                .filter(delivery -> !other.deliveries().contains(delivery))
                .toList();
    }

    private static Outcome run(Path folder, Map<String, String> parts, Version before, Version after)
            throws IOException {
        try (Upgrade upgrade = new Upgrade(folder, parts)) {
            return new Outcome(upgrade.run(before, after), upgrade.headerNames());
        }
    }
}
