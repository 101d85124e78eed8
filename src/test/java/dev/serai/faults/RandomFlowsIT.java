package dev.serai.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.serai.testing.GatewayClient;
import dev.serai.testing.GatewayProcess;
import dev.serai.testing.Receiver;
import dev.serai.testing.TestGateway;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs random flows twice, once undisturbed and once through failures, kills and a stop. The same documents must arrive,
 * each under one key of its own. {@code -Dserai.flows=N} runs N seeds, from {@code -Dserai.flows.seed}.
 */
class RandomFlowsIT {
    private static final int FLOWS = 12;
    private static final int RESTARTS = 3;
    private static final Duration PATIENCE = Duration.ofMinutes(4);

    static LongStream seeds() {
        long first = Long.getLong("serai.flows.seed", 1);
        return LongStream.range(first, first + Long.getLong("serai.flows", 1));
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void failuresAndRestartsChangeNothingThatArrives(long seed, @TempDir Path folder) throws IOException {
        Random random = new Random(seed);
        List<RandomFlow> flows = IntStream.range(0, FLOWS)
                .mapToObj(n -> new RandomFlow("f" + n, random))
                .toList();
        String yaml = new YAMLMapper()
                .writeValueAsString(
                        flows.stream().flatMap(flow -> flow.routes.stream()).toList());

        List<Receiver.Request> expected = runUndisturbed(flows, yaml, folder.resolve("undisturbed"));
        assertThat(expected.stream().map(Receiver.Request::text))
                .doesNotHaveDuplicates()
                .hasSizeGreaterThan(4 * FLOWS);
        assertEachHasOneKeyOfItsOwn(expected);

        try (Receiver rx = new Receiver().answer(failingAtFirst(seed));
                Receiver flaky = new Receiver().answer(failingAtFirst(seed));
                GatewayProcess gateway = new GatewayProcess(folder.resolve("disturbed")).routes(yaml)) {
            configure(gateway, flows, rx, flaky);
            gateway.start();
            postAll(gateway, flows);
            for (int restart = 1; restart <= RESTARTS; restart++) {
                int arrived = expected.size() * restart / (RESTARTS + 1);
                await().atMost(PATIENCE).until(() -> texts(rx.accepted()).size() >= arrived || isAtRest(gateway));
                if (restart == 2) {
                    gateway.stop();
                } else {
                    gateway.kill();
                }
                gateway.start();
            }
            // A group that a kill cut off from its channel is taken up a little later.
            await().atMost(PATIENCE)
                    .untilAsserted(() -> assertThat(texts(rx.accepted())).containsAll(texts(expected)));
            awaitRest(gateway);

            assertThat(texts(rx.requests())).isEqualTo(texts(expected));
            assertEachHasOneKeyOfItsOwn(rx.requests());
            assertThat(rx.requests().size()).as("failures were injected").isGreaterThan(expected.size());
            System.out.printf(
                    "Seed %d: %d documents in %d requests%n",
                    seed, expected.size(), rx.requests().size());
        }
    }

    private static List<Receiver.Request> runUndisturbed(List<RandomFlow> flows, String yaml, Path folder) {
        try (Receiver rx = new Receiver();
                Receiver flaky = new Receiver();
                TestGateway gateway = new TestGateway(folder).routes(yaml)) {
            configure(gateway, flows, rx, flaky);
            gateway.set("serai.retry.default.count=1");
            gateway.start();
            postAll(gateway, flows);
            awaitRest(gateway);
            return rx.requests();
        }
    }

    private static void configure(GatewayClient gateway, List<RandomFlow> flows, Receiver rx, Receiver flaky) {
        gateway.set("rx=" + rx.url(), "flaky=" + flaky.url(), "serai.claim-check.threshold=40");
        gateway.set(
                "serai.retry.default.type=fixed",
                "serai.retry.default.interval=20ms",
                "serai.retry.default.count=1000");
        gateway.set("serai.channels.default.breaker.enabled=false", "serai.channels.default.crash-limit=100");
        gateway.set("serai.channels.default.concurrency=2");
        flows.forEach(
                flow -> flow.orderedChannels.forEach(name -> gateway.set("serai.channels." + name + ".ordered=true")));
    }

    private static void postAll(GatewayClient gateway, List<RandomFlow> flows) {
        for (String body : List.of("one", "two")) {
            flows.forEach(flow -> assertThat(gateway.post("/" + flow.name, HttpRequest.BodyPublishers.ofString(body))
                            .statusCode())
                    .isEqualTo(202));
        }
    }

    /** One document in five is refused, or cut off, the first time that it comes. */
    private static Receiver.Behaviour failingAtFirst(long seed) {
        Set<String> seen = ConcurrentHashMap.newKeySet();
        return request -> {
            int luck = new java.util.SplittableRandom(seed + request.text().hashCode()).nextInt(10);
            boolean fails = luck < 2 && seen.add(request.text());
            return new Receiver.Answer(!fails ? 200 : luck == 0 ? 503 : Receiver.DROP, "");
        };
    }

    private static void awaitRest(GatewayClient gateway) {
        await().atMost(PATIENCE).during(Duration.ofSeconds(1)).until(() -> isAtRest(gateway));
        assertThat(gateway.admin("/api/dead-letters").get("items")).isEmpty();
    }

    private static boolean isAtRest(GatewayClient gateway) {
        JsonNode channels = gateway.admin("/api/channels").get("items");
        return channels.valueStream()
                .allMatch(channel -> channel.get("waiting").asLong()
                                + channel.get("scheduled").asLong()
                                + channel.get("inFlight").asLong()
                        == 0);
    }

    private static void assertEachHasOneKeyOfItsOwn(List<Receiver.Request> requests) {
        Function<Receiver.Request, String> key = request -> request.header("Idempotency-Key");
        assertThat(several(requests, Receiver.Request::text, key))
                .as("documents with several keys")
                .isEmpty();
        assertThat(several(requests, key, Receiver.Request::text))
                .as("keys with several documents")
                .isEmpty();
    }

    private static Map<String, Set<String>> several(
            List<Receiver.Request> requests,
            Function<Receiver.Request, String> one,
            Function<Receiver.Request, String> other) {
        Map<String, Set<String>> all =
                requests.stream().collect(Collectors.groupingBy(one, Collectors.mapping(other, Collectors.toSet())));
        all.values().removeIf(found -> found.size() == 1);
        return all;
    }

    private static Set<String> texts(List<Receiver.Request> requests) {
        return requests.stream().map(Receiver.Request::text).collect(Collectors.toSet());
    }
}
