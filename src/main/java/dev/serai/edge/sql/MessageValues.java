package dev.serai.edge.sql;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.serai.channel.Bodies;
import dev.serai.channel.Headers;
import dev.serai.channel.exchange.DocumentIds;
import dev.serai.content.Content;
import dev.serai.edge.sql.jdbc.SqlText;
import dev.serai.edge.sql.jdbc.SqlValue;
import dev.serai.payload.MediaType;
import dev.serai.payload.convert.input.ConversionLimits;
import dev.serai.payload.convert.input.ConvertSettings;
import dev.serai.payload.convert.input.DecodedText;
import dev.serai.payload.convert.input.InputDocument;
import dev.serai.payload.convert.json.JsonInput;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import dev.serai.settings.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** The values that one message gives to the parameters of one statement. */
final class MessageValues implements Function<SqlText.Parameter, SqlValue> {
    static final List<String> FORMS = List.of(
            ":body.NAME", ":base64.NAME", ":header.NAME", ":variable.NAME", ":body", ":bytes", ":idempotencyKey");

    final String key;

    private final Exchange exchange;
    private final Settings settings;
    private final SqlText sql;
    private final long valueLimit;
    private final Map<SqlText.Parameter, SqlValue> values = new HashMap<>();

    /** Finds all but those of items, so that a message which lacks one fails before it takes a connection. */
    MessageValues(Exchange exchange, SqlText sql, Settings settings) throws IOException {
        this.exchange = exchange;
        this.sql = sql;
        this.settings = settings;
        valueLimit = settings.get(ConvertSettings.VALUE_SIZE);
        // Outside a channel, nothing tells a repeat from the next document.
        key = DocumentIds.of(exchange).orElseGet(() -> UUID.randomUUID().toString());
        JsonFields wanted = new JsonFields(
                Stream.concat(sql.from("body"), sql.from("base64"))
                        .filter(one -> !one.path().isEmpty()),
                valueLimit);
        Map<List<String>, SqlValue> fields = wanted.isEmpty() ? Map.of() : readJson(wanted::read);
        for (SqlText.Parameter parameter : sql.parameters()) {
            if (!parameter.source().equals("item") && !values.containsKey(parameter)) {
                values.put(parameter, required(parameter, find(parameter, fields)));
            }
        }
    }

    @Override
    public SqlValue apply(SqlText.Parameter parameter) {
        return Objects.requireNonNull(values.get(parameter));
    }

    /** Gives the values for each element of the array at this path in turn. An object there is the only element. */
    void forEachItem(List<String> path, Consumer<Function<SqlText.Parameter, SqlValue>> action) throws IOException {
        JsonFields wanted = new JsonFields(sql.from("item"), valueLimit);
        boolean found = readJson(json -> seek(json, path, index -> {
            Map<List<String>, SqlValue> item = wanted.read(json);
            try {
                action.accept(parameter -> switch (parameter.source()) {
                    case "item" -> required(parameter, item.get(parameter.path()));
                    case "idempotencyKey" -> SqlValue.of(key + "#" + index);
                    default -> apply(parameter);
                });
            } catch (FaultException e) {
                Fault fault = e.fault();
                throw new FaultException(
                        new Fault(fault.permanent(), fault.reason(), "At item " + index + ": " + fault.detail(), null),
                        e);
            }
        }));
        if (!found) {
            throw new FaultException(Fault.permanent(
                    "missing-parameter",
                    "The body has no array of items" + (path.isEmpty() ? "" : " at " + String.join(".", path)) + "."));
        }
    }

    private static boolean seek(JsonParser json, List<String> path, JsonFields.Visitor items) throws IOException {
        if (path.isEmpty()) {
            JsonToken start = json.currentToken();
            if (start == JsonToken.START_OBJECT) {
                items.visit("0");
            } else {
                JsonFields.forEachMember(json, items);
            }
            return start.isStructStart();
        }
        AtomicBoolean found = new AtomicBoolean();
        JsonFields.forEachMember(json, name -> {
            if (!name.equals(path.get(0))) {
                json.skipChildren();
            } else if (seek(json, path.subList(1, path.size()), items)) {
                found.set(true);
            }
        });
        return found.get();
    }

    private @Nullable SqlValue find(SqlText.Parameter parameter, Map<List<String>, SqlValue> fields)
            throws IOException {
        String name = String.join(".", parameter.path());
        return switch (parameter.source()) {
            case "body" -> parameter.path().isEmpty() ? text(document()) : fields.get(parameter.path());
            case "base64" -> decoded(parameter, fields.get(parameter.path()));
            case "bytes" -> SqlValue.of(bounded(Bodies.read(exchange)).bytes());
            case "header" -> of(exchange.getMessage().getHeader(name));
            case "variable" -> of(exchange.getVariable(name));
            default -> SqlValue.of(key);
        };
    }

    /** A header is text once it has been through a channel, so it is text before that too. */
    private @Nullable SqlValue of(@Nullable Object value) throws IOException {
        if (value instanceof byte[] || value instanceof InputStream || value instanceof Content) {
            return text(new InputDocument(Bodies.of(value, exchange)));
        }
        return value == null ? null : SqlValue.of(value.toString());
    }

    private SqlValue text(InputDocument document) throws IOException {
        var unused = bounded(document.content());
        return SqlValue.of(
                DecodedText.of(document, DecodedText.fallback(settings)).whole());
    }

    private Content bounded(Content content) {
        if (content.size() > valueLimit) {
            throw ConversionLimits.exceeded("A value to bind has", valueLimit, ConvertSettings.VALUE_SIZE);
        }
        return content;
    }

    private InputDocument document() throws IOException {
        return new InputDocument(
                Bodies.read(exchange),
                MediaType.parse(exchange.getMessage().getHeader(Headers.CONTENT_TYPE, String.class)));
    }

    private <T> T readJson(JsonInput.Reading<T> reading) throws IOException {
        return new JsonInput(ConversionLimits.of(settings))
                .read(DecodedText.of(document(), DecodedText.fallback(settings)), reading);
    }

    private static @Nullable SqlValue decoded(SqlText.Parameter parameter, @Nullable SqlValue value) {
        try {
            return value == null || value.kind() == SqlValue.Kind.NULL
                    ? value
                    : SqlValue.of(Base64.getDecoder().decode(value.text().replaceAll("\\s", "")));
        } catch (IllegalArgumentException e) {
            throw new FaultException(
                    Fault.permanent("invalid-content", "The value for " + parameter + " is not base64."), e);
        }
    }

    private static SqlValue required(SqlText.Parameter parameter, @Nullable SqlValue value) {
        if (value == null && !parameter.optional()) {
            throw new FaultException(Fault.permanent(
                    "missing-parameter",
                    "The message has no value for " + parameter + ". If null will do, write " + parameter + "?."));
        }
        return Objects.requireNonNullElse(value, SqlValue.NULL);
    }
}
