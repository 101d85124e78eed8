package dev.serai.edge.digest;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.ledger.DeadLetters.Group;
import dev.serai.ledger.Ledger;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * Cuts the arrivals of dead letters into bursts, each of which one node gets to report. A record in the ledger holds
 * {@code 1;<reported up to>;<being reported up to>;<since>} in epoch milliseconds, and changes only by compare-and-set.
 */
final class BurstDetector {
    private static final String KIND = "digest";

    /** After this a report that was begun and not confirmed is made again, under the same key. */
    private static final Duration TAKE_OVER = Duration.ofSeconds(30);

    /** A letter is dated before its commit, so the latest moments are not complete yet. */
    private static final Duration SETTLING = Duration.ofSeconds(2);

    private final Ledger ledger;
    private final String name;
    private final Duration quiet;
    private final Duration maxWait;
    private final List<String> ignored;

    /** A run of arrivals that this node is to report. */
    record Burst(Mark mark, List<Group> groups) {}

    record Mark(Instant reported, Instant upTo, Instant since) {
        static Mark at(Instant time) {
            return new Mark(time, time, time);
        }

        static Mark decode(byte[] stored) {
            String[] fields = new String(stored, UTF_8).split(";", -1);
            if (!fields[0].equals("1")) {
                throw new IllegalStateException("The digest's record in the ledger needs a newer Serai.");
            }
            IntFunction<Instant> time = i -> Instant.ofEpochMilli(Long.parseLong(fields[i]));
            return new Mark(time.apply(1), time.apply(2), time.apply(3));
        }

        byte[] encode() {
            return ("1;" + reported.toEpochMilli() + ";" + upTo.toEpochMilli() + ";" + since.toEpochMilli())
                    .getBytes(UTF_8);
        }
    }

    BurstDetector(Ledger ledger, String name, Duration quiet, Duration maxWait, List<String> ignored) {
        this.ledger = ledger;
        this.name = name;
        this.quiet = quiet;
        this.maxWait = maxWait;
        this.ignored = ignored;
    }

    /** The first time ever, letters from before now are old news. */
    void begin(Instant now) {
        ledger.records().putIfAbsent(KIND, name, Mark.at(now).encode(), Instant.MAX);
    }

    Optional<Burst> take(Instant now) {
        Optional<Mark> known = ledger.records().get(KIND, name).map(Mark::decode);
        if (known.isEmpty()) {
            begin(now);
        }
        return known.flatMap(mark -> end(mark, now)
                .map(upTo -> new Mark(mark.reported(), upTo, now))
                .filter(taken -> swap(mark, taken))
                .map(taken -> new Burst(taken, arrivals(taken.reported(), taken.upTo()))));
    }

    void confirm(Burst burst) {
        swap(burst.mark(), Mark.at(burst.mark().upTo()));
    }

    private Optional<Instant> end(Mark mark, Instant now) {
        if (mark.upTo().isAfter(mark.reported())) {
            return Optional.of(mark.upTo())
                    .filter(upTo -> now.isAfter(mark.since().plus(TAKE_OVER)));
        }
        List<Group> fresh = arrivals(mark.reported(), now);
        if (fresh.isEmpty()) {
            return Optional.empty();
        }
        Instant first = Collections.min(fresh.stream().map(Group::first).toList());
        Instant last = Collections.max(fresh.stream().map(Group::last).toList());
        if (!now.isBefore(last.plus(quiet))) {
            return Optional.of(last);
        }
        return Optional.of(now.minus(SETTLING))
                .filter(upTo -> !now.isBefore(first.plus(maxWait)) && !upTo.isBefore(first));
    }

    private List<Group> arrivals(Instant after, Instant upTo) {
        return ledger.deadLetters().arrivals(after, upTo).stream()
                .filter(group -> !ignored.contains(group.channel()))
                .toList();
    }

    private boolean swap(Mark expected, Mark next) {
        return ledger.records().replace(KIND, name, expected.encode(), next.encode(), Instant.MAX);
    }
}
