package dev.serai.settings;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One option, declared once with its type, its default and its sentence for the manual.
 *
 * <p>A key may hold one placeholder, as in {@code serai.retry.<policy>.count}; {@link #named} fills it in.
 *
 * @param fallback the default as a user would write it, or null when there is none
 * @param hidden whether the value is a secret, which no message may show
 */
public record Setting<T>(
        String key, ValueType<T> type, @Nullable String fallback, String meaning, boolean hidden) {
    static final Pattern PLACEHOLDER = Pattern.compile("<[a-z-]+>");

    public static <T> Setting<T> of(String key, ValueType<T> type, String fallback, String meaning) {
        return new Setting<>(key, type, fallback, meaning, false);
    }

    public static <T> Setting<T> optional(String key, ValueType<T> type, String meaning) {
        return new Setting<>(key, type, null, meaning, false);
    }

    public Setting<T> secret() {
        return new Setting<>(key, type, fallback, meaning, true);
    }

    public Setting<T> named(String name) {
        String filled = PLACEHOLDER.matcher(key).replaceFirst(Matcher.quoteReplacement(name));
        return new Setting<>(filled, type, fallback, meaning, hidden);
    }

    public boolean hasPlaceholder() {
        return key.indexOf('<') >= 0;
    }

    T parse(String text) {
        try {
            return type.parser().apply(text.strip());
        } catch (IllegalArgumentException e) {
            String shown = hidden ? "its value" : "'" + text + "'";
            throw new SetupException("Bad setting " + key + ": " + shown + " is not " + type.description() + ".", e);
        }
    }
}
