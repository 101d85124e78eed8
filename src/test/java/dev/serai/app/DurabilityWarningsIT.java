package dev.serai.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.app.feature.Features;
import dev.serai.cli.Cli;
import dev.serai.testing.GatewayClient;
import dev.serai.testing.GatewayProcess;
import dev.serai.workspace.RouteChannels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The check and the start warn about the marked lines of the sample routes, and the warnings are true. */
class DurabilityWarningsIT {
    private static final Path SAMPLES = Path.of("src/test/resources/dev/serai/app/check");
    private static final String MARK = "#! ";
    private static final String QUEUE = "queue=seda:fail";

    @TempDir
    Path folder;

    private final List<Pattern> expected = new ArrayList<>();

    @Test
    void theCheckWarnsAndPasses() throws IOException {
        copySamples();

        Cli check = Cli.run("check", "--routes", folder.resolve("routes"), "-p", QUEUE);

        assertWarnings(check.printed());
        assertThat(check.exit()).as(check.printed()).isZero();
    }

    @Test
    void stepsThatNeedOtherJarsAreJudgedToo() throws IOException {
        copy(SAMPLES.resolve("needs-jars.camel.yaml"), "routes/needs-jars.camel.yaml");

        assertWarnings(Cli.run("check", "--routes", folder.resolve("routes")).printed());
    }

    @Test
    void theStartWarnsAndOnlyTheStepsThatItWarnsAboutLoseAFailure() throws IOException {
        copySamples();
        List<String> channels = Pattern.compile("serai:((lost|kept)-[\\w-]+)")
                .matcher(Files.readString(SAMPLES.resolve("routes/steps.camel.yaml")))
                .results()
                .map(found -> found.group(1))
                .toList();
        List<String> kept =
                channels.stream().filter(name -> name.startsWith("kept-")).toList();
        try (GatewayProcess gateway = new GatewayProcess(folder, QUEUE, "serai.retry.default.type=none").start()) {
            assertWarnings(gateway.log());
            assertThat(RouteChannels.of(Features.catalog().check(gateway.settings()), folder.resolve("routes")))
                    .contains("kept-aggregate-aggregate", "templated-aggregate")
                    .containsExactlyInAnyOrderElementsOf(
                            gateway.admin("/api/channels").findValuesAsText("name"));

            channels.forEach(name -> gateway.send("fail", "X-Correlation-Id", name));

            await().untilAsserted(() -> assertThat(gateway.admin("/api/messages?outcome=delivered&limit=1000")
                            .findValuesAsText("correlationId"))
                    .containsAll(channels.stream()
                            .filter(name -> !kept.contains(name))
                            .toList()));
            await().untilAsserted(
                            () -> assertThat(gateway.admin("/api/dead-letters").findValuesAsText("correlationId"))
                                    .containsExactlyInAnyOrderElementsOf(kept));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"routes", "examples/orders/routes", "examples/b2b/routes", "examples/as2/routes"})
    void whatIsShippedGetsNoWarning(String routes) {
        assertThat(Cli.run("check", "--routes", routes).printed())
                .contains("Retry policy")
                .doesNotContain("warning");
    }

    @Test
    void aPolledChannelCountsAsRead() {
        Cli.write(folder, "routes/poll.camel.yaml", """
                - from:
                    uri: serai:in
                    steps:
                      - to: serai:a
                      - to: serai:b
                      - poll: {uri: "serai:a"}
                      - pollEnrich: {constant: "serai:b"}
                """);

        assertThat(Cli.run("check", "--routes", folder.resolve("routes")).printed())
                .contains("OK: ", "3 channels");
    }

    private void copySamples() throws IOException {
        for (String part : List.of("routes", "kamelets")) {
            for (Path file : GatewayClient.filesBelow(SAMPLES.resolve(part))) {
                copy(file, SAMPLES.relativize(file).toString().replace(".txt", ""));
            }
        }
    }

    private void copy(Path sample, String name) throws IOException {
        List<String> lines = Files.readAllLines(Cli.write(folder, name, Files.readString(sample)));
        for (int i = 0; i < lines.size(); i++) {
            String[] halves = lines.get(i).split(MARK);
            if (halves.length == 2) {
                expected.add(Pattern.compile(
                        Pattern.quote(name + ":" + (i + 1) + ": warning: ") + ".*" + Pattern.quote(halves[1])));
            }
        }
    }

    private void assertWarnings(String output) {
        List<String> warnings =
                output.lines().filter(line -> line.contains(": warning: ")).toList();
        assertThat(expected)
                .isNotEmpty()
                .filteredOn(mark -> warnings.stream().filter(mark.asPredicate()).count() != 1)
                .as("not warned about once in:%n%s", output)
                .isEmpty();
        assertThat(warnings).hasSameSizeAs(expected);
    }
}
