package dev.serai.settings;

import java.math.BigDecimal;
import java.net.URI;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How the text of a setting is read.
 *
 * @param description completes the sentence "the value is not ..."
 * @param parser throws {@link IllegalArgumentException} for text that it cannot read
 */
public record ValueType<T>(String description, Function<String, T> parser) {
    public static final ValueType<String> TEXT = new ValueType<>("text", text -> text);
    public static final ValueType<Path> PATH = new ValueType<>("a path", Path::of);
    public static final ValueType<Integer> PORT = integer(0, 65_535);
    public static final ValueType<Boolean> BOOLEAN = new ValueType<>(
            "true or false",
            text -> choice("true", "false").parser().apply(text).equals("true"));
    public static final ValueType<Duration> DURATION =
            new ValueType<>("a duration such as 200ms, 30s, 5m, 2h, 7d or PT7.5S", ValueType::duration);
    public static final ValueType<Duration> POSITIVE_DURATION =
            DURATION.where("a duration above zero, such as 200ms, 30s, 5m, 2h, 7d or PT7.5S", value -> !value.isZero());
    public static final ValueType<Long> SIZE = new ValueType<>("a size such as 512, 256KB or 1GB", ValueType::size);
    public static final ValueType<URI> HTTP_URL = new ValueType<>("an http or https URL", ValueType::httpUrl);
    public static final ValueType<List<String>> LIST = new ValueType<>("a comma-separated list", ValueType::list);

    private static final Pattern QUANTITY = Pattern.compile("(\\d+(?:\\.\\d+)?) ?([a-z]*)");

    /** The JDK's parsers of times and numbers throw other exceptions, which no caller should have to know. */
    public ValueType {
        Function<String, T> given = parser;
        parser = text -> {
            try {
                return given.apply(text);
            } catch (ArithmeticException | DateTimeException e) {
                throw new IllegalArgumentException(e.getMessage(), e);
            }
        };
    }

    public static ValueType<Integer> integer(int min, int max) {
        return new ValueType<Integer>("", Integer::valueOf)
                .where("a whole number from " + min + " to " + max, value -> value >= min && value <= max);
    }

    public static ValueType<String> choice(String... options) {
        return new ValueType<String>("", text -> text.toLowerCase(Locale.ROOT))
                .where("one of " + String.join(", ", options), List.of(options)::contains);
    }

    /** The same type, narrowed to the values that pass the test. */
    public ValueType<T> where(String narrowed, Predicate<T> test) {
        return new ValueType<>(narrowed, text -> {
            T value = parser.apply(text);
            require(test.test(value));
            return value;
        });
    }

    private static Duration duration(String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        if (lower.startsWith("p")) {
            Duration parsed = Duration.parse(text);
            require(!parsed.isNegative());
            return parsed;
        }
        Map<String, Long> units = Map.of("ms", 1L, "s", 1000L, "m", 60_000L, "h", 3_600_000L, "d", 86_400_000L);
        return lower.equals("0") ? Duration.ZERO : Duration.ofMillis(quantity(lower, units));
    }

    private static long size(String text) {
        Map<String, Long> units = Map.of("", 1L, "b", 1L, "kb", 1L << 10, "mb", 1L << 20, "gb", 1L << 30);
        return quantity(text.toLowerCase(Locale.ROOT).replace("ib", "b"), units);
    }

    private static long quantity(String text, Map<String, Long> units) {
        Matcher matcher = QUANTITY.matcher(text);
        require(matcher.matches() && units.containsKey(matcher.group(2)));
        BigDecimal unit = BigDecimal.valueOf(units.getOrDefault(matcher.group(2), 1L));
        return new BigDecimal(matcher.group(1)).multiply(unit).toBigInteger().longValueExact();
    }

    private static URI httpUrl(String text) {
        URI url = URI.create(text);
        require(url.getRawAuthority() != null && List.of("http", "https").contains(String.valueOf(url.getScheme())));
        return url;
    }

    private static List<String> list(String text) {
        return Arrays.stream(text.split(",", -1))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }

    private static void require(boolean condition) {
        if (!condition) {
            throw new IllegalArgumentException();
        }
    }
}
