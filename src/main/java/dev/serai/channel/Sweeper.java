package dev.serai.channel;

import dev.serai.broker.BrokerSettings;
import dev.serai.claim.ClaimSettings;
import dev.serai.settings.Settings;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Deletes the payloads that a crash left behind: written but never queued, or settled but not yet deleted.
 *
 * <p>Age proves nothing, since a message may wait for weeks. A payload is an orphan only if it was there before its
 * channel was seen to hold nothing at all, and no dead letter refers to it afterwards. Every node may sweep.
 */
final class Sweeper implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(Sweeper.class);
    private static final int KEYS_A_CHANNEL = 20_000;

    /** A folder that the operator named may hold other files too. */
    private static final Pattern OWN_KEY = Pattern.compile("[^/]+/\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

    /** A broker's counts are not read atomically, so one look could miss a message that is changing state. */
    private static final int LOOKS = 3;

    private static final long MILLIS_BETWEEN_LOOKS = 200;

    private final Parts parts;
    private final ClaimCheck claims;
    private final Duration grace;
    private final Predicate<String> adopt;

    /**
     * Makes a sweeper.
     *
     * @param adopt takes up a channel that no route may name any more; false when the broker does not have it
     */
    Sweeper(Parts parts, ClaimCheck claims, Predicate<String> adopt) {
        this.parts = parts;
        this.claims = claims;
        this.adopt = adopt;
        Settings settings = parts.settings();
        boolean alone = settings.get(BrokerSettings.BROKER).equals("embedded");
        grace = alone ? Duration.ZERO : settings.get(ClaimSettings.SWEEP_GRACE);
    }

    @Override
    public void run() {
        try {
            for (Map.Entry<String, List<String>> suspects : suspects().entrySet()) {
                if (staysDrained(suspects.getKey())) {
                    delete(suspects.getValue());
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (IOException | RuntimeException e) {
            LOG.debug("The sweep is put off", e);
        }
    }

    private Map<String, List<String>> suspects() throws IOException {
        Instant limit = parts.clock().instant().minus(grace);
        Map<String, List<String>> byChannel = new HashMap<>();
        Map<String, Boolean> drained = new HashMap<>();
        parts.payloads().list(entry -> {
            String key = entry.key();
            if (OWN_KEY.matcher(key).matches() && entry.written().isBefore(limit) && !claims.isOnItsWay(key)) {
                String channel = key.substring(0, key.indexOf('/'));
                List<String> keys = byChannel.computeIfAbsent(channel, name -> new ArrayList<>());
                boolean promising = drained.computeIfAbsent(
                        channel, name -> adopt.test(name) && parts.broker().isDrained(name));
                if (promising && keys.size() < KEYS_A_CHANNEL && !parts.ledger().holdsPayload(key)) {
                    keys.add(key);
                }
            }
        });
        byChannel.values().removeIf(List::isEmpty);
        return byChannel;
    }

    private boolean staysDrained(String channel) throws InterruptedException {
        for (int look = 0; look < LOOKS; look++) {
            Thread.sleep(MILLIS_BETWEEN_LOOKS);
            if (!parts.broker().isDrained(channel)) {
                return false;
            }
        }
        return true;
    }

    private void delete(List<String> keys) {
        for (String key : keys) {
            if (!parts.ledger().holdsPayload(key)) {
                LOG.debug("Sweeping the payload {}, which nothing refers to", key);
                claims.delete(key);
            }
        }
    }
}
