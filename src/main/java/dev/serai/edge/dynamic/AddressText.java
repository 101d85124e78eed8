package dev.serai.edge.dynamic;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** An endpoint URI, or a part of one, that knows where each of its characters came from. */
record AddressText(String text, List<Origin> origins) {
    static final AddressText EMPTY = of("", Origin.ROUTE);

    enum Origin {
        /** Written in the route, or in the properties that it names. */
        ROUTE,
        /** Computed where the route asks for an address, so it may have a scheme, a path and options. */
        ADDRESS,
        /** Computed where the route asks for a value. */
        VALUE
    }

    static AddressText of(String text, Origin origin) {
        return new AddressText(text, Collections.nCopies(text.length(), origin));
    }

    AddressText plus(AddressText next) {
        List<Origin> both = new ArrayList<>(origins);
        both.addAll(next.origins);
        return new AddressText(text + next.text, both);
    }

    AddressText part(int start, int end) {
        return new AddressText(text.substring(start, end), origins.subList(start, end));
    }

    AddressText from(int start) {
        return part(start, length());
    }

    AddressText strip() {
        String stripped = text.trim();
        int start = text.indexOf(stripped);
        return part(start, start + stripped.length());
    }

    int length() {
        return text.length();
    }

    boolean has(Origin origin) {
        return origins.contains(origin);
    }

    boolean isComputed() {
        return has(Origin.VALUE) || has(Origin.ADDRESS);
    }

    /** The same length, with nothing in a value that could be taken for punctuation. */
    String withValuesMasked() {
        char[] masked = text.toCharArray();
        for (int i = 0; i < masked.length; i++) {
            masked[i] = origins.get(i) == Origin.VALUE ? '\uFFFD' : masked[i];
        }
        return new String(masked);
    }

    /** Where the token first stands with a character of a value in it, or -1. */
    int indexInValue(String token) {
        for (int at = text.indexOf(token); at >= 0; at = text.indexOf(token, at + 1)) {
            if (part(at, at + token.length()).has(Origin.VALUE)) {
                return at;
            }
        }
        return -1;
    }
}
