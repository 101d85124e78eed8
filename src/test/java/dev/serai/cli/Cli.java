package dev.serai.cli;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.util.ContextInitializer;
import ch.qos.logback.core.joran.spi.JoranException;
import dev.serai.app.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.slf4j.LoggerFactory;

/** What a command of {@code serai} did, run in this JVM. */
public record Cli(int exit, String printed) {
    public static Cli run(Object... arguments) {
        StringWriter printed = new StringWriter();
        PrintWriter both = new PrintWriter(printed, true);
        try {
            int exit = Main.commandLine()
                    .setOut(both)
                    .setErr(both)
                    .execute(Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
            return new Cli(exit, printed.toString());
        } finally {
            restoreLogging();
        }
    }

    /** Commands set logging up for the whole JVM, which other tests share. */
    public static void restoreLogging() {
        LoggerContext logging = (LoggerContext) LoggerFactory.getILoggerFactory();
        logging.reset();
        try {
            new ContextInitializer(logging).autoConfig();
        } catch (JoranException e) {
            throw new IllegalStateException(e);
        }
    }

    public static Path write(Path folder, String name, String text) {
        try {
            Files.createDirectories(folder.resolve(name).getParent());
            return Files.writeString(folder.resolve(name), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
