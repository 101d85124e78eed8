package dev.serai.payload.convert.input;

import com.ctc.wstx.util.XmlChars;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns any JSON key into an XML name and back, with the {@code _x0020_} escapes that .NET uses. */
public final class XmlNames {
    private static final String EMPTY = "_x_";
    private static final Pattern ESCAPE = Pattern.compile("_x([0-9A-Fa-f]{4}|000[0-9A-Fa-f]{5}|0010[0-9A-Fa-f]{4})_");
    // No closing underscore here: the escape of the following character could supply it.
    private static final Pattern ESCAPE_START = Pattern.compile("_x[0-9A-Fa-f]{4}");
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private XmlNames() {}

    /** A name without a prefix. Different keys never get the same name. */
    public static String encode(String key) {
        if (key.isEmpty()) {
            return EMPTY;
        } else if (key.equals(EMPTY)) {
            return "_x005F_x_";
        } else if (isName(key) && !key.contains("_x")) {
            return key;
        }
        StringBuilder name = new StringBuilder();
        Matcher escapeStart = ESCAPE_START.matcher(key);
        for (int i = 0; i < key.length(); i = key.offsetByCodePoints(i, 1)) {
            int c = key.codePointAt(i);
            if (c > Character.MAX_VALUE) {
                name.append("_x").append(HEX.toHexDigits(c)).append('_');
            } else if (!isNameChar((char) c, i == 0)
                    || (c == '_' && escapeStart.region(i, key.length()).lookingAt())) {
                name.append("_x").append(HEX.toHexDigits((char) c)).append('_');
            } else {
                name.append((char) c);
            }
        }
        return name.toString();
    }

    /** Undoes only what {@link #encode} would have written, so that different names never get the same key. */
    public static String decode(String name) {
        if (!name.contains("_x")) {
            return name;
        }
        String key = name.equals(EMPTY)
                ? ""
                : ESCAPE.matcher(name)
                        .replaceAll(escape ->
                                Matcher.quoteReplacement(Character.toString(Integer.parseInt(escape.group(1), 16))));
        boolean wholeCharacters = key.codePoints().noneMatch(c -> Character.getType(c) == Character.SURROGATE);
        return wholeCharacters && encode(key).equals(name) ? key : name;
    }

    public static boolean isName(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (!isNameChar(text.charAt(i), i == 0)) {
                return false;
            }
        }
        return !text.isEmpty();
    }

    public static String qualified(@Nullable String prefix, String local) {
        return prefix == null || prefix.isEmpty() ? local : prefix + ":" + local;
    }

    /** Follows XML 1.0 before its fifth edition, as the parsers of .NET and the JDK do. */
    static boolean isNameChar(char c, boolean first) {
        if (c >= 0x80) {
            return !Character.isSurrogate(c) && (first ? XmlChars.is10NameStartChar(c) : XmlChars.is10NameChar(c));
        }
        return Character.isLetter(c) || c == '_' || (!first && (Character.isDigit(c) || c == '-' || c == '.'));
    }
}
