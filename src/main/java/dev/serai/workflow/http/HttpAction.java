package dev.serai.workflow.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.serai.edge.http.HttpTarget;
import dev.serai.retry.FaultException;
import dev.serai.settings.Secrets;
import dev.serai.wdl.Values;
import dev.serai.wdl.definition.StepDefinition;
import dev.serai.wdl.expression.Template;
import dev.serai.workflow.http.url.CallException;
import dev.serai.workflow.http.url.HostPattern;
import dev.serai.workflow.http.url.RequestUrl;
import dev.serai.workflow.spi.ActionCall;
import dev.serai.workflow.spi.ActionResult;
import dev.serai.workflow.spi.Binding;
import dev.serai.workflow.spi.Operation;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** An action that makes an HTTP request, and asks again for as long as the answer is 202 with a Location. */
public final class HttpAction implements Operation {
    private final HttpStep step;
    private final Template trackingId = Template.of(TextNode.valueOf("@trigger()?.clientTrackingId"));
    private final boolean polls;
    private final boolean chunked;
    private final List<HostPattern> chunkingHosts;
    private final boolean joinsRanges;
    private final Optional<Pagination> pagination;

    HttpAction(StepDefinition action, HttpStep step, Binding binding) {
        binding.understandsOptions("DisableAsyncPattern");
        binding.understands("runtimeConfiguration.contentTransfer.transferMode");
        this.step = step;
        boolean stateful = !binding.definition().isStateless();
        polls = stateful && !action.hasOption("DisableAsyncPattern");
        String mode = action.get("runtimeConfiguration", "contentTransfer", "transferMode")
                .asText("");
        chunked = mode.equalsIgnoreCase("Chunked");
        if (!chunked && !mode.isEmpty()) {
            binding.invalid("Its transferMode is " + mode + ", and the only one is Chunked.");
        }
        chunkingHosts = binding.settings().find(CallSettings.CHUNKING_HOSTS).orElse(List.of());
        joinsRanges = chunked || stateful;
        pagination = Pagination.of(action, binding);
    }

    /** For a connector whose service speaks HTTP. It makes the inputs of an Http action of its own. */
    public static HttpAction to(CallAddress address, JsonNode authentication, StepDefinition action, Binding binding) {
        return new HttpAction(action, new HttpStep(action, address, authentication, binding), binding);
    }

    /** Whether a setting gives the action, its connection or the host of this address a named login. */
    public static boolean hasLogin(StepDefinition action, String address, Binding binding) {
        NamedLogins logins = new NamedLogins(action, binding);
        return logins.own().isPresent()
                || RequestUrl.find(address)
                        .flatMap(url -> logins.ofHost(url.origin()))
                        .isPresent();
    }

    @Override
    public ActionResult perform(ActionCall call) throws IOException {
        return perform(call, call.inputs());
    }

    public ActionResult perform(ActionCall call, JsonNode inputs) throws IOException {
        StatusPolling polling = new StatusPolling(call);
        if (!polling.hasBegun()) {
            return ask(call, inputs, polling);
        }
        ActionResult result;
        try {
            result = ask(call, inputs, polling);
        } catch (IOException | FaultException e) {
            result = PollRetries.failure(e);
        }
        return result instanceof ActionResult.Failed failed ? polling.failed(failed, step.workflow) : result;
    }

    private ActionResult ask(ActionCall call, JsonNode inputs, StatusPolling polling) throws IOException {
        HttpTarget.Answer answer = null;
        try {
            CallSession session = new CallSession(step, inputs, scope(call));
            boolean again = polling.hasBegun();
            RequestUrl url = again ? session.follow(session.url, polling.location(), "The Location") : session.url;
            answer = again
                    ? session.get(url, Map.of())
                    : chunked ? new ChunkedUpload(session, chunkingHosts).send() : session.send();
            String location = answer.header("Location");
            if (polls && answer.status() == 202 && (again || !location.isBlank())) {
                return polling.accepted(
                        location.isBlank() ? url : session.follow(url, location, "The Location of the 202 answer"),
                        answer);
            }
            return finish(session, url, again || session.method.equals("GET"), answer);
        } catch (CallException e) {
            return e.result(answer == null ? MissingNode.getInstance() : AnswerValues.outputs(answer));
        } catch (SocketTimeoutException e) {
            return unanswered("RequestTimeout", "The request timed out: " + e.getMessage());
        } catch (UnknownHostException e) {
            return unanswered("UnresolvableHostName", "The host's name cannot be resolved: " + e.getMessage());
        }
    }

    @Override
    public Set<String> deferredInputs() {
        return CREDENTIAL_INPUTS;
    }

    @Override
    public List<String> destinations() {
        return step.hosts.origins();
    }

    private ActionResult finish(CallSession session, RequestUrl url, boolean got, HttpTarget.Answer answer)
            throws IOException {
        ActionResult result = AnswerValues.result(
                got && joinsRanges ? RangedDownload.complete(session, url, answer) : answer, step, session.scope);
        return pagination.isPresent() && result instanceof ActionResult.Succeeded first
                ? pagination.get().gather(session, step, url, first.outputs())
                : result;
    }

    private CallScope scope(ActionCall call) {
        Map<String, String> headers = new HashMap<>(step.naming());
        if (!headers.isEmpty()) {
            headers.put("x-ms-workflow-run-id", call.runId());
            headers.put("x-ms-client-tracking-id", Values.text(call.evaluate(trackingId)));
            headers.put("x-ms-action-tracking-id", call.idempotencyKey());
        }
        headers.put(RequestHeaders.IDEMPOTENCY_KEY, call.idempotencyKey());
        return new CallScope(call.exchange(), call::evaluate, headers, call.valueLimit(), call::awaitRoom, call::now);
    }

    private static ActionResult unanswered(String code, String message) {
        return new ActionResult.Failed(MissingNode.getInstance(), code, Secrets.hide(message), true, null);
    }
}
