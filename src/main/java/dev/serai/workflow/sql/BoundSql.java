package dev.serai.workflow.sql;

import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.edge.sql.jdbc.SqlValue;
import dev.serai.wdl.ContentValues;
import dev.serai.wdl.Values;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.TemporalAccessor;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A piece of SQL, with one value for each of its question marks. */
record BoundSql(String text, List<SqlValue> values) {
    private static final DateTimeFormatter MILLISECONDS = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSS");

    static BoundSql value(SqlValue value) {
        return new BoundSql("?", List.of(value));
    }

    static BoundSql value(String text) {
        return value(SqlValue.of(text));
    }

    /** @param type that of its column or parameter, or empty; for a binary one, a text is base64 */
    static BoundSql value(JsonNode value, String type) {
        boolean binary = type.matches("(?i)(bytea|(var)?binary|image)\\b.*");
        if (value.isNull() || value.isMissingNode()) {
            return value(SqlValue.NULL);
        } else if (ContentValues.isContent(value)) {
            return binary ? value(SqlValue.of(ContentValues.bytes(value))) : value(Values.text(value));
        } else if (binary) {
            return bytes(value.asText());
        } else if (type.matches("(?i)(small)?datetime")) {
            return value(toMilliseconds(Values.text(value)));
        } else if (value.isBoolean()) {
            return value(new SqlValue(SqlValue.Kind.BOOLEAN, value.asText()));
        }
        return value(value.isNumber() ? SqlValue.number(Values.text(value)) : SqlValue.of(Values.text(value)));
    }

    /** Each part is a {@code BoundSql}, or SQL that Serai or the workflow's author has written. */
    static BoundSql of(Object... parts) {
        return join(
                "",
                Stream.of(parts)
                        .map(part -> part instanceof BoundSql bound ? bound : new BoundSql((String) part, List.of()))
                        .toList());
    }

    static BoundSql join(String separator, List<BoundSql> parts) {
        return new BoundSql(
                parts.stream().map(BoundSql::text).collect(Collectors.joining(separator)),
                parts.stream().flatMap(part -> part.values().stream()).toList());
    }

    /** SQL Server's older types refuse an offset, and the seven decimals of {@code utcNow()}. */
    private static String toMilliseconds(String time) {
        try {
            TemporalAccessor read =
                    DateTimeFormatter.ISO_DATE_TIME.parseBest(time, OffsetDateTime::from, LocalDateTime::from);
            return MILLISECONDS.format(
                    read instanceof OffsetDateTime offset ? offset.withOffsetSameInstant(ZoneOffset.UTC) : read);
        } catch (DateTimeParseException anotherForm) {
            return time;
        }
    }

    private static BoundSql bytes(String base64) {
        try {
            return value(SqlValue.of(Base64.getDecoder().decode(base64)));
        } catch (IllegalArgumentException e) {
            throw SqlAction.refusal("A value for a binary column or parameter is not base64.");
        }
    }
}
