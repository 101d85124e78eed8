package dev.serai.channel.claimcheck;

import dev.serai.broker.BrokerException;
import dev.serai.broker.BrokerSettings;
import dev.serai.channel.Backends;
import dev.serai.claim.ClaimSettings;
import dev.serai.claim.PayloadStore;
import dev.serai.settings.Settings;
import io.micrometer.core.instrument.Counter;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Clears away the payloads that a crash left behind: written but never queued, or settled but not yet deleted.
 *
 * <p>Neither age nor a queue's count proves that. A payload is set aside when no message of its channel and nothing in
 * the ledger refers to it, and is deleted when the same is found again after the retention. Every node of the store's
 * owner may sweep.
 */
public final class PayloadSweeper implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(PayloadSweeper.class);

    /** Reading a backlog is costly, so a sweep that took longer than this is followed by a rest in proportion. */
    private static final Duration QUICK = Duration.ofSeconds(5);

    private static final int REST_FACTOR = 10;

    private final Backends backends;
    private final PayloadStore store;
    private final ClaimCheck claims;
    private final PayloadReferences references;
    private final StoreOwnership ownership;
    private final Consumer<String> channelSeen;
    private final Duration grace;
    private final Duration retention;
    private final Counter setAside;
    private final Counter purged;
    private final PayloadScan liveScan = new PayloadScan();
    private final PayloadScan asideScan = new PayloadScan();
    private final Map<String, String> doubts = new HashMap<>();
    private long restUntil = System.nanoTime();

    /**
     * Makes a sweeper.
     *
     * @param channelSeen hears of each channel that has payloads, which no route may name any more
     */
    public PayloadSweeper(Backends backends, ClaimCheck claims, Consumer<String> channelSeen) {
        this.backends = backends;
        this.claims = claims;
        this.channelSeen = channelSeen;
        store = backends.payloads();
        references = new PayloadReferences(backends);
        ownership = new StoreOwnership(backends, claims, references);
        Settings settings = backends.settings();
        grace = BrokerSettings.isEmbedded(settings) ? Duration.ZERO : settings.get(ClaimSettings.SWEEP_GRACE);
        retention = settings.get(ClaimSettings.SWEEP_RETENTION);
        setAside = backends.meters().counter("serai.payloads.set.aside");
        purged = backends.meters().counter("serai.payloads.purged");
    }

    /** Why the store is left alone. */
    public Optional<String> objection() {
        return ownership.objection();
    }

    @Override
    public void run() {
        long start = System.nanoTime();
        if (start - restUntil < 0) {
            return;
        }
        try {
            Optional<OwnerMark> mark = ownership.verify();
            if (mark.isPresent()) {
                setAsideOrphans(mark.get());
                purgeExpired(mark.get());
            }
            doubts.remove("");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (IOException | RuntimeException e) {
            putOff("", e);
        }
        long end = System.nanoTime();
        restUntil = end + REST_FACTOR * Math.max(0, end - start - QUICK.toNanos());
    }

    private void setAsideOrphans(OwnerMark mark) throws IOException, InterruptedException {
        Instant limit = backends.clock().instant().minus(grace);
        Map<String, NavigableSet<String>> suspects = liveScan.next(
                store::list,
                (entry, id) -> mark.covers(id) && entry.written().isBefore(limit) && !claims.isOnItsWay(entry.key()));
        for (Map.Entry<String, NavigableSet<String>> channel : suspects.entrySet()) {
            channelSeen.accept(channel.getKey());
            for (String key : unreferenced(channel.getKey(), channel.getValue()).orElse(Set.of())) {
                if (store.setAside(key)) {
                    setAside.increment();
                    LOG.info("The payload {} is set aside, since no message and no dead letter refers to it.", key);
                }
            }
        }
    }

    private void purgeExpired(OwnerMark mark) throws IOException, InterruptedException {
        Instant limit = backends.clock().instant().minus(retention);
        Map<String, NavigableSet<String>> expired = asideScan.next(
                store::listSetAside,
                (entry, id) -> mark.covers(id) && entry.written().isBefore(limit));
        for (Map.Entry<String, NavigableSet<String>> channel : expired.entrySet()) {
            Optional<Set<String>> orphans = unreferenced(channel.getKey(), channel.getValue());
            for (String key : orphans.isPresent() ? channel.getValue() : Set.<String>of()) {
                if (orphans.orElseThrow().contains(key)) {
                    store.purge(key);
                    purged.increment();
                } else {
                    store.restore(key);
                }
            }
        }
    }

    /** Nothing when the broker leaves a doubt about this channel. */
    private Optional<Set<String>> unreferenced(String channel, Set<String> keys) throws InterruptedException {
        try {
            Set<String> orphans = references.unreferenced(channel, keys);
            doubts.remove(channel);
            return Optional.of(orphans);
        } catch (BrokerException e) {
            putOff(channel, e);
            return Optional.empty();
        }
    }

    /** Says so once for as long as the reason stays the same. */
    private void putOff(String channel, Exception cause) {
        String reason = String.valueOf(cause.getMessage());
        if (!reason.equals(doubts.put(channel, reason))
                && !Thread.currentThread().isInterrupted()) {
            LOG.warn("The sweep{} is put off: {}", channel.isEmpty() ? "" : " of channel " + channel, reason);
        }
        LOG.debug("The sweep failed", cause);
    }
}
