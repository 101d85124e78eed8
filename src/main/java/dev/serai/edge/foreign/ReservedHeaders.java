package dev.serai.edge.foreign;

import java.util.Map;
import org.apache.camel.Message;
import org.apache.camel.util.CaseInsensitiveMap;

/** The header names that only a route, Camel and Serai may set. Case is ignored in the way that Camel ignores it. */
final class ReservedHeaders {
    static final String KEY = "Idempotency-Key";

    /**
     * The key that a sender gave, so that a send can tell it from one that the route set. It travels with the key, and
     * does not start with Serai so that it outlasts {@code removeHeaders: Serai*} as the key does.
     */
    static final String RECEIVED_KEY = "ReceivedIdempotencyKey";

    private ReservedHeaders() {}

    static boolean isCamels(String name) {
        return name.regionMatches(true, 0, "Camel", 0, 5);
    }

    static boolean isSerais(String name) {
        return name.regionMatches(true, 0, "Serai", 0, 5) || name.equalsIgnoreCase(RECEIVED_KEY);
    }

    /** Takes Serai's headers and the idempotency key off a message. */
    static Map<String, Object> remove(Message message) {
        Map<String, Object> removed = copy(message);
        removed.keySet().forEach(message::removeHeader);
        return removed;
    }

    static Map<String, Object> copy(Message message) {
        Map<String, Object> found = new CaseInsensitiveMap();
        message.getHeaders().forEach((name, value) -> {
            if (isSerais(name) || name.equalsIgnoreCase(KEY)) {
                found.put(name, value);
            }
        });
        return found;
    }

    /** Undoes whatever has happened to these headers since they were copied or removed. */
    static void restore(Message message, Map<String, Object> before) {
        remove(message);
        before.forEach(message::setHeader);
    }
}
