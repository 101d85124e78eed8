package dev.serai.wdl;

import dev.serai.content.TextClipper;

/** An expression that cannot be parsed, or that fails for the values that it was given. */
public final class ExpressionException extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int LONGEST_QUOTE = 200;

    /** A message that quotes a value, which may be of any length, is made by {@link #quoting}. */
    public ExpressionException(String message) {
        super(message);
    }

    public ExpressionException(String message, Throwable cause) {
        super(message, cause);
    }

    /** A message with one value in it, which is cut short. */
    public static ExpressionException quoting(String before, String value, String after) {
        return new ExpressionException(before + TextClipper.abbreviate(value, LONGEST_QUOTE) + after);
    }

    /** The same failure, after these words. */
    public ExpressionException after(String words) {
        return new ExpressionException(words + getMessage());
    }
}
