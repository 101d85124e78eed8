package dev.serai.edge.edi;

import dev.serai.channel.Headers;
import dev.serai.channel.exchange.DocumentIds;
import dev.serai.edge.edi.agreement.Agreement;
import dev.serai.edge.edi.state.ReceivedInterchange;
import dev.serai.edi.ack.AckReader;
import dev.serai.edi.ack.AckVerdict;
import dev.serai.edi.document.EdiDocuments;
import dev.serai.edi.read.Interchange;
import dev.serai.edi.read.ReadRules;
import dev.serai.edi.read.Transaction;
import dev.serai.edi.syntax.EdiError;
import dev.serai.ledger.history.Step;
import dev.serai.payload.PayloadException;
import dev.serai.retry.Fault;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Takes one interchange apart: stores its transactions, matches its acknowledgements, and only then answers it. */
final class InterchangeSplitter {
    private static final int FAULTS_TOLD = 5;

    private final Trading trading;
    private final AckMatcher matcher;
    private final String channel;
    private final Agreement agreement;
    private final InterchangeArrival arrival;
    private final Interchange interchange;
    private final ReadRules rules;
    private final SplitProgress progress;

    InterchangeSplitter(InterchangeReceiver receiver, Agreement agreement, InterchangeArrival arrival) {
        trading = receiver.trading();
        matcher = receiver.matcher();
        channel = agreement.routing().receiveChannel().orElse(receiver.channel());
        this.agreement = agreement;
        this.arrival = arrival;
        interchange = arrival.interchange();
        rules = new ReadRules(
                agreement.receiving().definitions(), agreement.receiving().allOrNothing() && !arrival.isPart());
        progress = new SplitProgress(trading.received(agreement), arrival, now());
    }

    void run() throws IOException {
        if (!interchange.errors().isEmpty()) {
            refuse(
                    "edi-bad-envelope",
                    interchange.errors().stream()
                            .limit(FAULTS_TOLD)
                            .map(EdiError::message)
                            .toList());
        } else if (arrival.isPart()) {
            interchange.forEach(rules, this::replay);
        } else if (!split()) {
            hold();
            return;
        }
        if (!arrival.isPart()) {
            new AckSender(trading, agreement).answer(arrival, rules);
        }
    }

    /** False when other content has the interchange's control number. */
    private boolean split() throws IOException {
        for (AckVerdict verdict : AckReader.interchangeVerdicts(interchange)) {
            progress.saw(verdict.kind().label());
            PartnerAnswer.Builder answer = new PartnerAnswer.Builder();
            answer.add(verdict);
            matcher.match(agreement, answer.build().orElseThrow(), fault -> {
                arrival.rejectWhole(fault, "");
                arrival.sends().confirm();
            });
        }
        try (var transactions = interchange.transactions(rules)) {
            for (Transaction next = transactions.next(); next != null; next = transactions.next()) {
                progress.saw(next.type());
                if (rules.allOrNothing() && !next.accepted()) {
                    refuse("edi-invalid", faults(next));
                    return true;
                } else if (next.isAcknowledgement()) {
                    match(next, DocumentIds.shorten(arrival.documentId() + "-" + next.index()));
                } else if (!progress.admits(next)) {
                    return false;
                } else if (progress.lacks(next)) {
                    store(next, progress.idOf(next));
                    progress.sent(next);
                }
            }
        }
        progress.finish();
        if (progress.isRepeat()) {
            Map<String, String> headers = new HashMap<>(arrival.headers());
            headers.put(Headers.DOCUMENT_ID, arrival.documentId());
            trading.record(
                    headers,
                    Step.Kind.DISCARDED,
                    arrival.input(),
                    Map.of(
                            Step.REASON,
                            "edi-repeated",
                            Step.DETAIL,
                            subject() + " came before, in the message " + progress.firstMessageId()
                                    + ". It is not delivered again."));
        }
        return true;
    }

    /** The letter has the id that the transaction would have had. */
    private void replay(Transaction transaction) throws IOException {
        String id = transaction.index() == 0
                ? arrival.documentId()
                : DocumentIds.shorten(arrival.documentId() + "-" + transaction.index());
        if (transaction.isAcknowledgement()) {
            match(transaction, id);
        } else {
            store(transaction, id);
        }
    }

    private void store(Transaction transaction, String id) throws IOException {
        // With the bytes in it, the broker drops no other document, even where a route gives two the same id.
        String key = String.join(
                " ",
                id,
                agreement.key(),
                arrival.controlNumber(),
                transaction.content().sha256());
        String letterKey = arrival.isPart() ? arrival.identity() + key : key;
        if (!transaction.accepted()) {
            arrival.rejectPart(transaction, id, letterKey, invalid(transaction));
            return;
        }
        Agreement.Receiving reading = agreement.receiving();
        Map<String, String> headers = arrival.headersOf(transaction, id);
        EdiHeaders.format(headers, reading.format());
        try {
            arrival.sends()
                    .send(
                            channel,
                            headers,
                            key,
                            out -> EdiDocuments.render(transaction, reading.format(), reading.loops(), out));
        } catch (PayloadException e) {
            arrival.rejectPart(
                    transaction,
                    id,
                    letterKey,
                    Fault.permanent(
                            e.reason(),
                            subject() + " has a transaction that is acknowledged as good, but cannot be given as "
                                    + reading.format() + ". " + e.detail()));
        }
    }

    private void match(Transaction acknowledgement, String id) throws IOException {
        AckMatcher.Objection letter = fault -> {
            // A second copy may meet another fault, if the interchange that it answers has been sent meanwhile.
            arrival.rejectPart(acknowledgement, id, arrival.identity() + id + fault.reason(), fault);
            arrival.sends().confirm();
        };
        if (!acknowledgement.accepted()) {
            letter.raise(invalid(acknowledgement));
            return;
        }
        PartnerAnswer.Builder verdicts = new PartnerAnswer.Builder();
        try {
            AckReader.read(acknowledgement, verdicts::add);
        } catch (PayloadException e) {
            letter.raise(Fault.permanent(e.reason(), e.detail()));
            return;
        }
        Optional<PartnerAnswer> answer = verdicts.build();
        if (answer.isPresent()) {
            matcher.match(agreement, answer.get(), letter);
        } else {
            letter.raise(Fault.permanent("edi-invalid", subject() + " has an acknowledgement that gives no verdict."));
        }
    }

    private Fault invalid(Transaction transaction) {
        return Fault.permanent(
                "edi-invalid",
                subject() + " has a bad " + named(transaction)
                        + " A replay checks it again and delivers it, without a further acknowledgement.");
    }

    /** What is wrong in an interchange that is rejected as a whole. */
    private List<String> faults(Transaction first) throws IOException {
        List<String> faults = new ArrayList<>();
        interchange.forEach(new ReadRules(rules.definitions(), false), transaction -> {
            if (!transaction.accepted() && faults.size() < FAULTS_TOLD) {
                faults.add("It has a bad " + named(transaction));
            }
        });
        return faults.isEmpty() ? List.of(first.rejection()) : faults;
    }

    private void refuse(String reason, List<String> faults) throws IOException {
        arrival.rejectWhole(
                Fault.permanent(reason, subject() + " is rejected as a whole. " + String.join(" ", faults)),
                arrival.replay());
        progress.refuse(ReceivedInterchange.State.REJECTED, now());
    }

    private void hold() throws IOException {
        arrival.rejectWhole(
                Fault.permanent(
                        "edi-control-number-reused",
                        subject()
                                + " has the control number of an earlier interchange with other content. It has been neither delivered nor acknowledged. A replay does both."),
                progress.fingerprint());
        progress.refuse(ReceivedInterchange.State.HELD, now());
    }

    private static String named(Transaction transaction) {
        return EdiHeaders.brief(transaction.type()) + " with the control number "
                + EdiHeaders.brief(transaction.controlNumber()) + ". " + transaction.rejection();
    }

    private String subject() {
        return "The interchange " + arrival.controlNumber() + " of the agreement " + agreement.name();
    }

    private long now() {
        return trading.backends().clock().millis();
    }
}
