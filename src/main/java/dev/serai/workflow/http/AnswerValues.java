package dev.serai.workflow.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.serai.channel.history.DeliveryReport;
import dev.serai.edge.http.HttpReply;
import dev.serai.edge.http.HttpTarget;
import dev.serai.retry.Fault;
import dev.serai.retry.HttpFaults;
import dev.serai.wdl.ContentValues;
import dev.serai.wdl.ExpressionException;
import dev.serai.workflow.http.url.CallException;
import dev.serai.workflow.spi.ActionResult;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.IOUtils;
import org.apache.hc.client5.http.entity.DeflateInputStream;

/** Makes an action's outputs and status of an answer. */
final class AnswerValues {
    private static final String ENCODING = "Content-Encoding";
    private static final String BINARY = "application/octet-stream";

    private AnswerValues() {}

    /** A refusal keeps what can be read of its body, since its status says more than that the body is odd. */
    static ActionResult result(HttpTarget.Answer answer, HttpStep step, CallScope scope) throws IOException {
        HttpTarget.Answer plain = answer;
        JsonNode body = MissingNode.getInstance();
        CallException unusable = null;
        try {
            if (!answer.whole()) {
                throw scope.tooLarge();
            }
            plain = step.decompresses ? decompressed(answer, scope) : answer;
            body = value(plain);
        } catch (CallException e) {
            unusable = e;
        } catch (ExpressionException malformed) {
            body = TextNode.valueOf(new String(plain.body(), UTF_8));
            unusable = new CallException(
                    "BadRequest",
                    "The answer is not what its Content-Type says."
                            + (step.secured ? "" : " " + malformed.getMessage()));
        }
        ObjectNode outputs = outputs(plain);
        if (!body.isMissingNode()) {
            outputs.set("body", body);
        }
        if (answer.isSuccess()) {
            return unusable == null ? ActionResult.outputs(outputs) : unusable.result(outputs);
        }
        Fault fault = HttpFaults.of(
                answer.status(),
                answer.headers().get("Retry-After"),
                step.secured || isCompressed(plain)
                        ? ""
                        : new String(
                                plain.body(), 0, Math.min(plain.body().length, DeliveryReport.ANSWER_BYTES), UTF_8),
                scope.clock().get());
        return new ActionResult.Failed(
                outputs, HttpReply.nameOf(answer.status()), fault.detail(), !fault.permanent(), fault.retryAfter());
    }

    /** Without a body. */
    static ObjectNode outputs(HttpTarget.Answer answer) {
        ObjectNode outputs = JsonNodeFactory.instance.objectNode().put("statusCode", answer.status());
        answer.headers().forEach(outputs.putObject("headers")::put);
        return outputs;
    }

    /** How long an answer of any status asks us to wait. */
    static Optional<Duration> retryAfter(HttpTarget.Answer answer, Instant now) {
        return Optional.ofNullable(
                HttpFaults.of(429, answer.headers().get("Retry-After"), "", now).retryAfter());
    }

    /** The same answer with other bytes, and headers that fit them. */
    static HttpTarget.Answer rewritten(HttpTarget.Answer answer, int status, byte[] body, String outdatedHeader) {
        Map<String, String> headers = RequestHeaders.create();
        headers.putAll(answer.headers());
        headers.remove(outdatedHeader);
        headers.computeIfPresent("Content-Length", (name, old) -> Integer.toString(body.length));
        return new HttpTarget.Answer(status, headers, body, true);
    }

    private static JsonNode value(HttpTarget.Answer answer) {
        String type = answer.headers().get(RequestHeaders.CONTENT_TYPE);
        return isCompressed(answer)
                ? ContentValues.envelope(answer.body(), Objects.requireNonNullElse(type, BINARY))
                : ContentValues.read(answer.body(), type);
    }

    private static boolean isCompressed(HttpTarget.Answer answer) {
        String encoding = answer.header(ENCODING);
        return !encoding.isEmpty()
                && answer.body().length > 0
                && encoding.matches("(?i).*(gzip|deflate|br|zstd|compress).*");
    }

    private static HttpTarget.Answer decompressed(HttpTarget.Answer answer, CallScope scope) throws IOException {
        String encoding = answer.header(ENCODING).strip().toLowerCase(Locale.ROOT);
        if (answer.body().length == 0 || !List.of("gzip", "x-gzip", "deflate").contains(encoding)) {
            return answer;
        }
        // Measured first, since a few bytes can stand for the largest value.
        long size;
        try (InputStream in = inflating(answer, encoding)) {
            size = IOUtils.copyLarge(in, OutputStream.nullOutputStream(), 0, scope.mostBytes() + 1L);
        } catch (IOException e) {
            throw new CallException("BadRequest", "The answer is not valid " + encoding + ": " + e.getMessage() + ".");
        }
        if (size > scope.mostBytes()) {
            throw scope.tooLarge();
        }
        scope.room().await(size);
        try (InputStream in = inflating(answer, encoding)) {
            return rewritten(answer, answer.status(), in.readAllBytes(), ENCODING);
        }
    }

    private static InputStream inflating(HttpTarget.Answer answer, String encoding) throws IOException {
        InputStream packed = new ByteArrayInputStream(answer.body());
        return encoding.equals("deflate") ? new DeflateInputStream(packed) : new GZIPInputStream(packed);
    }
}
