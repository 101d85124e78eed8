package dev.serai.channel.producer;

import dev.serai.broker.Broker;
import dev.serai.broker.Envelope;
import dev.serai.channel.Backends;
import dev.serai.channel.StoredHeaders;
import dev.serai.channel.TravellingHeaders;
import dev.serai.channel.claimcheck.ClaimCheck;
import dev.serai.channel.exchange.Attempt;
import dev.serai.channel.registry.Channel;
import dev.serai.claim.Claim;
import dev.serai.content.Content;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Stores a message in a channel: the payload first if it is large, and then the message that refers to it. */
public final class ChannelSender {
    public static final Content NO_BODY = Content.of(new byte[0]);

    private final Backends backends;
    private final ClaimCheck claims;
    private final Executor workers;

    public ChannelSender(Backends backends, ClaimCheck claims, Executor workers) {
        this.backends = backends;
        this.claims = claims;
        this.workers = workers;
    }

    /**
     * A message that is ready to go.
     *
     * @param headers the sender's to change
     */
    public record Outgoing(
            Channel channel,
            Map<String, String> headers,
            @Nullable String duplicateId,
            @Nullable Instant due) {}

    public CompletableFuture<Broker.Stored> send(Outgoing message, Content body, ClaimCheck.@Nullable Redeemed known)
            throws IOException {
        TravellingHeaders.check(message.headers());
        if (claims.isNeeded(body, message.headers())) {
            return send(message, claims.store(message.channel().name, body, known));
        }
        return queue(message, body);
    }

    /** Queues a claim that {@link ClaimCheck} has just made. */
    public CompletableFuture<Broker.Stored> send(Outgoing message, Claim claim) {
        message.headers().put(StoredHeaders.CLAIM, claim.encode());
        // After a failure the message may be stored all the same, so its payload is left for the sweep to judge.
        return queue(message, NO_BODY)
                .whenCompleteAsync(
                        (stored, failure) -> {
                            if (stored == Broker.Stored.DUPLICATE) {
                                claims.delete(claim.key());
                            }
                            claims.handedOver(claim);
                        },
                        workers);
    }

    private CompletableFuture<Broker.Stored> queue(Outgoing message, Content body) {
        Map<String, String> headers = message.headers();
        Instant due = message.due();
        headers.put(
                StoredHeaders.DUE,
                Attempt.dueStamp(due == null ? backends.clock().millis() : due.toEpochMilli()));
        return backends.broker().send(message.channel().name, envelope(message, body));
    }

    /** The message as its channel's queue holds it. */
    public static Envelope envelope(Outgoing message, Content body) {
        String orderKey = message.channel().ordered ? new StoredHeaders(message.headers()).orderKey() : null;
        // No broker keeps the order of scheduled messages, so an ordered one waits at the head of its key instead.
        Instant notBefore = orderKey == null ? message.due() : null;
        return new Envelope(message.headers(), body, message.duplicateId(), notBefore, orderKey);
    }
}
