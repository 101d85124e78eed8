package dev.serai.workflow.schedule;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.serai.content.TextClipper;
import dev.serai.payload.dotnet.TimeZones;
import dev.serai.settings.ValueType;
import dev.serai.wdl.Values;
import dev.serai.wdl.definition.DefinitionException;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAccessor;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads an evaluated {@code recurrence}. Every complaint is a {@link DefinitionException} that names the property. */
final class RecurrenceReader {
    private static final int LARGEST_COUNT = 100_000;

    private RecurrenceReader() {}

    static RecurrenceRule read(JsonNode recurrence) {
        Frequency frequency = named(Frequency.class, "frequency", Values.property(recurrence, "frequency"));
        ZoneId zone = given(recurrence, "timeZone").map(RecurrenceReader::zone).orElse(ZoneOffset.UTC);
        JsonNode schedule = Values.property(recurrence, "schedule");
        if (given(recurrence, "schedule").isPresent() && !schedule.isObject()) {
            throw wrong("schedule", schedule, "an object");
        }
        return new RecurrenceRule(
                frequency,
                given(recurrence, "interval")
                        .map(value -> number("interval", value, 1, frequency.largestInterval()))
                        .orElse(1),
                zone,
                given(recurrence, "startTime")
                        .map(value -> time("startTime", value, zone))
                        .orElse(null),
                given(recurrence, "endTime")
                        .map(value -> time("endTime", value, zone))
                        .orElse(null),
                given(recurrence, "count")
                        .map(value -> number("count", value, 1, LARGEST_COUNT))
                        .orElse(null),
                items(schedule, "hours", frequency, EnumSet.range(Frequency.DAY, Frequency.MONTH))
                        .map(value -> number("hours", value, 0, 23))
                        .sorted()
                        .distinct()
                        .toList(),
                items(schedule, "minutes", frequency, EnumSet.range(Frequency.HOUR, Frequency.MONTH))
                        .map(value -> number("minutes", value, 0, 59))
                        .sorted()
                        .distinct()
                        .toList(),
                items(schedule, "weekDays", frequency, EnumSet.of(Frequency.WEEK))
                        .map(value -> named(DayOfWeek.class, "weekDays", value))
                        .sorted()
                        .distinct()
                        .toList(),
                items(schedule, "monthDays", frequency, EnumSet.of(Frequency.MONTH))
                        .map(value -> fromEitherEnd("monthDays", value, 31))
                        .sorted()
                        .distinct()
                        .toList(),
                items(schedule, "monthlyOccurrences", frequency, EnumSet.of(Frequency.MONTH))
                        .map(RecurrenceReader::occurrence)
                        .toList());
    }

    private static Optional<JsonNode> given(JsonNode parent, String name) {
        return Optional.of(Values.property(parent, name))
                .filter(value -> value.isContainerNode()
                        ? !value.isEmpty()
                        : !value.asText("").isBlank());
    }

    /** The designer writes numbers as strings, and older definitions have one value where a list belongs. */
    private static Stream<JsonNode> items(JsonNode schedule, String name, Frequency frequency, Set<Frequency> allowed) {
        JsonNode value = given(schedule, name).orElse(null);
        if (value == null) {
            return Stream.empty();
        } else if (!allowed.contains(frequency)) {
            throw new DefinitionException(
                    "The recurrence can have " + name + " only with the frequency " + words(allowed) + ".");
        } else if (value.isTextual()) {
            return Stream.of(value.asText().split(",", -1)).map(TextNode::valueOf);
        }
        return value.isArray() ? value.valueStream() : Stream.of(value);
    }

    private static RecurrenceRule.MonthlyOccurrence occurrence(JsonNode value) {
        return new RecurrenceRule.MonthlyOccurrence(
                named(DayOfWeek.class, "day", given(value, "day").orElse(Values.property(value, "dayOfWeek"))),
                given(value, "occurrence")
                        .map(number -> fromEitherEnd("occurrence", number, 5))
                        .orElse(null));
    }

    private static int fromEitherEnd(String name, JsonNode value, int most) {
        int number = number(name, value, -most, most);
        if (number == 0) {
            throw wrong(name, value, "a number from 1, or from -1 for the last");
        }
        return number;
    }

    private static int number(String name, JsonNode value, int least, int most) {
        ValueType<Integer> type = ValueType.integer(least, most);
        try {
            return type.parser().apply(Values.text(value).strip());
        } catch (IllegalArgumentException e) {
            throw wrong(name, value, type.description());
        }
    }

    private static <E extends Enum<E>> E named(Class<E> type, String name, JsonNode value) {
        return EnumSet.allOf(type).stream()
                .filter(each -> each.name().equalsIgnoreCase(value.asText().strip()))
                .findFirst()
                .orElseThrow(() -> wrong(name, value, words(EnumSet.allOf(type))));
    }

    private static ZoneId zone(JsonNode value) {
        try {
            return TimeZones.TYPE.parser().apply(value.asText().strip());
        } catch (IllegalArgumentException e) {
            throw wrong("timeZone", value, TimeZones.TYPE.description());
        }
    }

    private static Instant time(String name, JsonNode value, ZoneId zone) {
        String text = value.asText().strip().replace(' ', 'T');
        try {
            TemporalAccessor time = text.contains("T")
                    ? DateTimeFormatter.ISO_DATE_TIME.parseBest(text, OffsetDateTime::from, LocalDateTime::from)
                    : LocalDate.parse(text).atStartOfDay();
            if (Character.isDigit(text.charAt(0))) {
                return Instant.from(time instanceof LocalDateTime local ? local.atZone(zone) : time)
                        .truncatedTo(ChronoUnit.SECONDS);
            }
            throw new DateTimeException("a year with a sign");
        } catch (DateTimeException e) {
            throw wrong(name, value, "a time such as 2025-09-18T14:00:00");
        }
    }

    private static String words(Set<? extends Enum<?>> values) {
        return values.stream()
                .map(each -> each.name().charAt(0) + each.name().substring(1).toLowerCase(Locale.ROOT))
                .collect(Collectors.joining(", "))
                .replaceFirst(", (\\w+)$", " or $1");
    }

    private static DefinitionException wrong(String name, JsonNode value, String expected) {
        String shown = value.isMissingNode() ? "nothing" : TextClipper.abbreviate(Values.json(value), 80);
        return new DefinitionException(
                "The recurrence has " + shown + " as " + name + ", where it needs " + expected + ".");
    }
}
