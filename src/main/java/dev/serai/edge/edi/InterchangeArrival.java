package dev.serai.edge.edi;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.channel.Headers;
import dev.serai.channel.exchange.Attempt;
import dev.serai.channel.exchange.DocumentIds;
import dev.serai.edge.edi.state.ReceivedInterchange;
import dev.serai.edi.read.Interchange;
import dev.serai.edi.read.Transaction;
import dev.serai.payload.MediaType;
import dev.serai.payload.text.CharsetSupersets;
import dev.serai.retry.Fault;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.camel.Exchange;

/**
 * One interchange of a stored message, and the dead letters that can come of it.
 *
 * @param headers those that all its documents get
 * @param documentId the message's, with the interchange's index from the second on
 * @param identity the same on every attempt and for a second copy, and new after a replay
 * @param replayOf the dead letter that the message was, or the empty text
 * @param replay the header {@link EdiHeaders#REPLAY}, or the empty text
 * @param input the channel that the message is in
 */
record InterchangeArrival(
        Interchange interchange,
        Map<String, String> headers,
        String documentId,
        String identity,
        String replayOf,
        String replay,
        String input,
        ChannelWriter.Sends sends) {
    static InterchangeArrival of(
            Exchange exchange, Interchange interchange, int index, String input, ChannelWriter.Sends sends)
            throws IOException {
        Attempt attempt = Objects.requireNonNull(Attempt.of(exchange));
        Map<String, String> headers = EdiHeaders.inherited(exchange);
        EdiHeaders.interchange(headers, interchange.header());
        Charset charset = interchange.header().charset();
        if (!CharsetSupersets.isSingleByte(charset) || !"ISA".equals(new String("ISA".getBytes(UTF_8), charset))) {
            // The reader has made UTF-8 of it, so what the sender declared is not true of a dead letter's body.
            headers.computeIfPresent(
                    Headers.CONTENT_TYPE,
                    (name, declared) -> MediaType.parse(declared).name());
        }
        return new InterchangeArrival(
                interchange,
                headers,
                DocumentIds.shorten(attempt.stamps.documentId() + (index == 0 ? "" : "-i" + index)),
                attempt.identity() + " " + index,
                attempt.replayOf(),
                EdiHeaders.text(exchange, EdiHeaders.REPLAY),
                input,
                sends);
    }

    /** Whether this is the replay of one transaction's dead letter. */
    boolean isPart() {
        return replay.equals(EdiHeaders.PART);
    }

    /** What the number of its acknowledgement is drawn for. The ledger keeps it, so it can never change. */
    String ackPurpose() throws IOException {
        return String.join(
                "/", input, documentId, replayOf, interchange.content().sha256());
    }

    String controlNumber() {
        return EdiHeaders.brief(interchange.header().controlNumber());
    }

    /** The ledger's entry for it, before anything of it is stored. */
    ReceivedInterchange entry(long now) {
        return new ReceivedInterchange(
                controlNumber(),
                headers.getOrDefault(Headers.MESSAGE_ID, ""),
                documentId,
                now,
                ReceivedInterchange.State.STORING,
                List.of(),
                interchange.transactionCount(),
                0,
                "",
                0);
    }

    Map<String, String> headersOf(Transaction transaction, String id) {
        Map<String, String> own = new HashMap<>(headers);
        own.put(Headers.DOCUMENT_ID, id);
        EdiHeaders.transaction(own, transaction);
        return own;
    }

    /** Begins to make a dead letter of the whole interchange, with this {@link EdiHeaders#REPLAY} unless it is empty. */
    void rejectWhole(Fault fault, String replayAs) throws IOException {
        Map<String, String> own = new HashMap<>(headers);
        own.put(Headers.DOCUMENT_ID, documentId);
        if (!replayAs.isEmpty()) {
            own.put(EdiHeaders.REPLAY, replayAs);
        }
        sends.reject(input, own, identity + " " + fault.detail(), fault, interchange.content()::writeTo);
    }

    /** Begins to make a dead letter of one transaction, in an envelope of its own. There is one letter for each key. */
    void rejectPart(Transaction transaction, String id, String key, Fault fault) throws IOException {
        Map<String, String> own = headersOf(transaction, id);
        own.put(EdiHeaders.REPLAY, EdiHeaders.PART);
        sends.reject(input, own, key, fault, transaction::writeInterchange);
    }
}
