package dev.serai.group;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import dev.serai.broker.Envelope;
import dev.serai.channel.Bodies;
import dev.serai.channel.Headers;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.group.GroupAssembler.StoredDocument;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/**
 * Stores an exchange as headers and a body, and makes it again with its Java types. Text and bytes are stored as they
 * are, so that a dead letter can be read and edited.
 *
 * <p>In version 1 the header {@code SeraiGroupState} is {@code 1;<form>;<state>}. The state is the JSON of
 * {@link ValueWriter}, for what plain headers cannot carry. The form says what the body is: {@code null}, {@code text},
 * {@code bytes}, a {@code value} in that JSON, or {@code all}: the state and then the value, when the state is large.
 */
final class ExchangeCodec {
    private static final String STATE = "SeraiGroupState";
    private static final int MOST_HEADER_BYTES = 24 * 1024;

    /** The channel or the group has the last word on these. */
    private static final Set<String> IDS = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

    static {
        IDS.addAll(Set.of(Headers.MESSAGE_ID, Headers.DOCUMENT_ID, Headers.CORRELATION_ID));
    }

    private final StoredTypes types;

    ExchangeCodec(StoredTypes types) {
        this.types = types;
    }

    StoredDocument encode(Exchange exchange, Spool spool) throws IOException {
        try {
            return encode(exchange, ExchangeState.of(exchange, types), spool);
        } catch (UnstorableValueException e) {
            throw new FaultException(
                    Fault.permanent(
                            "unsupported-body",
                            "An aggregate cannot store " + e.getMessage() + ". Marshal the body first, to JSON for"
                                    + " example, or give its class a form that Jackson can read back."),
                    e);
        }
    }

    /** A document without a state, which someone else has put in the channel, is left as it is. */
    void decode(StoredDocument stored, Exchange into, Spool spool) throws IOException {
        stored.headers().forEach(into.getMessage()::setHeader);
        Object header = into.getMessage().removeHeader(STATE);
        String[] fields = header == null
                ? new String[] {"1", "bytes", ""}
                : header.toString().split(";", 3);
        try {
            if (fields.length != 3 || !fields[0].equals("1")) {
                throw new IllegalArgumentException("It is not of version 1.");
            }
            if (!fields[2].isEmpty()) {
                read(Content.of(fields[2].getBytes(UTF_8)), into, spool, true, false);
            }
            switch (fields[1]) {
                case "null" -> into.getMessage().setBody(null);
                case "text" ->
                    into.getMessage().setBody(new String(stored.body().bytes(), UTF_8));
                case "bytes" -> Bodies.write(into.getMessage(), stored.body());
                case "value", "all" -> read(stored.body(), into, spool, fields[1].equals("all"), true);
                default -> throw new IllegalArgumentException("Its form is unknown.");
            }
        } catch (JsonProcessingException | IllegalArgumentException | java.time.DateTimeException e) {
            throw new FaultException(
                    Fault.permanent("bad-group-state", "What the aggregate stored cannot be read: " + e.getMessage()),
                    e);
        }
    }

    private StoredDocument encode(Exchange exchange, ExchangeState whole, Spool spool) throws IOException {
        Map<String, String> headers = new HashMap<>();
        Map<String, Object> typed = new LinkedHashMap<>();
        whole.headers().forEach((name, value) -> {
            boolean travels = ExchangeState.isSimple(value) && !name.regionMatches(true, 0, "Camel", 0, 5);
            if (travels) {
                headers.put(name, value.toString());
            }
            if (!(travels && value instanceof String) && !IDS.contains(name)) {
                typed.put(name, value);
            }
        });
        Object body = exchange.getMessage().getBody();
        Content state = write(exchange, spool, new ExchangeState(typed, whole.properties(), whole.variables()).asMap());
        if (state.size() + Envelope.sizeOf(headers) > MOST_HEADER_BYTES) {
            whole.headers().keySet().removeIf(IDS::contains);
            headers.keySet().removeIf(name -> !IDS.contains(name));
            headers.put(STATE, "1;all;");
            return new StoredDocument(headers, write(exchange, spool, whole.asMap(), body));
        }
        String form = form(body);
        headers.put(STATE, "1;" + form + ";" + new String(state.bytes(), UTF_8));
        return new StoredDocument(headers, form.equals("value") ? write(exchange, spool, body) : Bodies.read(exchange));
    }

    private static String form(@Nullable Object body) {
        if (body == null) {
            return "null";
        } else if (body instanceof CharSequence) {
            return "text";
        }
        return body instanceof byte[] || ValueWriter.isStream(body) ? "bytes" : "value";
    }

    private Content write(Exchange exchange, Spool spool, @Nullable Object... values) throws IOException {
        Spool.Output out = spool.create();
        try (JsonGenerator json = StoredTypes.JSON.createGenerator(out)) {
            for (Object value : values) {
                new ValueWriter(json, exchange, types).write(value);
            }
        }
        return out.finish();
    }

    private void read(Content json, Exchange into, Spool spool, boolean hasState, boolean hasBody) throws IOException {
        try (JsonParser parser = StoredTypes.JSON.createParser(json.open())) {
            ValueReader reader = new ValueReader(parser, into.getContext(), spool, types);
            if (hasState) {
                ExchangeState.fromMap(reader.read()).applyTo(into);
            }
            if (hasBody) {
                into.getMessage().setBody(reader.read());
            }
        }
    }
}
