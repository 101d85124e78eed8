package dev.serai.app.feature;

import dev.serai.broker.Broker;
import dev.serai.broker.BrokerSettings;
import dev.serai.broker.artemis.ArtemisBroker;
import dev.serai.broker.artemis.ArtemisSettings;
import dev.serai.channel.ChannelSettings;
import dev.serai.claim.ClaimSettings;
import dev.serai.claim.PayloadStore;
import dev.serai.claim.blob.BlobPayloadStore;
import dev.serai.claim.blob.BlobSettings;
import dev.serai.ledger.LedgerSettings;
import dev.serai.settings.SettingGroup;
import dev.serai.settings.Settings;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** An Artemis server and Azure Blob Storage, and the warnings about parts that only some nodes can see. */
final class ClusterFeature implements Feature {
    /** Longer than a send can be under way, and than the clocks of two machines should differ. */
    private static final Duration SHORTEST_SAFE_GRACE = Duration.ofMinutes(5);

    @Override
    public List<SettingGroup> settings() {
        return List.of(ArtemisSettings.GROUP, BlobSettings.GROUP);
    }

    @Override
    public List<String> check(Settings settings) {
        String broker = settings.get(BrokerSettings.BROKER);
        List<String> warnings =
                broker.equals("embedded") ? withOwnBroker(settings) : withSharedBroker(settings, broker);
        if (usesArtemis(settings)) {
            ArtemisSettings.check(settings);
        } else if (settings.isSet("serai.artemis")) {
            warnings.add("The serai.artemis settings have no effect, because serai.broker is " + broker + ".");
        }
        if (usesBlobs(settings)) {
            BlobSettings.requireAccount(settings);
        }
        return warnings;
    }

    @Override
    public Optional<Broker> broker(Settings settings, MeterRegistry meters) {
        return usesArtemis(settings)
                ? Optional.of(
                        ArtemisBroker.open(settings, channel -> settings.get(ChannelSettings.ORDERED.named(channel))))
                : Optional.empty();
    }

    @Override
    public Optional<PayloadStore> payloadStore(Settings settings) {
        return usesBlobs(settings) ? Optional.of(BlobPayloadStore.open(settings)) : Optional.empty();
    }

    private static List<String> withSharedBroker(Settings settings, String broker) {
        List<String> warnings = new ArrayList<>();
        if (!sharesLedger(settings)) {
            warnings.add(
                    "serai.broker=" + broker
                            + " is shared, but the ledger is local to this node. With a second node, each sees only some of the"
                            + " dead letters, and only one sweeps the payload store. Set serai.ledger.url, or run one node only.");
        }
        if (!sharesPayloads(settings)) {
            warnings.add(
                    "serai.broker=" + broker
                            + " is shared, but the payload folder is local to this node. A large message that another node"
                            + " takes becomes a dead letter. Set serai.claim-check.store=azure-blob or a shared serai.claim-check.folder, or run one node only.");
        }
        if (settings.get(ClaimSettings.SWEEP_GRACE).compareTo(SHORTEST_SAFE_GRACE) < 0) {
            warnings.add(
                    "serai.claim-check.sweep-grace is under 5m, so the sweep can set aside a payload that another node is about to queue.");
        }
        return warnings;
    }

    private static List<String> withOwnBroker(Settings settings) {
        List<String> warnings = new ArrayList<>();
        if (sharesPayloads(settings)) {
            warnings.add(
                    "The broker is embedded, so no other gateway may use this one's "
                            + (usesBlobs(settings) ? "serai.blob.prefix in its container" : "serai.claim-check.folder")
                            + ": a store belongs to one installation, and only that one sweeps it. For several nodes, set serai.broker.");
        }
        if (sharesLedger(settings)) {
            warnings.add(
                    "The broker is embedded, so no other gateway may use this one's serai.ledger.url: each would replay the other's dead letters"
                            + " into its own channels. For several nodes, set serai.broker.");
        }
        return warnings;
    }

    private static boolean sharesLedger(Settings settings) {
        return settings.isSet(LedgerSettings.URL.key());
    }

    private static boolean sharesPayloads(Settings settings) {
        return usesBlobs(settings) || settings.isSet(ClaimSettings.FOLDER.key());
    }

    private static boolean usesArtemis(Settings settings) {
        return settings.get(BrokerSettings.BROKER).equals("artemis");
    }

    private static boolean usesBlobs(Settings settings) {
        return settings.get(ClaimSettings.STORE).equals("azure-blob");
    }
}
