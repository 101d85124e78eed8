package dev.serai.admin.run;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.serai.admin.action.ActionRunner;
import dev.serai.admin.action.RunResubmission;
import dev.serai.admin.api.ApiException;
import dev.serai.admin.api.ApiJson;
import dev.serai.admin.api.ApiRequest;
import dev.serai.admin.api.ApiRoutes;
import dev.serai.admin.api.AuditTrail;
import dev.serai.channel.Backends;
import dev.serai.channel.component.Channels;
import dev.serai.edge.http.HttpReply;
import dev.serai.ledger.DeadLetter;
import dev.serai.ledger.DeadLetters;
import dev.serai.ledger.Ledger;
import dev.serai.ledger.LetterFilter;
import dev.serai.ledger.OperatorAction;
import dev.serai.ledger.OperatorAction.Kind;
import dev.serai.ledger.run.RunSummary;
import dev.serai.ledger.run.StoredRun;
import dev.serai.workflow.load.Workflow;
import dev.serai.workflow.run.RunEngine;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.camel.CamelContext;

/** Cancels a run, resubmits it whole, or resumes it from its failed action. */
public final class RunActionApi {

    private final CamelContext context;
    private final ActionRunner runner;
    private final Ledger ledger;

    public RunActionApi(CamelContext context, ActionRunner runner) {
        this.context = context;
        this.runner = runner;
        ledger = Backends.of(context).ledger();
    }

    public void mount(ApiRoutes api) {
        api.post("/api/runs/:id/cancel", ApiRoutes.SMALL_BODY, this::cancel);
        api.post("/api/runs/:id/resubmit", ApiRoutes.SMALL_BODY, this::resubmit);
        api.post("/api/runs/:id/resume", ApiRoutes.SMALL_BODY, this::resume);
    }

    private HttpReply cancel(ApiRequest call) {
        RunSummary run = find(call).summary();
        String actor = call.actor();
        if (!RunEngine.cancel(context, run.id())) {
            throw new ApiException(409, "The run '" + run.id() + "' has ended already.");
        }
        return ApiJson.ok(AuditTrail.log(
                ledger.actions().record(Kind.CANCEL_RUN, actor, subject(run).toString())));
    }

    private HttpReply resubmit(ApiRequest call) throws IOException {
        StoredRun stored = find(call);
        RunSummary run = stored.summary();
        DeadLetter letter =
                letterOfEnded(stored).flatMap(ledger.deadLetters()::find).orElse(null);
        RunEngine engine = RunEngine.of(context)
                .filter(found -> found.definition(run.workflow()).isPresent())
                .orElseThrow(() -> new ApiException(
                        409,
                        "This node does not run the workflow " + run.workflow()
                                + ". Ask a node that does, or put the workflow back."));
        RunResubmission done = RunResubmission.perform(
                        Backends.of(context),
                        engine,
                        run.id(),
                        letter,
                        call.actor(),
                        subject(run).toString())
                .orElseThrow(() -> taken(run));
        return ApiJson.reply(202, AuditTrail.log(done.action()).putPOJO("runs", done.runs()));
    }

    /** This is the replay of the run's dead letter. */
    private HttpReply resume(ApiRequest call) {
        StoredRun stored = find(call);
        RunSummary run = stored.summary();
        List<String> letter = List.of(
                letterOfEnded(stored)
                        .orElseThrow(
                                () -> new ApiException(
                                        409,
                                        "The run '" + run.id()
                                                + "' has no open dead letter, so it cannot go on from a failed action. It can be resubmitted whole.")));
        ObjectNode subject = subject(run).putPOJO("ids", letter);
        List<String> unread = Channels.of(context).unread(List.of(Workflow.channelOf(run.workflow())));
        if (!unread.isEmpty()) {
            subject.putPOJO(AuditTrail.UNREAD, unread);
        }
        OperatorAction action =
                ledger.actions().start(Kind.REPLAY, call.actor(), subject.toString(), LetterFilter.ids(letter), 1);
        if (action.total() == 0) {
            throw taken(run);
        }
        runner.hurry(action);
        return ApiJson.reply(
                        202, AuditTrail.log(ledger.actions().find(action.id()).orElse(action)))
                .with("Location", "/api/actions/" + action.id());
    }

    private StoredRun find(ApiRequest call) {
        // An option that was ignored could repeat more than was meant.
        call.query(List.of());
        return ledger.runs().find(call.path("id")).orElseThrow(() -> RunApi.unknown(call.path("id")));
    }

    /** The id of its open dead letter. Refuses a run that is under way, or whose letter is still to come or in use. */
    private Optional<String> letterOfEnded(StoredRun stored) {
        RunSummary run = stored.summary();
        if (run.endedAt() == null) {
            throw new ApiException(409, "The run '" + run.id() + "' has not ended. Wait for it, or cancel it first.");
        } else if ("".equals(stored.letter())) {
            throw new ApiException(
                    409, "The dead letter of the run '" + run.id() + "' is still on its way. Try again in a moment.");
        }
        Optional<DeadLetters.Summary> letter = Optional.ofNullable(stored.letter())
                .flatMap(ledger.deadLetters()::summary)
                .filter(found -> found.editedAt() == null);
        if (letter.filter(found -> found.actionId() != null).isPresent()) {
            throw taken(run);
        }
        return letter.map(DeadLetters.Summary::id);
    }

    private static ApiException taken(RunSummary run) {
        return new ApiException(409, "Another action is working on the dead letter of the run '" + run.id() + "'.");
    }

    private static ObjectNode subject(RunSummary run) {
        return JsonNodeFactory.instance.objectNode().put("run", run.id()).put("workflow", run.workflow());
    }
}
