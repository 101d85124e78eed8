package dev.serai.bench;

import dev.serai.ledger.sql.LedgerBenchmark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs the named benchmarks, or all, and prints a table row for each figure. */
public final class Bench {
    /** How many measured runs each median is taken from. */
    static final int RUNS = Integer.getInteger("runs", 3);

    private Bench() {}

    /** One benchmark, with a scratch folder of its own. */
    @FunctionalInterface
    interface Benchmark {
        void run(Path folder) throws Exception;
    }

    public static void main(String[] names) throws Exception {
        Map<String, Benchmark> all = new LinkedHashMap<>();
        all.put("http", HttpFlow::againstStockCamel);
        all.put("release", HttpFlow::againstRelease);
        all.put("bodies", HttpFlow::withBodies);
        all.put("start", StartUp::run);
        all.put("as2", As2Receive::run);
        all.put("mqtt", MqttFlow::run);
        all.put("service-bus", ServiceBusFlow::run);
        all.put("nodes", SharedServers::run);
        all.put("unwrap", folder -> UnwrapBenchmarks.run());
        all.put("edi", EdiReading::run);
        all.put("workflow", WorkflowRuns::run);
        all.put("large", LargePayload::run);
        all.put("growth", Growth::run);
        all.put("ledger", folder -> LedgerBenchmark.main(new String[] {System.getProperty("scale", "1")}));
        for (String name : names.length == 0 ? all.keySet() : List.of(names)) {
            if (!all.containsKey(name)) {
                System.err.println("There is no benchmark " + name + "; choose from " + all.keySet() + ".");
                System.exit(2);
            }
            // Not the system's temporary folder, which may be in memory, where a sync costs nothing.
            Path folder = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "bench-" + name);
            try {
                all.get(name).run(folder);
            } finally {
                delete(folder);
            }
        }
        System.exit(0);
    }

    static double median(List<Double> values) {
        return values.stream().sorted().toList().get(values.size() / 2);
    }

    /** Prints both medians, the range of the ratio of each run to the peer's in the same turn, and every run. */
    static void report(String work, String unit, List<Double> serai, String peer, List<Double> theirs) {
        DoubleSummaryStatistics ratios = IntStream.range(0, serai.size())
                .mapToDouble(run -> serai.get(run) / theirs.get(run))
                .summaryStatistics();
        System.out.printf(
                Locale.ROOT,
                "| %s | %.5g %s | %s: %.5g | %.2fx to %.2fx | %s against %s |%n",
                work,
                median(serai),
                unit,
                peer,
                median(theirs),
                ratios.getMin(),
                ratios.getMax(),
                runs(serai),
                runs(theirs));
    }

    static double secondsSince(long nanos) {
        return (System.nanoTime() - nanos) / 1e9;
    }

    static void delete(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }

    private static String runs(List<Double> values) {
        return values.stream()
                .map(value -> String.format(Locale.ROOT, "%.5g", value))
                .collect(Collectors.joining(" "));
    }
}
