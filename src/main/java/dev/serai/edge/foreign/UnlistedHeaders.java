package dev.serai.edge.foreign;

import java.util.Map;
import org.apache.camel.util.CaseInsensitiveMap;
import org.jspecify.annotations.Nullable;

/**
 * Headers of which some are found by name only. A producer that copies all headers to the wire leaves those out, with
 * or without a header filter, while {@code fileName=${header.SeraiDocumentId}} and named SQL parameters still work.
 */
final class UnlistedHeaders extends CaseInsensitiveMap {
    private static final long serialVersionUID = 1;

    private transient @Nullable Map<String, Object> unlisted;

    UnlistedHeaders(Map<String, Object> listed, Map<String, Object> unlisted) {
        super(listed);
        this.unlisted = unlisted;
    }

    void forgetUnlisted() {
        unlisted = null;
    }

    @Override
    public @Nullable Object get(Object name) {
        Object value = super.get(name);
        return value != null || unlisted == null ? value : unlisted.get(name);
    }

    @Override
    public boolean containsKey(Object name) {
        return super.containsKey(name) || (unlisted != null && unlisted.containsKey(name));
    }
}
