package dev.serai.workspace.test;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.serai.content.Content;
import dev.serai.workspace.test.TestFile.Expectation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Pairs what a test expects with what arrived, in any order, and says how the rest differ. */
final class OutputComparison {
    private static final int EXCERPT = 100;
    private static final String OF_ANOTHER_KIND = "one is a run, and the other a document";
    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS, DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    /** For each expectation, how each arrival differs from it. */
    private final List<List<List<String>>> differences = new ArrayList<>();

    private final List<TestOutput> arrivals;
    private final List<String> kinds = new ArrayList<>();

    /** For each arrival, the expectation that it meets, or -1. */
    private final int[] meets;

    OutputComparison(Path testFile, List<Expectation> expected, List<TestOutput> arrivals) throws IOException {
        this.arrivals = arrivals;
        for (Expectation expectation : expected) {
            List<List<String>> row = new ArrayList<>();
            for (TestOutput arrival : arrivals) {
                row.add(differences(testFile, expectation, arrival));
            }
            differences.add(row);
            kinds.add(expectation.workflow() == null ? "document" : "run");
        }
        meets = new int[arrivals.size()];
        Arrays.fill(meets, -1);
    }

    /** Nothing when the test passes. */
    List<String> report() {
        List<Integer> unmet = IntStream.range(0, differences.size())
                .filter(expectation -> !pair(expectation, new boolean[meets.length]))
                .boxed()
                .toList();
        List<String> lines = new ArrayList<>();
        for (int expectation : unmet) {
            List<List<String>> row = differences.get(expectation);
            Optional<Integer> nearest = unpaired()
                    .filter(arrival -> !row.get(arrival).contains(OF_ANOTHER_KIND))
                    .min(Comparator.comparingInt(arrival -> row.get(arrival).size()));
            lines.add("expectation " + (expectation + 1)
                    + (nearest.isEmpty() ? ": no " + kinds.get(expectation) + " is left to meet it" : " is not met:"));
            nearest.ifPresent(arrival -> {
                meets[arrival] = expectation;
                row.get(arrival).forEach(line -> lines.add("  " + line));
            });
        }
        unpaired()
                .map(arrivals::get)
                .forEach(arrival -> lines.add(
                        arrival.run() != null
                                ? "not expected: " + RunComparison.describe(arrival.run())
                                : "not expected: channel " + arrival.channel() + ", type " + arrival.type() + ", "
                                        + arrival.end() + ", body " + excerpt(arrival.text(), 0)));
        return lines;
    }

    private Stream<Integer> unpaired() {
        return IntStream.range(0, meets.length)
                .filter(arrival -> meets[arrival] < 0)
                .boxed();
    }

    /** A loose expectation gives up its arrival, if it can have another, to one that only this arrival meets. */
    private boolean pair(int expectation, boolean[] tried) {
        for (int arrival = 0; arrival < meets.length; arrival++) {
            if (!tried[arrival] && differences.get(expectation).get(arrival).isEmpty()) {
                tried[arrival] = true;
                if (meets[arrival] < 0 || pair(meets[arrival], tried)) {
                    meets[arrival] = expectation;
                    return true;
                }
            }
        }
        return false;
    }

    private static List<String> differences(Path testFile, Expectation expected, TestOutput arrival)
            throws IOException {
        JsonNode run = arrival.run();
        if (run != null && expected.workflow() != null) {
            return RunComparison.differences(expected, run);
        } else if (run != null || expected.workflow() != null) {
            return List.of(OF_ANOTHER_KIND);
        }
        List<String> found = new ArrayList<>();
        compare("channel", expected.channel(), arrival.channel(), found);
        String reason = arrival.failure() == null ? null : arrival.failure().reason();
        if (!Objects.equals(expected.deadLetter(), reason)) {
            found.add("expected "
                    + (expected.deadLetter() == null ? "a delivery" : "dead letter '" + expected.deadLetter() + "'")
                    + ", got " + arrival.end());
        } else if (expected.sink() != null
                && (arrival.sink() == null || !arrival.sink().contains(expected.sink()))) {
            found.add("expected sink " + expected.sink() + ", got " + arrival.end());
        }
        compare("type", expected.type(), arrival.type(), found);
        expected.headers()
                .forEach((name, value) ->
                        compare("header " + name, value, arrival.headers().getOrDefault(name, "(none)"), found));
        body(testFile, expected, arrival).ifPresent(found::add);
        expected.contains().stream()
                .filter(part -> !arrival.text().contains(part))
                .forEach(part -> found.add(
                        "body: does not contain " + excerpt(part, 0) + "; it is " + excerpt(arrival.text(), 0)));
        if (expected.json() != null) {
            json(expected.json(), arrival.text()).ifPresent(found::add);
        }
        return found;
    }

    private static Optional<String> body(Path testFile, Expectation expected, TestOutput arrival) throws IOException {
        if (expected.file() != null) {
            TestOutput wanted =
                    TestOutput.of("", null, null, Map.of(), Content.of(testFile.resolveSibling(expected.file())));
            if (!wanted.sha256().equals(arrival.sha256())) {
                return text(wanted.text(), arrival.text())
                        .or(() -> Optional.of("body: its " + arrival.size() + " bytes differ from the " + wanted.size()
                                + " of " + expected.file()));
            }
        }
        if (expected.body() == null) {
            return Optional.empty();
        }
        return arrival.size() > TestOutput.LONGEST_TEXT
                ? Optional.of("body: over 16 MB, so only `file` can match it")
                : text(withoutLastLineEnd(expected.body()), withoutLastLineEnd(arrival.text()));
    }

    private static Optional<String> text(String expected, String actual) {
        int at = Arrays.mismatch(expected.toCharArray(), actual.toCharArray());
        if (at < 0) {
            return Optional.empty();
        }
        long line = expected.substring(0, at).chars().filter(c -> c == '\n').count() + 1;
        int lineStart = expected.lastIndexOf('\n', at - 1) + 1;
        int from = Math.max(lineStart, at - EXCERPT / 2);
        return Optional.of("body: differs at line " + line + ", column " + (at - lineStart + 1) + "\n    expected "
                + excerpt(expected, from) + "\n    got      " + excerpt(actual, from));
    }

    private static Optional<String> json(JsonNode expected, String actual) {
        try {
            return json("$", expected, JSON.readTree(actual));
        } catch (JsonProcessingException e) {
            return Optional.of("body: is not JSON: " + excerpt(actual, 0));
        }
    }

    private static Optional<String> json(String path, JsonNode expected, JsonNode actual) {
        if (expected.isObject() && actual.isObject()) {
            Set<String> keys = new LinkedHashSet<>();
            expected.fieldNames().forEachRemaining(keys::add);
            actual.fieldNames().forEachRemaining(keys::add);
            return keys.stream()
                    .flatMap(key -> json(path + "." + key, expected.path(key), actual.path(key)).stream())
                    .findFirst();
        }
        if (expected.isArray() && actual.isArray()) {
            return IntStream.range(0, Math.max(expected.size(), actual.size()))
                    .boxed()
                    .flatMap(i -> json(path + "[" + i + "]", expected.path(i), actual.path(i)).stream())
                    .findFirst();
        }
        boolean same = (expected.isNumber() && actual.isNumber())
                ? expected.decimalValue().compareTo(actual.decimalValue()) == 0
                : expected.equals(actual);
        return same
                ? Optional.empty()
                : Optional.of("body: at " + path + " expected " + show(expected) + ", got " + show(actual));
    }

    static String show(JsonNode value) {
        String text = value.isMissingNode() ? "nothing" : value.toString();
        return text.length() > EXCERPT ? text.substring(0, EXCERPT) + "..." : text;
    }

    private static void compare(String what, @Nullable String expected, String actual, List<String> found) {
        if (expected != null && !expected.equals(actual)) {
            found.add(what + ": expected " + excerpt(expected, 0) + ", got " + excerpt(actual, 0));
        }
    }

    /** A YAML block ends with a line end, whether or not its author meant one. */
    private static String withoutLastLineEnd(String text) {
        return text.replaceFirst("\\r?\\n\\z", "");
    }

    private static String excerpt(String text, int from) {
        int to = Math.min(text.length(), from + EXCERPT);
        String shown = text.substring(from, to)
                .replace("\n", "\\n")
                .replace("\r", "\\r")
                .replace("\t", "\\t");
        return "'" + shown.replaceAll("\\p{Cc}", "?") + (to < text.length() ? "...'" : "'");
    }
}
