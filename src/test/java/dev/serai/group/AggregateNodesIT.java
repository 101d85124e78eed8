package dev.serai.group;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.testing.ArtemisServer;
import dev.serai.testing.GatewayProcess;
import dev.serai.testing.Postgres;
import dev.serai.testing.Receiver;
import dev.serai.testing.RouteFixture;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Two processes fill the same groups, on an Artemis server and PostgreSQL, and one of them is killed for good. */
class AggregateNodesIT extends RouteFixture {
    private static final int MESSAGES = 62;
    private static final String ROUTES = between("""
        - from:
            uri: serai:in
            steps:
              - aggregate:
                  correlationExpression: {constant: all}
                  completionPredicate: {simple: "${exchangeProperty.CamelAggregatedSize} == 5"}
                  completionTimeout: 4000
                  aggregationStrategy: "#class:org.apache.camel.processor.aggregate.StringAggregationStrategy"
                  steps:
                    - setBody: {simple: "${body.replace('x', '')}"}
                    - to: serai:out
        """);

    @Test
    void everyMemberArrivesInExactlyOneGroup() throws Exception {
        try (Postgres postgres = new Postgres();
                ArtemisServer artemis = ArtemisServer.started();
                GatewayProcess first = new GatewayProcess(folder.resolve("first"), settings()).routes(ROUTES);
                GatewayProcess second = new GatewayProcess(folder.resolve("second"), settings()).routes(ROUTES)) {
            Map<String, String> shared = new HashMap<>(postgres.newLedger());
            shared.putAll(artemis.settings());
            shared.put("serai.claim-check.folder", folder.resolve("payloads").toString());
            List<GatewayProcess> nodes = List.of(first, second);
            shared.forEach((key, value) -> nodes.forEach(node -> node.set(key + "=" + value)));
            nodes.forEach(GatewayProcess::launch);
            nodes.forEach(GatewayProcess::awaitReady);

            for (int n = 0; n < MESSAGES; n++) {
                post(n < 43 ? nodes.get(n % 2) : second, "/in", "x".repeat(n % 7 == 0 ? 300_000 : 0) + n + ";");
                if (n == 42) {
                    first.kill();
                }
            }

            List<String> sent =
                    IntStream.range(0, MESSAGES).mapToObj(Integer::toString).toList();
            await().atMost(Duration.ofMinutes(2))
                    .untilAsserted(() -> assertThat(members(rx.requests())).containsAll(sent));
            assertThat(members(rx.requests())).containsExactlyInAnyOrderElementsOf(sent);
            assertThat(byKey(rx.requests()).values()).allMatch(bodies -> bodies.size() == 1);
        }
    }

    private static List<String> members(List<Receiver.Request> requests) {
        return byKey(requests).values().stream()
                .flatMap(Set::stream)
                .flatMap(batch -> Stream.of(batch.split(";")))
                .toList();
    }
}
