package dev.serai.workflow.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.serai.channel.producer.ChannelSender;
import dev.serai.content.Content;
import dev.serai.content.TextClipper;
import dev.serai.edge.http.HttpTarget;
import dev.serai.edge.login.Login;
import dev.serai.wdl.ContentValues;
import dev.serai.wdl.Values;
import dev.serai.workflow.http.url.CallException;
import dev.serai.workflow.http.url.RequestUrl;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.camel.CamelContext;

/** The requests of one attempt: the step's own, and those that its answers ask for. Only its own host gets its credentials. */
final class CallSession {
    private static final Pattern METHOD = Pattern.compile("[A-Z][A-Z-]{0,19}");
    private static final Set<String> BODILESS = Set.of("GET", "HEAD");
    private static final Set<String> WITH_A_LENGTH = Set.of("POST", "PUT", "PATCH");

    final CallScope scope;
    final String method;
    final RequestUrl url;
    final Content body;

    private final HttpStep step;
    private final Map<String, String> written;
    private final Login login;
    private final TargetPool targets;

    CallSession(HttpStep step, JsonNode inputs, CallScope scope) {
        this.step = step;
        this.scope = scope;
        method = method(inputs);
        url = url(step, inputs);
        boolean bodiless = BODILESS.contains(method);
        written = RequestHeaders.written(Values.property(inputs, "headers"), bodiless);
        ContentValues.Encoded encoded = ContentValues.write(
                bodiless ? MissingNode.getInstance() : Values.property(inputs, "body"),
                written.get(RequestHeaders.CONTENT_TYPE));
        body = encoded.content();
        if (encoded.contentType() != null) {
            written.put(RequestHeaders.CONTENT_TYPE, encoded.contentType());
        }
        CamelContext context = scope.exchange().getContext();
        CallAuthentication.Credentials credentials =
                step.authentication.forStep(context, url.origin(), scope.evaluator());
        login = credentials.login();
        putIfGiven("Authorization", credentials.authorization());
        putIfGiven("Cookie", Values.text(scope.evaluator().apply(step.cookie)));
        step.address.keyHeaders(scope.evaluator()).forEach(written::putIfAbsent);
        targets = TargetPool.of(context);
    }

    /** The step's own request. */
    HttpTarget.Answer send() throws IOException {
        return send(method, url, Map.of(RequestHeaders.IDEMPOTENCY_KEY, key()), body);
    }

    /** Asks for something that an answer has pointed to. */
    HttpTarget.Answer get(RequestUrl link, Map<String, String> more) throws IOException {
        return send("GET", link, more, ChannelSender.NO_BODY);
    }

    /** @param more headers that win over all others */
    HttpTarget.Answer send(String verb, RequestUrl to, Map<String, String> more, Content content) throws IOException {
        Map<String, String> headers = RequestHeaders.ofMessage(scope.exchange());
        headers.putAll(scope.headers());
        boolean ownHost = to.origin().equals(url.origin());
        written.forEach((name, value) -> {
            if (name.regionMatches(true, 0, "Content-", 0, 8) ? !BODILESS.contains(verb) : ownHost) {
                headers.put(name, value);
            }
        });
        // A server would answer the same key with what it has answered the step's own request.
        headers.remove(RequestHeaders.IDEMPOTENCY_KEY);
        headers.putAll(more);
        headers.remove(RequestHeaders.IDEMPOTENCY_KEY, "");
        Login used =
                ownHost ? login : step.authentication.forHost(scope.exchange().getContext(), to.origin());
        Content sent = content.size() > 0 || WITH_A_LENGTH.contains(verb) ? content : null;
        return targets.fetch(
                scope.exchange(),
                to.origin(),
                used,
                new HttpTarget.Request(verb, to.uri(), headers, sent, step.timeout, scope.mostBytes(), scope.room()));
    }

    /**
     * Where a link in an answer leads, if the step may go there.
     *
     * @param what starts a sentence
     */
    RequestUrl follow(RequestUrl from, String link, String what) {
        RequestUrl to = from.resolve(link, what);
        if (!to.origin().equals(url.origin())) {
            step.hosts.require(to.origin(), what);
        }
        return to;
    }

    /** The key that the step's own request carries. */
    String key() {
        return written.getOrDefault(
                RequestHeaders.IDEMPOTENCY_KEY, scope.headers().getOrDefault(RequestHeaders.IDEMPOTENCY_KEY, ""));
    }

    private void putIfGiven(String header, String value) {
        if (!value.isEmpty()) {
            written.put(header, value);
        }
    }

    /** Only a function may leave it out. */
    private static String method(JsonNode inputs) {
        JsonNode given = Values.property(inputs, "method");
        String method =
                given.isMissingNode() ? "POST" : Values.text(given).strip().toUpperCase(Locale.ROOT);
        if (!METHOD.matcher(method).matches() || method.equals("CONNECT") || method.equals("TRACE")) {
            throw new CallException(
                    "InvalidRequestMethod",
                    TextNode.valueOf(TextClipper.abbreviate(method, 40)) + " is not a method that a workflow can use.");
        }
        return method;
    }

    private static RequestUrl url(HttpStep step, JsonNode inputs) {
        RequestUrl url = step.hosts.check(RequestUrl.of(step.address.uri(inputs), "The uri"));
        for (Map.Entry<String, JsonNode> query : RequestHeaders.members(Values.property(inputs, "queries"), "queries")
                .properties()) {
            url = url.withQuery(query.getKey(), Values.text(query.getValue()));
        }
        for (Map.Entry<String, String> key : step.address.keyQueries().entrySet()) {
            url = url.withQuery(key.getKey(), key.getValue());
        }
        return url;
    }
}
