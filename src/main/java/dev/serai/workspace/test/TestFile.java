package dev.serai.workspace.test;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.serai.app.BadFileException;
import dev.serai.settings.SetupException;
import dev.serai.settings.ValueType;
import dev.serai.workspace.report.SourceFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A {@code *.test.yaml} file; docs/reference/test-files.md describes its keys. */
public record TestFile(@Nullable Integer version, Map<String, String> settings, List<Case> tests) {
    private static final int MOST_REPEATS = 10_000;
    private static final ObjectMapper YAML = YAMLMapper.builder()
            .enable(DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY)
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
            .build();

    /** Some messages and waits, and everything that must come of them. */
    public record Case(
            String name,
            List<Send> send,
            List<Stub> sinks,
            Map<String, List<ActionAnswer>> actions,
            List<Expectation> expect) {
        public Case {
            require(name != null, "Each test needs a `name`.");
            require(send != null && !send.isEmpty(), "The test '" + name + "' needs `send`.");
            require(expect != null, "The test '" + name + "' needs `expect`; write `expect: []` for nothing.");
            send = listed(send);
            sinks = listed(sinks);
            actions = mapped(actions);
            actions.values()
                    .forEach(answers -> require(!listed(answers).isEmpty(), "An entry of `actions` needs an answer."));
            expect = listed(expect);
        }
    }

    /** A message and where it enters, or else a time that passes. */
    public record Send(
            @Nullable String channel,
            @Nullable String route,
            @Nullable String workflow,
            @Nullable String trigger,
            @Nullable JsonNode outputs,
            @Nullable String body,
            @Nullable String file,
            @Nullable String contentType,
            Map<String, String> headers,
            @Nullable Integer repeat,
            @JsonProperty("wait") @Nullable String pause) {
        public Send {
            outputs = outputs == null || outputs.isNull() ? null : outputs;
            require(
                    workflow != null || (trigger == null && outputs == null),
                    "`trigger` and `outputs` need `workflow`.");
            require(
                    workflow == null || (channel == null && route == null),
                    "`send` takes one of `channel`, `route` and `workflow`.");
            require(
                    outputs == null || outputs.isObject(),
                    "`outputs` has keys and values, such as `body` and `queries`.");
            if (pause == null) {
                require(
                        body == null ? file != null || workflow != null : file == null,
                        "`send` needs either `body`, as text, or `file`.");
            } else {
                require(
                        Stream.of(channel, route, workflow, body, file, contentType, headers, repeat)
                                .allMatch(Objects::isNull),
                        "`wait` is an entry of its own in the list of `send`.");
                var unused = time(pause);
            }
            require(
                    repeat == null || (repeat >= 1 && repeat <= MOST_REPEATS),
                    "`repeat` is from 1 to " + MOST_REPEATS + ".");
            require(channel == null || route == null, "`send` takes `channel` or `route`, not both.");
            headers = mapped(headers);
        }

        static Duration time(String text) {
            try {
                return ValueType.POSITIVE_DURATION.parser().apply(text);
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException("`wait` is a duration, such as 30s or 1h.", e);
            }
        }
    }

    /** What a captured sink does instead of succeeding in silence. */
    public record Stub(
            @Nullable String sink,
            @Nullable String channel,
            @Nullable String fail,
            @Nullable String reply) {
        public Stub {
            require((fail == null) != (reply == null), "An entry of `sinks` needs either `fail` or `reply`.");
            require(fail == null || fail.matches("permanent|temporary"), "`fail` is `permanent` or `temporary`.");
        }
    }

    /** One document at the end of its way, or one run of a workflow. Only what is given is compared. */
    public record Expectation(
            @Nullable String channel,
            @Nullable String sink,
            @Nullable String deadLetter,
            @Nullable String type,
            @Nullable String body,
            @Nullable String file,
            @Nullable JsonNode json,
            List<String> contains,
            Map<String, String> headers,
            @Nullable String workflow,
            @Nullable String status,
            @Nullable JsonNode response,
            @Nullable JsonNode error,
            Map<String, JsonNode> actions) {
        public Expectation {
            require(sink == null || deadLetter == null, "An expectation takes `sink` or `deadLetter`, not both.");
            json = json == null || json.isNull() ? null : json;
            contains = listed(contains);
            headers = mapped(headers);
            response = response == null || response.isNull() ? null : response;
            error = error == null || error.isNull() ? null : error;
            actions = mapped(actions);
            require(
                    workflow != null || (status == null && response == null && error == null && actions.isEmpty()),
                    "`status`, `response`, `error` and `actions` need `workflow`.");
            require(
                    workflow == null
                            || (Stream.of(channel, sink, type, body, file, json).allMatch(Objects::isNull)
                                    && contains.isEmpty()
                                    && headers.isEmpty()),
                    "A run is expected by `status`, `response`, `error`, `actions` and `deadLetter`.");
        }
    }

    public TestFile {
        require(version == null || version == 1, "This release reads test files of version 1.");
        settings = mapped(settings);
        tests = listed(tests);
        require(!tests.isEmpty(), "The file needs a list called `tests`.");
    }

    /** Throws a {@link SetupException} that names the file and the line. */
    public static TestFile read(Path file) {
        SourceFile source;
        try {
            source = SourceFile.read(file);
        } catch (BadFileException e) {
            throw e.in(SourceFile.nameOf(file));
        } catch (IOException e) {
            throw new SetupException("Cannot read " + SourceFile.nameOf(file) + ": " + e.getMessage(), e);
        }
        try {
            TestFile parsed = YAML.readValue(source.text(), TestFile.class);
            if (parsed == null) {
                throw new SetupException(source.name() + ":1: The file needs a list called `tests`.");
            }
            parsed.files()
                    .filter(name -> !Files.isRegularFile(file.resolveSibling(name)))
                    .findFirst()
                    .ifPresent(name -> {
                        throw new SetupException(source.name() + ":" + firstLine(source, name) + ": There is no file "
                                + SourceFile.nameOf(file.resolveSibling(name)) + ".");
                    });
            return parsed;
        } catch (UnrecognizedPropertyException e) {
            throw new SetupException(
                    source.name() + ":" + firstLine(source, e.getPropertyName() + ":") + ": Unknown key '"
                            + e.getPropertyName() + "'; the keys here are "
                            + e.getKnownPropertyIds().stream()
                                    .map(String::valueOf)
                                    .sorted()
                                    .toList() + ".",
                    e);
        } catch (JsonProcessingException e) {
            int line = e.getLocation() == null ? 1 : Math.max(1, e.getLocation().getLineNr());
            throw new SetupException(source.name() + ":" + line + ": " + describe(e), e);
        }
    }

    private Stream<String> files() {
        return tests.stream()
                .flatMap(test -> Stream.concat(
                        test.send().stream().map(Send::file),
                        test.expect().stream().map(Expectation::file)))
                .filter(Objects::nonNull);
    }

    private static String describe(JsonProcessingException e) {
        if (e.getCause() instanceof IllegalArgumentException refused) {
            return String.valueOf(refused.getMessage());
        }
        if (e instanceof MismatchedInputException wrong) {
            String key = wrong.getPath().isEmpty()
                    ? null
                    : wrong.getPath().get(wrong.getPath().size() - 1).getFieldName();
            return String.class.equals(wrong.getTargetType())
                    ? "`" + key + "` must be text; put it in quotes."
                    : "Expected keys and values here, as docs/reference/test-files.md shows.";
        }
        return "This is not valid YAML: "
                + e.getOriginalMessage().lines().findFirst().orElse("");
    }

    private static long firstLine(SourceFile source, String word) {
        return source.text().lines().takeWhile(line -> !line.contains(word)).count() + 1;
    }

    private static <T> List<T> listed(@Nullable List<T> items) {
        require(items == null || items.stream().allMatch(Objects::nonNull), "A list has an empty entry.");
        return items == null ? List.of() : List.copyOf(items);
    }

    private static <T> Map<String, T> mapped(@Nullable Map<String, T> values) {
        require(values == null || values.values().stream().allMatch(Objects::nonNull), "A key has no value.");
        return values == null ? Map.of() : values;
    }

    static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
