package dev.serai.edge.edi;

import dev.serai.channel.Headers;
import dev.serai.channel.StoredHeaders;
import dev.serai.channel.exchange.DocumentIds;
import dev.serai.content.Spool;
import dev.serai.edge.edi.agreement.Agreement;
import dev.serai.edge.edi.state.SentInterchange;
import dev.serai.edi.document.EdiDocuments;
import dev.serai.edi.read.EdiReader;
import dev.serai.edi.read.Interchange;
import dev.serai.edi.read.ReadRules;
import dev.serai.group.GroupAssembler;
import dev.serai.ledger.Groups;
import dev.serai.ledger.Groups.WaitingGroup;
import dev.serai.ledger.history.Step;
import dev.serai.payload.MediaType;
import dev.serai.retry.Fault;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Ends the wait of an interchange: with nothing, with a dead letter for each rejected transaction, or with one for silence. */
record AckOutcome(Trading trading) implements GroupAssembler {
    /** Marks the member that is the partner's answer, and holds the version of its format. */
    static final String ANSWER = "SeraiEdiAnswer";

    @Override
    public Optional<StoredDocument> assemble(WaitingGroup group, MemberSource members, Spool spool) throws IOException {
        List<StoredDocument> found = new ArrayList<>();
        members.read(spool, found::add);
        // An interchange whose payload is lost is a dead letter already.
        if (found.isEmpty() || found.get(0).headers().containsKey(ANSWER)) {
            return Optional.empty();
        }
        StoredDocument interchange = found.get(0);
        Agreement agreement = trading.agreements()
                .withKey(
                        AgreementKey.decode(group.key()).agreementKey(),
                        interchange.headers().getOrDefault(EdiHeaders.AGREEMENT, ""));
        try (ChannelWriter.Sends letters = trading.channels().begin()) {
            if (found.size() > 1) {
                reject(agreement, interchange, PartnerAnswer.decode(found.get(1).body()), letters, spool);
            } else if (reportSilence(group, agreement, interchange, letters)) {
                return Optional.empty();
            }
        }
        trading.record(interchange.headers(), Step.Kind.COMPLETED, AwaitedAcks.CHANNEL, Map.of());
        return Optional.empty();
    }

    @Override
    public Optional<Progress> progress(WaitingGroup group, Groups ledger) {
        return ledger.summaries(group.id(), 0, 1).stream()
                .findFirst()
                .filter(interchange -> group.closedBy() == null)
                .map(interchange -> interchange.headers().getOrDefault(EdiHeaders.AGREEMENT, "the partner"))
                .map(agreement -> new Progress(null, List.of("acknowledgement of " + agreement), null));
    }

    @Override
    public String shownKey(String stored) {
        return AgreementKey.shown(stored);
    }

    @Override
    public boolean discards() {
        return false;
    }

    @Override
    public boolean assemblesWhenCancelled() {
        return true;
    }

    /** False when the interchange turns out to have been accepted. */
    private boolean reportSilence(
            WaitingGroup group, Agreement agreement, StoredDocument interchange, ChannelWriter.Sends letters)
            throws IOException {
        SentInterchange own =
                AwaitedAcks.entry(interchange, trading.backends().clock().millis());
        SentInterchange entry = trading.sent(agreement)
                .change(
                        own.in(SentInterchange.State.WAITING, own.at()),
                        known -> known.state().isOpen()
                                ? known.in(SentInterchange.State.OVERDUE, known.dueAt())
                                : known);
        if (entry.messageId().equals(own.messageId()) && entry.state() == SentInterchange.State.ACCEPTED) {
            return false;
        }
        Map<String, String> headers = new HashMap<>(interchange.headers());
        headers.remove(TransactionOrigin.HEADER);
        EdiHeaders.agreement(headers, agreement);
        Fault fault = Fault.permanent(
                SilenceLetters.REASON,
                "The partner of the agreement " + agreement.name() + " has not acknowledged the interchange "
                        + own.controlNumber()
                        + (timeoutReason().equals(group.closedBy())
                                ? " in time."
                                : ", and the wait was ended early (" + group.closedBy() + ").")
                        + " A replay sends the same bytes under the same control number, and waits again. If the partner accepts the interchange after all, this letter closes by itself.");
        letters.reject(AwaitedAcks.CHANNEL, headers, group.id(), fault, interchange.body()::writeTo);
        return true;
    }

    private void reject(
            Agreement agreement, StoredDocument sent, PartnerAnswer answer, ChannelWriter.Sends letters, Spool spool)
            throws IOException {
        if (!answer.rejectsAny()) {
            return;
        }
        StoredHeaders stamps = new StoredHeaders(sent.headers());
        List<TransactionOrigin> origins =
                TransactionOrigin.decode(sent.headers().getOrDefault(TransactionOrigin.HEADER, ""));
        Agreement.Receiving reading = agreement.receiving();
        Interchange interchange = Objects.requireNonNull(
                EdiReader.open(sent.body(), MediaType.parse(sent.headers().get(Headers.CONTENT_TYPE)), spool)
                        .next());
        interchange.forEach(new ReadRules(reading.definitions(), false), transaction -> {
            int index = Math.toIntExact(transaction.index());
            Optional<String> objection = answer.objectionTo(index + 1);
            if (objection.isEmpty()) {
                return;
            }
            TransactionOrigin origin =
                    index < origins.size() ? origins.get(index) : TransactionOrigin.of(sent.headers());
            Map<String, String> headers = EdiHeaders.identity(sent.headers());
            String id = DocumentIds.shorten(stamps.documentId() + "-" + index);
            headers.put(Headers.MESSAGE_ID, origin.messageId());
            headers.put(Headers.CORRELATION_ID, origin.correlationId());
            headers.put(Headers.DOCUMENT_ID, id);
            headers.put(EdiHeaders.LEFT, stamps.documentId());
            EdiHeaders.agreement(headers, agreement);
            EdiHeaders.transaction(headers, transaction);
            EdiHeaders.format(headers, reading.format());
            Fault fault = Fault.permanent(
                    "edi-rejected",
                    "The " + answer.kind() + " of the agreement " + agreement.name() + " rejects the "
                            + transaction.type() + " " + transaction.controlNumber() + " of the interchange "
                            + interchange.header().controlNumber()
                            + ". A replay sends it in a new interchange. The partner says: " + objection.get());
            letters.reject(
                    OutboundBatches.CHANNEL,
                    headers,
                    id,
                    fault,
                    out -> EdiDocuments.render(transaction, reading.format(), reading.loops(), out));
        });
    }
}
