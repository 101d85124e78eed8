package dev.serai.channel.deadletter;

import dev.serai.ledger.DeadLetter;

/** A plug-in of the Camel context that is told of each letter from the broker, once that is in the ledger. */
@FunctionalInterface
public interface DeadLetterListener {
    /** It is told again after a crash, or if it throws. */
    void listed(DeadLetter letter);
}
