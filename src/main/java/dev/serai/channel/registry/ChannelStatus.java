package dev.serai.channel.registry;

import dev.serai.broker.Depth;

/**
 * One channel now. The counts are of this node, since it started.
 *
 * @param deadOnBroker dead letters that are not in the ledger; counted only for a channel that is unread
 * @param counted false when the broker cannot say what it holds, and the counts of that are zero
 * @param consumed whether a route on this node reads it
 * @param unread whether no route on any node reads it
 */
public record ChannelStatus(
        String name,
        Depth depth,
        long deadOnBroker,
        boolean counted,
        boolean consumed,
        boolean unread,
        boolean paused,
        BreakerState breaker,
        int inFlight,
        String retryPolicy,
        long completed,
        long retried,
        long deadLettered) {}
