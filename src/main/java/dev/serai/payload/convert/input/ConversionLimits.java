package dev.serai.payload.convert.input;

import dev.serai.payload.Limits;
import dev.serai.payload.PayloadException;
import dev.serai.settings.Setting;
import dev.serai.settings.Settings;

/** The limits that apply to one conversion or check, and to what its errors repeat of the document. */
public record ConversionLimits(int nesting, long valueSize, long treeSize) {
    private static final int LONGEST_QUOTE = 80;

    public static ConversionLimits of(Settings settings) {
        return new ConversionLimits(
                Limits.of(settings).nesting(),
                settings.get(ConvertSettings.VALUE_SIZE),
                settings.get(ConvertSettings.TREE_SIZE));
    }

    public static PayloadException exceeded(String subject, long limit, Setting<Long> setting) {
        return PayloadException.overLimit(
                "too-large", subject + " more than " + limit + " bytes (" + setting.key() + ").");
    }

    public static String quote(String text) {
        return "'" + shorten(text, LONGEST_QUOTE) + "'";
    }

    /** One line of at most about this length, with its start and its end. */
    public static String shorten(String text, int length) {
        String cut = text.length() <= length
                ? text
                : text.substring(0, length / 2) + "..." + text.substring(text.length() - length / 2);
        return cut.replaceAll("[\\p{Cc}\\p{Cs}]", " ");
    }
}
