package dev.serai.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.testing.Receiver;
import dev.serai.testing.RouteFixture;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.camel.Processor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Scratch files last as long as something needs them, and no longer. */
class ScratchSpaceTest extends RouteFixture {
    private static final String LARGE = "<a>" + "x".repeat(400_000) + "</a>";
    private static final String LARGE_JSON = "{\"a\":\"" + "x".repeat(400_000) + "\"}";

    private final List<Integer> filesSeen = new CopyOnWriteArrayList<>();
    private final Processor look =
            exchange -> filesSeen.add(gateway.files("scratch").size());

    @Test
    void eachPartOfASplitFreesItsOwn() {
        gateway.bean("look", look)
                .routes(fault("split-memory").replace("- delay: {constant: 8000}", "- process: {ref: look}"))
                .start();

        post("/in", ("<line>" + "x".repeat(400) + "</line>\n").repeat(6000));

        await().until(() -> !filesSeen.isEmpty());
        assertThat(filesSeen.get(0)).isLessThan(3);
    }

    @Test
    void soDoesALargePart() {
        start("""
            - split:
                tokenize: {token: "\\n"}
                streaming: true
                steps: [{to: "kamelet:serai-to-json-action"}, {process: {ref: look}}]
            """);

        awaitOutcome(post("/in", (LARGE + "\n").repeat(12)), "delivered");

        assertThat(filesSeen).hasSize(12).allMatch(files -> files > 0 && files < 6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"split: {tokenize: {token: \"\\n\"}, ", "multicast: {"})
    void aResultThatAStrategyKeepsOutlivesItsPart(String step) {
        start("""
            - %saggregationStrategy: "#class:org.apache.camel.processor.aggregate.UseLatestAggregationStrategy",
                steps: [{to: "kamelet:serai-to-json-action"}]}
            - to: serai:out
            """.formatted(step));

        post("/in", LARGE);

        assertThat(texts(rx.awaitAccepted(1))).containsExactly(LARGE_JSON);
        await().until(() -> gateway.files("scratch").isEmpty());
    }

    @Test
    void aLargeBodyPassesAnAggregateASedaQueueAndAWireTapAndLeavesNothing() {
        gateway.routes(fault("large-handoff")).start();

        for (String path : List.of("/agg", "/seda", "/tap")) {
            post(path, "<a>small</a>");
            post(path, LARGE);
        }

        assertThat(texts(rx.awaitAccepted(6)))
                .containsExactlyInAnyOrder(
                        "<a>small</a>", "<a>small</a>", "{\"a\":\"small\"}", LARGE, LARGE, LARGE_JSON);
        await().until(() -> gateway.files("scratch").isEmpty()
                && gateway.files("payloads").stream()
                        .allMatch(file -> file.toFile().length() < 1000));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "resequence: {expression: {header: SeraiMessageId}, batchConfig: {batchTimeout: 300}, ",
                "aggregate: {correlationExpression: {constant: all}, completionTimeout: 300, aggregationRepository:"
                        + " \"#class:org.apache.camel.processor.aggregate.MemoryAggregationRepository\", aggregationStrategy:"
                        + " \"#class:org.apache.camel.processor.aggregate.UseLatestAggregationStrategy\", "
            })
    void aStepThatHoldsMessagesInMemoryKeepsALargeBody(String step) {
        start("- " + step + "steps: [{to: \"serai:out\"}]}");

        post("/in", LARGE);

        assertThat(rx.awaitAccepted(1)).map(Receiver.Request::text).containsExactly(LARGE);
    }

    private void start(String steps) {
        gateway.bean("look", look)
                .routes(between("- from:\n    uri: serai:in\n    steps:\n" + steps.indent(6)))
                .start();
    }
}
