package dev.serai.edge.http;

import dev.serai.channel.Bodies;
import dev.serai.channel.ContextSettings;
import dev.serai.channel.Headers;
import dev.serai.channel.exchange.DocumentIds;
import dev.serai.content.Spool;
import dev.serai.edge.CheckedBean;
import dev.serai.edge.KameletBean;
import dev.serai.edge.KameletUse;
import dev.serai.edge.dynamic.PastedBraces;
import dev.serai.edge.login.Login;
import dev.serai.edge.login.Logins;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import dev.serai.settings.CoreSettings;
import dev.serai.settings.ValueType;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** {@code serai-http-sink}: sends the body with a fixed set of headers, and leaves the exchange's own as they are. */
public final class HttpSink extends KameletBean implements CheckedBean {
    private static final Map<String, String> SENT = Map.of(
            Headers.CORRELATION_ID, "X-Correlation-Id",
            Headers.MESSAGE_ID, "Serai-Message-Id",
            Headers.PAYLOAD_TYPE, "Serai-Payload-Type",
            Headers.TRACEPARENT, "traceparent",
            Headers.TRACESTATE, "tracestate");

    private String url = "";
    private String method = "POST";
    private String authorization = "";
    private String auth = "";
    private List<String> forwarded = List.of();
    private String connectTimeout = "10s";
    private String responseTimeout = "30s";
    private boolean keepResponse;
    private @Nullable Setup setup;
    private @Nullable HttpTarget target;
    private long sizeLimit;

    private record Setup(UrlTemplate url, Login login, Duration connectTimeout, Duration responseTimeout) {}

    public void setUrl(String url) {
        this.url = url;
    }

    public void setMethod(String method) {
        this.method = method.toUpperCase(Locale.ROOT);
    }

    public void setAuthorization(String authorization) {
        this.authorization = authorization;
    }

    public void setAuth(String auth) {
        this.auth = auth;
    }

    public void setForwardHeaders(String names) {
        forwarded = ValueType.LIST.parser().apply(names);
    }

    public void setConnectTimeout(String connectTimeout) {
        this.connectTimeout = connectTimeout;
    }

    public void setResponseTimeout(String responseTimeout) {
        this.responseTimeout = responseTimeout;
    }

    public void setKeepResponse(boolean keepResponse) {
        this.keepResponse = keepResponse;
    }

    @Override
    public void check(KameletUse use) {
        var unused = read();
    }

    @Override
    protected void doStart() {
        sizeLimit = ContextSettings.of(getCamelContext()).get(CoreSettings.MESSAGE_SIZE);
        setup = read();
        target = new HttpTarget(
                getCamelContext(),
                setup.url().sample(),
                setup.login(),
                setup.connectTimeout(),
                setup.responseTimeout());
    }

    @Override
    protected void doStop() {
        if (target != null) {
            target.close();
        }
    }

    @Override
    public void process(Exchange exchange) throws IOException {
        Message message = exchange.getMessage();
        Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        headers.put(
                "Content-Type",
                Objects.requireNonNullElse(
                        message.getHeader(Headers.CONTENT_TYPE, String.class), "application/octet-stream"));
        DocumentIds.of(exchange).ifPresent(id -> headers.put("Idempotency-Key", id));
        SENT.forEach((header, name) -> copy(message, header, name, headers));
        forwarded.forEach(name -> copy(message, name, name, headers));
        if (!authorization.isEmpty()) {
            headers.put("Authorization", authorization);
        }
        HttpTarget.ResponseReader reader = keepResponse ? (type, body) -> keep(exchange, type, body) : null;
        UrlTemplate template = Objects.requireNonNull(setup).url();
        HttpTarget host = Objects.requireNonNull(target);
        URI to = template.isFixed() ? host.url() : host.at(template.fill(name -> urlValue(name, exchange)));
        host.send(exchange, method, to, headers, Bodies.read(exchange), reader);
    }

    private static @Nullable String urlValue(String name, Exchange exchange) {
        if (PastedBraces.of(exchange).include(name)) {
            throw UrlTemplate.unfit(
                    "the message has put {" + name + "} in a property of a Kamelet, and may not choose a"
                            + " header. Hand the value over in a header instead");
        }
        return exchange.getMessage().getHeader(name, String.class);
    }

    private Setup read() {
        UrlTemplate template = property("url", UrlTemplate.TYPE, url);
        var unused = HttpTarget.host(template.sample());
        String namedBy = "The Kamelet property auth";
        Login login = Logins.named(getCamelContext(), auth, namedBy);
        login.requireFitFor(template.sample(), !authorization.isEmpty(), namedBy);
        return new Setup(
                template,
                login,
                property("connectTimeout", ValueType.POSITIVE_DURATION, connectTimeout),
                property("responseTimeout", ValueType.POSITIVE_DURATION, responseTimeout));
    }

    private void keep(Exchange exchange, @Nullable String contentType, InputStream body) throws IOException {
        Spool.Output out = Bodies.spool(exchange).create();
        if (IOUtils.copyLarge(body, out, 0, sizeLimit + 1) > sizeLimit) {
            throw new FaultException(Fault.permanent(
                    "response-too-large", "The response is larger than " + CoreSettings.MESSAGE_SIZE.key() + "."));
        }
        Bodies.write(exchange.getMessage(), out.finish());
        exchange.getMessage().setHeader(Headers.CONTENT_TYPE, contentType);
        exchange.getMessage().removeHeader(Headers.PAYLOAD_TYPE);
    }

    private static void copy(Message message, String header, String name, Map<String, String> headers) {
        String value = message.getHeader(header, String.class);
        if (value != null) {
            headers.put(name, value);
        }
    }
}
