package dev.serai.channel.claimcheck;

import dev.serai.broker.BrokerSettings;
import dev.serai.channel.Backends;
import dev.serai.claim.ClaimSettings;
import dev.serai.ledger.LedgerSettings;
import dev.serai.settings.CoreSettings;
import dev.serai.settings.Settings;
import io.micrometer.core.instrument.Gauge;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides whether the payload store is this installation's to sweep, and says why when it is not. */
final class StoreOwnership {
    private static final Logger LOG = LoggerFactory.getLogger(StoreOwnership.class);
    private static final String UNMARKED = "unmarked";

    private final Backends backends;
    private final ClaimCheck claims;
    private final PayloadReferences references;
    private volatile @Nullable String objection;

    StoreOwnership(Backends backends, ClaimCheck claims, PayloadReferences references) {
        this.backends = backends;
        this.claims = claims;
        this.references = references;
        Gauge.builder("serai.payload.store.foreign", () -> objection == null ? 0 : 1)
                .description("1 when the payload store is not this installation's, and is not swept")
                .register(backends.meters());
    }

    /** Why the store is left alone. */
    Optional<String> objection() {
        return Optional.ofNullable(objection);
    }

    /** The store's mark if it is ours. It asks all three parts anew, since any of them may have been replaced. */
    Optional<OwnerMark> verify() throws IOException, InterruptedException {
        Installation self = claims.identify();
        String found = backends.payloads().owner().orElse(null);
        OwnerMark inheriting = new OwnerMark(self, backends.clock().millis());
        if (backends.settings().find(ClaimSettings.ADOPT).equals(Optional.of(found == null ? UNMARKED : found))) {
            found = mark(found, inheriting);
            LOG.info("The payload store is adopted, as {} asks. Remove that setting.", ClaimSettings.ADOPT.key());
        } else if (found == null && mayClaim()) {
            found = mark(null, inheriting);
        }
        Optional<OwnerMark> mark = Optional.ofNullable(found).flatMap(OwnerMark::decode);
        Optional<OwnerMark> ours = mark.filter(each -> each.owner().equals(self));
        String now = ours.isPresent() ? null : explain(found, mark, self);
        if (now != null && !now.equals(objection)) {
            LOG.warn("{}", now);
        }
        objection = now;
        return ours;
    }

    private @Nullable String mark(@Nullable String expected, OwnerMark mark) throws IOException {
        backends.payloads().markOwner(expected, mark.encode());
        return backends.payloads().owner().orElse(null);
    }

    /** A store without a mark is new, or an earlier release wrote it. To claim the latter takes evidence. */
    private boolean mayClaim() throws IOException, InterruptedException {
        if (liesWithItsParts(backends.settings())) {
            return true;
        }
        Map<String, NavigableSet<String>> payloads =
                new PayloadScan().next(backends.payloads()::list, (entry, id) -> true);
        for (Map.Entry<String, NavigableSet<String>> channel : payloads.entrySet()) {
            NavigableSet<String> keys = channel.getValue();
            keys.removeIf(key -> !claims.isOfAnother(key));
            if (claims.hasRedeemedOfAnother()
                    || references.unreferenced(channel.getKey(), keys).size() < keys.size()) {
                return true;
            }
        }
        return payloads.values().stream().allMatch(NavigableSet::isEmpty);
    }

    /** In the data folder, and with no journal or ledger beside it that the settings have since turned away from. */
    private static boolean liesWithItsParts(Settings settings) {
        Path data = settings.get(CoreSettings.DATA_DIR);
        return Installation.storesInDataFolder(settings)
                && (BrokerSettings.isEmbedded(settings) || Files.notExists(data.resolve("journal")))
                && (!settings.isSet(LedgerSettings.URL.key()) || Files.notExists(data.resolve("ledger")));
    }

    private String explain(@Nullable String found, Optional<OwnerMark> mark, Installation self) {
        String broker = BrokerSettings.isEmbedded(backends.settings()) ? "data folder" : "broker";
        String why = found == null
                ? "has no owner's mark, and holds payloads that neither this " + broker + " nor this ledger refers to"
                : "belongs to another installation"
                        + mark.map(theirs -> theirs.owner().broker().equals(self.broker()) ? "ledger" : broker)
                                .map(part -> ", which has a different " + part)
                                .orElse("");
        return "The payload store " + why + ". This gateway leaves it alone and sweeps nothing. Give it a store of its"
                + " own or, if no other gateway needs this one, set " + ClaimSettings.ADOPT.key() + "="
                + (found == null ? UNMARKED : found) + ".";
    }
}
