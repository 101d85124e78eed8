package dev.serai.workflow.request;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.serai.content.Content;
import dev.serai.edge.http.HeaderText;
import dev.serai.edge.http.HttpCall;
import dev.serai.edge.http.Intake;
import dev.serai.wdl.ContentValues;
import dev.serai.wdl.ExpressionException;
import dev.serai.wdl.Values;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;

/** Makes {@code triggerOutputs()} of an HTTP request. */
final class RequestOutputs {
    /** The signature of an Azure address, which callers go on sending, and which is a secret there. */
    private static final Set<String> AZURE_QUERIES = Set.of("api-version", "sp", "sv", "sig");

    /** What deflate can make of one byte. */
    private static final int MOST_INFLATION = 1032;

    private final Intake intake;
    private final boolean keepsAuthorization;
    private final long valueLimit;

    RequestOutputs(Intake intake, boolean keepsAuthorization, long valueLimit) {
        this.intake = intake;
        this.keepsAuthorization = keepsAuthorization;
        this.valueLimit = valueLimit;
    }

    /** The most bytes that reading this body can put in memory, before it is parsed. */
    long bytesOf(HttpCall call, Content body) {
        return encoding(call).isEmpty()
                ? Math.min(body.size(), valueLimit)
                : Math.min(body.size() * MOST_INFLATION, valueLimit);
    }

    ObjectNode of(HttpCall call, ObjectNode pathParameters, Content content) throws IOException {
        ObjectNode outputs = JsonNodeFactory.instance.objectNode();
        outputs.set("headers", headers(call));
        ObjectNode queries = queries(call);
        if (!queries.isEmpty()) {
            outputs.set("queries", queries);
        }
        if (!pathParameters.isEmpty()) {
            outputs.set("relativePathParameters", pathParameters);
        }
        if (content.size() > 0) {
            JsonNode body = body(call, content);
            if (!body.isMissingNode()) {
                outputs.set("body", body);
            }
        }
        return outputs;
    }

    static ObjectNode queries(HttpCall call) {
        ObjectNode queries = JsonNodeFactory.instance.objectNode();
        for (String name : call.query().names()) {
            if (!AZURE_QUERIES.contains(name.toLowerCase(Locale.ROOT))) {
                queries.put(name, String.join(",", call.query().getAll(name)));
            }
        }
        return queries;
    }

    private ObjectNode headers(HttpCall call) {
        ObjectNode headers = JsonNodeFactory.instance.objectNode();
        Map<String, String> spellings = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (Map.Entry<String, String> header : call.headers()) {
            if (isKept(header.getKey(), header.getValue())) {
                String name = spellings.computeIfAbsent(header.getKey(), first -> first);
                String value = HeaderText.decode(header.getValue());
                headers.put(name, headers.has(name) ? headers.path(name).asText() + "," + value : value);
            }
        }
        return headers;
    }

    private boolean isKept(String name, String value) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "authorization" -> keepsAuthorization && !intake.holdsKey(value);
            case "x-api-key" -> !intake.holdsKey(value);
            case "proxy-authorization", "content-encoding" -> false;
            default -> true;
        };
    }

    private JsonNode body(HttpCall call, Content content) throws IOException {
        byte[] bytes = content.size() > valueLimit ? null : decoded(encoding(call), content);
        if (bytes == null || bytes.length > valueLimit) {
            throw tooLarge();
        }
        try {
            JsonNode body = ContentValues.read(bytes, call.headers().get("Content-Type"));
            // Base64, and the parts of a form beside it, make a value larger than its bytes.
            if (bytes.length > valueLimit / 32 && Values.size(body) > valueLimit) {
                throw tooLarge();
            }
            return body;
        } catch (ExpressionException e) {
            throw new TriggerRefusedException(
                    400, "InvalidRequestContent", "The body cannot be read. " + e.getMessage());
        }
    }

    private byte[] decoded(String encoding, Content content) throws IOException {
        if (encoding.isEmpty()) {
            return content.bytes();
        } else if (!Set.of("gzip", "x-gzip", "deflate").contains(encoding)) {
            throw new TriggerRefusedException(
                    415, "UnsupportedContentEncoding", "The Content-Encoding may be gzip or deflate.");
        }
        try (InputStream packed = content.open();
                InputStream in =
                        encoding.equals("deflate") ? new InflaterInputStream(packed) : new GZIPInputStream(packed)) {
            return in.readNBytes((int) Math.min(valueLimit + 1, Integer.MAX_VALUE - 8));
        } catch (ZipException | EOFException e) {
            throw new TriggerRefusedException(400, "InvalidRequestContent", "The body is not valid " + encoding + ".");
        }
    }

    private static String encoding(HttpCall call) {
        String encoding = Objects.requireNonNullElse(call.headers().get("Content-Encoding"), "")
                .strip()
                .toLowerCase(Locale.ROOT);
        return encoding.equals("identity") ? "" : encoding;
    }

    private TriggerRefusedException tooLarge() {
        return new TriggerRefusedException(
                413,
                "RequestEntityTooLarge",
                "The body is larger than the " + valueLimit + " bytes that a workflow's value may have.");
    }
}
