package dev.serai.bench;

import dev.serai.bench.SharedServers.Turn;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Prints what a message costs on shared servers, and computes from that what would stop ten nodes. */
final class SaturationReport {
    private static final int NODES = 10;
    private static final int NODE_CORES = 2;
    private static final int SERVER_CORES = 4;
    private static final int DISK_BYTES_A_SECOND = 200_000_000;
    private static final int COMMIT_MICROS = 2000;

    /** The default concurrency of the channel "json". */
    private static final int CONCURRENCY = 16;

    /** A node writes its history this often, whatever its rate. */
    private static final double HISTORY_BATCHES_A_SECOND = 2.5;

    private static final double MICROS = 1e6;

    private record Bound(String part, double rate) {}

    private SaturationReport() {}

    static void print(List<Turn> one, List<Turn> two) {
        Bench.report("1 KB JSON on two nodes, end to end", "a second", rates(two), "one node", rates(one));
        line("%n| For each message | One node | Two nodes |");
        for (Cost cost : Cost.values()) {
            line("| %s | %.4g | %.4g |", cost.label, median(one, cost), median(two, cost));
        }
        line("%n| What bounds %d nodes | Messages a second |", NODES);
        bounds(two).stream()
                .sorted(Comparator.comparingDouble(Bound::rate))
                .forEach(bound -> line("| %s | %.0f |", bound.part(), bound.rate()));
        line("%nThe bounds are computed, not measured. They assume:");
        line(
                "- A message costs what it does on two nodes, on cores like these. TLS and the purge of history are left out.");
        line("- A node has %d cores, and each server has %d.", NODE_CORES, SERVER_CORES);
        line(
                "- Each server's disk writes %d MB a second. Syncs are no bound, since waiting commits share one.",
                DISK_BYTES_A_SECOND / 1_000_000);
        line(
                "- A commit takes %d ms, with the network and the sync, and the receiver answers at once.",
                COMMIT_MICROS / 1000);
        line("The broker hands out a queue's messages, and appends to its journal, on one thread at a time.");
        line("Their share of its work is not measured; the bound for one core takes all of it to be serial.");
        line(
                "All nodes update one row of the ledger, once for each batch of history. That locks it for %.0f%% of the time.",
                100 * NODES * HISTORY_BATCHES_A_SECOND * COMMIT_MICROS / MICROS);
    }

    private static List<Bound> bounds(List<Turn> turns) {
        double nodes = median(turns, Cost.FIRST_NODE_CPU) + median(turns, Cost.SECOND_NODE_CPU);
        double broker = median(turns, Cost.BROKER_CPU);
        return List.of(
                new Bound("The nodes' cores", NODES * NODE_CORES * MICROS / nodes),
                new Bound(
                        "A channel's concurrency of " + CONCURRENCY + " for each commit",
                        NODES * CONCURRENCY * MICROS / COMMIT_MICROS),
                new Bound("The broker's cores", SERVER_CORES * MICROS / broker),
                new Bound("The broker, if it could use only one core", MICROS / broker),
                new Bound("The broker's disk", DISK_BYTES_A_SECOND / median(turns, Cost.JOURNAL_BYTES)),
                new Bound("PostgreSQL's cores", SERVER_CORES * MICROS / median(turns, Cost.LEDGER_CPU)),
                new Bound(
                        "PostgreSQL's disk, at twice the WAL",
                        DISK_BYTES_A_SECOND / (2 * median(turns, Cost.WAL_BYTES))));
    }

    private static List<Double> rates(List<Turn> turns) {
        return turns.stream().map(Turn::rate).toList();
    }

    private static double median(List<Turn> turns, Cost cost) {
        return Bench.median(turns.stream().map(turn -> turn.costs().get(cost)).toList());
    }

    private static void line(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
