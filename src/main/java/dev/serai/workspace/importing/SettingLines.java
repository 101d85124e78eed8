package dev.serai.workspace.importing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.content.Content;
import dev.serai.payload.convert.input.DecodedText;
import dev.serai.payload.convert.input.InputDocument;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** The lines that an import adds to {@code application.properties}. A key that is there, even without a value, stays. */
final class SettingLines {
    private final Map<String, String> values;
    private final Set<String> keys = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    private final StringBuilder added = new StringBuilder();
    private String heading = "";

    SettingLines(Map<String, String> present) {
        values = new LinkedHashMap<>(present);
        keys.addAll(present.keySet());
    }

    Map<String, String> values() {
        return Collections.unmodifiableMap(values);
    }

    void startWorkflow(String name) {
        heading = "\n### Workflow " + name + "\n";
    }

    void add(String key, String value, String comment) {
        if (keys.add(key)) {
            values.put(key, value);
            added.append(heading)
                    .append("\n# ")
                    .append(comment.replaceAll("[\\s\\p{Cc}]+", " ").replaceAll("[^ -~]", "?"))
                    .append('\n')
                    .append(escaped(key).replaceAll("[ =:#!]", "\\\\$0"))
                    .append('=')
                    .append(escaped(value))
                    .append('\n');
            heading = "";
        }
    }

    /** Appends, so that the file keeps its comments, its owner and its permissions. */
    void appendTo(Path file) throws IOException {
        if (added.isEmpty()) {
            return;
        }
        byte[] present = Files.exists(file) ? Files.readAllBytes(file) : new byte[0];
        Charset charset = DecodedText.of(new InputDocument(Content.of(present)), UTF_8)
                .encoding()
                .charset();
        Files.createDirectories(Objects.requireNonNull(file.toAbsolutePath().getParent()));
        Files.writeString(
                file,
                present.length == 0 ? added.toString().stripLeading() : added,
                charset,
                StandardOpenOption.CREATE,
                StandardOpenOption.APPEND);
    }

    private static String escaped(String text) {
        return text.chars()
                .mapToObj(c -> c == '\\' ? "\\\\" : c < ' ' || c > '~' ? "\\u%04x".formatted(c) : Character.toString(c))
                .collect(Collectors.joining());
    }
}
