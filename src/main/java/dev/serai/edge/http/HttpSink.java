package dev.serai.edge.http;

import dev.serai.channel.Bodies;
import dev.serai.channel.ContextSettings;
import dev.serai.channel.Headers;
import dev.serai.channel.exchange.DocumentIds;
import dev.serai.content.Spool;
import dev.serai.edge.KameletBean;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import dev.serai.settings.CoreSettings;
import dev.serai.settings.ValueType;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.jspecify.annotations.Nullable;

/** {@code serai-http-sink}: sends the body with a fixed set of headers, and leaves the exchange's own as they are. */
public final class HttpSink extends KameletBean {
    private static final Map<String, String> SENT = Map.of(
            Headers.CORRELATION_ID, "X-Correlation-Id",
            Headers.MESSAGE_ID, "Serai-Message-Id",
            Headers.PAYLOAD_TYPE, "Serai-Payload-Type",
            Headers.TRACEPARENT, "traceparent",
            Headers.TRACESTATE, "tracestate");

    private String url = "";
    private String method = "POST";
    private String authorization = "";
    private List<String> forwarded = List.of();
    private String connectTimeout = "10s";
    private String responseTimeout = "30s";
    private boolean keepResponse;
    private @Nullable HttpTarget target;
    private long sizeLimit;

    public void setUrl(String url) {
        this.url = url;
    }

    public void setMethod(String method) {
        this.method = method.toUpperCase(Locale.ROOT);
    }

    public void setAuthorization(String authorization) {
        this.authorization = authorization;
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
    protected void doStart() {
        sizeLimit = ContextSettings.of(getCamelContext()).get(CoreSettings.MESSAGE_SIZE);
        target = new HttpTarget(
                getCamelContext(),
                property("url", ValueType.HTTP_URL, url),
                property("connectTimeout", ValueType.POSITIVE_DURATION, connectTimeout),
                property("responseTimeout", ValueType.POSITIVE_DURATION, responseTimeout));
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
        Objects.requireNonNull(target).send(method, headers, Bodies.read(exchange), reader);
    }

    private void keep(Exchange exchange, @Nullable String contentType, InputStream body) throws IOException {
        Spool.Output out = Bodies.spool(exchange).create();
        byte[] piece = new byte[8192];
        for (int read = body.read(piece); read >= 0; read = body.read(piece)) {
            out.write(piece, 0, read);
            if (out.size() > sizeLimit) {
                throw new FaultException(Fault.permanent(
                        "response-too-large", "The response is larger than " + CoreSettings.MESSAGE_SIZE.key() + "."));
            }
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
