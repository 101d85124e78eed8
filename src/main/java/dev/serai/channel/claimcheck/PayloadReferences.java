package dev.serai.channel.claimcheck;

import dev.serai.channel.Backends;
import dev.serai.claim.Claim;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Finds out which payloads nothing refers to, by reading the messages and the ledger themselves. */
final class PayloadReferences {
    /** One look could miss a message that is changing its state. */
    private static final int LOOKS = 3;

    private static final long MILLIS_BETWEEN_LOOKS = 200;

    private final Backends backends;

    PayloadReferences(Backends backends) {
        this.backends = backends;
    }

    /**
     * The ledger is asked before the broker and after it, because a payload can pass from either to the other.
     *
     * @throws dev.serai.broker.BrokerException when the broker cannot show all that the channel holds
     */
    Set<String> unreferenced(String channel, Set<String> keys) throws InterruptedException {
        Set<String> left = ConcurrentHashMap.newKeySet();
        left.addAll(keys);
        left.removeIf(backends.ledger()::holdsPayload);
        for (int look = 0; look < LOOKS && !left.isEmpty() && backends.broker().attach(channel); look++) {
            Thread.sleep(look == 0 ? 0 : MILLIS_BETWEEN_LOOKS);
            backends.broker().browseClaims(channel, claim -> Claim.keyOf(claim).ifPresent(left::remove));
        }
        left.removeIf(backends.ledger()::holdsPayload);
        return left;
    }
}
