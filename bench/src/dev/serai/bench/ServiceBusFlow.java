package dev.serai.bench;

import dev.serai.testing.servicebus.EntityOptions;
import dev.serai.testing.servicebus.ServiceBusServer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;

/** 1 KB JSON through the shipped routes, with the Service Bus test server as the broker and 20 ms away. */
final class ServiceBusFlow {
    private static final int SENDERS = 32;
    private static final Duration ROUND_TRIP = Duration.ofMillis(20);
    private static final int WARM_SECONDS = Integer.getInteger("warm", 50);
    private static final int RUN_SECONDS = Integer.getInteger("seconds", 5);

    private ServiceBusFlow() {}

    static void run(Path folder) throws Exception {
        try (ServiceBusServer server = ServiceBusServer.start()
                        .queuesOnDemand(name -> EntityOptions.CHANNEL.withLock(Duration.ofMinutes(1)));
                DelayingRelay relay = new DelayingRelay(server.port(), ROUND_TRIP);
                Tally tally = new Tally();
                BareSdk sdk = new BareSdk(ServiceBusServer.connectionString(relay.port()));
                Contender serai = Contender.serai(
                        folder,
                        "",
                        "serai.deliver.url=" + tally.url(),
                        "serai.broker=servicebus",
                        "serai.servicebus.connection-string=" + ServiceBusServer.connectionString(relay.port()))) {
            Callable<Integer> ours = () -> {
                int count = Load.json(serai.port, SENDERS)
                        .run(RUN_SECONDS, Integer.MAX_VALUE, 0)
                        .count();
                tally.await(count);
                return count;
            };
            Callable<Integer> theirs = () -> sdk.run(SENDERS, RUN_SECONDS);
            for (long start = System.nanoTime(); Bench.secondsSince(start) < 2 * WARM_SECONDS; ) {
                ours.call();
                theirs.call();
            }
            List<Double> ourRates = new ArrayList<>();
            List<Double> theirRates = new ArrayList<>();
            List<Double> cpuMillis = new ArrayList<>();
            for (int run = 0; run < Bench.RUNS; run++) {
                double before = CpuTime.of(serai.pid());
                long start = System.nanoTime();
                int count = ours.call();
                ourRates.add(count / Bench.secondsSince(start));
                cpuMillis.add((CpuTime.of(serai.pid()) - before) / 1000 / count);
                start = System.nanoTime();
                theirRates.add(theirs.call() / Bench.secondsSince(start));
            }
            Bench.report("1 KB JSON, Service Bus 20 ms away", "a second", ourRates, "the bare SDK", theirRates);
            System.out.printf(Locale.ROOT, "Serai's CPU time for each message: %.2f ms%n", Bench.median(cpuMillis));
        }
    }
}
