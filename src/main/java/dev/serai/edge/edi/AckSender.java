package dev.serai.edge.edi;

import dev.serai.channel.Headers;
import dev.serai.channel.exchange.DocumentIds;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.edge.edi.agreement.Agreement;
import dev.serai.edge.edi.state.ControlNumbers;
import dev.serai.edge.edi.state.SentInterchange;
import dev.serai.edi.ack.AckKind;
import dev.serai.edi.ack.Acknowledgement;
import dev.serai.edi.read.EdiReader;
import dev.serai.edi.read.ReadRules;
import dev.serai.edi.read.Transaction;
import dev.serai.group.GroupAssembler;
import dev.serai.payload.MediaType;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.stream.LongStream;

/** Sends the acknowledgement that an interchange has earned. A retry sends the same bytes under the same id. */
record AckSender(Trading trading, Agreement agreement) {
    /** All that came of the interchange must be stored by now. */
    void answer(InterchangeArrival arrival, ReadRules rules) throws IOException {
        Acknowledgement ack = Acknowledgement.of(
                arrival.interchange(), rules, agreement.receiving().acks());
        if (!ack.isDue()) {
            return;
        }
        Optional<String> purpose = Optional.of(arrival.ackPurpose());
        while (purpose.isPresent()) {
            purpose = send(arrival, ack, purpose.get());
        }
    }

    /** Gives the purpose to try next, if this one's number stands for another verdict, from before a change of settings. */
    private Optional<String> send(InterchangeArrival arrival, Acknowledgement ack, String purpose) throws IOException {
        int groups = Math.toIntExact(ack.groupCount());
        ControlNumbers.Grant grant = trading.numbers().draw(agreement, purpose, Math.max(1, groups));
        PrimitiveIterator.OfLong numbers = LongStream.iterate(
                        grant.first(), agreement.sending().numbers()::after)
                .iterator();
        try (Spool spool = trading.spool()) {
            Spool.Output out = spool.create();
            ack.write(out, grant.first(), numbers::nextLong, grant.time());
            Content body = out.finish();
            Map<String, String> headers = EdiHeaders.identity(arrival.headers());
            String id = DocumentIds.shorten(arrival.documentId() + "-ack" + grant.first());
            headers.put(Headers.DOCUMENT_ID, id);
            EdiHeaders.outgoing(headers, agreement, typeOf(body, spool), grant.first());
            // It is written in the character set of what it answers, and history lists it under that interchange.
            headers.put(
                    Headers.CONTENT_TYPE,
                    MediaType.parse(agreement.sending().contentType()).name());
            headers.put(Headers.TRACK_PREFIX + "ediInterchange", arrival.controlNumber());
            SentInterchange own = AwaitedAcks.entry(new GroupAssembler.StoredDocument(headers, body), grant.at());
            SentInterchange listed = trading.sent(agreement).add(own);
            // One of another time is from before the numbers rolled over.
            if (listed.at() == own.at() && !listed.sha256().equals(own.sha256())) {
                return Optional.of(purpose + "/" + own.sha256());
            }
            arrival.sends().send(agreement.routing().ackChannel(), headers, id + body.sha256(), body::writeTo);
            return Optional.empty();
        }
    }

    private static String typeOf(Content ack, Spool spool) throws IOException {
        try (var transactions =
                Objects.requireNonNull(EdiReader.open(ack, spool).next()).transactions(ReadRules.DEFAULT)) {
            Transaction first = transactions.next();
            return first == null ? AckKind.TA1.label() : first.type();
        }
    }
}
