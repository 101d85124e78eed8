package dev.serai.payload.convert.xml;

import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.CharBuffer;
import java.util.regex.Pattern;

/**
 * Escapes each {@code &} and {@code <} that cannot be markup. What looks like a tag is left alone even when it is
 * broken: turning it into text would hide a field instead of failing.
 */
public final class XmlRepair {
    private static final int LOOK_AHEAD = 1024;
    private static final String NAME = "[\\p{L}_][\\p{L}\\p{M}\\p{N}_.:\\-\\u00B7]*+";
    private static final Pattern TAG = Pattern.compile(
            "/\\s*+" + NAME + "|" + NAME + "(?:\\s*+>|[^<>]*?/>|(?:\\s++" + NAME + ")++\\s*+=|\\s*+\\z)");
    private static final Pattern INSTRUCTION = Pattern.compile("\\?" + NAME);
    private static final Pattern REFERENCE = Pattern.compile("(?:amp|lt|gt|quot|apos|#[0-9]++|#x[0-9A-Fa-f]++);");
    private static final Pattern ENTITY = Pattern.compile(NAME + ";");

    private final Reader in;
    private final Writer out;
    private final char[] buffer = new char[8 * LOOK_AHEAD];
    private int position;
    private int limit;
    private boolean hasDoctype;

    public XmlRepair(Reader in, Writer out) {
        this.in = in;
        this.out = out;
    }

    public void run() throws IOException {
        for (int c = next(); c >= 0; c = next()) {
            if (c == '<') {
                markup();
            } else {
                text(c);
            }
        }
        out.flush();
    }

    private void markup() throws IOException {
        if (follows("!--")) {
            copy("<!--", "-->");
        } else if (follows("![CDATA[")) {
            copy("<![CDATA[", "]]>");
        } else if (follows(INSTRUCTION)) {
            copy("<?", "?>");
        } else if (follows("!DOCTYPE") || (hasDoctype && follows("!"))) {
            hasDoctype = true;
            tag(true);
        } else if (follows(TAG)) {
            tag(false);
        } else {
            out.write("&lt;");
        }
    }

    /** A DOCTYPE stops at its internal subset, whose declarations then come one by one. */
    private void tag(boolean declaration) throws IOException {
        out.write('<');
        int quote = 0;
        for (int c = next(); c >= 0; c = next()) {
            if (quote != 0 && !declaration) {
                text(c);
            } else {
                out.write(c);
            }
            if (quote != 0) {
                quote = c == quote ? 0 : quote;
            } else if (c == '"' || c == '\'') {
                quote = c;
            } else if (c == '>' || (declaration && c == '[')) {
                return;
            }
        }
    }

    private void text(int c) throws IOException {
        if (c == '<') {
            out.write("&lt;");
        } else if (c == '&' && !follows(REFERENCE) && !(hasDoctype && follows(ENTITY))) {
            out.write("&amp;");
        } else {
            out.write(c);
        }
    }

    private void copy(String opening, String closing) throws IOException {
        out.write(opening);
        position += opening.length() - 1;
        while (!follows(closing)) {
            int c = next();
            if (c < 0) {
                return;
            }
            out.write(c);
        }
    }

    private boolean follows(String text) throws IOException {
        fill();
        int matched = 0;
        while (matched < text.length()
                && position + matched < limit
                && buffer[position + matched] == text.charAt(matched)) {
            matched++;
        }
        return matched == text.length();
    }

    private boolean follows(Pattern pattern) throws IOException {
        fill();
        return pattern.matcher(CharBuffer.wrap(buffer, position, Math.min(LOOK_AHEAD, limit - position)))
                .lookingAt();
    }

    private int next() throws IOException {
        fill();
        return position < limit ? buffer[position++] : -1;
    }

    private void fill() throws IOException {
        if (limit - position >= LOOK_AHEAD) {
            return;
        }
        System.arraycopy(buffer, position, buffer, 0, limit - position);
        limit -= position;
        position = 0;
        while (limit < LOOK_AHEAD) {
            int read = in.read(buffer, limit, buffer.length - limit);
            if (read < 0) {
                return;
            }
            limit += read;
        }
    }
}
