package dev.serai.payload.dotnet;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Month;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a time by a format string, as {@code DateTime.ParseExact} does. */
final class ExactDateParser {
    private final String text;
    private final CultureDates dates;
    private final DateFields fields = new DateFields();
    private int at;

    private ExactDateParser(String text, CultureDates dates) {
        this.text = text;
        this.dates = dates;
    }

    static DateFields read(String text, String format, CultureDates dates) {
        ExactDateParser parser = new ExactDateParser(text, dates);
        DotNetDateFormat.parts(format, dates).forEach(parser::read);
        if (parser.at < text.length() || text.isEmpty()) {
            throw mismatch();
        }
        return parser.fields;
    }

    private void read(String part) {
        int length = part.length();
        switch (part.charAt(0)) {
            case 'y' -> fields.year(take("\\d{" + length + "," + Math.max(2, Math.min(9, length)) + "}"));
            case 'M' -> fields.month = length <= 2 ? number(length) : month(length > 3);
            case 'd' -> day(length);
            case 'H', 'h' -> fields.hour = number(length);
            case 'm' -> fields.minute = number(length);
            case 's' -> fields.second = number(length);
            case 'f' -> fields.fraction = take("\\d{" + length + "}");
            case 'F' -> fields.fraction = take("\\d{0," + length + "}");
            case '.' -> {
                String taken = take(length == 1 ? "\\." : "(?:\\.\\d{0," + (length - 1) + "})?");
                fields.fraction = taken.length() > 1 ? taken.substring(1) : fields.fraction;
            }
            case 't' ->
                fields.afternoon = name(
                                2,
                                half -> Stream.of(dates.halfOfDay(half == 2))
                                        .map(name -> length == 1 ? name.substring(0, 1) : name))
                        == 2;
            case 'z' -> fields.zone = take("[-+]\\d\\d?(?::?\\d\\d)?");
            case 'K' -> fields.zone = take("(?:" + DateFields.ZONE + ")?");
            default -> literal(DotNetDateFormat.literal(part, dates));
        }
    }

    private void literal(String literal) {
        take(Pattern.quote(literal));
        if (literal.equals("Z") || literal.equals("GMT")) {
            fields.zone = literal;
        }
    }

    private void day(int length) {
        if (length <= 2) {
            fields.day = number(length);
        } else {
            fields.weekday = DayOfWeek.of(name(7, day -> Stream.of(dates.day(DayOfWeek.of(day), length > 3))));
        }
    }

    private int month(boolean full) {
        return name(
                12,
                month ->
                        Stream.of(dates.month(Month.of(month), full, true), dates.month(Month.of(month), full, false)));
    }

    private int number(int length) {
        return Integer.parseInt(take(length == 1 ? "\\d\\d?" : "\\d\\d"));
    }

    /** The number, from 1, that has the longest name that comes next. */
    private int name(int count, IntFunction<Stream<String>> names) {
        int found = 0;
        int longest = 0;
        for (int i = 1; i <= count; i++) {
            for (String name : names.apply(i).toList()) {
                if (name.length() > longest && text.regionMatches(true, at, name, 0, name.length())) {
                    found = i;
                    longest = name.length();
                }
            }
        }
        if (found == 0) {
            throw mismatch();
        }
        at += longest;
        return found;
    }

    private String take(String pattern) {
        Matcher next = Pattern.compile(pattern).matcher(text).region(at, text.length());
        if (!next.lookingAt()) {
            throw mismatch();
        }
        at = next.end();
        return next.group();
    }

    private static DateTimeException mismatch() {
        return new DateTimeException("The text does not have the format.");
    }
}
