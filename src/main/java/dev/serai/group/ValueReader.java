package dev.serai.group;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.serai.channel.Bodies;
import dev.serai.content.Spool;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.support.DefaultExchange;
import org.apache.camel.support.DefaultMessage;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Document;

/** Reads what {@link ValueWriter} wrote. */
final class ValueReader {
    private final JsonParser in;
    private final CamelContext context;
    private final Spool spool;
    private final StoredTypes types;

    ValueReader(JsonParser in, CamelContext context, Spool spool, StoredTypes types) {
        this.in = in;
        this.context = context;
        this.spool = spool;
        this.types = types;
    }

    @Nullable
    Object read() throws IOException {
        in.nextToken();
        return current();
    }

    private @Nullable Object current() throws IOException {
        return switch (Objects.requireNonNullElse(in.currentToken(), JsonToken.NOT_AVAILABLE)) {
            case VALUE_NULL -> null;
            case VALUE_STRING -> in.getText();
            case VALUE_TRUE, VALUE_FALSE -> in.getBooleanValue();
            case START_ARRAY -> typed(text());
            default -> throw new JsonParseException(in, "A value is text, true, false, null or an array.");
        };
    }

    private @Nullable Object typed(String type) throws IOException {
        return switch (type) {
            case "list" -> rest();
            case "set" -> new LinkedHashSet<>(rest());
            case "map" -> pairs(rest());
            default -> {
                Object value = single(type);
                if (in.nextToken() != JsonToken.END_ARRAY) {
                    throw new JsonParseException(in, "A value of the type " + type + " has too many parts.");
                }
                yield value;
            }
        };
    }

    private @Nullable Object single(String type) throws IOException {
        return switch (type) {
            case "utf-8" -> text().getBytes(UTF_8);
            case "bytes" -> Base64.getDecoder().decode(text());
            case "stream" -> stream();
            case "json" -> StoredTypes.JSON.readTree(text());
            case "document" -> xml(text());
            case "element" -> xml(text()).getDocumentElement();
            case "text-node" -> xml("<text/>").createTextNode(text());
            case "bean" -> types.decode(text(), text());
            case "exchange" -> {
                Exchange exchange = new DefaultExchange(context);
                ExchangeState.fromMap(read()).applyTo(exchange);
                exchange.getMessage().setBody(read());
                yield exchange;
            }
            case "message" -> {
                Message message = new DefaultMessage(context);
                ExchangeState.named(read()).forEach(message::setHeader);
                message.setBody(read());
                yield message;
            }
            default -> StoredTypes.parseScalar(type, text());
        };
    }

    private Object stream() throws IOException {
        in.nextToken();
        Spool.Output out = spool.create();
        in.readBinaryValue(out);
        return Bodies.asStream(out.finish());
    }

    private List<@Nullable Object> rest() throws IOException {
        List<@Nullable Object> items = new ArrayList<>();
        while (in.nextToken() != JsonToken.END_ARRAY) {
            items.add(current());
        }
        return items;
    }

    private Map<@Nullable Object, @Nullable Object> pairs(List<@Nullable Object> items) throws IOException {
        if (items.size() % 2 != 0) {
            throw new JsonParseException(in, "A map has a key without a value.");
        }
        Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
        for (int i = 0; i < items.size(); i += 2) {
            map.put(items.get(i), items.get(i + 1));
        }
        return map;
    }

    private Document xml(String text) {
        return Objects.requireNonNull(context.getTypeConverter().convertTo(Document.class, text));
    }

    private String text() throws IOException {
        String text = in.nextTextValue();
        if (text == null) {
            throw new JsonParseException(in, "Text is missing.");
        }
        return text;
    }
}
