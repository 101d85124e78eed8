package dev.serai.payload.detect;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The first segments of an interchange, split by its own separators, and only as far as they are asked for. */
final class EdiSegments {
    private static final int UNA_LENGTH = 9;

    private final String text;
    private final EdiSeparators separators;
    private final Map<String, List<List<String>>> firstByTag = new HashMap<>();
    private int position;

    EdiSegments(String text, EdiSeparators separators) {
        this.text = text;
        this.separators = separators;
        int start = EdiSeparators.start(text);
        position = start + (text.startsWith("UNA", start) ? UNA_LENGTH : 0);
    }

    /** A value in the first segment with that tag, or the empty string. Elements count from 1, components from 0. */
    String value(String tag, int element, int component) {
        while (!firstByTag.containsKey(tag) && position < text.length()) {
            readSegment();
        }
        List<List<String>> segment = firstByTag.getOrDefault(tag, List.of());
        return element < segment.size() && component < segment.get(element).size()
                ? segment.get(element).get(component)
                : "";
    }

    /** A segment that the text cuts short is left out. */
    private void readSegment() {
        int component = separators.component();
        int element = separators.element();
        int release = separators.release();
        int terminator = separators.terminator();
        List<List<String>> segment = new ArrayList<>();
        List<String> components = new ArrayList<>();
        StringBuilder value = new StringBuilder();
        boolean released = false;
        while (position < text.length()) {
            char c = text.charAt(position++);
            if (c != terminator && EdiSeparators.isLineEnd(c)) {
                continue;
            }
            if (released || (c != release && c != component && c != element && c != terminator)) {
                value.append(c);
            } else if (c != release) {
                components.add(value.toString().strip());
                value.setLength(0);
                if (c != component || c == terminator) {
                    segment.add(components);
                    components = new ArrayList<>();
                }
                if (c == terminator) {
                    firstByTag.putIfAbsent(segment.get(0).get(0), segment);
                    return;
                }
            }
            released = !released && c == release;
        }
    }

    /** Adds a value as a fact, if it is there. */
    void note(Map<String, String> facts, String fact, String tag, int element, int component) {
        String value = value(tag, element, component);
        if (!value.isEmpty()) {
            facts.put(fact, value);
        }
    }
}
