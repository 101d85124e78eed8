package dev.serai.claim;

import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The reference that travels in place of a large body.
 *
 * @param key {@code <channel>/<id>}; each queued message or dead letter has a key of its own
 */
public record Claim(String key, long size, String sha256) {
    private static final String VERSION = "1";
    private static final Pattern KEY = Pattern.compile("[A-Za-z0-9][\\w.-]*/[A-Za-z0-9][\\w-]*");

    public Claim {
        if (!isKey(key) || size < 0) {
            throw new IllegalArgumentException("not a payload key and size");
        }
    }

    public static boolean isKey(String text) {
        return KEY.matcher(text).matches();
    }

    /** Reads what {@link #encode()} wrote, or throws {@link IllegalArgumentException}. */
    public static Claim decode(String text) {
        String[] fields = text.split(";", -1);
        if (fields.length != 4 || !fields[0].equals(VERSION)) {
            throw new IllegalArgumentException("not a version " + VERSION + " claim check");
        }
        return new Claim(fields[1], Long.parseLong(fields[2]), fields[3]);
    }

    /** The key in an encoded claim, even if the rest of it cannot be read. */
    public static Optional<String> keyOf(String text) {
        return Stream.of(text.split(";", -1)).filter(Claim::isKey).findFirst();
    }

    public String encode() {
        return VERSION + ";" + key + ";" + size + ";" + sha256;
    }
}
