package dev.serai.channel;

/** Whether a channel takes messages on this node. */
public enum BreakerState {
    CLOSED,
    OPEN,
    PROBING
}
