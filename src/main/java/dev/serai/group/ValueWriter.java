package dev.serai.group;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.channel.Bodies;
import dev.serai.content.Content;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.StreamCache;
import org.apache.camel.WrappedFile;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.Node;

/**
 * Writes a Java value as JSON from which {@link ValueReader} makes the same value again. Text, true, false and null
 * stand for themselves, and any other value is an array that starts with its type.
 */
final class ValueWriter {
    private static final int DEEPEST = 100;

    private final JsonGenerator out;
    private final Exchange owner;
    private final StoredTypes types;

    /** The owner lends its scratch space and its type converters. */
    ValueWriter(JsonGenerator out, Exchange owner, StoredTypes types) {
        this.out = out;
        this.owner = owner;
        this.types = types;
    }

    static boolean isStream(@Nullable Object value) {
        return value instanceof InputStream
                || value instanceof StreamCache
                || value instanceof Content
                || value instanceof WrappedFile;
    }

    /** Throws {@link UnstorableValueException} for a value that would not come back as it is. */
    void write(@Nullable Object value) throws IOException {
        if (out.getOutputContext().getNestingDepth() > DEEPEST) {
            throw new UnstorableValueException("a value that is nested more than " + DEEPEST + " deep");
        } else if (value == null) {
            out.writeNull();
        } else if (value instanceof CharSequence text) {
            out.writeString(text.toString());
        } else if (value instanceof Boolean flag) {
            out.writeBoolean(flag);
        } else {
            out.writeStartArray();
            if (!writeLeaf(value)) {
                writeComposite(value);
            }
            out.writeEndArray();
        }
    }

    private boolean writeLeaf(Object value) throws IOException {
        String scalar = StoredTypes.scalarName(value);
        if (scalar != null) {
            text(
                    scalar,
                    value instanceof java.util.Date date
                            ? Long.toString(date.toInstant().toEpochMilli())
                            : value.toString());
        } else if (value instanceof byte[] bytes) {
            // As text where it is text, so that a person can read a dead letter that holds it.
            String text = new String(bytes, UTF_8);
            boolean isText = Arrays.equals(text.getBytes(UTF_8), bytes);
            text(
                    isText ? "utf-8" : "bytes",
                    isText ? text : java.util.Base64.getEncoder().encodeToString(bytes));
        } else if (isStream(value)) {
            out.writeString("stream");
            try (InputStream in = Bodies.of(value, owner).open()) {
                out.writeBinary(in, -1);
            }
        } else if (value instanceof JsonNode json) {
            text("json", json.toString());
        } else if (value instanceof Document || value instanceof Element) {
            text(value instanceof Document ? "document" : "element", xml((Node) value));
        } else if (value instanceof org.w3c.dom.Text || value instanceof org.w3c.dom.Attr) {
            text("text-node", ((Node) value).getNodeValue());
        } else {
            return false;
        }
        return true;
    }

    private void writeComposite(Object value) throws IOException {
        if (value instanceof Map<?, ?> map) {
            out.writeString("map");
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                write(entry.getKey());
                write(entry.getValue());
            }
        } else if (value instanceof Collection<?> items) {
            out.writeString(value instanceof Set ? "set" : "list");
            for (Object item : items) {
                write(item);
            }
        } else if (value instanceof Exchange exchange) {
            out.writeString("exchange");
            write(ExchangeState.of(exchange, types).asMap());
            write(exchange.getMessage().getBody());
        } else if (value instanceof Message message) {
            out.writeString("message");
            write(ExchangeState.headersOf(message, owner, types));
            write(message.getBody());
        } else {
            text("bean", value.getClass().getName());
            out.writeString(types.encode(value));
        }
    }

    private String xml(Node node) {
        String text = owner.getContext().getTypeConverter().convertTo(String.class, owner, node);
        if (text == null) {
            throw new UnstorableValueException("an XML node that cannot be written");
        }
        return text;
    }

    private void text(String type, String value) throws IOException {
        out.writeString(type);
        out.writeString(value);
    }
}
