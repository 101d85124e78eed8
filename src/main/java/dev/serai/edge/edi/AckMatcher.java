package dev.serai.edge.edi;

import dev.serai.edge.edi.agreement.Agreement;
import dev.serai.edge.edi.agreement.EdiSettings;
import dev.serai.edge.edi.state.SentInterchange;
import dev.serai.edge.edi.state.SentLog;
import dev.serai.ledger.Groups;
import dev.serai.retry.Fault;
import java.io.IOException;
import java.util.Optional;

/** Matches a partner's acknowledgement with the interchange that it answers. Every step of it can be repeated. */
record AckMatcher(Trading trading, AwaitedAcks awaited) {
    /** Makes a dead letter of the acknowledgement, and returns once that is safe. */
    @FunctionalInterface
    interface Objection {
        void raise(Fault fault) throws IOException;
    }

    void match(Agreement agreement, PartnerAnswer given, Objection objection) throws IOException {
        // In this order: whoever has ended the wait has written the entry before.
        Optional<Groups.WaitingGroup> waiting = awaited.find(agreement, given.controlNumber());
        SentLog log = trading.sent(agreement);
        Optional<SentInterchange> found = log.find(given.controlNumber()).filter(given::fits);
        if (found.isEmpty()) {
            objection.raise(Fault.permanent(
                    "edi-unknown-acknowledgement",
                    "This " + given.kind() + " answers the control number " + given.controlNumber()
                            + ", and nothing of its kind with that number has been sent under the agreement "
                            + agreement.name()
                            + " within " + EdiSettings.RETENTION.key()
                            + ". Another system may have sent it. The partner "
                            + (given.rejectsAny() ? "says: " + given.summary() : "rejects nothing.")));
            return;
        }
        SentInterchange sent = found.get();
        PartnerAnswer answer = given.forInterchangeOf(sent.transactions());
        String hash = answer.hash();
        if (answer.receiptOnly()
                && (agreement.sending().expected() != Agreement.Expected.TECHNICAL
                        || !sent.state().isOpen())) {
            return;
        }
        boolean repeat = waiting.isEmpty() && sent.answers().contains(hash);
        if (waiting.isEmpty() && !repeat && answer.rejectsAny()) {
            // Before the entry, which would make a retry take it for a repeat.
            objection.raise(late(agreement, sent, answer));
        }
        SentInterchange answered = log.change(
                sent,
                known -> repeat
                        ? known
                        : known.answered(answer.stateOf(sent.transactions()), hash, answer.kind(), answer.summary()));
        if (waiting.isPresent() && awaited.settle(waiting.get(), sent, answer)) {
            return;
        } else if (waiting.isPresent() && answer.rejectsAny()) {
            objection.raise(late(agreement, sent, answer));
        }
        new SilenceLetters(trading).closeIfAccepted(answered);
    }

    private static Fault late(Agreement agreement, SentInterchange sent, PartnerAnswer answer) {
        return Fault.permanent(
                "edi-late-rejection",
                "This " + answer.kind() + " rejects all or part of the interchange " + sent.controlNumber() + " ("
                        + sent.type() + ", message " + sent.messageId() + ") of the agreement " + agreement.name()
                        + ", which was not waiting for an answer. Send what it rejects anew; a replay of this letter sends nothing. The partner says: "
                        + answer.summary());
    }
}
