package dev.serai.broker;

import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Takes the messages of one channel into another. One thread uses it, and closes it after any failure. */
public interface Transfer extends AutoCloseable {
    /** A message that stays in its channel until it is moved. */
    interface Item {
        /** Has the time at which a scheduled message is due. */
        Envelope envelope();

        /**
         * Stores this in the other channel and removes the message: in one transaction, or else in that order and
         * under a duplicate id. Does not block, and the calls keep their order.
         */
        CompletableFuture<Void> moveAs(Envelope changed);
    }

    /**
     * The next few messages: those that wait, in their order, and then those that are scheduled. It is empty when the
     * broker hands over none just now. Move them all before asking for more.
     */
    List<Item> next() throws InterruptedException;

    /** Gives back what was not moved. */
    @Override
    void close();
}
