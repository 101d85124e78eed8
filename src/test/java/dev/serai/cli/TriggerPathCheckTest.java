package dev.serai.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TriggerPathCheckTest {
    @Test
    void aRouteMayListenAboveOrBesideATriggerButNotBelowIt(@TempDir Path folder) {
        Cli.write(folder, "workflows/orders/workflow.json", """
                {"definition": {
                  "triggers": {"manual": {"type": "Request", "kind": "Http"}}, "actions": {}}}""");
        Cli.write(folder, "routes/a.camel.yaml", """
                - from: {uri: "kamelet:serai-http-source?path=/api/Orders/triggers/manual/invoke", steps: [to: "serai:workflow-orders"]}
                - from: {uri: "serai-http:api/orders/triggers/manual/*", steps: [to: "serai:workflow-orders"]}
                - from: {uri: "kamelet:serai-http-source?path=/api/*", steps: [to: "serai:workflow-orders"]}
                - from: {uri: "kamelet:serai-http-source?path=/api/orders/triggers/other", steps: [to: "serai:workflow-orders"]}
                """);

        Cli check = Cli.run(
                "check",
                "--routes",
                folder.resolve("routes"),
                "-p",
                "serai.workflows.folder=" + folder.resolve("workflows"));

        assertThat(check.printed())
                .contains(
                        "a.camel.yaml:1: error: A route listens on the path /api/Orders/triggers/manual/invoke, which belongs",
                        "a.camel.yaml:2: error: A route listens on the path",
                        "orders/workflow.json:2.",
                        "2 problems found.");
    }
}
