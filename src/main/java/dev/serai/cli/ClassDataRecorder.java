package dev.serai.cli;

import dev.serai.app.Gateway;
import dev.serai.app.feature.Features;
import dev.serai.app.logging.Logging;
import dev.serai.cli.options.SettingSources;
import dev.serai.settings.Settings;
import dev.serai.workspace.check.DurabilityWarnings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.slf4j.LoggerFactory;

/**
 * Starts and stops a gateway in an empty folder, on free loopback ports. The launcher runs it once to record the classes
 * that a start loads, and later starts map them from that archive instead of reading the jars.
 */
public final class ClassDataRecorder {
    private ClassDataRecorder() {}

    public static void main(String[] arguments) {
        int exit = 0;
        try {
            startAndStop(Path.of(arguments[0]), Path.of(arguments[1]));
        } catch (IOException | RuntimeException | LinkageError e) {
            LoggerFactory.getLogger(ClassDataRecorder.class).warn("The classes are not all recorded", e);
            exit = 1;
        }
        // A start that has failed can leave threads behind, for which the launcher would wait.
        System.exit(exit);
    }

    private static void startAndStop(Path data, Path routes) throws IOException {
        Logging.configure(new Settings(Map.of()), true);
        SeraiCommand.commandLine().parseArgs("run", "-p", "a=b");
        // The user's workflows are in the working folder, and their triggers must not fire here.
        Path noWorkflows = Files.createDirectories(data.resolveSibling("no-workflows"));
        Map<String, String> given = Map.of(
                "serai.data.dir", data.toString(),
                "serai.workflows.folder", noWorkflows.toString(),
                "serai.http.port", "0",
                "serai.admin.port", "0",
                "serai.deliver.url", "http://127.0.0.1/never-called");
        // What "serai run" does besides must be done here too, but without the user's settings.
        Settings settings = new SettingSources(
                        Features.catalog(),
                        noWorkflows.resolve("application.properties"),
                        Map.of("PATH", ""),
                        given,
                        (origin, mistake) -> {
                            throw mistake;
                        })
                .checked();
        try (Gateway gateway = Gateway.start(settings.asMap(), routes, DurabilityWarnings::install)) {
            LoggerFactory.getLogger(ClassDataRecorder.class).info("{}", gateway.summary());
        }
    }
}
