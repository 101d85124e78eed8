package dev.serai.edge.as2;

import dev.serai.as2.message.InboundMessage;
import dev.serai.as2.message.Mdn;
import dev.serai.as2.message.OutboundWriter;
import dev.serai.as2.partner.Partner;
import dev.serai.as2.partner.Station;
import dev.serai.edge.as2.As2Evidence.State;
import dev.serai.payload.mime.MimeEntity;
import dev.serai.payload.mime.MimeHeaders;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.Processor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Brings sent documents and their asynchronous MDNs together. The document waits on the broker and the MDN is noted in
 * the ledger, so neither needs the node that sent it, or that node's memory.
 */
record AsyncMdnMatcher(As2Node node) implements Processor {
    private static final Logger LOG = LoggerFactory.getLogger(AsyncMdnMatcher.class);

    /** Notes an MDN that has arrived; false when we sent no such message to that partner. */
    boolean match(InboundMessage.Receipt receipt, MimeEntity raw) {
        Mdn mdn = receipt.mdn();
        EvidenceStore.Key key = EvidenceStore.Key.sent(receipt.station(), receipt.partner(), mdn.originalMessageId());
        Optional<As2Evidence> sent = node.book().find(key);
        if (sent.isEmpty()) {
            return false;
        }
        As2Evidence result = node.book().update(key, sent.get(), known -> {
            if (known.state() == State.CONFIRMED) {
                return known;
            }
            Optional<Fault> objection = mdn.objection(known.expected());
            State refused = known.state() == State.WAITING ? State.REJECTED : known.state();
            return known.in(objection.isEmpty() ? State.CONFIRMED : refused)
                    .because(objection)
                    .with(withoutCredentials(raw));
        });
        if (result.state() != State.CONFIRMED) {
            LOG.warn(
                    "AS2 message {} to partner {} is not confirmed. {}",
                    result.messageId(),
                    receipt.partner().name(),
                    result.detail());
        } else if (sent.get().state() == State.FAILED) {
            LOG.info(
                    "AS2 message {} to partner {} was confirmed after it had been given up. Its dead letter can be discarded.",
                    result.messageId(),
                    receipt.partner().name());
        }
        return true;
    }

    /** One look at a waiting document. */
    @Override
    public void process(Exchange exchange) throws IOException {
        Message message = exchange.getMessage();
        Partner partner = node.parties().partnerNamed(As2Headers.text(message, As2Headers.FOR_PARTNER));
        Station station = node.parties().sender(partner, Optional.of(As2Headers.text(message, As2Headers.AS_STATION)));
        As2Transmission dispatch = new As2Transmission(
                node,
                new OutboundWriter(station, partner, node.backends().clock()),
                exchange,
                As2Headers.text(message, As2Headers.SENT_ID),
                As2Headers.text(message, As2Headers.SENT_SUBJECT));
        Optional<As2Evidence> found = dispatch.evidence().filter(known -> known.state() != State.FAILED);
        if (found.isEmpty()) {
            dispatch.send();
        } else if (found.get().state() == State.REJECTED) {
            giveUp(
                    dispatch,
                    found.get(),
                    Fault.permanent(found.get().reason(), found.get().detail()));
        } else if (found.get().state() == State.WAITING) {
            await(dispatch, found.get());
        }
    }

    private void await(As2Transmission dispatch, As2Evidence evidence) throws IOException {
        Partner partner = dispatch.outbound().partner();
        if (dispatch.now().isBefore(dispatch.deadline(evidence))) {
            dispatch.lookAgain(evidence);
        } else if (evidence.sends() <= partner.receipts().resends()) {
            LOG.warn(
                    "No MDN for AS2 message {} came from partner {} in time; it is sent again.",
                    evidence.messageId(),
                    partner.name());
            dispatch.send();
        } else {
            giveUp(
                    dispatch,
                    evidence,
                    Fault.permanent(
                            "as2-mdn-timeout",
                            "Partner " + partner.name() + " took " + evidence.messageId() + " " + evidence.sends()
                                    + " times, and no MDN came within "
                                    + partner.receipts().timeout()
                                    + " of any. Check that it can reach the station's url."));
        }
    }

    private void giveUp(As2Transmission dispatch, As2Evidence evidence, Fault fault) {
        if (!node.book()
                .update(
                        dispatch.key(),
                        evidence,
                        known ->
                                known.settled() ? known : known.in(State.FAILED).because(Optional.of(fault)))
                .settled()) {
            throw new FaultException(fault);
        }
    }

    private static MimeEntity withoutCredentials(MimeEntity raw) {
        List<MimeHeaders.Field> fields = raw.headers().fields().stream()
                .filter(field -> field.name().matches("(?i)(as2-|content-|mime-|message-id|date|subject).*"))
                .toList();
        return new MimeEntity(
                new MimeHeaders(fields), raw.body().slice(0, Math.min(raw.body().size(), Mdn.SIZE_LIMIT)));
    }
}
