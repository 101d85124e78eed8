package dev.serai.workflow.http;

import dev.serai.channel.producer.ChannelSender;
import dev.serai.edge.http.HttpTarget;
import dev.serai.workflow.http.url.CallException;
import dev.serai.workflow.http.url.HostPattern;
import dev.serai.workflow.http.url.RequestUrl;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Logic Apps' upload in chunks. The designer switches it on for every call, and an ordinary server would take the
 * protocol's empty first request for the document. So only a host that the settings name gets it. Any other gets
 * the whole body, and chunks follow only if it asks for them.
 */
final class ChunkedUpload {
    private static final String CHUNK_SIZE = "x-ms-chunk-size";
    private static final Pattern RECEIVED = Pattern.compile("(?i)bytes[ =] ?\\d{1,15}-(\\d{1,15})(?:/\\d+)?");
    private static final int USUAL_CHUNK = 1 << 20;

    /** Logic Apps has been seen to send up to this much in one plain request. */
    private static final int SMALL = 1024;

    private final CallSession session;
    private final long size;
    private final boolean opensEmpty;
    private final Map<String, String> offer;

    ChunkedUpload(CallSession session, List<HostPattern> chunkingHosts) {
        this.session = session;
        size = session.body.size();
        opensEmpty = size > SMALL && chunkingHosts.stream().anyMatch(host -> host.matches(session.url.origin()));
        offer = Map.of(
                "x-ms-transfer-mode",
                "chunked",
                "x-ms-content-length",
                Long.toString(size),
                RequestHeaders.IDEMPOTENCY_KEY,
                session.key());
    }

    HttpTarget.Answer send() throws IOException {
        if (size == 0 || !(session.method.equals("POST") || session.method.equals("PUT"))) {
            return session.send();
        }
        return opensEmpty ? openEmpty() : offerWhole();
    }

    private HttpTarget.Answer offerWhole() throws IOException {
        HttpTarget.Answer answer = session.send(session.method, session.url, offer, session.body);
        if (!asksForChunks(answer)) {
            return answer;
        }
        HttpTarget.Answer last = sendChunks(answer);
        boolean ordinary = answer.header(CHUNK_SIZE).isEmpty() && (last.status() == 405 || last.status() == 501);
        return ordinary ? answer : last;
    }

    private HttpTarget.Answer openEmpty() throws IOException {
        HttpTarget.Answer answer = session.send(session.method, session.url, offer, ChannelSender.NO_BODY);
        if (answer.isSuccess() && !asksForChunks(answer)) {
            throw new CallException(
                    "InvalidProtocolResponse",
                    "The server took the empty request that opens an upload, and did not ask for chunks. The body"
                            + " was not sent. If it is an ordinary server, take it out of "
                            + CallSettings.CHUNKING_HOSTS.key() + ".");
        }
        return answer.isSuccess() ? sendChunks(answer) : answer;
    }

    private boolean asksForChunks(HttpTarget.Answer answer) {
        return answer.isSuccess()
                && !answer.header("Location").isEmpty()
                && (!answer.header(CHUNK_SIZE).isEmpty() || (answer.status() == 200 && size > SMALL));
    }

    private HttpTarget.Answer sendChunks(HttpTarget.Answer opening) throws IOException {
        RequestUrl to = session.follow(session.url, opening.header("Location"), "The Location for the chunks");
        HttpTarget.Answer answer = opening;
        long chunk = USUAL_CHUNK;
        for (long sent = 0; sent < size && answer.isSuccess(); ) {
            if (answer.header(CHUNK_SIZE).matches("[1-9]\\d{0,14}")) {
                chunk = Long.parseLong(answer.header(CHUNK_SIZE));
            }
            long length = Math.min(chunk, size - sent);
            String range = "bytes " + sent + "-" + (sent + length - 1) + "/" + size;
            answer = session.send("PATCH", to, Map.of("Content-Range", range), session.body.slice(sent, length));
            sent = answer.isSuccess() ? received(answer, sent, sent + length) : sent;
        }
        return answer;
    }

    /** A server may have kept only a part of the chunk. The last answer may be the result, with no range. */
    private long received(HttpTarget.Answer answer, long start, long end) {
        Matcher range = RECEIVED.matcher(answer.header("Range"));
        long received = range.matches() ? Long.parseLong(range.group(1)) + 1 : end == size ? end : start;
        if (received <= start || received > end) {
            throw new CallException(
                    "InvalidProtocolResponse",
                    "The server did not confirm the bytes " + start + "-" + (end - 1) + " in a Range header.");
        }
        return received;
    }
}
