package dev.serai.payload.convert.input;

/** Counts what a streaming conversion has to remember, and refuses a document that needs too much. */
public final class MemoryLimit {
    private final String what;
    private final long limit;
    private long taken;

    public MemoryLimit(String what, long limit) {
        this.what = what;
        this.limit = limit;
    }

    public void take(long bytes) {
        taken += bytes;
        if (taken > limit) {
            throw ConversionLimits.exceeded("The document's " + what + " take", limit, ConvertSettings.TREE_SIZE);
        }
    }

    public void release(long bytes) {
        taken -= bytes;
    }
}
