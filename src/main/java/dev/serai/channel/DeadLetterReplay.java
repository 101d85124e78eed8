package dev.serai.channel;

import dev.serai.broker.Broker;
import dev.serai.claim.Claim;
import dev.serai.content.Content;
import dev.serai.ledger.DeadLetter;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Stores a dead letter's message in its channel again. */
final class DeadLetterReplay {
    private final ChannelDirectory channels;
    private final Sender sender;
    private final ClaimCheck claims;
    private final Executor workers;

    DeadLetterReplay(ChannelDirectory channels, Sender sender, ClaimCheck claims, Executor workers) {
        this.channels = channels;
        this.sender = sender;
        this.claims = claims;
        this.workers = workers;
    }

    CompletableFuture<Void> replay(DeadLetter letter, @Nullable Content edited) throws IOException {
        Map<String, String> headers = new Stamps(letter.headers()).visible();
        String duplicateKey = "replay/" + letter.id();
        if (edited != null) {
            // A receiver that remembers the key would take the corrected document for the one that it refused.
            String edit = "-e" + edited.sha256().substring(0, 8);
            headers.put(Headers.DOCUMENT_ID, DocumentIds.shorten(new Stamps(headers).documentId() + edit));
            duplicateKey += edit;
        }
        var message = new Sender.Outgoing(channels.findOrMake(letter.channel()), headers, Ids.of(duplicateKey), null);
        Claim claim = letter.claim();
        CompletableFuture<Broker.Stored> stored = edited == null && claim != null
                ? sender.send(message, claims.copy(letter.channel(), claim))
                : sender.send(message, edited == null ? letter.body() : edited, null);
        return stored.thenAcceptAsync(
                outcome -> message.channel().stored.increment(outcome == Broker.Stored.NEW ? 1 : 0), workers);
    }
}
