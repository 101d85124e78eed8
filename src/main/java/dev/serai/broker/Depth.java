package dev.serai.broker;

/**
 * What a channel holds.
 *
 * @param waiting messages that are due, those being worked on included
 * @param scheduled retries and delayed messages that are not due yet
 */
public record Depth(long waiting, long scheduled) {
    public long total() {
        return waiting + scheduled;
    }
}
