package dev.serai.group;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.serai.channel.exchange.Handoff;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.jspecify.annotations.Nullable;

/** What a group keeps of an exchange besides its body. */
record ExchangeState(Map<String, Object> headers, Map<String, Object> properties, Map<String, Object> variables) {
    /** Of Camel's own properties, those that say something about the document and not about one run of a route. */
    private static final Pattern KEPT_PROPERTY = Pattern.compile(
            "(?s)Camel(Split(Index|Size|Complete)|Loop(Index|Size)|Batch.*|Aggregated.*|CharsetName|GroupedExchange)"
                    + "|(?!Camel|Serai).*");

    static ExchangeState of(Exchange exchange, StoredTypes types) throws IOException {
        return new ExchangeState(
                headersOf(exchange.getMessage(), exchange, types),
                storable("property", exchange.getAllProperties(), KEPT_PROPERTY.asMatchPredicate(), exchange, types),
                exchange.hasVariables()
                        ? storable("variable", exchange.getVariables(), name -> true, exchange, types)
                        : Map.of());
    }

    static Map<String, Object> headersOf(Message message, Exchange owner, StoredTypes types) throws IOException {
        Map<String, Object> all = message.getHeaders();
        return storable(
                "header",
                all,
                // Camel's components keep their connections and requests in headers.
                name -> !Handoff.staysBehind(name) && (!name.startsWith("Camel") || isSimple(all.get(name))),
                owner,
                types);
    }

    static ExchangeState fromMap(@Nullable Object stored) {
        Map<String, Object> parts = named(stored);
        return new ExchangeState(
                named(parts.get("headers")), named(parts.get("properties")), named(parts.get("variables")));
    }

    static Map<String, Object> named(@Nullable Object stored) {
        if (!(stored instanceof Map<?, ?> map)) {
            throw new IllegalArgumentException("A map is missing.");
        }
        Map<String, Object> named = new LinkedHashMap<>();
        map.forEach((name, value) -> named.put(String.valueOf(name), value));
        return named;
    }

    static boolean isSimple(@Nullable Object value) {
        return value instanceof CharSequence
                || value instanceof Boolean
                || (value != null && StoredTypes.scalarName(value) != null);
    }

    Map<String, Object> asMap() {
        return new java.util.TreeMap<>(Map.of("headers", headers, "properties", properties, "variables", variables));
    }

    void applyTo(Exchange exchange) {
        headers.forEach(exchange.getMessage()::setHeader);
        properties.forEach((name, value) -> {
            if (KEPT_PROPERTY.matcher(name).matches()) {
                exchange.setProperty(name, value);
            }
        });
        variables.forEach(exchange::setVariable);
    }

    private static Map<String, Object> storable(
            String kind, Map<String, Object> values, Predicate<String> wanted, Exchange owner, StoredTypes types)
            throws IOException {
        Map<String, Object> kept = new LinkedHashMap<>();
        for (Map.Entry<String, Object> entry : new LinkedHashMap<>(values).entrySet()) {
            Object value = entry.getValue();
            if (value == null || !wanted.test(entry.getKey())) {
                continue;
            }
            try {
                if (!isSimple(value) && !ValueWriter.isStream(value)) {
                    tryOut(value, owner, types);
                }
                kept.put(entry.getKey(), value);
            } catch (UnstorableValueException e) {
                types.leftOut(kind + " " + entry.getKey(), e);
            }
        }
        return kept;
    }

    private static void tryOut(Object value, Exchange owner, StoredTypes types) throws IOException {
        if (value instanceof Exchange) {
            throw new UnstorableValueException("an exchange");
        }
        try (JsonGenerator nowhere = StoredTypes.JSON.createGenerator(OutputStream.nullOutputStream())) {
            new ValueWriter(nowhere, owner, types).write(value);
        }
    }
}
