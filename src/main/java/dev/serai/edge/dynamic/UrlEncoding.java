package dev.serai.edge.dynamic;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.edge.dynamic.AddressText.Origin;
import java.util.HexFormat;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Percent-encodes the computed parts of a URL, and leaves alone what was valid there as it stood. */
final class UrlEncoding {
    private static final HexFormat PERCENT = HexFormat.of().withPrefix("%").withUpperCase();
    private static final Pattern ESCAPE = Pattern.compile("%\\p{XDigit}{2}");
    private static final String SLASH = "(?:[/\\\\]|%(?:25)*(?:2F|5C))";
    private static final Pattern PARENT =
            Pattern.compile(SLASH + "(?:\\.|%(?:25)*2E){2}(?=" + SLASH + "|[?;]|\\z)", Pattern.CASE_INSENSITIVE);

    /** camel-http decodes a path once and does not encode these again. */
    private static final Pattern LOST = Pattern.compile("[\\[\\]]|%5B|%5D|%3F", Pattern.CASE_INSENSITIVE);

    private UrlEncoding() {}

    /** For camel-http, which encodes the rest itself. */
    static String braces(AddressText path) {
        return encode(path, at -> "{}".indexOf(path.text().charAt(at)) >= 0);
    }

    /** The first thing in a value that camel-http would fail on, or would take for the end of the path. */
    static Optional<String> beyondCamelHttp(AddressText url) {
        return LOST.matcher(url.text())
                .region(endOfHost(url.text()), url.length())
                .results()
                .filter(token -> url.origins().get(token.start()) == Origin.VALUE)
                .map(MatchResult::group)
                .findFirst();
    }

    /** For Serai's sinks, which send a URL as they get it. */
    static String url(AddressText url) {
        String text = url.text();
        int query = url.withValuesMasked().indexOf('?');
        String structure = url.withValuesMasked();
        int lastOfRoute = url.origins().lastIndexOf(Origin.ROUTE);
        int firstOfRoute = url.origins().indexOf(Origin.ROUTE);
        return encode(url, at -> switch (text.charAt(at)) {
            case '%' -> !ESCAPE.matcher(text).region(at, text.length()).lookingAt();
            case '?' ->
                (url.origins().get(at) == Origin.VALUE && firstOfRoute >= 0 && firstOfRoute < at && at < lastOfRoute)
                        || text.startsWith("?nested=", at);
            case '&' ->
                url.origins().get(at) == Origin.VALUE
                        && query >= 0
                        && structure.lastIndexOf('=', at) > Math.max(query, structure.lastIndexOf('&', at));
            case ')' -> text.startsWith(")&", at);
            case '[', ']' -> at > endOfHost(text);
            case '{', '}', '"', '<', '>', '\\', '^', '`', '|', '#' -> true;
            default -> text.charAt(at) <= ' ' || text.charAt(at) > '~';
        });
    }

    /** Inside RAW, Camel decodes an encoded percent sign, which would leave the URL with a bare one. */
    static String forRaw(String url) {
        return url.replaceAll("%25(?!\\p{XDigit}{2})", "%2525");
    }

    /** Whether a value has a part in a ".." segment. */
    static boolean climbs(AddressText path) {
        return PARENT.matcher(path.text())
                .results()
                .anyMatch(dots -> path.part(dots.start(), dots.end()).has(Origin.VALUE));
    }

    private static int endOfHost(String url) {
        int path = url.indexOf('/', url.indexOf("//") + 2);
        return path < 0 ? url.length() : path;
    }

    private static String encode(AddressText text, IntPredicate needsIt) {
        StringBuilder encoded = new StringBuilder();
        for (int at = 0; at < text.length(); at = text.text().offsetByCodePoints(at, 1)) {
            String character = Character.toString(text.text().codePointAt(at));
            boolean encode = text.origins().get(at) != Origin.ROUTE && needsIt.test(at);
            encoded.append(encode ? PERCENT.formatHex(character.getBytes(UTF_8)) : character);
        }
        return encoded.toString();
    }
}
