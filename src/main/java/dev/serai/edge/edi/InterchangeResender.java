package dev.serai.edge.edi;

import dev.serai.channel.Bodies;
import dev.serai.channel.Headers;
import dev.serai.channel.TravellingHeaders;
import dev.serai.channel.exchange.Attempt;
import dev.serai.content.Sha256;
import dev.serai.edge.edi.agreement.Agreement;
import dev.serai.edge.edi.state.SentInterchange;
import dev.serai.group.GroupAssembler.StoredDocument;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;

/** Takes the replay of an interchange that was not acknowledged: sends the same bytes again, and waits again. */
record InterchangeResender(Trading trading, AwaitedAcks awaited) implements Processor {
    @Override
    public void process(Exchange exchange) throws IOException {
        Agreement agreement = trading.agreements().named(EdiHeaders.text(exchange, EdiHeaders.AGREEMENT));
        Map<String, String> headers = TravellingHeaders.of(exchange);
        StoredDocument interchange = new StoredDocument(headers, Bodies.read(exchange));
        long now = trading.backends().clock().millis();
        SentInterchange own = AwaitedAcks.entry(interchange, now);
        boolean waits = agreement.sending().expected() != Agreement.Expected.NONE;
        String id = newId(own, Objects.requireNonNull(Attempt.of(exchange)));
        boolean repeat = awaited.hasBegun(id);
        SentInterchange.State next = waits ? SentInterchange.State.WAITING : SentInterchange.State.SENT;
        long due = waits ? now + agreement.sending().ackTimeout().toMillis() : 0;
        SentInterchange entry = trading.sent(agreement)
                .change(
                        own,
                        known -> repeat
                                        || known.state() == SentInterchange.State.ACCEPTED
                                        || !known.sha256().equals(own.sha256())
                                ? known
                                : known.in(next, due));
        if (!entry.messageId().equals(own.messageId()) || !entry.sha256().equals(own.sha256())) {
            throw new FaultException(
                    Fault.permanent(
                            "edi-control-number-reused",
                            "The control number " + own.controlNumber()
                                    + " stands for other bytes than these, because the letter was edited or the numbers have rolled over. Send its transactions anew from where they came."));
        } else if (entry.state() == SentInterchange.State.ACCEPTED) {
            return;
        }
        headers.put(Headers.DOCUMENT_ID, id);
        if (waits) {
            awaited.await(agreement, entry, interchange);
        }
        headers.remove(TransactionOrigin.HEADER);
        try (ChannelWriter.Sends sends = trading.channels().begin()) {
            sends.send(agreement.routing().sendChannel(), headers, id, interchange.body()::writeTo);
        }
    }

    /**
     * Under its old id, AS2 and other receivers would take it for a repeat and not answer. The new id comes from the old
     * one, so that one silence leads to one resend, however many copies of its letter are replayed.
     */
    private static String newId(SentInterchange interchange, Attempt replay) {
        String unanswered = replay.isKeyedOnCopy() ? replay.copyId() : replay.stamps.documentId();
        return interchange.messageId() + "-" + Sha256.of(unanswered).substring(0, 16);
    }
}
