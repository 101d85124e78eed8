package dev.serai.channel.registry;

/** Whether a channel takes messages on this node. */
public enum BreakerState {
    CLOSED,
    OPEN,
    PROBING
}
