package dev.serai.payload.convert.input;

import dev.serai.payload.PayloadException;
import java.io.IOException;
import java.io.Reader;
import java.util.function.Supplier;

/** Stops a parser from pulling a whole file into memory for one item, as it would after an unclosed quote. */
public final class MeteredReader extends Reader {
    public static final int NO_SEPARATOR = -1;
    private static final int SEPARATOR_COST = 16;

    /** Short reads keep what the parser has taken close to what it has used. */
    private static final int READ_AHEAD = 2048;

    private final Reader text;
    private final int separator;
    private final long limit;
    private final Supplier<PayloadException> refusal;
    private long taken;

    /** @param separator a character that starts a new object in the parser's memory, or {@link #NO_SEPARATOR} */
    public MeteredReader(Reader text, int separator, long limit, Supplier<PayloadException> refusal) {
        this.text = text;
        this.separator = separator;
        this.limit = limit;
        this.refusal = refusal;
    }

    public void nextItem() {
        taken = 0;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        if (taken > limit + READ_AHEAD) {
            throw refusal.get();
        }
        int read = text.read(into, offset, Math.min(length, READ_AHEAD));
        // The first read of an item may hold many short items, so its separators are not held against this one.
        boolean weigh = taken > 0 && separator != NO_SEPARATOR;
        for (int i = 0; weigh && i < read; i++) {
            taken += into[offset + i] == separator ? SEPARATOR_COST : 0;
        }
        taken += Math.max(0, read);
        return read;
    }

    @Override
    public void close() throws IOException {
        text.close();
    }
}
