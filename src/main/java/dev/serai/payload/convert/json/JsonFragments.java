package dev.serai.payload.convert.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.payload.convert.input.MemoryLimit;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Pieces of JSON that are written in one order and joined in another. Their text moves to a scratch file as it grows,
 * and joining them then moves only the references to it.
 */
public final class JsonFragments {
    private static final int SPILL_AT = 512 * 1024;
    private static final int EXTENT_COST = 32;

    private record Extent(long offset, long length) {}

    private final Spool spool;
    private final Spool.Output file;
    private final MemoryLimit index;
    private long unspilled;

    public JsonFragments(Spool spool, MemoryLimit index) {
        this.spool = spool;
        this.file = spool.create();
        this.index = index;
    }

    MemoryLimit index() {
        return index;
    }

    public Rope create() {
        return new Rope();
    }

    /** True once for each batch of new text; the caller then spills every rope that it holds. */
    public boolean dueToSpill() {
        if (unspilled < SPILL_AT) {
            return false;
        }
        unspilled = 0;
        return true;
    }

    public Content finish(Rope whole) throws IOException {
        Content spilled = file.finish();
        Spool.Output out = spool.create();
        for (Extent extent : whole.extents) {
            spilled.slice(extent.offset(), extent.length()).writeTo(out);
        }
        out.write(whole.tail.toString().getBytes(UTF_8));
        return out.finish();
    }

    public final class Rope {
        private final List<Extent> extents = new ArrayList<>();
        private StringBuilder tail = new StringBuilder();

        public Rope add(String json) {
            tail.append(json);
            unspilled += json.length();
            return this;
        }

        /** Adds text that stands inside a JSON string. */
        public Rope escape(String text) {
            JsonStringEncoder.getInstance().quoteAsString(text, tail);
            unspilled += text.length();
            return this;
        }

        public Rope quote(String text) {
            return add("\"").escape(text).add("\"");
        }

        /** Takes over the other rope, which must not be used again. */
        public Rope join(Rope other) throws IOException {
            if (!other.extents.isEmpty()) {
                spill();
                extents.addAll(other.extents);
            }
            tail.append(other.tail);
            return this;
        }

        public void spill() throws IOException {
            int end = tail.length();
            // Half a surrogate pair has no UTF-8 form, so it waits for its other half.
            if (end > 0 && Character.isHighSurrogate(tail.charAt(end - 1))) {
                end--;
            }
            if (end > 0) {
                index.take(EXTENT_COST);
                byte[] bytes = tail.substring(0, end).getBytes(UTF_8);
                extents.add(new Extent(file.size(), bytes.length));
                file.write(bytes);
                tail = new StringBuilder(tail.substring(end));
            }
        }
    }
}
