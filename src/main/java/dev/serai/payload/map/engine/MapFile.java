package dev.serai.payload.map.engine;

import dev.serai.content.Content;
import dev.serai.payload.PayloadException;
import dev.serai.payload.PayloadType;
import dev.serai.payload.convert.input.DecodedText;
import dev.serai.payload.convert.input.InputDocument;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A map, a stylesheet that it includes, or a lookup, as it was when it was read.
 *
 * @param name the path as messages give it
 */
public record MapFile(String name, Path path, Content content) {
    /** In lower case, without the dot. */
    public String extension() {
        return name.replaceFirst(".*[./\\\\]", "").toLowerCase(Locale.ROOT);
    }

    /** The name without its folder and its extension. */
    public String stem() {
        return name.replaceFirst(".*[/\\\\]", "").replaceFirst("\\.[^.]*$", "");
    }

    /** The text of a file in UTF-8 or UTF-16. */
    public String text() throws IOException {
        DecodedText decoded =
                DecodedText.of(new InputDocument(content, PayloadType.TEXT.mediaType()), StandardCharsets.UTF_8);
        try {
            return decoded.whole();
        } catch (PayloadException e) {
            throw new BrokenMapException(name, lineIn(e), "The file is not UTF-8 or UTF-16. Save it again as UTF-8.");
        }
    }

    /** The line of a position in a text, from 1. */
    public static int lineAt(String text, int position) {
        return (int) (text.substring(0, Math.min(position, text.length())) + ".")
                .lines()
                .count();
    }

    /** The line that a parser's complaint names, or 0. */
    public static int lineIn(PayloadException complaint) {
        Matcher line = Pattern.compile("\\b[Ll]ine (\\d{1,9})").matcher(complaint.detail());
        return line.find() ? Integer.parseInt(line.group(1)) : 0;
    }
}
