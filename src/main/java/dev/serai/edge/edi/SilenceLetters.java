package dev.serai.edge.edi;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.serai.channel.deadletter.DeadLetterListener;
import dev.serai.edge.edi.state.SentInterchange;
import dev.serai.ledger.DeadLetter;
import dev.serai.ledger.Ledger;
import dev.serai.ledger.LetterFilter;
import dev.serai.ledger.OperatorAction;

/**
 * Closes the dead letter of a partner's silence once the partner has accepted the interchange after all. That is a replay,
 * which then sends nothing and ends as delivered. The acceptance and the letter each look for the other after they are
 * stored, so it does not matter which comes first.
 */
record SilenceLetters(Trading trading) implements DeadLetterListener {
    static final String REASON = "edi-not-acknowledged";

    private static final String ACTOR = "late EDI acceptance";
    private static final int RATE = 100;

    @Override
    public void listed(DeadLetter letter) {
        if (letter.channel().equals(AwaitedAcks.CHANNEL) && letter.reason().equals(REASON)) {
            trading.agreements()
                    .find(letter.headers().getOrDefault(EdiHeaders.AGREEMENT, ""))
                    .flatMap(agreement ->
                            trading.sent(agreement).find(letter.headers().getOrDefault(EdiHeaders.INTERCHANGE, "")))
                    .ifPresent(this::closeIfAccepted);
        }
    }

    void closeIfAccepted(SentInterchange entry) {
        Ledger ledger = trading.backends().ledger();
        LetterFilter letters =
                new LetterFilter(null, AwaitedAcks.CHANNEL, REASON, entry.messageId(), null, null, null, null);
        if (entry.state() == SentInterchange.State.ACCEPTED
                && !ledger.deadLetters().groups(letters).isEmpty()) {
            String subject = JsonNodeFactory.instance
                    .objectNode()
                    .put("reason", REASON)
                    .put("messageId", entry.messageId())
                    .toString();
            var unused = ledger.actions().start(OperatorAction.Kind.REPLAY, ACTOR, subject, letters, RATE);
        }
    }
}
