package dev.serai.workflow.run;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.serai.channel.ChannelOptions;
import dev.serai.channel.ChannelSettings;
import dev.serai.channel.Headers;
import dev.serai.channel.exchange.Attempt;
import dev.serai.channel.exchange.AttemptLog;
import dev.serai.retry.RetryPolicy;
import dev.serai.settings.Secrets;
import dev.serai.wdl.ExpressionException;
import dev.serai.wdl.Values;
import dev.serai.wdl.definition.StepDefinition;
import dev.serai.workflow.machine.OperationCall;
import dev.serai.workflow.machine.RunHost;
import dev.serai.workflow.machine.RunIdentity;
import dev.serai.workflow.machine.RunLimits;
import dev.serai.workflow.machine.RunMachine;
import dev.serai.workflow.request.TriggerAddresses;
import dev.serai.workflow.spi.ActionResult;
import dev.serai.workflow.spi.Settlement;
import dev.serai.workflow.spi.TriggerEvent;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.camel.Exchange;
import org.apache.camel.support.DefaultExchange;
import org.jspecify.annotations.Nullable;

/** Drives the interpreter for one turn: it stores what has changed, then makes the calls, and hands their results back. */
final class RunDriver implements RunHost {
    /** Beyond this many on a node, a run makes only one call at a time. */
    private static final int MOST_CALLS = 256;

    /** A wait this short is spent in the turn. */
    private static final Duration SHORT_WAIT = Duration.ofMillis(250);

    /** How long a turn stays for an operation that expects to be done soon. */
    private static final Duration A_MOMENT = Duration.ofSeconds(2);

    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(500);

    private final TurnServices services;
    private final Attempt attempt;
    private final HeldRun held;
    private final TurnBudget.Share share;
    private final RunMachine machine;
    private final Instant began;
    private final Map<OperationCall, FutureTask<?>> underWay = new HashMap<>();
    private final BlockingQueue<Runnable> events = new LinkedBlockingQueue<>();
    private int granted;
    private int expectedSoon;
    private Instant stayUntil = Instant.EPOCH;
    private boolean windingDown;

    /** How far the run's clock is ahead, which it only is in a test. */
    private Duration skipped = Duration.ZERO;

    RunDriver(TurnServices services, Attempt attempt, HeldRun held, TurnBudget.Share share) {
        this.services = services;
        this.attempt = attempt;
        this.held = held;
        this.share = share;
        began = now();
        machine = new RunMachine(
                held.version.plan(),
                held.progress,
                new RunIdentity(held.summary().id(), held.summary().trackingId()),
                this);
    }

    RunMachine machine() {
        return machine;
    }

    /** Makes the name that a client has given the run a tracked value. */
    void trackRun() {
        String trackingId = held.summary().trackingId();
        if (!trackingId.equals(held.summary().id())) {
            tracked(JsonNodeFactory.instance.objectNode().put("clientTrackingId", trackingId));
        }
    }

    /** Gives when the run's next turn is, or nothing when it has ended. Either is stored by then. */
    Optional<Instant> drive() {
        try {
            while (true) {
                granted = 0;
                RunMachine.Standing standing = machine.advance();
                dropAbandoned();
                boolean ended = held.progress.status().isFinal();
                windingDown |= services.isStopping()
                        || services.clock.instant().isAfter(began.plus(services.longestTurn))
                        || !share.holds(held.progress.size());
                skipWait(standing);
                Instant wake = ended || !underWay.isEmpty() || !standing.calls().isEmpty() ? null : nextTurn(standing);
                if (wake != null || held.progress.hasUnsaved() || held.needsRenewal()) {
                    held.save(machine.exclusively(held.progress::checkpoint), wake);
                }
                if (ended || wake != null) {
                    return Optional.ofNullable(wake).map(time -> time.minus(skipped));
                }
                standing.calls().forEach(this::start);
                awaitEvents(standing.more() && !windingDown ? now() : standing.due());
            }
        } finally {
            underWay.values().forEach(task -> task.cancel(true));
        }
    }

    @Override
    public Instant now() {
        return services.clock.instant().plus(skipped);
    }

    @Override
    public RunLimits limits() {
        return services.limits;
    }

    @Override
    public RetryPolicy defaultPolicy() {
        String channel = held.version.channel;
        ChannelOptions options =
                new ChannelOptions(channel, services.channels.backends().settings(), new HashMap<>());
        return services.channels.rules().policy(options.get(ChannelSettings.RETRY), channel);
    }

    @Override
    public ActionResult compute(OperationCall call) {
        return watched(
                call, new CamelActionCall(services, attempt, held.summary().id(), call, null).perform());
    }

    @Override
    public boolean mayCall() {
        int others = underWay.size() + granted;
        boolean allowed = !windingDown
                && !services.isStopping()
                && (others == 0
                        || (services.calls.get() + granted < MOST_CALLS
                                && share.grow(held.progress.size() + (others + 1) * held.version.usualResult())));
        granted += allowed ? 1 : 0;
        return allowed;
    }

    @Override
    public void tracked(JsonNode properties) {
        Exchange carrier = new DefaultExchange(services.context);
        attempt.attachTo(carrier);
        properties.forEachEntry((name, value) -> {
            if (!value.isNull()) {
                carrier.getMessage()
                        .setHeader(
                                Headers.TRACK_PREFIX + name,
                                Secrets.hide(value.isContainerNode() ? Values.json(value) : Values.text(value)));
            }
        });
        AttemptLog.track(carrier);
    }

    @Override
    public String callbackUrl(String trigger) {
        StepDefinition request = held.version.workflow.definition().triggers().stream()
                .filter(each -> each.is("Request", "Manual"))
                .findFirst()
                .orElseThrow(() -> new ExpressionException(
                        "listCallbackUrl() needs a Request trigger, and the workflow has none."));
        return TriggerAddresses.of(services.context).url(held.version.name(), request.name());
    }

    @Override
    public Optional<Settlement> unsettled(TriggerEvent event) {
        return held.version.workflow.triggers().stream()
                .flatMap(trigger -> trigger.unsettled(event).stream())
                .findFirst();
    }

    /** Moves the run's clock to the end of its first wait, if it has nothing else to do. */
    private void skipWait(RunMachine.Standing standing) {
        Instant due = standing.due();
        if (!services.skipsWaits
                || due == null
                || !due.isAfter(now())
                || windingDown
                || standing.more()
                || standing.heldBack()
                || expectedSoon > 0
                || !underWay.isEmpty()
                || !standing.calls().isEmpty()) {
            return;
        }
        skipped = skipped.plus(Duration.between(now(), due));
    }

    /** Null when the turn goes on, although no call is under way. */
    private @Nullable Instant nextTurn(RunMachine.Standing standing) {
        Instant now = now();
        Instant due = standing.due();
        if (standing.more() || standing.heldBack() || due == null) {
            return windingDown || !standing.more() ? now : null;
        }
        boolean soon = due.isBefore(now.plus(SHORT_WAIT)) || (expectedSoon > 0 && now.isBefore(stayUntil));
        return soon && !windingDown && !services.budget.isContended() ? null : due;
    }

    private void start(OperationCall call) {
        TurnBudget.AnswerRoom room = share.forAnswer();
        CamelActionCall action =
                new CamelActionCall(services, attempt, held.summary().id(), call, room);
        FutureTask<?> task = new FutureTask<>(
                () -> attempt.stamps.logged(() -> {
                    ActionResult result = ActionResult.failed("unexpected-error", "The action ended without a result.");
                    try {
                        result = action.perform();
                    } finally {
                        hand(call, result, room);
                    }
                }),
                null);
        underWay.put(call, task);
        services.calls.incrementAndGet();
        services.channels.workers().execute(() -> {
            task.run();
            // The interruption of an abandoned call must not reach the thread's next task.
            var unused = Thread.interrupted();
            services.calls.decrementAndGet();
        });
    }

    private void hand(OperationCall call, ActionResult result, TurnBudget.AnswerRoom room) {
        events.add(() -> {
            underWay.remove(call);
            long before = held.progress.size();
            machine.ended(call, watched(call, result));
            held.version.noteResult(held.progress.size() - before);
            room.handOver(held.progress.size());
        });
    }

    private ActionResult watched(OperationCall call, ActionResult result) {
        if (result instanceof ActionResult.Later later && later.sooner() != null) {
            expectedSoon++;
            stayUntil = now().plus(A_MOMENT);
            var unused = later.sooner()
                    .whenComplete((value, failure) -> events.add(() -> {
                        expectedSoon--;
                        machine.hurry(call);
                    }));
        }
        return result;
    }

    private void dropAbandoned() {
        underWay.entrySet().removeIf(each -> {
            if (each.getKey().isAbandoned()) {
                each.getValue().cancel(true);
            }
            return each.getKey().isAbandoned();
        });
    }

    private void awaitEvents(@Nullable Instant due) {
        Instant now = now();
        Duration wait =
                due == null || due.isAfter(now.plus(BETWEEN_LOOKS)) ? BETWEEN_LOOKS : Duration.between(now, due);
        try {
            for (Runnable event = events.poll(wait.toNanos(), TimeUnit.NANOSECONDS);
                    event != null;
                    event = events.poll()) {
                event.run();
            }
        } catch (InterruptedException e) {
            throw new TurnAborted(Duration.ZERO);
        }
    }
}
