package dev.serai.payload.convert.schema;

import dev.serai.payload.PayloadException;
import dev.serai.payload.convert.input.ConversionLimits;
import java.util.ArrayList;
import java.util.List;

/** What a schema found wrong with one document. */
final class Violations {
    private static final int MOST = 100;
    private static final int LONGEST = 500;

    private final List<String> lines = new ArrayList<>();
    private boolean more;

    void add(String where, String what) {
        if (lines.size() == MOST) {
            more = true;
        } else {
            lines.add(ConversionLimits.shorten(where, LONGEST) + ": " + ConversionLimits.shorten(what, LONGEST));
        }
    }

    /** Whether further violations would go unlisted, so that looking for them is wasted. */
    boolean isFull() {
        return more;
    }

    void throwIfAny(String schema) {
        if (!lines.isEmpty()) {
            String count = more
                    ? "more than " + MOST + " violations, of which these are the first"
                    : lines.size() + (lines.size() == 1 ? " violation" : " violations");
            throw new PayloadException(
                    "schema-violation",
                    "The document does not match " + schema + " (" + count + "):\n" + String.join("\n", lines));
        }
    }
}
