package dev.serai.channel.claimcheck;

import dev.serai.channel.Backends;
import dev.serai.channel.MessageIds;
import dev.serai.channel.TravellingHeaders;
import dev.serai.claim.Claim;
import dev.serai.claim.ClaimSettings;
import dev.serai.claim.PayloadLostException;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks large bodies in and out of the payload store. Each key has one owner, which deletes it when it is done. */
public final class ClaimCheck {
    private static final Logger LOG = LoggerFactory.getLogger(ClaimCheck.class);

    /** A body that came out of the store, and the claim that it came from. */
    public record Redeemed(Claim claim, Content content) {}

    private final Backends backends;
    private final long threshold;
    private final PayloadVerifier verifier;
    private final Set<String> unqueued = ConcurrentHashMap.newKeySet();
    private volatile @Nullable Installation installation;
    private volatile boolean redeemedOfAnother;

    public ClaimCheck(Backends backends) {
        this.backends = backends;
        threshold = backends.settings().get(ClaimSettings.THRESHOLD);
        verifier = new PayloadVerifier(ClaimSettings.isInDataFolder(backends.settings()));
    }

    /** Finds out which installation this is. The keys that are made from then on say so. */
    public Installation identify() throws IOException {
        Installation found = Installation.of(backends);
        installation = found;
        return found;
    }

    /** Whether an earlier release or another installation made this key. */
    boolean isOfAnother(String key) {
        Installation self = installation;
        return PayloadScan.idOf(key)
                .filter(id -> self == null || !self.wrote(id))
                .isPresent();
    }

    /** Whether a message of this installation has been given such a payload, which shows whose store it is. */
    boolean hasRedeemedOfAnother() {
        return redeemedOfAnother;
    }

    public boolean isNeeded(Content body, Map<String, String> headers) {
        int roomForStamps = 512;
        return body.size() > threshold
                || TravellingHeaders.exceed(headers, backends.broker().sizeLimit() - roomForStamps - body.size());
    }

    /** Stores the body, or copies the payload that it is known to be. The sweep spares it until {@link #handedOver}. */
    public Claim store(String channel, Content body, @Nullable Redeemed known) throws IOException {
        if (known != null && isSame(known.content(), body)) {
            return copy(channel, known.claim());
        }
        verifier.remember(body);
        return create(
                channel, body.size(), body.sha256(), key -> backends.payloads().put(key, body));
    }

    public Claim copy(String channel, Claim original) throws IOException {
        return create(
                channel,
                original.size(),
                original.sha256(),
                key -> backends.payloads().copy(original.key(), key));
    }

    /** The claim is with the broker or the ledger now, or never will be. */
    public void handedOver(Claim claim) {
        unqueued.remove(claim.key());
    }

    boolean isOnItsWay(String key) {
        return unqueued.contains(key);
    }

    public Content redeem(Claim claim, Spool spool) throws IOException {
        Content content = backends.payloads().get(claim.key(), spool);
        if (!verifier.matches(claim, content)) {
            throw PayloadLostException.altered(claim.key());
        }
        if (!redeemedOfAnother && isOfAnother(claim.key())) {
            redeemedOfAnother = true;
        }
        return content;
    }

    public void delete(String key) {
        try {
            backends.payloads().delete(key);
        } catch (IOException | RuntimeException e) {
            LOG.warn("The payload {} could not be deleted, and is left for the sweep: {}", key, e.toString());
        }
    }

    private Claim create(String channel, long size, String sha256, Write write) throws IOException {
        Installation self = installation;
        String id = self == null
                ? MessageIds.next(backends.clock())
                : self.newPayloadId(backends.clock()).toString();
        Claim claim = new Claim(channel + "/" + id, size, sha256);
        unqueued.add(claim.key());
        try {
            write.to(claim.key());
            return claim;
        } catch (IOException | RuntimeException e) {
            handedOver(claim);
            throw e;
        }
    }

    private static boolean isSame(Content one, Content other) {
        return one.file().isPresent() && one.file().equals(other.file());
    }

    @FunctionalInterface
    private interface Write {
        void to(String key) throws IOException;
    }
}
