package dev.serai.channel.registry;

/** Something on this node that takes messages from a channel. */
public interface ChannelReader {
    String policyName();

    BreakerState breaker();

    /** Attempts that are running, and settlements that the broker has yet to confirm. */
    int inFlight();

    void pause(boolean wanted);

    /** Starts no further attempt. */
    void quiesce();

    /** Every route has started, so messages may flow. */
    void opened();
}
