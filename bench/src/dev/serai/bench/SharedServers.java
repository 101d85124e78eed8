package dev.serai.bench;

import dev.serai.testing.ArtemisServer;
import dev.serai.testing.GatewayClient;
import dev.serai.testing.Postgres;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import org.apache.commons.io.file.PathUtils;

/** 1 KB JSON through the shipped routes on two nodes that share an Artemis server and PostgreSQL, beside one of them alone. */
final class SharedServers {
    private static final int CONNECTIONS_TO_A_NODE = 32;
    private static final int WARM_SECONDS = Integer.getInteger("warm", 60);
    private static final int RUN_SECONDS = Integer.getInteger("seconds", 8);

    /** How far the senders may be ahead of the receiver. A backlog would measure the broker's paging instead. */
    private static final int MOST_AHEAD = 2000;

    /** History is written, and the broker's counters are published, within this time. */
    private static final int SETTLE_MILLIS = 1800;

    private static final String STEADY_COMPILERS = "-XX:-UseDynamicNumberOfCompilerThreads";

    /** A pause holds for all nodes, and a restart would lose the compiled code. So the second node suspends its routes. */
    private static final String SWITCH = """
            - route:
                id: %1$s
                from:
                  uri: platform-http:/%1$s
                  steps:
                    - to: controlbus:route?routeId=unwrap&action=%1$s
                    - to: controlbus:route?routeId=json&action=%1$s
            """;

    private final Tally tally;
    private final Contender first;
    private final Contender second;
    private final long brokerPid;
    private final long ledgerPid;
    private final Path counters;
    private final String ledgerUrl;

    /** One measured run: its rate, and what each message cost. */
    record Turn(double rate, Map<Cost, Double> costs) {}

    private SharedServers(
            Tally tally,
            Contender first,
            Contender second,
            long brokerPid,
            long ledgerPid,
            Path counters,
            String ledgerUrl) {
        this.tally = tally;
        this.first = first;
        this.second = second;
        this.brokerPid = brokerPid;
        this.ledgerPid = ledgerPid;
        this.counters = counters;
        this.ledgerUrl = ledgerUrl;
    }

    static void run(Path folder) throws Exception {
        // PostgreSQL may run as another user, who cannot reach the scratch folder.
        Path temporary = Path.of(System.getProperty("java.io.tmpdir"));
        if (Files.getFileStore(temporary).type().equals("tmpfs")) {
            throw new IllegalStateException("The servers keep their data in " + temporary
                    + ", where a sync costs nothing. Name a folder on a disk with BENCH_OPTS=-Djava.io.tmpdir=FOLDER.");
        }
        Path counters = folder.resolve("broker-counters");
        try (Tally tally = new Tally();
                Postgres postgres = Postgres.syncing();
                ArtemisServer artemis = broker(counters)) {
            Map<String, String> settings = new HashMap<>(postgres.newLedger());
            settings.putAll(artemis.settings());
            settings.put("serai.claim-check.folder", folder.resolve("payloads").toString());
            settings.put("serai.deliver.url", tally.url());
            try (Contender first = node(folder.resolve("first"), settings);
                    Contender second = node(folder.resolve("second"), settings)) {
                new SharedServers(
                                tally,
                                first,
                                second,
                                artemis.pid(),
                                postgres.pid(),
                                counters,
                                settings.get("serai.ledger.url"))
                        .compare();
            }
        }
    }

    /** Unlike the tests' server, it has the optimising compiler, and looks for expired messages as seldom as by default. */
    private static ArtemisServer broker(Path counters) {
        return ArtemisServer.started(
                Map.of(
                        "incomingInterceptorClassNames",
                        BrokerCounters.class.getName(),
                        "messageExpiryScanPeriod",
                        "30000"),
                List.of(
                        "-Xms1g",
                        "-Xmx1g",
                        "-XX:+UseParallelGC",
                        STEADY_COMPILERS,
                        "-D" + BrokerCounters.FILE + "=" + counters));
    }

    private static Contender node(Path folder, Map<String, String> settings) throws IOException {
        Path routes = Files.createDirectories(folder.resolve("routes"));
        PathUtils.copyDirectory(Path.of("routes"), routes);
        Files.writeString(
                routes.resolve("switch.camel.yaml"), SWITCH.formatted("suspend") + SWITCH.formatted("resume"));
        return Contender.serai(
                folder,
                STEADY_COMPILERS,
                settings.entrySet().stream()
                        .map(each -> each.getKey() + "=" + each.getValue())
                        .toArray(String[]::new));
    }

    private void compare() throws Exception {
        send(List.of(first, second), 2 * WARM_SECONDS);
        List<Turn> one = new ArrayList<>();
        List<Turn> two = new ArrayList<>();
        for (int run = 0; run < Bench.RUNS; run++) {
            tellSecond("suspend");
            one.add(turn(List.of(first)));
            tellSecond("resume");
            two.add(turn(List.of(first, second)));
        }
        for (Contender node : List.of(first, second)) {
            if (!node.admin("GET", "/metrics").contains("serai_history_dropped_total 0.0")) {
                throw new IllegalStateException("A node dropped history, which flatters the ledger's figures.");
            }
        }
        SaturationReport.print(one, two);
    }

    private void tellSecond(String action) throws IOException, InterruptedException {
        URI uri = URI.create("http://127.0.0.1:" + second.port + "/" + action);
        int status = GatewayClient.call(HttpRequest.newBuilder(uri)).statusCode();
        if (status >= 300) {
            throw new IOException("The second node answered " + status + " to " + action + ".");
        }
        Thread.sleep(SETTLE_MILLIS);
    }

    /** PostgreSQL's work on the benchmark's own queries falls outside the two readings of CPU time. */
    private Turn turn(List<Contender> nodes) throws Exception {
        Map<Cost, Double> before = counts();
        before.putAll(cpu());
        long start = System.nanoTime();
        int messages = send(nodes, RUN_SECONDS);
        double rate = messages / Bench.secondsSince(start);
        Thread.sleep(SETTLE_MILLIS);
        Map<Cost, Double> cpu = cpu();
        Map<Cost, Double> costs = counts();
        costs.putAll(cpu);
        costs.replaceAll((cost, after) -> (after - before.get(cost)) / messages);
        return new Turn(rate, costs);
    }

    /** Returns how many were sent, once the receiver has them all. */
    private int send(List<Contender> nodes, int seconds) throws Exception {
        AtomicInteger sent = new AtomicInteger();
        long start = System.nanoTime();
        IntFunction<String> orders = unused -> {
            while (sent.get() - tally.count() > MOST_AHEAD && Bench.secondsSince(start) < seconds) {
                LockSupport.parkNanos(1_000_000);
            }
            return Load.order(sent.getAndIncrement());
        };
        List<Callable<Load.Result>> loads = new ArrayList<>();
        for (Contender node : nodes) {
            loads.add(() -> Load.json(node.port, CONNECTIONS_TO_A_NODE, "/messages", 202, orders)
                    .run(seconds, Integer.MAX_VALUE, 0));
        }
        ExecutorService senders = Executors.newCachedThreadPool();
        try {
            for (Future<Load.Result> load : senders.invokeAll(loads)) {
                load.get();
            }
        } finally {
            senders.shutdown();
        }
        tally.await(sent.get());
        return sent.get();
    }

    private Map<Cost, Double> cpu() throws IOException {
        Map<Cost, Double> used = new EnumMap<>(Cost.class);
        Map<Cost, Long> jvms = Map.of(
                Cost.FIRST_NODE_CPU, first.pid(), Cost.SECOND_NODE_CPU, second.pid(), Cost.BROKER_CPU, brokerPid);
        for (Map.Entry<Cost, Long> jvm : jvms.entrySet()) {
            double compiling = CpuTime.ofCompilers(jvm.getValue());
            used.put(jvm.getKey(), CpuTime.ofFamily(jvm.getValue()) - compiling);
            used.merge(Cost.COMPILER_CPU, compiling, Double::sum);
        }
        used.put(Cost.LEDGER_CPU, CpuTime.ofFamily(ledgerPid));
        return used;
    }

    /** PostgreSQL's statistics views lag by up to ten seconds, and these figures do not. */
    private Map<Cost, Double> counts() throws IOException, SQLException {
        Map<Cost, Double> counts = BrokerCounters.read(counters);
        counts.put(Cost.ROWS, ask("(select count(*) from serai_history) + (select count(*) from serai_history_terms)"));
        counts.put(Cost.TRANSACTIONS, ask("pg_snapshot_xmax(pg_current_snapshot())"));
        counts.put(Cost.WAL_BYTES, ask("pg_current_wal_insert_lsn() - '0/0'"));
        return counts;
    }

    private double ask(String expression) throws SQLException {
        return Double.parseDouble(
                Postgres.column(ledgerUrl, "select " + expression).get(0));
    }
}
