package dev.serai.workflow.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.serai.channel.Backends;
import dev.serai.channel.Headers;
import dev.serai.channel.history.DeliveryReport;
import dev.serai.content.Sha256;
import dev.serai.edge.connect.SharedState;
import dev.serai.edge.http.HttpReply;
import dev.serai.edge.http.HttpTarget;
import dev.serai.edge.schedule.ClusterSchedule;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import dev.serai.wdl.ExpressionException;
import dev.serai.wdl.Values;
import dev.serai.workflow.http.url.CallException;
import dev.serai.workflow.http.url.RequestUrl;
import dev.serai.workflow.spi.ActionResult;
import dev.serai.workflow.spi.RunService;
import dev.serai.workflow.spi.TriggerEvent;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.camel.Exchange;
import org.apache.camel.Route;
import org.apache.camel.support.service.ServiceHelper;

/** The requests of an Http trigger at one time of its recurrence. */
final class TriggerPoll {
    private static final String KIND = "http-poll-1";
    private static final Duration SHORTEST_PAUSE = Duration.ofMillis(100);
    private static final Duration LONGEST_RETRY_AFTER = Duration.ofDays(1);

    private final HttpPollTrigger trigger;
    private final HttpStep step;
    private final ClusterSchedule.Firing firing;
    private final Exchange exchange;
    private final RunService runs;
    private final Clock clock;
    private Next next = new Next("", 0, "", 0);

    /**
     * What the last answer has said about the next poll.
     *
     * @param location empty for the trigger's own address
     * @param notBefore in milliseconds of the epoch, or 0
     * @param round how many polls the time with the key {@code firing} has gone on from; it tells equal answers apart, and
     *     is stored so that the poll that a crash repeats has the same one
     */
    record Next(String location, long notBefore, String firing, int round) {}

    TriggerPoll(HttpPollTrigger trigger, ClusterSchedule.Firing firing, Exchange exchange, RunService runs) {
        this.trigger = trigger;
        this.firing = firing;
        this.exchange = exchange;
        this.runs = runs;
        step = trigger.step;
        clock = Backends.of(exchange.getContext()).clock();
        if (step.secured) {
            DeliveryReport.secure(exchange);
        }
    }

    void run(Duration period) throws IOException, InterruptedException {
        // A Location belongs to the address that gave it.
        String key = Sha256.of(String.join("\n", step.workflow, trigger.name, String.valueOf(step.address.starts())));
        SharedState<Next> state =
                new SharedState<>(Backends.of(exchange.getContext()).ledger().records(), KIND, key, Next.class);
        next = state.value().orElse(next);
        int first = firing.key().equals(next.firing()) ? next.round() : 0;
        for (int round = first; next.notBefore() <= clock.millis(); round++) {
            ActionResult result = askUntilItIsSettled();
            JsonNode outputs = result instanceof ActionResult.Failed failed
                    ? failed.outputs()
                    : ((ActionResult.Succeeded) result).outputs();
            int status = outputs.path("statusCode").asInt();
            boolean hasData = status == 200 && result instanceof ActionResult.Succeeded;
            boolean fires = hasData || isForTheConditions(result, status);
            if (fires) {
                start(outputs, round);
            }
            // Only an answer with data can bring the next poll forward.
            Instant again = Instant.ofEpochMilli(next.notBefore());
            boolean goesOn = hasData
                    && next.notBefore() != 0
                    && again.isBefore(firing.time().plus(period));
            int reached = goesOn ? round + 1 : round;
            // A state that stays the same is not written.
            state.save(new Next(next.location(), next.notBefore(), reached == 0 ? "" : firing.key(), reached));
            if (!fires && result instanceof ActionResult.Failed failed) {
                throw new FaultException(Fault.permanent("poll-failed", failed.message()));
            } else if (!goesOn || !waitUntil(again)) {
                return;
            }
        }
    }

    /** A run would get a 2xx answer that cannot be read without its body, and take it for a good one. */
    private boolean isForTheConditions(ActionResult result, int status) {
        return trigger.takesAnyStatus && status != 0 && (status / 100 != 2 || result instanceof ActionResult.Succeeded);
    }

    private ActionResult askUntilItIsSettled() throws InterruptedException {
        try {
            JsonNode inputs = trigger.inputs.evaluate(trigger.constants);
            PollRetries retries = PollRetries.of(inputs, step.workflow, exchange.getContext());
            Instant first = clock.instant();
            for (int attempt = 1; ; attempt++) {
                ActionResult result = ask(inputs);
                Optional<Instant> due = result instanceof ActionResult.Failed failed
                        ? retries.next(failed, attempt, first, clock.instant())
                        : Optional.empty();
                if (due.isEmpty()) {
                    return result;
                } else if (!waitUntil(due.get())) {
                    throw new FaultException(Fault.temporary("interrupted", "The poll was stopped before its retry."));
                }
            }
        } catch (ExpressionException | IllegalArgumentException e) {
            return ActionResult.failed("InvalidTemplate", "The trigger's inputs are wrong: " + e.getMessage());
        }
    }

    private ActionResult ask(JsonNode inputs) {
        CallScope scope = new CallScope(
                exchange,
                template -> template.evaluate(trigger.constants),
                step.naming(),
                trigger.valueLimit,
                // A poll belongs to no run, and a trigger makes one at a time.
                bytes -> {},
                clock::instant);
        try {
            CallSession session = new CallSession(step, inputs, scope);
            RequestUrl url = next.location().isEmpty()
                    ? session.url
                    : session.follow(session.url, next.location(), "The Location");
            HttpTarget.Answer answer = session.send(
                    session.method, url, Map.of(RequestHeaders.IDEMPOTENCY_KEY, session.key()), session.body);
            ActionResult result = AnswerValues.result(answer, step, scope);
            // A Location may hold how far the polls have come, so a failure gives it up only if it is gone.
            String kept = answer.status() == 404 || answer.status() == 410 ? "" : next.location();
            String link = answer.header("Location");
            String given = link.isBlank()
                    ? ""
                    : RequestUrl.find(url.absolute(link)).map(RequestUrl::text).orElse("");
            next = new Next(result instanceof ActionResult.Failed ? kept : given, notBefore(answer), "", 0);
            return result;
        } catch (CallException e) {
            return e.result(MissingNode.getInstance());
        } catch (IOException | FaultException e) {
            return PollRetries.failure(e);
        }
    }

    private long notBefore(HttpTarget.Answer answer) {
        return AnswerValues.retryAfter(answer, clock.instant())
                .map(pause ->
                        Math.max(SHORTEST_PAUSE.toMillis(), Math.min(pause.toMillis(), LONGEST_RETRY_AFTER.toMillis())))
                .map(pause -> clock.millis() + pause)
                .orElse(0L);
    }

    /** After a crash the same poll may get other data, which must not pass for a repeat. */
    private void start(JsonNode outputs, int round) {
        String key = firing.key() + "/" + round + "/" + Sha256.of(next.location() + Values.json(outputs.path("body")));
        ObjectNode facts = JsonNodeFactory.instance
                .objectNode()
                .put("scheduledTime", firing.time().toString())
                .put("code", HttpReply.nameOf(outputs.path("statusCode").asInt()));
        // Each firing is a message of its own.
        exchange.getMessage().removeHeader(Headers.MESSAGE_ID);
        exchange.getMessage().removeHeader(Headers.CORRELATION_ID);
        var unused = runs.start(step.workflow, new TriggerEvent(trigger.name, outputs, key, facts), exchange)
                .join();
    }

    /** False when the route stops first. */
    private boolean waitUntil(Instant due) throws InterruptedException {
        Route route = exchange.getContext().getRoute(Objects.requireNonNull(exchange.getFromRouteId()));
        Object consumer = Objects.requireNonNull(route).getConsumer();
        while (ServiceHelper.isStarted(consumer) && !exchange.getContext().isStopping()) {
            long left = due.toEpochMilli() - clock.millis();
            if (left <= 0) {
                return true;
            }
            Thread.sleep(Math.min(left, SHORTEST_PAUSE.toMillis()));
        }
        return false;
    }
}
