package dev.serai.edge.edi;

import dev.serai.channel.Bodies;
import dev.serai.channel.MessageIds;
import dev.serai.channel.exchange.Attempt;
import dev.serai.channel.exchange.Handoff;
import dev.serai.content.Content;
import dev.serai.edge.edi.agreement.Agreement;
import dev.serai.edi.write.OutboundTransaction;
import dev.serai.group.DurableGroups;
import dev.serai.ledger.Groups;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.camel.Exchange;

/** Transactions that wait for their interchange: one durable group for each agreement, type and version. */
final class OutboundBatches {
    /** Names the groups, and takes the replay of a transaction that was rejected or could not be written. */
    static final String CHANNEL = "edi-outbound";

    /** A batch is complete when its documents have this many bytes. */
    private static final long LARGEST = 64L << 20;

    private final Trading trading;
    private final DurableGroups groups;

    OutboundBatches(Trading trading, AwaitedAcks awaited) throws Exception {
        this.trading = trading;
        groups = trading.groups(
                CHANNEL, trading.agreements().sendChannels(), new InterchangeAssembler(trading, awaited));
    }

    /** Stores the exchange's document, unless it cannot be written for this agreement, which is a permanent fault. */
    void add(Exchange exchange, String agreementName) throws IOException {
        Agreement agreement = trading.agreements().named(agreementName);
        Content document = Bodies.read(exchange);
        OutboundTransaction transaction = InterchangeAssembler.writable(agreement, document, Bodies.spool(exchange));
        String key = new AgreementKey(
                        agreement,
                        String.join(" ", transaction.type(), transaction.version(), transaction.functionalId()))
                .encode();
        Optional<Handoff> begun = Handoff.to(CHANNEL, exchange, trading.backends());
        if (begun.isEmpty()) {
            return;
        }
        Handoff handoff = begun.get();
        try {
            Map<String, String> tracked = new HashMap<>();
            EdiHeaders.agreement(tracked, agreement);
            handoff.headers.putAll(tracked);
            Map<String, String> headers = EdiHeaders.identity(handoff.headers);
            headers.putAll(tracked);
            Agreement.Sending sending = agreement.sending();
            Groups.Terms terms = new Groups.Terms(
                    group -> true,
                    group -> group.size() >= sending.batchSize()
                            ? Optional.of("size")
                            : Optional.of("bytes").filter(reason -> group.bytes() >= LARGEST),
                    trading.backends().clock().instant().plus(sending.batchTimeout()),
                    false,
                    true);
            String id = MessageIds.of(repeatId(handoff, document) + agreement.key());
            Groups.Joined joined =
                    groups.join(exchange, handoff, key, new Groups.Member(id, headers, document, null), terms);
            handoff.stored();
            groups.proceed(joined);
        } catch (IOException | RuntimeException e) {
            handoff.failed(e);
        }
    }

    /**
     * A replay in our own channel is of a member that has left its batch, so it joins again each time that it has left,
     * but only once, even if a crash has made two letters of that.
     */
    private static String repeatId(Handoff handoff, Content document) throws IOException {
        Attempt attempt = handoff.attempt;
        if (attempt == null || !attempt.origin().equals(CHANNEL)) {
            return handoff.repeatId(document);
        }
        String left = attempt.stamps.headers().get(EdiHeaders.LEFT);
        return left == null ? attempt.identity() : String.join("\n", left, attempt.stamps.documentId());
    }
}
