package dev.serai.as2;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.as2.crypto.DigestAlgorithm;
import dev.serai.as2.partner.Partner;
import dev.serai.as2.partner.Station;
import java.util.HexFormat;

/** AS2 names and Message-IDs, between their form in a header and the form in which they are compared. */
public final class As2Names {
    private As2Names() {}

    /** An AS2-From or AS2-To value without its quotes. */
    public static String unquote(String header) {
        String name = header.strip();
        return name.length() > 1 && name.startsWith("\"") && name.endsWith("\"")
                ? name.substring(1, name.length() - 1).replaceAll("\\\\([\\\\\"])", "$1")
                : name;
    }

    public static String quoteIfNeeded(String id) {
        return id.chars().anyMatch(c -> c == ' ' || c == '"' || c == '\\') ? quote(id) : id;
    }

    public static String quote(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }

    /** A Message-ID without its angle brackets, which partners add and drop as they like. */
    public static String bare(String messageId) {
        String id = messageId.strip();
        return id.length() > 1 && id.startsWith("<") && id.endsWith(">") ? id.substring(1, id.length() - 1) : id;
    }

    /** A Message-ID of ours: the same for the same seed and parties, and of characters that every partner takes. */
    public static String messageId(String seed, Station from, Partner to) {
        byte[] hash = DigestAlgorithm.SHA256.start().digest((from.id() + "\n" + to.id() + "\n" + seed).getBytes(UTF_8));
        return "<" + HexFormat.of().formatHex(hash, 0, 16) + "@serai>";
    }

    /** A stranger's text as one line of bounded length, for a header, a log or history. */
    public static String oneLine(String text, int limit) {
        StringBuilder line = new StringBuilder();
        text.codePoints().limit(limit).forEach(c -> line.appendCodePoint(Character.isISOControl(c) ? ' ' : c));
        return line.toString();
    }
}
