package dev.serai.wdl.function;

import dev.serai.payload.dotnet.DotNetCulture;
import dev.serai.payload.dotnet.DotNetDateFormat;
import dev.serai.payload.dotnet.DotNetDateParser;
import dev.serai.payload.dotnet.DotNetTime;
import dev.serai.payload.dotnet.DotNetTimeSpan;
import dev.serai.payload.dotnet.TimeZones;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** The functions on timestamps, which are strings. */
final class DateFunctions {
    private DateFunctions() {}

    static void addTo(FunctionTable table) {
        table.text("utcNow", 0, 2, call -> write(call, now(call), 0));
        table.text("getFutureTime", 2, 4, call -> write(call, plus(now(call), call.integer(0), unit(call, 1)), 2));
        table.text(
                "getPastTime",
                2,
                4,
                call -> write(call, plus(now(call), Math.negateExact(call.integer(0)), unit(call, 1)), 2));
        Map.of(
                        "addSeconds",
                        ChronoUnit.SECONDS,
                        "addMinutes",
                        ChronoUnit.MINUTES,
                        "addHours",
                        ChronoUnit.HOURS,
                        "addDays",
                        ChronoUnit.DAYS)
                .forEach((name, unit) ->
                        table.text(name, 2, 4, call -> write(call, plus(time(call, 0), call.integer(1), unit), 2)));
        table.text("addToTime", 3, 5, call -> write(call, plus(time(call, 0), call.integer(1), unit(call, 2)), 3));
        table.text(
                "subtractFromTime",
                3,
                5,
                call -> write(call, plus(time(call, 0), Math.negateExact(call.integer(1)), unit(call, 2)), 3));
        table.text("startOfHour", 1, 3, call -> start(call, moment -> moment.truncatedTo(ChronoUnit.HOURS)));
        table.text("startOfDay", 1, 3, call -> start(call, moment -> moment.truncatedTo(ChronoUnit.DAYS)));
        table.text(
                "startOfMonth",
                1,
                3,
                call -> start(
                        call, moment -> moment.truncatedTo(ChronoUnit.DAYS).withDayOfMonth(1)));
        table.text("convertFromUtc", 2, 4, call -> write(call, convert(call, ZoneOffset.UTC, zone(call, 1)), 2));
        table.text("convertToUtc", 2, 4, call -> write(call, convert(call, zone(call, 1), ZoneOffset.UTC), 2));
        table.text("convertTimeZone", 3, 5, call -> write(call, convert(call, zone(call, 1), zone(call, 2)), 3));
        table.integer("dayOfMonth", 1, 1, call -> time(call, 0).moment().getDayOfMonth());
        table.integer(
                "dayOfWeek", 1, 1, call -> time(call, 0).moment().getDayOfWeek().getValue() % 7);
        table.integer("dayOfYear", 1, 1, call -> time(call, 0).moment().getDayOfYear());
        table.integer("ticks", 1, 1, call -> time(call, 0).ticks());
        table.text("formatDateTime", 1, 3, call -> write(call, time(call, 0), 1));
        table.text("parseDateTime", 1, 3, DateFunctions::parse);
        table.text(
                "dateDifference",
                2,
                2,
                call -> new DotNetTimeSpan(time(call, 1).ticks() - time(call, 0).ticks())
                        .format("c", DotNetCulture.US));
        table.text(
                "formatTimeSpan",
                1,
                3,
                call -> DotNetTimeSpan.parse(call.string(0)).format(call.format(1, "c"), call.culture(2)));
    }

    private static DotNetTime now(Arguments call) {
        return DotNetTime.utc(LocalDateTime.ofInstant(call.context().now(), ZoneOffset.UTC));
    }

    private static Supplier<LocalDate> today(Arguments call) {
        return () -> now(call).moment().toLocalDate();
    }

    private static DotNetTime time(Arguments call, int index) {
        return DotNetDateParser.parse(call.string(index), DotNetCulture.US, today(call))
                .orElseThrow(() -> call.failure(
                        "was given the date time string '",
                        call.string(index),
                        "', which is not valid. It must match ISO 8601 format."));
    }

    /** The format is the argument at the index, and the locale the next. */
    private static String write(Arguments call, DotNetTime time, int index) {
        return DotNetDateFormat.format(time, call.format(index, "o"), call.culture(index + 1));
    }

    private static String parse(Arguments call) {
        String text = call.string(0);
        Optional<DotNetTime> time = call.has(2)
                ? DotNetDateParser.parse(text, call.format(2, "o"), call.culture(1), today(call))
                : DotNetDateParser.parse(text, call.culture(1), today(call));
        return DotNetDateFormat.format(
                time.orElseThrow(() -> call.failure(
                        "cannot read the date time string '", text, "' with the locale and format that it was given.")),
                "o",
                DotNetCulture.US);
    }

    private static String start(Arguments call, UnaryOperator<LocalDateTime> start) {
        DotNetTime time = time(call, 0);
        return write(call, time.at(start.apply(time.moment())), 1);
    }

    private static DotNetTime plus(DotNetTime time, long amount, ChronoUnit unit) {
        return time.at(time.moment().plus(amount, unit));
    }

    private static ChronoUnit unit(Arguments call, int index) {
        String name = call.string(index).toUpperCase(Locale.ROOT);
        if (!List.of("SECOND", "MINUTE", "HOUR", "DAY", "WEEK", "MONTH", "YEAR").contains(name)) {
            throw call.failure(
                    "expects one of the time units Second, Minute, Hour, Day, Week, Month and Year, not '",
                    call.string(index),
                    "'.");
        }
        return ChronoUnit.valueOf(name + "S");
    }

    private static ZoneId zone(Arguments call, int index) {
        try {
            return TimeZones.named(call.string(index));
        } catch (DateTimeException e) {
            throw call.failure(
                    "does not know the time zone '",
                    call.string(index),
                    "'. Use a name such as 'W. Europe Standard Time'.");
        }
    }

    /** A timestamp that has a zone or an offset of its own is in that. Of an hour that occurs twice, .NET takes the second. */
    private static DotNetTime convert(Arguments call, ZoneId source, ZoneId target) {
        DotNetTime time = time(call, 0);
        ZoneId from = time.kind() == DotNetTime.Kind.UNSPECIFIED ? source : ZoneOffset.UTC;
        if (from.getRules().getValidOffsets(time.moment()).isEmpty()) {
            throw call.failure(
                    "was given the time '", call.string(0), "', which the clocks of the source time zone skip.");
        }
        LocalDateTime moment = time.moment()
                .atZone(from)
                .withLaterOffsetAtOverlap()
                .withZoneSameInstant(target)
                .toLocalDateTime();
        return new DotNetTime(
                        moment,
                        target.normalized().equals(ZoneOffset.UTC) ? DotNetTime.Kind.UTC : DotNetTime.Kind.UNSPECIFIED)
                .at(moment);
    }
}
