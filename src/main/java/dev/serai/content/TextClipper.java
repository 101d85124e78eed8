package dev.serai.content;

/** Cuts text to a length in chars, and never between the two halves of a surrogate pair. */
public final class TextClipper {
    private static final String DOTS = "...";

    private TextClipper() {}

    public static String cut(String text, int length) {
        if (text.length() <= length) {
            return text;
        }
        return text.substring(
                0, length > 0 && Character.isHighSurrogate(text.charAt(length - 1)) ? length - 1 : length);
    }

    /** Ends in three dots if it is cut. They count towards the length. */
    public static String abbreviate(String text, int length) {
        return text.length() <= length ? text : cut(text, length - DOTS.length()) + DOTS;
    }
}
