package dev.serai.edge.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.channel.Bodies;
import dev.serai.channel.history.DeliveryReport;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.edge.connect.SharedHttpClient;
import dev.serai.edge.login.Login;
import dev.serai.retry.FaultException;
import dev.serai.retry.HttpFaults;
import dev.serai.settings.SetupException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.SequenceInputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.commons.io.IOUtils;
import org.apache.hc.client5.http.classic.methods.HttpUriRequestBase;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpEntity;
import org.apache.hc.core5.http.HttpHost;
import org.jspecify.annotations.Nullable;

/**
 * One URL and its login, reached through camel-http's pooled client, so that the component's proxy and TLS settings hold. The request
 * is built here because Camel's producer forwards every header, re-encodes the URL and reads any response whole.
 */
public final class HttpTarget {
    private static final int READ_TO_KEEP_THE_CONNECTION = 64 * 1024;
    private static final Content NOTHING = Content.of(new byte[0]);

    private final SharedHttpClient client;
    private final HttpHost host;
    private final String origin;
    private final URI url;
    private final Login login;
    private final @Nullable String basicCredentials;
    private final Duration responseTimeout;
    private final Duration connectTimeout;

    /** Takes the body of a successful response. */
    @FunctionalInterface
    interface ResponseReader {
        void read(@Nullable String contentType, InputStream body) throws IOException;
    }

    /** Lets an answer into memory. */
    @FunctionalInterface
    public interface Room {
        /** Returns once so many more bytes may be held. */
        void await(long bytes) throws IOException;
    }

    /**
     * A request whose answer the caller wants, whatever its status.
     *
     * @param url of this target's host, and encoded already
     * @param within the longest that the request and its whole answer may take
     */
    public record Request(
            String method,
            URI url,
            Map<String, String> headers,
            @Nullable Content body,
            Duration within,
            int mostBytes,
            Room room) {}

    /**
     * What the server has answered.
     *
     * @param headers looked up without regard to case; the values of a repeated one are joined by commas
     * @param whole false, with an empty body, if that is longer than was asked for, or if a refusal's body breaks off
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Answer(int status, Map<String, String> headers, byte[] body, boolean whole) {
        public boolean isSuccess() {
            return status / 100 == 2;
        }

        /** Empty when there is none. */
        public String header(String name) {
            return headers.getOrDefault(name, "");
        }
    }

    /** An answer that is on disk if it is large, so that neither the server nor the time-out waits for room. */
    private record Spooled(int status, Map<String, String> headers, Content body, boolean whole) {
        Answer load(Room room) throws IOException {
            room.await(body.size());
            return new Answer(status, headers, body.bytes(), whole);
        }
    }

    /** Tells the login and the history of a status that is no success. */
    private static final class Refusal extends FaultException {
        private static final long serialVersionUID = 1;
        private final transient Answer answer;

        Refusal(Answer answer) {
            super(HttpFaults.of(answer.status(), null, "", Instant.now()));
            this.answer = answer;
        }
    }

    /** Credentials in the URL are sent as Basic authorization. */
    public HttpTarget(CamelContext context, URI given, Login login, Duration connectTimeout, Duration responseTimeout) {
        this.login = login;
        this.responseTimeout = responseTimeout;
        this.connectTimeout = connectTimeout;
        String authority = given.getRawAuthority();
        int at = authority.lastIndexOf('@');
        origin = origin(given);
        url = URI.create(origin + given.getRawPath() + (given.getRawQuery() == null ? "" : "?" + given.getRawQuery()));
        basicCredentials = at < 0
                ? null
                : "Basic "
                        + Base64.getEncoder()
                                .encodeToString(URLDecoder.decode(
                                                authority.substring(0, at).replace("+", "%2B"), UTF_8)
                                        .getBytes(UTF_8));
        host = host(given);
        client = new SharedHttpClient(
                context, origin, connectTimeout, login.tls().orElse(null));
    }

    /** Stops the start for a URL that cannot be called. */
    public static HttpHost host(URI url) {
        try {
            return HttpHost.create(origin(url));
        } catch (URISyntaxException | IllegalArgumentException e) {
            throw new SetupException("The Kamelet property url of an HTTP sink has no valid host and port.", e);
        }
    }

    /** Gives up this target's share in the client. */
    public void close() {
        client.release();
    }

    /** Returns after a 2xx answer. Any other is thrown as a {@link FaultException}; a broken connection as it is. */
    public void send(Exchange exchange, String method, Map<String, String> headers, Content body) throws IOException {
        send(exchange, method, url, headers, body, null);
    }

    URI url() {
        return url;
    }

    /** Another URL of this target's host. The path and the query are encoded already. */
    URI at(String pathAndQuery) {
        return URI.create(origin + pathAndQuery);
    }

    void send(
            Exchange exchange,
            String method,
            URI to,
            Map<String, String> headers,
            Content body,
            @Nullable ResponseReader reader)
            throws IOException {
        boolean bodiless = method.equals("GET");
        DeliveryReport.send(exchange, to.toString(), bodiless ? null : body, report -> {
            report.propagate(headers);
            var unused = login.request(bodiless ? 0 : body.size(), credentials -> {
                TimedRequest call = TimedRequest.whileMoving(
                        request(method, to, headers, credentials),
                        bodiless ? null : body,
                        connectTimeout,
                        responseTimeout);
                call.execute(client, host, response -> read(call, response, reader, report));
                return true;
            });
        });
    }

    /** Throws only where there is no answer. An interrupt ends the call. */
    public Answer fetch(Exchange exchange, Request asked) throws IOException {
        Content body = asked.body();
        if (Thread.currentThread().isInterrupted()) {
            throw new InterruptedIOException("The call was given up.");
        }
        Answer[] answer = new Answer[1];
        try {
            DeliveryReport.send(exchange, asked.url().toString(), body, report -> {
                report.propagate(asked.headers());
                answer[0] = login.request(
                        body == null ? 0 : body.size(), credentials -> fetch(exchange, asked, credentials, report));
            });
        } catch (Refusal refusal) {
            return refusal.answer;
        }
        return answer[0];
    }

    private Answer fetch(Exchange exchange, Request asked, Map<String, String> credentials, DeliveryReport report)
            throws IOException {
        TimedRequest call = TimedRequest.within(
                request(asked.method(), asked.url(), asked.headers(), credentials), asked.body(), asked.within());
        Answer answer;
        try (Spool spool = new Spool(Bodies.scratchFolder(exchange.getContext()))) {
            Spooled[] read = new Spooled[1];
            call.execute(client, host, response -> read[0] = readWhole(call, response, asked.mostBytes(), spool));
            answer = read[0].load(asked.room());
        }
        boolean quoted = answer.header("Content-Encoding").isEmpty();
        report.answered(Integer.toString(answer.status()), quoted ? answer.body() : null);
        if (!answer.isSuccess()) {
            throw new Refusal(answer);
        }
        return answer;
    }

    private static Spooled readWhole(TimedRequest call, ClassicHttpResponse response, int most, Spool spool)
            throws IOException {
        Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (Header header : response.getHeaders()) {
            String value = HeaderText.decode(Objects.requireNonNullElse(header.getValue(), ""));
            headers.merge(header.getName(), value, (first, next) -> first + "," + next);
        }
        HttpEntity entity = response.getEntity();
        if (entity == null) {
            return new Spooled(response.getCode(), headers, NOTHING, true);
        }
        try {
            if (entity.getContentLength() <= most) {
                Spool.Output out = spool.create();
                if (IOUtils.copyLarge(entity.getContent(), out, 0, most + 1L) <= most) {
                    return new Spooled(response.getCode(), headers, out.finish(), true);
                }
            }
        } catch (IOException brokenOff) {
            if (response.getCode() / 100 == 2) {
                throw brokenOff;
            }
        }
        // Closing the response would first read the rest, however long it is.
        call.cancel();
        response.setEntity(null);
        return new Spooled(response.getCode(), headers, NOTHING, false);
    }

    private HttpUriRequestBase request(
            String method, URI to, Map<String, String> headers, Map<String, String> credentials) {
        HttpUriRequestBase request = new HttpUriRequestBase(method, to);
        headers.forEach((name, value) -> request.addHeader(name, HeaderText.encode(value)));
        credentials.forEach(request::setHeader);
        if (basicCredentials != null && !request.containsHeader("Authorization")) {
            request.addHeader("Authorization", basicCredentials);
        }
        return request;
    }

    private static String origin(URI url) {
        String authority = url.getRawAuthority();
        return url.getScheme() + "://" + authority.substring(authority.lastIndexOf('@') + 1);
    }

    private static void read(
            TimedRequest call, ClassicHttpResponse response, @Nullable ResponseReader reader, DeliveryReport report)
            throws IOException {
        HttpEntity entity = response.getEntity();
        boolean success = response.getCode() / 100 == 2;
        String status = Integer.toString(response.getCode());
        if (success && reader != null) {
            InputStream answer = entity == null ? InputStream.nullInputStream() : entity.getContent();
            byte[] start = answer.readNBytes(DeliveryReport.ANSWER_BYTES);
            report.answered(status, start);
            reader.read(
                    entity == null ? null : entity.getContentType(),
                    new SequenceInputStream(new ByteArrayInputStream(start), answer));
            return;
        }
        byte[] start = entity == null || entity.getContentLength() == 0 ? new byte[0] : startOf(entity, call);
        report.answered(status, start);
        if (!success) {
            Header retryAfter = response.getFirstHeader("Retry-After");
            String quoted = new String(start, UTF_8);
            throw new FaultException(HttpFaults.of(
                    response.getCode(), retryAfter == null ? null : retryAfter.getValue(), quoted, Instant.now()));
        }
    }

    /** The status has decided the outcome already, so a body that is endless or breaks off changes nothing. */
    private static byte[] startOf(HttpEntity entity, TimedRequest call) {
        byte[] start = new byte[0];
        try {
            start = entity.getContent().readNBytes(READ_TO_KEEP_THE_CONNECTION);
        } catch (IOException brokenOff) {
            call.cancel();
        }
        if (start.length == READ_TO_KEEP_THE_CONNECTION) {
            call.cancel();
        }
        return start;
    }
}
