package dev.serai.group;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.serai.ledger.Records;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.Date;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The Java types that a group can hold besides text, bytes, lists and maps: simple values, and the user's own classes,
 * whose fields Jackson writes. Stored text can be edited, so it may name only a class that a route has stored before.
 */
final class StoredTypes {
    static final ObjectMapper JSON = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxStringLength(Integer.MAX_VALUE)
                            .build())
                    .build())
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .visibility(PropertyAccessor.FIELD, Visibility.ANY)
            .addModule(new com.fasterxml.jackson.datatype.jsr310.JavaTimeModule())
            .disable(com.fasterxml.jackson.databind.SerializationFeature.WRITE_DATES_AS_TIMESTAMPS)
            .disable(DeserializationFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
            .build();

    private static final Logger LOG = LoggerFactory.getLogger(StoredTypes.class);
    private static final String KIND = "group-class-1";
    private static final int MOST_WARNINGS = 1000;
    private static final Map<String, Scalar<?>> SCALARS = Stream.<Scalar<?>>of(
                    new Scalar<>(Integer.class, Integer::valueOf),
                    new Scalar<>(Long.class, Long::valueOf),
                    new Scalar<>(Short.class, Short::valueOf),
                    new Scalar<>(Byte.class, Byte::valueOf),
                    new Scalar<>(Double.class, Double::valueOf),
                    new Scalar<>(Float.class, Float::valueOf),
                    new Scalar<>(BigDecimal.class, BigDecimal::new),
                    new Scalar<>(BigInteger.class, BigInteger::new),
                    new Scalar<>(Character.class, text -> text.charAt(0)),
                    new Scalar<>(UUID.class, UUID::fromString),
                    new Scalar<>(Date.class, text -> Date.from(Instant.ofEpochMilli(Long.parseLong(text)))),
                    new Scalar<>(Instant.class, Instant::parse),
                    new Scalar<>(Duration.class, Duration::parse),
                    new Scalar<>(LocalDate.class, LocalDate::parse),
                    new Scalar<>(LocalTime.class, LocalTime::parse),
                    new Scalar<>(LocalDateTime.class, LocalDateTime::parse),
                    new Scalar<>(OffsetDateTime.class, OffsetDateTime::parse),
                    new Scalar<>(ZonedDateTime.class, ZonedDateTime::parse))
            .collect(Collectors.toUnmodifiableMap(scalar -> scalar.type().getSimpleName(), scalar -> scalar));

    private record Scalar<T>(Class<T> type, Function<String, T> parser) {}

    private final CamelContext context;
    private final Records records;
    private final Set<String> known = ConcurrentHashMap.newKeySet();
    private final Set<String> warned = ConcurrentHashMap.newKeySet();

    StoredTypes(CamelContext context, Records records) {
        this.context = context;
        this.records = records;
    }

    static @Nullable String scalarName(Object value) {
        String name = value.getClass().getSimpleName();
        Scalar<?> scalar = SCALARS.get(name);
        return scalar != null && scalar.type().equals(value.getClass()) ? name : null;
    }

    static Object parseScalar(String type, String text) {
        Scalar<?> scalar = SCALARS.get(type);
        if (scalar == null) {
            throw new IllegalArgumentException("There is no type " + type + ".");
        }
        return scalar.parser().apply(text);
    }

    /** Reads the value back at once, since finding out later would be too late to refuse it. */
    String encode(Object value) {
        Class<?> type = value.getClass();
        try {
            String json = JSON.writeValueAsString(value);
            if (context.getClassResolver().resolveClass(type.getName()) != null
                    && JSON.writeValueAsString(JSON.readValue(json, type)).equals(json)) {
                if (!known.contains(type.getName())) {
                    records.put(KIND, type.getName(), new byte[] {1}, Instant.MAX);
                    known.add(type.getName());
                }
                return json;
            }
        } catch (JsonProcessingException | IllegalArgumentException | java.lang.reflect.InaccessibleObjectException e) {
            LOG.debug("Jackson cannot store a {}", type, e);
        }
        throw new UnstorableValueException("a value of the type " + type.getName());
    }

    Object decode(String className, String json) throws JsonProcessingException {
        Class<?> type =
                known.contains(className) || records.get(KIND, className).isPresent()
                        ? context.getClassResolver().resolveClass(className)
                        : null;
        if (type == null) {
            throw new IllegalArgumentException("The class " + className + " is not one that the routes have stored.");
        }
        return JSON.readValue(json, type);
    }

    void leftOut(String what, UnstorableValueException why) {
        if (warned.size() < MOST_WARNINGS && warned.add(what)) {
            LOG.warn("The {} does not pass through an aggregate, since it holds {}.", what, why.getMessage());
        }
    }
}
