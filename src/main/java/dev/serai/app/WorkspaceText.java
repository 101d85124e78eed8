package dev.serai.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.content.Content;
import dev.serai.payload.PayloadException;
import dev.serai.payload.convert.input.DecodedText;
import dev.serai.payload.convert.input.InputDocument;
import java.io.IOException;
import java.util.Locale;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Decodes routes, Kamelets, tests and settings in one way for every command, however an editor saved them. */
public final class WorkspaceText {
    private static final char UNDECODABLE = '\uFFFD';

    private WorkspaceText() {}

    /**
     * The text, with LF for each line end.
     *
     * @throws BadFileException when it is neither Unicode nor in a code page that it declares
     */
    public static String decode(String fileName, byte[] bytes) throws IOException {
        DecodedText decoded;
        try {
            decoded = DecodedText.of(new InputDocument(Content.of(bytes)), UTF_8);
        } catch (PayloadException unknownCharset) {
            throw new BadFileException(1, unknownCharset.detail());
        }
        try {
            return tidy(decoded.whole());
        } catch (PayloadException undecodable) {
            String text = tidy(
                    new String(decoded.content().bytes(), decoded.encoding().charset()));
            boolean yaml = fileName.toLowerCase(Locale.ROOT).matches("(?s).*\\.ya?ml");
            int at = yaml ? outsideComments(text) : text.indexOf(UNDECODABLE);
            if (yaml && at < 0) {
                return text;
            }
            throw new BadFileException(
                    (int) text.chars()
                                    .limit(Math.max(0, at))
                                    .filter(c -> c == '\n')
                                    .count()
                            + 1,
                    "This line has bytes that are not " + decoded.encoding().charset()
                            + ", and nothing says which code page they are in. Save the file again as UTF-8.");
        }
    }

    private static String tidy(String text) {
        return text.replaceFirst("^\uFEFF+", "").replace("\r\n", "\n").replace('\r', '\n');
    }

    /** Where the first undecodable character is that a route would use, or -1. */
    private static int outsideComments(String yaml) {
        try {
            for (Event event : new Parse(LoadSettings.builder().build()).parseString(yaml)) {
                if (event instanceof ScalarEvent scalar && scalar.getValue().indexOf(UNDECODABLE) >= 0) {
                    int start = scalar.getStartMark().orElseThrow().getIndex();
                    return yaml.indexOf(UNDECODABLE, yaml.offsetByCodePoints(0, start));
                }
            }
            return -1;
        } catch (YamlEngineException notYaml) {
            return yaml.indexOf(UNDECODABLE);
        }
    }
}
