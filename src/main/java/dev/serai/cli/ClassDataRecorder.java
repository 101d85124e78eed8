package dev.serai.cli;

import dev.serai.app.Gateway;
import dev.serai.app.logging.Logging;
import dev.serai.settings.Settings;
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
        Logging.configure(new Settings(Map.of()), true);
        SeraiCommand.commandLine().parseArgs("run", "-p", "a=b");
        Map<String, String> settings = Map.of(
                "serai.data.dir",
                arguments[0],
                "serai.http.port",
                "0",
                "serai.admin.port",
                "0",
                "serai.deliver.url",
                "http://127.0.0.1/never-called");
        try (Gateway gateway = Gateway.start(settings, Path.of(arguments[1]), context -> {})) {
            LoggerFactory.getLogger(ClassDataRecorder.class).info("{}", gateway.summary());
        }
        System.exit(0);
    }
}
