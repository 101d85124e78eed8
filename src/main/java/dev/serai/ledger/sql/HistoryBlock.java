package dev.serai.ledger.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.content.TextClipper;
import dev.serai.ledger.history.ChannelVisit;
import dev.serai.ledger.history.Outcome;
import dev.serai.ledger.history.SearchTerm;
import dev.serai.ledger.history.Step;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * The steps of a few messages as one stored value. A row for each step would cost more than moving the message does.
 *
 * <p>Version 1 is the byte 1 and then steps, of unsigned LEB128 numbers and strings: microseconds since the step before
 * (zigzag), kind, message id, document id, correlation id, channel, attempt, and the facts and the tracked properties,
 * each a count and then names and values. A string is 0, a length and UTF-8 at first, and its number from 1 after that.
 */
final class HistoryBlock {
    private static final int VERSION = 1;
    private static final int FACT_LENGTH = 4096;

    private final Map<String, Integer> strings = new HashMap<>(256);
    private final Map<SearchTerm.Field, Set<String>> terms = new EnumMap<>(SearchTerm.Field.class);
    private final Set<ChannelVisit> begun = new HashSet<>();
    private final Set<ChannelVisit> attempted = new HashSet<>();
    private boolean replayed;
    private byte[] bytes = new byte[8192];
    private int size;
    private long previous;
    private long firstAt = Long.MAX_VALUE;
    private long lastAt = Long.MIN_VALUE;

    HistoryBlock() {
        number(VERSION);
    }

    void add(Step step) {
        Instant at = step.at();
        long micros = at.getEpochSecond() * 1_000_000 + at.getNano() / 1000;
        number(((micros - previous) << 1) ^ ((micros - previous) >> 63));
        previous = micros;
        firstAt = Math.min(firstAt, micros / 1000);
        lastAt = Math.max(lastAt, micros / 1000);
        string(step.kind().name());
        string(step.messageId());
        string(step.documentId());
        string(step.correlationId());
        string(step.channel());
        number(step.attempt());
        number(step.facts().size());
        step.facts().forEach((name, value) -> pair(name, TextClipper.cut(value, FACT_LENGTH)));
        number(step.tracked().size());
        step.tracked().forEach(this::pair);
        SearchTerm.visit(step, this::index);
        switch (step.kind()) {
            case RECEIVED, QUEUED -> begun.add(ChannelVisit.of(step));
            case REPLAYED -> replayed = true;
            default -> attempted.add(ChannelVisit.of(step));
        }
    }

    private void index(SearchTerm.Field field, String value) {
        terms.computeIfAbsent(field, absent -> new HashSet<>()).add(value);
    }

    int size() {
        return size;
    }

    byte[] bytes() {
        return Arrays.copyOf(bytes, size);
    }

    long firstAt() {
        return firstAt;
    }

    long lastAt() {
        return lastAt;
    }

    /** The hashes of all terms that its steps bear. */
    long[] hashes() {
        // Every message is pending at first; the term is of use only if it names the blocks that leave one so.
        if (!replayed && attempted.containsAll(begun)) {
            terms.computeIfAbsent(SearchTerm.Field.OUTCOME, absent -> new HashSet<>())
                    .remove(Outcome.PENDING.name());
        }
        long[] hashes = new long[terms.values().stream().mapToInt(Set::size).sum()];
        int count = 0;
        for (Map.Entry<SearchTerm.Field, Set<String>> field : terms.entrySet()) {
            for (String value : field.getValue()) {
                hashes[count++] = SearchTerm.hash(field.getKey(), value);
            }
        }
        return hashes;
    }

    static List<Step> decode(byte[] stored) {
        return new Decoder(ByteBuffer.wrap(stored)).steps();
    }

    private void pair(String name, String value) {
        string(name);
        string(value);
    }

    private void string(String text) {
        Integer known = strings.putIfAbsent(text, strings.size() + 1);
        number(known == null ? 0 : known);
        if (known == null) {
            byte[] encoded = text.getBytes(UTF_8);
            number(encoded.length);
            makeRoom(encoded.length);
            System.arraycopy(encoded, 0, bytes, size, encoded.length);
            size += encoded.length;
        }
    }

    private void number(long value) {
        makeRoom(10);
        long rest = value;
        for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
            bytes[size++] = (byte) (rest | 0x80);
        }
        bytes[size++] = (byte) rest;
    }

    private void makeRoom(int length) {
        if (size + length > bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * (size + length));
        }
    }

    private static final class Decoder {
        private final ByteBuffer in;
        private final List<String> strings = new ArrayList<>();

        Decoder(ByteBuffer in) {
            this.in = in;
        }

        List<Step> steps() {
            long version = number();
            if (version != VERSION) {
                throw new IllegalStateException("History of format " + version + " needs a newer Serai.");
            }
            List<Step> steps = new ArrayList<>();
            long micros = 0;
            while (in.hasRemaining()) {
                long zigzag = number();
                micros += (zigzag >>> 1) ^ -(zigzag & 1);
                steps.add(new Step(
                        Instant.EPOCH.plus(micros, ChronoUnit.MICROS),
                        Step.Kind.valueOf(string()),
                        string(),
                        string(),
                        string(),
                        string(),
                        (int) number(),
                        map(),
                        map()));
            }
            return steps;
        }

        private Map<String, String> map() {
            long count = number();
            if (count == 0) {
                return Map.of();
            }
            Map<String, String> map = new TreeMap<>();
            for (long i = 0; i < count; i++) {
                map.put(string(), string());
            }
            return map;
        }

        private String string() {
            int known = (int) number();
            if (known > 0) {
                return strings.get(known - 1);
            }
            byte[] encoded = new byte[(int) number()];
            in.get(encoded);
            String text = new String(encoded, UTF_8);
            strings.add(text);
            return text;
        }

        private long number() {
            long value = 0;
            for (int shift = 0; ; shift += 7) {
                byte next = in.get();
                value |= (next & 0x7fL) << shift;
                if (next >= 0) {
                    return value;
                }
            }
        }
    }
}
