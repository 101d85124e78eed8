package dev.serai.channel;

import java.nio.file.Path;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** Makes the subscribers that consumers read their channels through. */
final class SubscriberFactory {
    private final Parts parts;
    private final ClaimCheck claims;
    private final FailureRules rules;
    private final RunState state;
    private final Executor workers;
    private final Path scratch;
    private final CrashGuard crashGuard;

    SubscriberFactory(
            Parts parts, ClaimCheck claims, FailureRules rules, RunState state, Executor workers, Path scratch) {
        this.parts = parts;
        this.claims = claims;
        this.rules = rules;
        this.state = state;
        this.workers = workers;
        this.scratch = scratch;
        crashGuard = new CrashGuard(parts);
    }

    /** The runner is called on the broker's threads, and must not block. */
    ChannelSubscriber create(
            Channel channel, ChannelOptions options, DispatchLimit limit, Consumer<DeliveryAttempt> runner) {
        MonotonicTimer timer = new MonotonicTimer(parts.meters().config().clock());
        FlowControl flow = new FlowControl(channel.name, options, limit, timer);
        return new ChannelSubscriber(
                channel,
                options,
                runner,
                timer,
                flow,
                new AttemptPreparer(options, parts.clock(), crashGuard, claims, scratch),
                new SettlementHandler(channel, options, flow, parts, claims, rules, workers),
                parts,
                state,
                workers);
    }
}
