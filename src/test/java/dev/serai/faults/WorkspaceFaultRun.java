package dev.serai.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.content.Sha256;
import dev.serai.testing.GatewayClient;
import dev.serai.testing.GatewayProcess;
import dev.serai.testing.servicebus.EntityOptions;
import dev.serai.testing.servicebus.ServiceBusServer;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The fault run on a workspace like a user's, with power cuts. Its name keeps it out of {@code mvn verify};
 * docs/concepts/reliability.md has its command and its properties.
 */
class WorkspaceFaultRun {
    private static final int KILLS = Integer.getInteger("serai.faults.kills", 3);
    private static final int MESSAGES = Integer.getInteger("serai.faults.messages", 3000);
    private static final boolean IGNORE_SYNCS = Boolean.getBoolean("serai.faults.ignore-syncs");
    private static final Duration PATIENCE = Duration.ofSeconds(Integer.getInteger("serai.faults.patience", 180));

    /** Together they are more than the embedded broker holds of one queue in a 256 MB heap, so it pages. */
    private static final int FILLERS = 40;

    private static final int FILLER_SIZE = 170_000;

    private FaultRun run;
    private GatewayProcess gateway;
    private WorkspaceTraffic traffic;
    private PowerCut power;
    private int crashes;
    private int starts;
    private int undone;
    private long lastStartNanos;

    static Stream<String> setUps() {
        return Stream.of(System.getProperty("serai.faults.set-up", "one-machine,shared-parts,service-bus")
                .split(",", -1));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("setUps")
    void everyAcknowledgedMessageIsAccountedFor(String setUp, @TempDir(cleanup = CleanupMode.ON_SUCCESS) Path folder)
            throws Throwable {
        PathUtils.copyDirectory(Path.of("src/test/resources/faults/workspace"), folder);
        Files.copy(Path.of("routes/dead-letters.camel.yaml"), folder.resolve("routes/dead-letters.camel.yaml"));
        long began = System.nanoTime();
        try (FaultRun started = new FaultRun(folder)) {
            run = started;
            gateway = run.gateway.routes(folder.resolve("routes"));
            gateway.set("rx=" + run.receiver.url());
            traffic = new WorkspaceTraffic(run.accounts);
            power = new PowerCut(gateway.data(), folder);
            gateway.under(power.watch(false));
            use(setUp);

            run.send(traffic, MESSAGES, KILLS, () -> crash(setUp));
            // The last cut may have taken the history of all the others.
            send(300_000);
            run.awaitRest(PATIENCE, () -> {
                traffic.buyer.answerInvoices(run.senders);
                assertThat(Leftovers.in(gateway)).as("orphaned, with %s", run).isEmpty();
            });
            int kept = readKeptBodies();
            expireHistory();
            run.awaitRest(
                    PATIENCE,
                    () -> assertThat(run.payloads()).as("orphaned payloads").isEmpty());
            System.out.printf("Passed, with %d kept bodies read.%n", kept);
        } finally {
            System.out.printf(
                    "Fault run, %s, %s, %d unsynced changes undone, %d s, in %s%n",
                    setUp, run, undone, TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - began), folder);
        }
    }

    private void use(String setUp) throws Exception {
        switch (setUp) {
            // Java 17 can crash when it records the Azure SDK's classes, so the other set-ups do without.
            case "one-machine" -> gateway.ownClassData();
            case "shared-parts" ->
                run.useSharedParts(Map.of("addressSettings.\"serai.channel.backlog\".maxSizeMessages", "10"));
            case "service-bus" -> {
                ServiceBusServer bus = run.own(ServiceBusServer.start())
                        .queuesOnDemand(name -> EntityOptions.CHANNEL
                                .withLock(Duration.ofSeconds(10))
                                .withMaxDeliveries(20)
                                .withSessions(name.equals("ordered")));
                run.set(bus.brokerSettings());
                gateway.set("serai.claim-check.sweep-grace=20s");
                run.outage("Service Bus down", () -> bus.reachable(false), () -> bus.reachable(true));
                run.fault("Service Bus throttles", () -> bus.throttle(20));
                run.fault(
                        "locks lost",
                        () -> Stream.of("multicast", "batch", "transactions", "workflow-orders")
                                .forEach(bus::expireLocks));
            }
            default -> throw new IllegalArgumentException("There is no set-up " + setUp + ".");
        }
    }

    /** Two in three are power cuts, and every other one meets a backlog. A cut also undoes what a kill had left unsynced. */
    private void crash(String setUp) throws IOException, InterruptedException {
        if (++crashes % 50 == 1) {
            gateway.stop();
            run.count("SIGTERM");
            keepLog();
            start();
        }
        boolean backlog = crashes % 2 == 1;
        if (backlog) {
            gateway.admin("/api/channels/backlog/pause", "{}");
            IntStream.range(0, FILLERS).forEach(filler -> send(FILLER_SIZE));
            if (setUp.equals("one-machine")) {
                assertThat(gateway.files("journal/paging"))
                        .anyMatch(file -> file.toString().endsWith(".page"));
            }
        }
        run.kill();
        keepLog();
        cutPowerIf(crashes % 3 != 0);
        gateway.under(power.watch(IGNORE_SYNCS));
        if (crashes % 5 == 0) {
            killWhileStarting();
        }
        start();
        if (backlog) {
            gateway.admin("/api/channels/backlog/resume", "{}");
        }
    }

    private void killWhileStarting() throws IOException, InterruptedException {
        gateway.launch();
        TimeUnit.NANOSECONDS.sleep((long) (lastStartNanos * (0.3 + 0.7 * run.random.nextDouble())));
        gateway.kill();
        run.count("SIGKILL while starting");
        keepLog();
        cutPowerIf(crashes % 10 == 0);
    }

    private void cutPowerIf(boolean wanted) throws IOException {
        if (wanted) {
            undone += power.discardUnsynced();
            run.count("power cut");
        } else {
            power.survive();
        }
    }

    private void start() {
        long launched = System.nanoTime();
        gateway.start();
        lastStartNanos = System.nanoTime() - launched;
    }

    /** A crash may lose the last moments of history, but a body that history lists must have the bytes that it states. */
    private int readKeptBodies() throws IOException, InterruptedException {
        int read = 0;
        List<String> ids = traffic.largeIds();
        for (String id : ids.subList(Math.max(0, ids.size() - 100), ids.size())) {
            for (JsonNode message :
                    gateway.admin("/api/messages?correlationId=" + id).get("items")) {
                String path = "/api/messages/" + message.get("messageId").asText() + "/bodies";
                for (JsonNode body : gateway.admin(path).get("items")) {
                    if (body.hasNonNull("sha256") && !body.hasNonNull("missing")) {
                        HttpRequest.Builder request = HttpRequest.newBuilder(gateway.adminUrl(
                                        "/api/bodies/" + body.get("id").asText()))
                                .header("Authorization", "Bearer " + GatewayClient.TOKEN);
                        HttpResponse<String> response = GatewayClient.call(request);
                        assertThat(Sha256.of(response.body()))
                                .as("%s: %s", body, response)
                                .isEqualTo(body.get("sha256").asText());
                        read++;
                    }
                }
            }
        }
        assertThat(read).as("kept bodies").isPositive();
        return read;
    }

    /** Kept bodies and ended runs own payloads, which must go with them. */
    private void expireHistory() throws IOException {
        gateway.stop();
        keepLog();
        gateway.set("serai.history.retention=1s");
        gateway.start();
        System.out.println("Everything has arrived. Waiting for history to expire.");
    }

    private void keepLog() throws IOException {
        Files.writeString(gateway.data().resolveSibling("gateway-" + ++starts + ".log"), gateway.log());
    }

    private void send(int size) {
        String id = Senders.newId(run.random);
        traffic.addToBacklog(run.senders, id, Senders.json(id, size));
    }
}
