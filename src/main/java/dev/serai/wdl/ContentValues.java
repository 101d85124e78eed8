package dev.serai.wdl;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.serai.content.Content;
import dev.serai.payload.MediaType;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns bodies into values and back. What is neither JSON nor text travels in a {@code $content} envelope. */
public final class ContentValues {
    public static final String BINARY = "application/octet-stream";
    public static final String TYPE = "$content-type";
    public static final String CONTENT = "$content";
    public static final String FORM = "$formdata";
    public static final String PARTS = "$multipart";

    /** A value as it is sent. Null and a missing node have no bytes and no type. */
    public record Encoded(Content content, @Nullable String contentType) {}

    private ContentValues() {}

    /**
     * A missing node for no bytes. Text whose bytes are not valid in its charset stays in an envelope. Throws
     * {@link ExpressionException} for JSON that is malformed.
     */
    public static JsonNode read(byte[] bytes, @Nullable String contentType) {
        return bytes.length == 0 ? MissingNode.getInstance() : read(bytes, contentType, 0);
    }

    /** The type that the definition asks for, if it does, decides the charset and stands in the result. */
    public static Encoded write(JsonNode value, @Nullable String contentType) {
        if (value.isNull() || value.isMissingNode()) {
            return new Encoded(Content.of(new byte[0]), null);
        }
        String asked = contentType == null || contentType.isBlank() ? null : contentType;
        if (isContent(value)) {
            return unwrap(value, asked);
        }
        String usual = value.isTextual() ? "text/plain; charset=utf-8" : "application/json; charset=utf-8";
        byte[] bytes =
                ContentText.encode(value.isTextual() ? value.textValue() : Values.json(value), MediaType.parse(asked));
        return new Encoded(Content.of(bytes), asked == null ? usual : asked);
    }

    public static JsonNode envelope(byte[] bytes, String contentType) {
        return envelope(Base64.getEncoder().encodeToString(bytes), contentType);
    }

    public static ObjectNode envelope(String base64, String contentType) {
        return JsonNodeFactory.instance.objectNode().put(TYPE, contentType).put(CONTENT, base64);
    }

    /** Whether it is an envelope: it has a type, and bytes, fields or parts. */
    public static boolean isContent(JsonNode value) {
        return value.path(TYPE).isTextual()
                && (value.path(CONTENT).isTextual()
                        || value.path(PARTS).isArray()
                        || value.path(FORM).isArray());
    }

    /** The bytes of an envelope, or else the value's text in UTF-8. */
    public static byte[] bytes(JsonNode value) {
        return isContent(value)
                ? bytes(unwrap(value, null).content())
                : Values.text(value).getBytes(StandardCharsets.UTF_8);
    }

    /** As .NET reads it: white space is skipped, and padding is required. */
    public static byte[] fromBase64(String base64) {
        String bare =
                base64.replace(" ", "").replace("\n", "").replace("\r", "").replace("\t", "");
        try {
            if (bare.length() % 4 == 0) {
                return Base64.getDecoder().decode(bare);
            }
        } catch (IllegalArgumentException quotesTheValue) {
            throw notBase64();
        }
        throw notBase64();
    }

    static String text(JsonNode envelope) {
        return ContentText.leniently(
                bytes(envelope), MediaType.parse(envelope.path(TYPE).asText()));
    }

    static byte[] bytes(Content inMemory) {
        try {
            return inMemory.bytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static JsonNode read(byte[] bytes, @Nullable String contentType, int depth) {
        MediaType type = MediaType.parse(contentType);
        if (type.isJson() || type.name().startsWith("text/")) {
            String text = ContentText.exactly(bytes, type).orElse(null);
            if (text != null) {
                return type.isJson() ? Values.parse(text) : TextNode.valueOf(text);
            }
        }
        ObjectNode envelope =
                (ObjectNode) envelope(bytes, contentType == null || contentType.isBlank() ? BINARY : contentType);
        if (type.is("application/x-www-form-urlencoded")) {
            FormContent.read(bytes, type).ifPresent(fields -> envelope.set(FORM, fields));
        } else if (type.isMultipart()) {
            MultipartContent.read(bytes, type, depth).ifPresent(parts -> envelope.set(PARTS, parts));
        }
        return envelope;
    }

    private static Encoded unwrap(JsonNode envelope, @Nullable String asked) {
        MediaType own = MediaType.parse(envelope.path(TYPE).asText());
        String type = asked == null ? envelope.path(TYPE).asText() : asked;
        MediaType sent = MediaType.parse(type);
        if (envelope.path(CONTENT).isTextual()) {
            // The parts could not be found without the boundary that is in the bytes.
            Optional<String> boundary = own.parameter("boundary").filter(unused -> sent.isMultipart());
            return new Encoded(
                    Content.of(fromBase64(envelope.path(CONTENT).textValue())),
                    boundary.map(found -> sent.with("boundary", found).toString())
                            .orElse(type));
        }
        return envelope.path(PARTS).isArray()
                ? MultipartContent.write(envelope.path(PARTS), sent.isMultipart() ? sent : own)
                : new Encoded(Content.of(FormContent.write(envelope.path(FORM), sent)), type);
    }

    private static ExpressionException notBase64() {
        return new ExpressionException("The value cannot be decoded from base64 representation.");
    }
}
