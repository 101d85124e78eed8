package dev.serai.ledger;

import dev.serai.claim.Claim;
import dev.serai.content.Content;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A message that could not be delivered, as its channel received it.
 *
 * @param body empty when the body is in the payload store
 * @param claim the payload that this dead letter keeps alive
 */
public record DeadLetter(
        String id,
        String messageId,
        String correlationId,
        String channel,
        String reason,
        String detail,
        int attempts,
        Instant failedAt,
        Map<String, String> headers,
        Content body,
        @Nullable Claim claim) {
    /** The explanation of a failure may quote a receiver or a payload of any length, and is cut to this. */
    public static final int LONGEST_DETAIL = 4000;
}
