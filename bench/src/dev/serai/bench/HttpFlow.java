package dev.serai.bench;

import dev.serai.release.Version;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** 1 KB JSON, HTTP in, two channels, HTTP out: the top rate, and the time to the 202. */
final class HttpFlow {
    private static final int CONNECTIONS = 32;
    private static final int WARM_SECONDS = Integer.getInteger("warm", 60);
    private static final int RUN_MESSAGES = 40_000;
    private static final int WARM_MESSAGES = 20_000;
    private static final int LATENCY_SECONDS = 4;

    /** Two versions of Serai differ by a few per cent, which a median of three cannot tell from noise. */
    private static final int CLOSE_RUNS = Integer.getInteger("runs", 11);

    private HttpFlow() {}

    /** This code beside the latest release. Both get the same work in the same turns, so their data grows alike. */
    static void againstRelease(Path folder) throws Exception {
        List<String> releases = Version.releases();
        Version latest = Version.released(releases.get(releases.size() - 1));
        try (Tally tally = new Tally();
                Contender serai = Contender.serai(folder.resolve("serai"), "", "serai.deliver.url=" + tally.url());
                Contender release = Contender.launched(
                        latest.home(), folder.resolve("release"), "", "serai.deliver.url=" + tally.url())) {
            List<Contender> both = List.of(serai, release);
            for (long start = System.nanoTime(); Bench.secondsSince(start) < 2 * WARM_SECONDS; ) {
                alternate(1, both, each -> rate(each, tally, WARM_MESSAGES));
            }
            List<List<Double>> rates = alternate(CLOSE_RUNS, both, each -> rate(each, tally, RUN_MESSAGES));
            Bench.report("1 KB JSON, end to end", "a second", rates.get(0), "Serai " + latest.name(), rates.get(1));
        }
    }

    /** With all bodies kept, beside none. Every document is new, so none is spared by being stored already. */
    static void withBodies(Path folder) throws Exception {
        try (Tally tally = new Tally();
                Contender all = Contender.serai(
                        folder.resolve("all"), "", "serai.deliver.url=" + tally.url(), "serai.history.bodies=all");
                Contender none = Contender.serai(folder.resolve("none"), "", "serai.deliver.url=" + tally.url())) {
            List<Contender> both = List.of(all, none);
            for (long start = System.nanoTime(); Bench.secondsSince(start) < 2 * WARM_SECONDS; ) {
                alternate(1, both, each -> rateUntilWritten(each, tally, WARM_MESSAGES));
            }
            List<List<Double>> rates = alternate(CLOSE_RUNS, both, each -> rateUntilWritten(each, tally, RUN_MESSAGES));
            Bench.report("1 KB JSON, end to end, all bodies kept", "a second", rates.get(0), "none kept", rates.get(1));
            // The oldest may have made way for the budget; any other that is missing would flatter the rate.
            List<String> skipped = all.admin("GET", "/metrics")
                    .lines()
                    .filter(line -> line.startsWith("serai_history_bodies_missed_total") && !line.contains("budget"))
                    .toList();
            if (!skipped.isEmpty()) {
                throw new IllegalStateException("Not all bodies were kept: " + skipped);
            }
        }
    }

    /** Asking for a body makes the gateway write those that wait, which so count in their own turn. */
    private static double rateUntilWritten(Contender contender, Tally tally, int messages) throws Exception {
        long start = System.nanoTime();
        tally.await(Load.distinctJson(contender.port, CONNECTIONS)
                .run(Double.MAX_VALUE, messages, 0)
                .count());
        contender.admin("GET", "/api/bodies/none.0");
        return messages / Bench.secondsSince(start);
    }

    static void againstStockCamel(Path folder) throws Exception {
        try (Tally tally = new Tally();
                Contender serai = Contender.serai(folder.resolve("serai"), "", "serai.deliver.url=" + tally.url());
                Contender stock = Contender.stock(folder.resolve("stock"), tally.url(), true);
                Contender bare = Contender.stock(folder.resolve("bare"), tally.url(), false)) {
            List<Contender> all = List.of(serai, stock, bare);
            for (Contender each : all) {
                warm(each, tally, each.equals(bare) ? WARM_SECONDS / 2 : WARM_SECONDS);
            }
            List<List<Double>> rates = alternate(Bench.RUNS, all, each -> rate(each, tally, RUN_MESSAGES));
            Bench.report("1 KB JSON, end to end", "a second", rates.get(0), "stock Camel", rates.get(1));
            Bench.report("1 KB JSON, end to end", "a second", rates.get(0), "no queue, no disk", rates.get(2));

            double half = Bench.median(rates.get(1)) / 2;
            List<List<Double>> busy =
                    alternate(Bench.RUNS, List.of(serai, stock), each -> p99(each, tally, CONNECTIONS, half));
            Bench.report(
                    "p99 to the 202 at " + Math.round(half) + " a second",
                    "ms",
                    busy.get(0),
                    "stock Camel",
                    busy.get(1));
            List<List<Double>> lone = alternate(Bench.RUNS, List.of(serai, stock), each -> p99(each, tally, 1, 0));
            Bench.report("p99 to the 202, one sender", "ms", lone.get(0), "stock Camel", lone.get(1));
        }
    }

    /** From the first send until the receiver has the last message. */
    static double rate(Contender contender, Tally tally, int messages) throws Exception {
        long start = System.nanoTime();
        int count = Load.json(contender.port, CONNECTIONS)
                .run(Double.MAX_VALUE, messages, 0)
                .count();
        tally.await(count);
        return count / Bench.secondsSince(start);
    }

    /** A peer that takes messages faster than it passes them on needs several times a burst's length. */
    private static void warm(Contender contender, Tally tally, int seconds) throws Exception {
        for (long start = System.nanoTime(); Bench.secondsSince(start) < seconds; ) {
            rate(contender, tally, WARM_MESSAGES);
        }
    }

    private static double p99(Contender contender, Tally tally, int connections, double rate) throws Exception {
        Load.Result result = Load.json(contender.port, connections).run(LATENCY_SECONDS, Integer.MAX_VALUE, rate);
        tally.await(result.count());
        return result.p99Millis();
    }

    static List<List<Double>> alternate(int runs, List<Contender> contenders, Measure measure) throws Exception {
        List<List<Double>> results =
                contenders.stream().<List<Double>>map(each -> new ArrayList<>()).toList();
        for (int run = 0; run < runs; run++) {
            for (int i = 0; i < contenders.size(); i++) {
                results.get(i).add(measure.of(contenders.get(i)));
            }
        }
        return results;
    }

    @FunctionalInterface
    interface Measure {
        double of(Contender contender) throws Exception;
    }
}
