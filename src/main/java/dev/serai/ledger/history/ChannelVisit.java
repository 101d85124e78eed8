package dev.serai.ledger.history;

/** One document's stay in one channel. */
public record ChannelVisit(String documentId, String channel) {
    public static ChannelVisit of(Step step) {
        return new ChannelVisit(step.documentId(), step.channel());
    }
}
